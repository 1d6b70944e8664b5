import type { Table } from '@gatewright/logic';
import type { LutNetwork } from './network.ts';

const ALWAYS_READ = 1 << 24;
const MOST_READERS_TRIED = 32;
const MOST_AFFECTED = 10;
const MOST_LEVELS_AFFECTED = 2;

/**
 * Who reads whom during one pass over a network. A node is settled once it has been visited or a settled node reads
 * it, and then stays as it is; so a settled node never depends on the one being visited.
 */
export class Neighbourhoods {
  private readonly fanouts: number[][];
  /** The inputs, and the LUTs that outputs read: rewiring frees none of them. */
  private readonly fixed: Uint8Array;
  private readonly settled: Uint8Array;
  private readonly arrivals: Int32Array;
  private readonly places: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;

  constructor(private readonly network: LutNetwork) {
    const { size, order, fanins } = network;
    this.fixed = new Uint8Array(size).fill(1, 0, network.timing.inputCount + 1);
    this.settled = new Uint8Array(size);
    this.arrivals = new Int32Array(size);
    this.places = new Int32Array(size);
    this.marks = new Int32Array(size);
    this.fanouts = new Array<number[]>(size);
    for (const output of network.outputs) this.fixed[output >> 1] = 1;
    for (let i = 0; i < order.length; i++) {
      this.places[order[i]] = i;
      this.fanouts[order[i]] = [];
      for (const fanin of fanins[order[i]]) this.fanouts[fanin].push(order[i]);
    }
  }

  isPending(node: number): boolean {
    return !this.settled[node] && this.readerCount(node) > 0;
  }

  /** Huge for a node that stays whoever reads it. */
  readerCount(node: number): number {
    return this.fixed[node] ? ALWAYS_READ : this.fanouts[node].length;
  }

  /** Recurses only through the few pending divisors of one node. */
  settle(node: number): void {
    if (this.settled[node]) return;
    this.settled[node] = 1;
    for (const fanin of this.network.fanins[node]) this.settle(fanin);
    this.arrivals[node] = this.network.arrivalOf(node, this.arrivals);
  }

  /** Changes a LUT, simplifying it, and drops the LUTs that nothing reads any more. */
  rewire(node: number, givenFanins: readonly number[], givenTable: Table): void {
    const { network, fanouts } = this;
    const { fanins, table } = network.simplified(givenFanins, givenTable) ?? { fanins: givenFanins, table: givenTable };
    const former = network.fanins[node];
    if (fanins === former) return;
    network.fanins[node] = fanins;
    network.tables[node] = table;
    for (const fanin of fanins) {
      if (!former.includes(fanin)) fanouts[fanin].push(node);
      this.settle(fanin);
    }
    const edges = former.filter(fanin => !fanins.includes(fanin)).map(fanin => [fanin, node]);
    for (const [source, reader] of edges) {
      const readers = fanouts[source];
      readers[readers.indexOf(reader)] = readers[readers.length - 1];
      readers.pop();
      if (this.readerCount(source) === 0) for (const fanin of network.fanins[source]) edges.push([fanin, source]);
    }
  }

  /**
   * The LUT's fanins, the least shared first; then up to `limit` nodes in all from below it and beside it that arrive by
   * `deadline`. A node beside it reads only others of these, so it brings in no input that the LUT did not depend on.
   */
  divisors(node: number, deadline: number, limit: number): number[] {
    const { network, marks, fanouts, arrivals } = this;
    const { fanins } = network;
    const mark = ++this.mark;
    const found = fanins[node].toSorted((a, b) => this.readerCount(a) - this.readerCount(b));
    const faninCount = found.length;
    for (const fanin of found) marks[fanin] = mark;
    for (let i = 0; i < found.length && found.length < limit / 2; i++)
      for (const fanin of fanins[found[i]]) {
        if (marks[fanin] !== mark) found.push(fanin);
        marks[fanin] = mark;
      }
    for (let i = 0; i < found.length && found.length < limit; i++) {
      const readers = fanouts[found[i]];
      // A signal with many readers is sampled; those that matter mostly have a rarer fanin too.
      const tries = readers.length > MOST_READERS_TRIED ? MOST_READERS_TRIED / 4 : readers.length;
      const first = mark % (readers.length - tries + 1);
      for (let at = first; at < first + tries && found.length < limit; at++) {
        const reader = readers[at];
        if (marks[reader] === mark || reader === node) continue;
        const sources = fanins[reader];
        let known = 0;
        while (known < sources.length && marks[sources[known]] === mark) known++;
        if (known < sources.length) continue;
        if (!this.settled[reader]) arrivals[reader] = network.arrivalOf(reader, arrivals);
        if (arrivals[reader] > deadline) continue;
        marks[reader] = mark;
        found.push(reader);
      }
    }
    return found.filter((each, i) => i < faninCount || fanins[each].length > 1 || network.isInput(each));
  }

  /** A few LUTs above a node, in order, of which the `roots` are all that the rest of the network reads. */
  fanoutWindow(node: number): { affected: number[]; roots: Set<number> } {
    const levels = new Map([[node, 0]]);
    const roots = new Set<number>();
    for (const [each, level] of levels) {
      const fits = level < MOST_LEVELS_AFFECTED && levels.size + this.readerCount(each) <= MOST_AFFECTED + 1;
      if (!fits) roots.add(each);
      else for (const reader of this.fanouts[each]) if (!levels.has(reader)) levels.set(reader, level + 1);
    }
    return { affected: [...levels.keys()].slice(1).sort((a, b) => this.places[a] - this.places[b]), roots };
  }
}
