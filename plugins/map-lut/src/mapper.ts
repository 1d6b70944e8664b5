import { type Choices, type Circuit, LUT_DELAY, NEVER, type Periods } from '@gatewright/logic';
import { Cuts, HIGH, LEAVES, LOW } from './cuts.ts';
import { LutNetwork } from './network.ts';
import { CutFinder, type Priority, WIRE_AREA } from './priority-cuts.ts';

export interface MappingOptions {
  readonly lutSize: number;
  readonly cuts: number;
  /** How much longer than the shortest that were found paths may be, as a factor. */
  readonly slowdown: number;
}

/** Exact area looks this many LUTs down, which keeps long chains from costing quadratic time. */
const MOST_RELEASED = 24;

/** The passes that recover area: whether each finds new cuts, and whether it counts area exactly or by flow. */
const RECOVERY: readonly (readonly [Priority | undefined, boolean])[] = [
  ['area', false],
  [undefined, false],
  [undefined, true],
  [undefined, true],
];

export function stretched({ overall, clocked }: Periods, factor: number): Periods {
  const stretch = (period: number): number => Math.min(Math.floor(period * factor), NEVER);
  return { overall: stretch(overall), clocked: stretch(clocked) };
}

class Mapper {
  private readonly circuit: Circuit;
  private readonly cuts: Cuts;
  private readonly finder: CutFinder;
  private readonly arrivals: Int32Array;
  private readonly required: Int32Array;
  /** The area below a node, divided among its expected readers. */
  private readonly flows: Float64Array;
  private readonly expectedReaders: Float64Array;
  private readonly readers: Int32Array;
  /** Whether the leaves of a node's chosen cut count it among their readers. */
  private readonly active: Uint8Array;
  private readonly queue: Int32Array;
  private queued = 0;
  private periods: Periods = { overall: NEVER, clocked: NEVER };

  constructor(
    choices: Choices,
    private readonly options: MappingOptions,
  ) {
    const circuit = (this.circuit = choices.circuit);
    const { size } = circuit.graph;
    this.cuts = new Cuts(size, options.lutSize, options.cuts);
    this.arrivals = new Int32Array(size);
    this.required = new Int32Array(size).fill(NEVER);
    this.flows = new Float64Array(size);
    this.expectedReaders = new Float64Array(size);
    this.expectedReaders.set(choices.references);
    this.readers = new Int32Array(size);
    this.active = new Uint8Array(size);
    this.queue = new Int32Array(size);
    this.finder = new CutFinder(choices, this.cuts, this.arrivals, this.flows);
    for (let input = 1; input <= circuit.timing.inputCount; input++) this.cuts.close(input, 0);
  }

  run(): LutNetwork {
    const { timing, outputs } = this.circuit;
    for (const priority of ['delay-then-leaves', 'delay-then-area'] as const) {
      this.pass(priority, false);
      this.periods = stretched(timing.periods(outputs, this.arrivals), this.options.slowdown);
      this.cover();
    }
    for (const [priority, exact] of RECOVERY) {
      this.pass(priority, exact);
      this.cover();
    }
    const { data } = this.cuts;
    const network = new LutNetwork(this.circuit);
    for (const node of this.circuit.order) {
      if (!this.active[node]) continue;
      const cut = this.cuts.firstOf(node);
      const leaves: number[] = [];
      for (let i = 0; i < data[cut]; i++) leaves.push(data[cut + LEAVES + i]);
      network.faithful[node] = 1;
      network.fanins[node] = leaves;
      network.tables[node] = [data[cut + LOW], data[cut + HIGH]];
    }
    network.tidy();
    return network;
  }

  /** Chooses a cut for every node: among new ones when there is a `priority`, else among those that it has. */
  private pass(priority: Priority | undefined, exact: boolean): void {
    const { arrivals, finder, cuts } = this;
    const { order, timing, outputs } = this.circuit;
    const { inputCount } = timing;
    const ofOutput = (output: number): number => arrivals[outputs[output] >> 1];
    for (let i = 0; i < order.length; i++) {
      const node = order[i];
      if (node <= inputCount) {
        arrivals[node] = timing.arrival(node, ofOutput);
        continue;
      }
      const first = cuts.firstOf(node);
      const inUse = exact && this.active[node] === 1;
      if (inUse) this.release(first);
      if (priority) finder.find(node, priority, this.required[node]);
      else this.choose(node, inUse);
      if (inUse) this.claim(first, Infinity);
      finder.measure(first);
      arrivals[node] = finder.arrival;
      this.flows[node] = finder.flow / Math.max(1, this.expectedReaders[node]);
    }
  }

  private choose(node: number, exact: boolean): void {
    const { cuts, finder } = this;
    const first = cuts.firstOf(node);
    let best = first;
    let least = Infinity;
    for (let i = 0, cut = first; i < cuts.counts[node]; i++, cut += cuts.stride) {
      finder.measure(cut);
      if (finder.arrival > this.required[node]) continue;
      const cost = (exact ? this.addedArea(cut, least) + finder.flow * 1e-5 : finder.flow) + finder.arrival * 1e-8;
      if (cost >= least) continue;
      least = cost;
      best = cut;
    }
    if (best !== first) cuts.swap(first, best);
  }

  /** The area that using a cut would add to the cover, or something above `limit`. */
  private addedArea(cut: number, limit: number): number {
    const { data } = this.cuts;
    const area = this.claim(cut, Math.min(limit, 2 * MOST_RELEASED));
    for (let i = 0; i < this.queued; i++) {
      const each = this.queue[i];
      for (let at = each + LEAVES, end = at + data[each]; at < end; at++) {
        this.readers[data[at]]--;
        if (this.active[data[at]] === 2) this.active[data[at]] = 0;
      }
    }
    return area;
  }

  /** Counts a cut as a reader of its leaves, and likewise the cuts of leaves that were not in use, up to `limit`. */
  private claim(cut: number, limit: number): number {
    const { cuts, queue, active, readers } = this;
    const { data, counts } = cuts;
    // A claim with a limit is a trial, which `addedArea` undoes.
    const mark = limit === Infinity ? 1 : 2;
    let area = 0;
    let count = 1;
    let done = 0;
    queue[0] = cut;
    while (done < count && area <= limit) {
      const each = queue[done++];
      if (data[each] > 1) area += 1 + WIRE_AREA * data[each];
      for (let at = each + LEAVES, end = at + data[each]; at < end; at++) {
        const leaf = data[at];
        readers[leaf]++;
        if (active[leaf] || !counts[leaf]) continue;
        active[leaf] = mark;
        queue[count++] = cuts.firstOf(leaf);
      }
    }
    this.queued = done;
    return area + (count - done);
  }

  private release(cut: number): void {
    const { cuts, queue, active, readers } = this;
    const { data } = cuts;
    queue[0] = cut;
    for (let done = 0, count = 1; done < count; done++)
      for (let at = queue[done] + LEAVES, end = at + data[queue[done]]; at < end; at++) {
        const leaf = data[at];
        if (--readers[leaf] > 0 || !active[leaf] || count >= MOST_RELEASED) continue;
        active[leaf] = 0;
        queue[count++] = cuts.firstOf(leaf);
      }
  }

  /** Follows the chosen cuts from the outputs, to count readers and to find when each node is needed. */
  private cover(): void {
    const { cuts, readers, required, active, expectedReaders } = this;
    const { order, timing, outputs } = this.circuit;
    const { data } = cuts;
    const { inputCount } = timing;
    readers.fill(0);
    for (const output of outputs) readers[output >> 1]++;
    timing.requireOutputs(outputs, required, this.periods);
    for (let i = order.length - 1; i >= 0; i--) {
      const node = order[i];
      if (node <= inputCount) {
        timing.requireThrough(node, outputs, required);
        continue;
      }
      expectedReaders[node] = (expectedReaders[node] + 2 * Math.max(1, readers[node])) / 3;
      active[node] = readers[node] ? 1 : 0;
      if (!active[node]) continue;
      const cut = cuts.firstOf(node);
      const deadline = required[node] - (data[cut] > 1 ? LUT_DELAY : 0);
      for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) {
        readers[data[at]]++;
        if (deadline < required[data[at]]) required[data[at]] = deadline;
      }
    }
  }
}

/** Covers a circuit with LUTs: for the least delay first, then for area flow and exact area within that delay. */
export function mapCircuit(choices: Choices, options: MappingOptions): LutNetwork {
  return new Mapper(choices, options).run();
}
