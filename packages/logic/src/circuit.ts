import { Aig, type Literal } from './aig.ts';
import { type Precedence, topologicalOrder } from './order.ts';
import type { Timing } from './timing.ts';

/** The arrays of an and-inverter graph, as in `Aig`, though a node's number need not follow those of its fanins. */
export interface Graph {
  readonly size: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

/** In a map of literals: what has no counterpart. */
export const LOST = -1;

/** `literal` under a map from nodes to literals. */
export function translate(map: Int32Array, literal: Literal): Literal {
  return literal < 0 || map[literal >> 1] < 0 ? LOST : map[literal >> 1] ^ (literal & 1);
}

export function graphOrder({ size, left, right }: Graph, roots: readonly Literal[], before: Precedence): Int32Array {
  const fanin = (node: number, index: number): number =>
    index > 1 || left[node] === 0 ? -1 : (index ? right[node] : left[node]) >> 1;
  return topologicalOrder(size, roots, fanin, before);
}

/** A graph whose first nodes are `count` inputs. */
export function graphWithInputs(count: number, expectedSize: number): Aig {
  const aig = new Aig(expectedSize);
  for (let i = 0; i < count; i++) aig.addInput();
  return aig;
}

/** A map for `size` nodes that so far keeps the constant and `inputCount` inputs. */
export function mapOfInputs(inputCount: number, size: number): Int32Array {
  const map = new Int32Array(size).fill(LOST);
  for (let node = 0; node <= inputCount; node++) map[node] = 2 * node;
  return map;
}

/** Combinational logic with its outputs. It never changes: each transformation gives another. */
export class Circuit {
  /** The nodes in use, each after what it depends on, also through arcs. */
  readonly order: Int32Array;
  readonly andCount: number;

  constructor(
    readonly graph: Graph,
    readonly outputs: readonly Literal[],
    readonly timing: Timing,
    /** Where the signals that somebody follows are now: a literal of the same function, or `LOST`. */
    readonly trace: Int32Array = new Int32Array(0),
    order?: Int32Array,
  ) {
    this.order = order ?? graphOrder(graph, outputs, timing.precedence(outputs));
    let ands = 0;
    for (let i = 0; i < this.order.length; i++) if (this.order[i] > timing.inputCount) ands++;
    this.andCount = ands;
  }

  /** The same logic in another graph, to which `map` leads from this one's nodes. */
  movedTo(graph: Graph, map: Int32Array): Circuit {
    const outputs = this.outputs.map(output => translate(map, output));
    const trace = new Int32Array(this.trace.length);
    for (let i = 0; i < trace.length; i++) trace[i] = translate(map, this.trace[i]);
    return new Circuit(graph, outputs, this.timing, trace);
  }

  /** Follows the first `kept` signals of the trace and every node besides, so that descendants can be lined up. */
  tracingAll(kept: number): Circuit {
    const trace = new Int32Array(kept + this.order.length);
    trace.set(this.trace.subarray(0, kept));
    for (let i = 0; i < this.order.length; i++) trace[kept + i] = 2 * this.order[i];
    return new Circuit(this.graph, this.outputs, this.timing, trace, this.order);
  }

  /** How many gates and outputs read each node. */
  references(): Int32Array {
    const { left, right, size } = this.graph;
    const counts = new Int32Array(size);
    for (let i = 0; i < this.order.length; i++) {
      counts[left[this.order[i]] >> 1]++;
      counts[right[this.order[i]] >> 1]++;
    }
    for (const output of this.outputs) counts[output >> 1]++;
    return counts;
  }

  arrivalTimes(): Int32Array {
    const { order, timing, outputs } = this;
    const { left, right, size } = this.graph;
    const times = new Int32Array(size);
    const ofOutput = (output: number): number => times[outputs[output] >> 1];
    for (let i = 0; i < order.length; i++) {
      const node = order[i];
      times[node] = left[node]
        ? Math.max(times[left[node] >> 1], times[right[node] >> 1]) + timing.gateDelay
        : timing.arrival(node, ofOutput);
    }
    return times;
  }

  /** When each node is needed if no path is to grow longer than the longest. */
  requiredTimes(): Int32Array {
    const { order, timing, outputs } = this;
    const { left, right } = this.graph;
    const times = this.arrivalTimes();
    timing.requireOutputs(outputs, times, timing.periods(outputs, times));
    for (let i = order.length - 1; i >= 0; i--) {
      const node = order[i];
      if (!left[node]) timing.requireThrough(node, outputs, times);
      else {
        times[left[node] >> 1] = Math.min(times[left[node] >> 1], times[node] - timing.gateDelay);
        times[right[node] >> 1] = Math.min(times[right[node] >> 1], times[node] - timing.gateDelay);
      }
    }
    return times;
  }
}
