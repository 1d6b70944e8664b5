import { type Choices, LUT_DELAY } from '@gatewright/logic';
import { type Cuts, HIGH, LEAVES, LOW } from './cuts.ts';

/** What makes one cut better than another. Fewer leaves leave more room for the cuts above. */
export type Priority = 'delay-then-leaves' | 'delay-then-area' | 'area';

/** Makes each LUT input count for a little, since fewer wires route better and leave room for resynthesis. */
export const WIRE_AREA = 0.02;

const COPIED = -1;

/**
 * Finds the best few cuts of a node from those of its fanins and alternatives (Mishchenko et al., "Combinational and
 * Sequential Mapping with Priority Cuts").
 */
export class CutFinder {
  /** The arrival time and area flow of the cut that `measure` was last given. */
  arrival = 0;
  flow = 0;

  private count = 0;
  private priority: Priority = 'area';
  private deadline = 0;
  /** The slots of the working area, best first; the one at `count` is free. The other arrays are by slot. */
  private readonly ranking: Int32Array;
  private readonly keys: Float64Array;
  private readonly leftParts: Int32Array;
  private readonly rightParts: Int32Array;
  private readonly workspace: number;

  constructor(
    private readonly choices: Choices,
    private readonly cuts: Cuts,
    private readonly arrivals: Int32Array,
    private readonly flows: Float64Array,
  ) {
    const slots = cuts.mostCuts + 1;
    this.ranking = Int32Array.from({ length: slots }, (_, slot) => slot);
    this.keys = new Float64Array(slots);
    this.leftParts = new Int32Array(slots);
    this.rightParts = new Int32Array(slots);
    this.workspace = cuts.firstOf(cuts.counts.length);
  }

  /** A cut of one leaf or none needs no LUT. */
  measure(cut: number): void {
    const { arrivals, flows } = this;
    const { data } = this.cuts;
    const size = data[cut];
    let arrival = 0;
    let flow = size > 1 ? 1 + WIRE_AREA * size : 0;
    for (let at = cut + LEAVES, end = at + size; at < end; at++) {
      if (arrivals[data[at]] > arrival) arrival = arrivals[data[at]];
      flow += flows[data[at]];
    }
    this.arrival = size > 1 ? arrival + LUT_DELAY : arrival;
    this.flow = flow;
  }

  /** The node's chosen cut stays a candidate whatever the deadline, so that there is always one. */
  find(node: number, priority: Priority, deadline: number): void {
    const { cuts, ranking, workspace } = this;
    const { stride, counts } = cuts;
    const a = this.choices.circuit.graph.left[node];
    const b = this.choices.circuit.graph.right[node];
    const first = cuts.firstOf(node);
    this.count = 0;
    this.priority = priority;
    this.deadline = deadline;
    if (counts[node]) this.offerCopy(first, 0);
    const aFirst = cuts.firstOf(a >> 1);
    const bFirst = cuts.firstOf(b >> 1);
    for (let x = aFirst + counts[a >> 1] * stride; x >= aFirst; x -= stride)
      for (let y = bFirst + counts[b >> 1] * stride; y >= bFirst; y -= stride)
        if (cuts.merge(x, y, workspace + ranking[this.count] * stride)) this.offer(x, y);
    const alternatives = this.choices.alternatives[node];
    for (let i = 0; alternatives && i < alternatives.length; i++) {
      const other = alternatives[i] >> 1;
      for (let index = 0; index < (counts[other] || 1); index++)
        this.offerCopy(cuts.firstOf(other) + index * stride, alternatives[i] & 1);
    }
    for (let rank = 0; rank < this.count; rank++) {
      const slot = ranking[rank];
      const cut = first + rank * stride;
      cuts.copy(workspace + slot * stride, cut);
      if (this.leftParts[slot] !== COPIED) cuts.conjoin(cut, this.leftParts[slot], a & 1, this.rightParts[slot], b & 1);
    }
    cuts.close(node, this.count);
  }

  private offerCopy(cut: number, inverted: number): void {
    const { cuts } = this;
    const made = this.workspace + this.ranking[this.count] * cuts.stride;
    cuts.copy(cut, made);
    cuts.data[made + LOW] ^= -inverted;
    cuts.data[made + HIGH] ^= -inverted;
    this.offer(COPIED, COPIED);
  }

  /** Ranks the cut in the free slot, unless a kept one has only leaves that it has too. */
  private offer(leftPart: number, rightPart: number): void {
    const { cuts, ranking, keys, workspace } = this;
    const { stride, mostCuts } = cuts;
    const slot = ranking[this.count];
    const made = workspace + slot * stride;
    this.measure(made);
    if (this.arrival > this.deadline && this.count > 0) return;
    const key = this.keyOf(cuts.data[made]);
    if (this.count === mostCuts && key >= keys[ranking[mostCuts - 1]]) return;
    let rank = 0;
    for (; rank < this.count && keys[ranking[rank]] <= key; rank++)
      if (cuts.contains(made, workspace + ranking[rank] * stride)) return;
    keys[slot] = key;
    this.leftParts[slot] = leftPart;
    this.rightParts[slot] = rightPart;
    for (let i = this.count; i > rank; i--) ranking[i] = ranking[i - 1];
    ranking[rank] = slot;
    let kept = rank + 1;
    for (let i = kept; i <= this.count; i++) {
      const other = ranking[i];
      if (cuts.contains(workspace + other * stride, made)) continue;
      ranking[i] = ranking[kept];
      ranking[kept++] = other;
    }
    this.count = Math.min(kept, mostCuts);
  }

  /** Packs the criteria into one number, least first. */
  private keyOf(size: number): number {
    const { arrival, flow } = this;
    if (this.priority === 'area') return flow + arrival * 1e-8;
    const small = flow / (flow + 1000);
    return arrival + (this.priority === 'delay-then-area' ? small : (size + small) / 8);
  }
}
