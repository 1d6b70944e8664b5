import { type Cell, type Net, ONE, X, ZERO, bitAt, bitsFor, words } from '@gatewright/kernel';
import type { GateList } from './gate-list.ts';
import type { FlipFlop, Memory, StoredBit } from './netlist.ts';

export const bitName = (name: string, bit: number, width: number): string => (width > 1 ? `${name}[${bit}]` : name);

const control = (net: Net): Net => (net === X ? ZERO : net);

/**
 * Priority and the asynchronous load become logic in front of `clear` and `set`. An `always` block with several
 * edges neither follows load data nor notices that a stronger control has let go, and Yosys ignores their order.
 */
function asynchronousControls(g: GateList, { inputs, params }: Cell<'flip-flop' | 'latch'>, bit: number) {
  const [clear, set] = [control(inputs.clear[bit]), control(inputs.set[bit])];
  if (!('load' in inputs) || control(inputs.load[0]) === ZERO)
    return { clear, set: set === ZERO || params.exclusive ? set : g.and(set, g.not(clear)) };
  const [load, value] = [inputs.load[0], inputs.loadData[bit]];
  return {
    clear: g.or(clear, g.and(g.not(set), g.and(load, g.not(value)))),
    set: g.and(g.not(clear), g.or(set, g.and(load, value))),
  };
}

export function storedBit(g: GateList, cell: Cell<'flip-flop' | 'latch'>, bit: number): StoredBit {
  return {
    name: bitName(cell.params.name, bit, cell.output.length),
    data: cell.inputs.data[bit],
    enable: control(cell.inputs.enable[0]),
    ...asynchronousControls(g, cell, bit),
    init: bitAt(cell.params.init, bit),
    output: cell.output[bit],
    attributes: cell.attributes,
  };
}

export function flipFlopBit(g: GateList, cell: Cell<'flip-flop'>, bit: number): FlipFlop {
  const stored = storedBit(g, cell, bit);
  const syncReset = control(cell.inputs.syncReset[0]);
  const resetValue = control(bitAt(cell.params.resetValue, bit));
  const flipFlop = { ...stored, clock: cell.inputs.clock[0], edge: cell.params.edge, syncReset, resetValue };
  if (stored.clear === ZERO && stored.set === ZERO) return flipFlop;
  const data = g.mux(syncReset, resetValue, stored.data);
  return { ...flipFlop, data, enable: g.or(syncReset, stored.enable), syncReset: ZERO };
}

/** Takes a clocked read port apart into a plain read, a bypass for each write that it sees, and a register. */
export function memoryParts(g: GateList, cell: Cell<'memory'>): { memory: Memory; registers: FlipFlop[] } {
  const { inputs, params, attributes } = cell;
  const { name, depth, wordWidth, init } = params;
  const addressWidth = bitsFor(depth);
  const [readAddresses, writeAddresses] = [inputs.readAddress, inputs.writeAddress].map(all =>
    words(all, addressWidth),
  );
  const [outputs, enables, written] = [cell.output, inputs.writeEnable, inputs.writeData].map(all =>
    words(all, wordWidth),
  );
  const writes = params.writes.map(({ clock }, port) => ({
    clock: inputs.writeClock[port],
    edge: clock,
    address: writeAddresses[port] ?? [ZERO],
    enable: enables[port].map(control),
    data: written[port],
  }));
  const registers: FlipFlop[] = [];
  const reads = params.reads.map((read, port) => {
    const address = readAddresses[port] ?? [ZERO];
    if (!read.clock) return { address, data: outputs[port] };
    const data = outputs[port].map(() => g.freshNet());
    let seen = data;
    for (const write of writes.filter((_, index) => read.duringWrite?.[index] === 'new')) {
      const same = address.reduce((all, net, i) => g.and(all, g.not(g.xor(net, write.address[i]))), ONE);
      const hits = new Map([...new Set(write.enable)].map(enable => [enable, g.and(same, enable)]));
      seen = seen.map((old, bit) => g.mux(hits.get(write.enable[bit]) ?? ZERO, write.data[bit], old));
    }
    for (const [bit, output] of outputs[port].entries())
      registers.push({
        name: bitName(`${name}_read${port}`, bit, wordWidth),
        clock: inputs.readClock[port],
        edge: read.clock,
        data: seen[bit],
        enable: control(inputs.readEnable[port]),
        syncReset: control(inputs.readReset[port]),
        resetValue: control(bitAt(read.resetValue ?? '', bit)),
        clear: ZERO,
        set: ZERO,
        init: bitAt(read.init ?? '', bit),
        output,
        attributes: undefined,
      });
    return { address, data };
  });
  return { memory: { name, depth, wordWidth, init, reads, writes, attributes }, registers };
}
