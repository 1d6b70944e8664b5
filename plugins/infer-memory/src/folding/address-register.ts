import {
  type Builder,
  type Bus,
  type Cell,
  type Net,
  ONE,
  X,
  ZERO,
  bitAt,
  constantValue,
  isConstant,
  toBits,
} from '@gatewright/kernel';
import { groupBy } from '@gatewright/storage-analysis';
import { type ReadPort, addRegister, nextState, sameClock } from './read-port.ts';

interface AddressBit {
  readonly next: Net;
  readonly init: Net;
  /** What an asynchronous reset makes it. */
  readonly reset: Net;
}

/**
 * Reading at a registered address is reading at each edge from the address that the register is about to take, and
 * seeing that edge's writes. A write on another clock would show between edges, which a clocked port cannot do.
 */
export function foldAddressRegister(builder: Builder, port: ReadPort, withReset: boolean): boolean {
  const registers = new Map<Cell<'flip-flop'>, Bus>();
  const resets = new Set<Net>();
  const bits: AddressBit[] = [];
  for (const net of port.address) {
    const cell = builder.module.driverOf(net);
    if (isConstant(net)) bits.push({ next: net, init: net, reset: net });
    else if (cell?.kind !== 'flip-flop' || cell.inputs.load[0] !== ZERO) return false;
    else {
      const bit = net - cell.output[0];
      const [clear, set] = [cell.inputs.clear[bit], cell.inputs.set[bit]];
      if (clear !== ZERO && set !== ZERO) return false;
      const next = registers.get(cell) ?? nextState(builder, cell);
      registers.set(cell, next);
      resets.add(set === ZERO ? clear : set);
      bits.push({ next: next[bit], init: bitAt(cell.params.init, bit), reset: set === ZERO ? ZERO : ONE });
    }
  }
  const [[first], [reset]] = [registers.keys(), resets];
  if (!first || ![...registers.keys()].every(register => sameClock(register, first))) return false;
  if (!port.writes.every((_, write) => port.writesWith(write, first))) return false;
  if (resets.size > 1 || (reset !== ZERO && (!withReset || port.writes.length > 1))) return false;

  const startsReset = reset !== ZERO && bits.every(bit => bit.init === X || bit.init === bit.reset);
  const unknown = startsReset || [...registers.keys()].every(({ params }) => !/[01]/.test(params.init));
  port.clockWith(
    {
      clock: first.params.edge,
      clockNet: first.inputs.clock[0],
      enable: ONE,
      reset: ZERO,
      init: unknown
        ? ''
        : toBits(
            initialWord(
              port,
              bits.map(bit => bit.init),
            ),
          ),
      duringWrite: port.writes.map(() => 'new'),
    },
    bits.map(bit => bit.next),
  );
  if (reset !== ZERO) {
    // The reset acts between edges, so from then until the next edge a copy of the word at the reset address is shown.
    const name = `${port.memory.params.name}_was_reset`;
    const [wasReset] = addRegister(builder, first, name, [ZERO], { set: [reset], init: [startsReset ? ONE : ZERO] });
    const copy = copyOfWord(
      builder,
      port,
      first,
      bits.map(bit => bit.reset),
    );
    port.interpose(data => builder.mux(wasReset, copy, data));
  }
  return true;
}

function initialWord({ memory: { params }, data }: ReadPort, address: Bus): Bus {
  const word = Number(constantValue(address.map(net => (net === ONE ? ONE : ZERO))));
  return data.map((_, bit) => bitAt(params.init, word * params.wordWidth + bit));
}

function copyOfWord(builder: Builder, port: ReadPort, clocked: Cell<'flip-flop'>, address: Bus): Bus {
  const word = [...initialWord(port, address)];
  const [write] = port.writes;
  if (!write) return word;
  const hit = builder.equal(write.address, address);
  for (const lane of groupBy(word.keys(), bit => write.enable[bit])) {
    const enable = builder.andBit(hit, write.enable[lane[0]]);
    const name = `${port.memory.params.name}_at_reset`;
    const stored = addRegister(
      builder,
      clocked,
      name,
      lane.map(bit => write.data[bit]),
      { enable, init: lane.map(bit => word[bit]) },
    );
    for (const [i, bit] of lane.entries()) word[bit] = stored[i];
  }
  return word;
}
