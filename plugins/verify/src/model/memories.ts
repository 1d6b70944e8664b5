import { ONE, X, ZERO } from '@gatewright/kernel';
import type { Network, Signal, StoredBit } from './network.ts';
import { type Word, decode, reaches, sameNumber, select } from './words.ts';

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

/** The address bits from `first` on that have the value `chosen` in the words that are modelled. */
export interface Choice {
  readonly first: number;
  readonly chosen: Word;
}

const WHOLE: Choice = { first: 0, chosen: [] };

/** The number of rows that `expandRam` gives a memory. */
export const rowsOf = ({ depth }: Ram, { first, chosen }: Choice = WHOLE): number =>
  chosen.length ? Math.ceil(depth / 2 ** (first + chosen.length)) * 2 ** first : depth;

/** What a bit of the chosen word in a row holds at power-up, and whether that is left open. */
function contentsOf(network: Network, ram: Ram, { first, chosen }: Choice, row: number, column: number): Signal[] {
  const base = (row % 2 ** first) + (row >> first) * 2 ** (first + chosen.length);
  const levels = Array.from({ length: 2 ** chosen.length }, (_, i) => base + i * 2 ** first).map(word =>
    word < ram.depth ? ram.init(word, column) : X,
  );
  return [ONE, X].map(level =>
    select(
      network,
      chosen,
      levels.map(each => Number(each === level)),
    ),
  );
}

function storedColumns(network: Network, ram: Ram, choice: Choice, split: (address: Word) => [Signal, Word]): Word[] {
  const { depth, width, writes } = ram;
  const lines = writes.map(({ address }) => decode(network, ...split(address)));
  const stray = network.any(
    writes.map(({ address, enables }) => network.and(reaches(network, address, depth), network.any(enables))),
  );
  return Array.from({ length: width }, (_, column) =>
    Array.from({ length: rowsOf(ram, choice) }, (_word, row) => {
      const [value, open] = choice.chosen.length
        ? contentsOf(network, ram, choice, row, column)
        : [ram.init(row, column), ZERO];
      if (!writes.length) return network.mux(open, X, value);
      const varies = choice.chosen.length > 0 && (value > ONE || open > ONE);
      const bit: StoredBit = {
        name: `${ram.name} ${row} ${column}`,
        init: varies ? ZERO : network.mux(open, X, value),
        contents: varies ? { value, open } : undefined,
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
}

/** A stored bit for each bit of the memory, or of the chosen words. Gives each read port's data. */
export function expandRam(network: Network, ram: Ram, choice = WHOLE): Word[] {
  const { depth, reads, writes } = ram;
  const { first, chosen } = choice;
  const split = (address: Word): [isChosen: Signal, row: Word] => [
    sameNumber(network, chosen, address.slice(first)),
    address.toSpliced(first, chosen.length),
  ];
  const columns = storedColumns(network, ram, choice, split);
  return reads.map(({ address, edge, enable, reset, resetValue, init, duringWrite }, port) => {
    const outside = reaches(network, address, depth);
    const [isChosen, row] = split(address);
    const stored = columns.map(column =>
      network.partialRead(isChosen, network.doubt(outside, select(network, row, column))),
    );
    if (edge === undefined) return stored;
    const hits = writes.map(write => sameNumber(network, address, write.address));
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
