import { type Bus, type Cell, type Module, ONE, ZERO, bitsFor, repeat, words } from '@gatewright/kernel';

export const readAddressesOf = ({ inputs, params }: Cell<'memory'>): Bus[] =>
  words(inputs.readAddress, bitsFor(params.depth));

/** A copy of a memory whose reads all follow their addresses, with other read ports. Gives their data. */
export function withReadPorts(module: Module, memory: Cell<'memory'>, addresses: readonly Bus[]): Bus[] {
  const { inputs, params } = memory;
  const [zeros, ones] = [repeat(ZERO, addresses.length), repeat(ONE, addresses.length)];
  const copy = module.add(
    'memory',
    { ...inputs, readAddress: addresses.flat(), readClock: zeros, readEnable: ones, readReset: zeros },
    { ...params, reads: addresses.map(() => ({})) },
    addresses.length * params.wordWidth,
    memory.span,
  );
  copy.attributes = memory.attributes;
  return words(copy.output, params.wordWidth);
}
