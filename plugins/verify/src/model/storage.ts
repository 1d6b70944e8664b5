import { ONE, X, ZERO } from '@gatewright/kernel';
import type { Network, Signal, StoredBit } from './network.ts';

type Word = readonly Signal[];

/** One bit of a flip-flop, or of a latch if it has no `edge`. The controls are as on the kernel's cells. */
export interface Register {
  readonly init: Signal;
  readonly edge?: Signal | undefined;
  readonly data: Signal;
  readonly enable: Signal;
  readonly clear: Signal;
  readonly set: Signal;
  readonly exclusive?: boolean;
  readonly load?: Signal;
  readonly loadData?: Signal;
  readonly syncReset?: Signal;
  readonly resetValue?: Signal;
}

export function addRegister(network: Network, register: Register): Signal {
  const { init, edge, data, enable, clear, set, load = ZERO, loadData = X, syncReset = ZERO } = register;
  const { resetValue = ZERO } = register;
  const resetsToOne = clear === ZERO && (set !== ZERO || (syncReset !== ZERO && resetValue === ONE));
  const bit: StoredBit = { name: undefined, init, likely: Number(resetsToOne), next: X };
  const state = network.store(bit);
  const conflict = register.exclusive ? network.and(clear, set) : ZERO;
  const forced = (value: Signal): Signal =>
    network.doubt(conflict, network.and(network.not(clear), network.or(set, network.mux(load, loadData, value))));
  const enabled = network.mux(enable, data, state);
  const output = forced(edge === undefined ? enabled : state);
  bit.next =
    edge === undefined ? output : forced(network.mux(edge, network.mux(syncReset, resetValue, enabled), state));
  if (output >> 1 > state >> 1) network.shown.set(output >> 1, state ^ (output & 1));
  network.resets.add(clear).add(set);
  return output;
}

export interface ReadPort {
  readonly address: Word;
  /** Without it the data follows the address. */
  readonly edge: Signal | undefined;
  readonly enable: Signal;
  readonly reset: Signal;
  readonly resetValue: Word;
  readonly init: Word;
  readonly duringWrite: readonly ('old' | 'new' | 'undefined')[];
}

export interface WritePort {
  readonly address: Word;
  /** For each bit, the clock's edge included. */
  readonly enables: Word;
  readonly data: Word;
}

export interface Ram {
  readonly name: string;
  readonly depth: number;
  readonly width: number;
  readonly reads: readonly ReadPort[];
  readonly writes: readonly WritePort[];
  init(word: number, bit: number): Signal;
}

function decode(network: Network, address: Word): Signal[] {
  return address.reduce(
    (lines, bit) => [network.not(bit), bit].flatMap(level => lines.map(line => network.and(line, level))),
    [ONE],
  );
}

/** Whether the unsigned number is `limit` or more. */
export function reaches(network: Network, number: Word, limit: number): Signal {
  if (limit >= 2 ** number.length) return ZERO;
  return number.reduce(
    (rest, bit, i) => (Math.floor(limit / 2 ** i) % 2 ? network.and(bit, rest) : network.or(bit, rest)),
    ONE,
  );
}

/** Value number `index`; any of them past the last. */
export function select(network: Network, index: Word, values: Word): Signal {
  for (const bit of index) {
    const halved: Signal[] = [];
    for (let i = 0; i < values.length; i += 2) halved.push(network.mux(bit, values[i + 1] ?? values[i], values[i]));
    values = halved;
  }
  return values[0];
}

/** A stored bit for each bit of the memory. Gives each read port's data. */
export function expandRam(network: Network, ram: Ram): Word[] {
  const { depth, width, reads, writes } = ram;
  const lines = writes.map(({ address }) => decode(network, address));
  const stray = network.any(
    writes.map(({ address, enables }) => network.and(reaches(network, address, depth), network.any(enables))),
  );
  const columns = Array.from({ length: width }, (_, column) =>
    Array.from({ length: depth }, (_word, row) => {
      if (!writes.length) return ram.init(row, column);
      const bit = {
        name: `${ram.name} ${row} ${column}`,
        init: ram.init(row, column),
        likely: ZERO,
        inMemory: true,
        next: X,
      };
      const state = network.store(bit);
      const written = writes.reduce(
        (old, { enables, data }, i) => network.mux(network.and(lines[i][row], enables[column]), data[column], old),
        state,
      );
      bit.next = network.doubt(stray, written);
      return state;
    }),
  );
  return reads.map(({ address, edge, enable, reset, resetValue, init, duringWrite }, port) => {
    const outside = reaches(network, address, depth);
    const stored = columns.map(column => network.doubt(outside, select(network, address, column)));
    if (edge === undefined) return stored;
    const hits = writes.map(write =>
      network.all(address.map((bit, i) => network.not(network.xor(bit, write.address[i])))),
    );
    return stored.map((old, column) => {
      const data = writes.reduce((value, write, i) => {
        if (duringWrite[i] === 'old') return value;
        const collides = network.and(hits[i], write.enables[column]);
        return network.mux(collides, duringWrite[i] === 'new' ? write.data[column] : X, value);
      }, old);
      const bit = { name: `${ram.name} read ${port} ${column}`, init: init[column] ?? X, likely: ZERO, next: X };
      const state = network.store(bit);
      bit.next = network.mux(
        edge,
        network.mux(reset, resetValue[column] ?? X, network.mux(enable, data, state)),
        state,
      );
      return state;
    });
  });
}

/** Leaves the contents open: a memory that is used in the same way gives the same data. Idle pins may be anything. */
export function cutRam(network: Network, { width, reads, writes }: Ram, box: string): Word[] {
  const observe = (name: string, active: Word, signals: Word): void => {
    const masked = signals.map((signal, i) => network.mux(active[i % active.length], signal, X));
    network.output(`${box} ${name}`, [...active, ...masked], box);
  };
  for (const [i, { address, enables, data }] of writes.entries()) {
    observe(`write address ${i}`, [network.any(enables)], address);
    observe(`write data ${i}`, enables, data);
  }
  return reads.map(({ address, edge = ONE, enable, reset }, i) => {
    observe(`read reset ${i}`, [network.and(edge, reset)], []);
    observe(`read address ${i}`, [network.all([edge, enable, network.not(reset)])], address);
    return network.input(`${box} read data ${i}`, width, box);
  });
}
