import {
  type Bus,
  type Cell,
  type Net,
  ONE,
  type Schemas,
  X,
  ZERO,
  bitAt,
  bitsFor,
  fromBits,
  isConstant,
  words,
} from '@gatewright/kernel';
import type { Ram } from './memories.ts';
import type { Network, Signal } from './network.ts';
import { addRegister } from './registers.ts';
import { reaches } from './words.ts';

type SignalOf = (net: Net) => Signal;

/** A schema may settle an undefined output as it likes. This gives, for each output bit, when it is undefined. */
function undefinedWhen(network: Network, cell: Cell, read: (bus: Bus) => Signal[]): (bit: number) => Signal {
  const width = cell.output.length;
  if (cell.kind === 'choose') {
    const [selects, cases, otherwise] = [cell.inputs.selects, cell.inputs.cases, cell.inputs.otherwise].map(read);
    let [some, several] = [ZERO, ZERO];
    for (const select of selects)
      [some, several] = [network.or(some, select), network.or(several, network.and(some, select))];
    return bit =>
      network.any([
        several,
        otherwise[bit] === X ? network.not(some) : ZERO,
        ...selects.filter((_, i) => cases[i * width + bit] === X),
      ]);
  }
  let condition = ZERO;
  if (cell.kind === 'pick') condition = reaches(network, read(cell.inputs.index), cell.inputs.words.length / width);
  if (cell.kind === 'divide') condition = network.not(network.any(read(cell.inputs.b)));
  return () => condition;
}

export function addLogic(network: Network, cell: Cell, schemas: Schemas, signalOf: SignalOf): readonly Signal[] {
  const doubted = undefinedWhen(network, cell, bus => bus.map(signalOf));
  const values = schemas.lower(cell, network, signalOf);
  return cell.kind === 'wire' ? values : values.map((value, bit) => network.buffer(network.doubt(doubted(bit), value)));
}

export function addRegisters(network: Network, cell: Cell<'flip-flop' | 'latch'>, signalOf: SignalOf): Signal[] {
  const { inputs, params } = cell;
  return cell.output.map((_, i) =>
    addRegister(network, {
      init: bitAt(params.init, i),
      data: signalOf(inputs.data[i]),
      enable: signalOf(inputs.enable[0]),
      clear: signalOf(inputs.clear[i]),
      set: signalOf(inputs.set[i]),
      exclusive: params.exclusive,
      ...(cell.kind === 'flip-flop' && {
        edge: network.edge(signalOf(cell.inputs.clock[0]), cell.params.edge),
        load: signalOf(cell.inputs.load[0]),
        loadData: signalOf(cell.inputs.loadData[i]),
        syncReset: signalOf(cell.inputs.syncReset[0]),
        resetValue: bitAt(cell.params.resetValue, i),
      }),
    }),
  );
}

/** Drivers that disagree make X. */
export function addBus(network: Network, cell: Cell<'bus'>, signalOf: SignalOf): Signal[] {
  const drivers = words(cell.inputs.drivers.map(signalOf), cell.output.length);
  return cell.output.map((_, bit) => {
    const [low, high] = [ONE, ZERO].map(flip =>
      network.any(drivers.map(word => network.and(network.driven(word[bit]), network.xor(word[bit], flip)))),
    );
    const enable = network.any(drivers.map(word => network.driven(word[bit])));
    return network.threeState(enable, network.doubt(network.and(low, high), high));
  });
}

/** Whether the designer has said that a read which meets a write may give anything. */
export const waivesCollisions = ({ attributes = {} }: Cell): boolean =>
  Object.entries(attributes).some(
    ([name, value]) => /^(syn_)?r[ao]m_?style$/i.test(name) && /\bno_rw_check\b/i.test(String(value)),
  );

/** 1 while an unclocked port's address comes from registers that have no initial value and have not yet been given one. */
export function addressIsUnset(
  network: Network,
  { inputs, params }: Cell<'memory'>,
  port: number,
  cells: readonly Cell[],
  signalOf: SignalOf,
): Signal {
  const width = bitsFor(params.depth);
  const address = params.reads[port].clock ? [] : inputs.readAddress.slice(port * width, (port + 1) * width);
  const flags = address.flatMap(net => {
    if (isConstant(net)) return [];
    const register = cells.find(({ output }) => output.includes(net));
    const bit = register?.output.indexOf(net) ?? 0;
    if (register?.kind !== 'flip-flop' || bitAt(register.params.init, bit) !== X) return ZERO;
    const { clock, clear, set, load } = register.inputs;
    const edge = network.edge(signalOf(clock[0]), register.params.edge);
    const forced = network.any([clear[bit], set[bit], load[0]].map(signalOf));
    return addRegister(network, { init: ONE, edge, data: ZERO, enable: ONE, clear: forced, set: ZERO });
  });
  return flags.length ? network.all(flags) : ZERO;
}

export function memoryOf(
  network: Network,
  { inputs, params }: Cell<'memory'>,
  name: string,
  signalOf: SignalOf,
  waived: boolean,
): Ram {
  const { depth, wordWidth: width, init } = params;
  const part = (bus: Bus, port: number, length: number): Signal[] =>
    bus.slice(port * length, (port + 1) * length).map(signalOf);
  const writes = params.writes.map(({ clock }, i) => {
    const edge = network.edge(signalOf(inputs.writeClock[i]), clock);
    const gated = new Map<Signal, Signal>();
    const enables = part(inputs.writeEnable, i, width);
    for (const enable of new Set(enables)) gated.set(enable, network.and(edge, enable));
    return {
      address: part(inputs.writeAddress, i, bitsFor(depth)),
      enables: enables.map(enable => gated.get(enable)!),
      data: part(inputs.writeData, i, width),
    };
  });
  const reads = params.reads.map((port, i) => ({
    address: part(inputs.readAddress, i, bitsFor(depth)),
    edge: port.clock && network.edge(signalOf(inputs.readClock[i]), port.clock),
    enable: port.clock ? signalOf(inputs.readEnable[i]) : ONE,
    reset: port.clock ? signalOf(inputs.readReset[i]) : ZERO,
    resetValue: fromBits(port.resetValue ?? ''),
    init: fromBits(port.init ?? ''),
    // Edges of different clocks that come together are a race, which no model decides: all of them read the old word.
    duringWrite: writes.map((_, w) =>
      inputs.readClock[i] !== inputs.writeClock[w] ? 'old' : waived ? 'undefined' : (port.duringWrite?.[w] ?? 'old'),
    ),
  }));
  return { name, depth, width, reads, writes, init: (word, bit) => bitAt(init, word * width + bit) };
}
