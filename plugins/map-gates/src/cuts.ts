import type { Circuit } from '@gatewright/logic';

/** Where things are in a cut's record, after which come its leaves in ascending order. */
export const COUNT = 0;
export const LOW = 1;
export const HIGH = 2;
export const LEAVES = 3;

/** Of each node, the first few cuts with at most `width` leaves, with their truth tables. The first is the node itself. */
export class Cuts {
  readonly records: Int32Array;
  readonly stride: number;
  private readonly most: number;
  private readonly counts: Uint8Array;
  private readonly places: Int32Array[];

  constructor(
    { graph, order }: Circuit,
    private readonly width: number,
  ) {
    this.most = width <= 3 ? 6 : 16;
    this.stride = LEAVES + width;
    this.records = new Int32Array(graph.size * this.most * this.stride);
    this.counts = new Uint8Array(graph.size);
    this.places = [new Int32Array(width), new Int32Array(width)];
    for (const node of order) {
      const own = this.first(node);
      this.records[own + COUNT] = 1;
      this.records[own + LOW] = 0b10;
      this.records[own + LEAVES] = node;
      this.counts[node] = 1;
      if (graph.left[node]) this.enumerate(node, graph.left[node], graph.right[node]);
    }
  }

  first(node: number): number {
    return node * this.most * this.stride;
  }

  end(node: number): number {
    return this.first(node) + this.counts[node] * this.stride;
  }

  /** Pairs are taken along diagonals, so that the cuts nearest to the node come first on both sides. */
  private enumerate(node: number, left: number, right: number): void {
    const { counts, stride } = this;
    const leftCount = counts[left >> 1];
    const rightCount = counts[right >> 1];
    for (let sum = 0; sum < leftCount + rightCount - 1; sum++)
      for (let i = Math.max(0, sum - rightCount + 1); i <= sum && i < leftCount; i++) {
        const a = this.first(left >> 1) + i * stride;
        const b = this.first(right >> 1) + (sum - i) * stride;
        const cut = this.end(node);
        if (!this.merge(a, b, cut) || this.repeats(node, cut)) continue;
        this.tabulate(cut, a, left & 1, b, right & 1);
        if (++counts[node] === this.most) return;
      }
  }

  private merge(a: number, b: number, cut: number): boolean {
    const { records, places } = this;
    let count = 0;
    for (let i = 0, j = 0; i < records[a + COUNT] || j < records[b + COUNT]; count++) {
      if (count === this.width) return false;
      const x = i < records[a + COUNT] ? records[a + LEAVES + i] : 0x7fffffff;
      const y = j < records[b + COUNT] ? records[b + LEAVES + j] : 0x7fffffff;
      records[cut + LEAVES + count] = Math.min(x, y);
      if (x <= y) places[0][i++] = count;
      if (y <= x) places[1][j++] = count;
    }
    records[cut + COUNT] = count;
    return true;
  }

  private repeats(node: number, cut: number): boolean {
    const { records } = this;
    for (let other = this.first(node); other < cut; other += this.stride) {
      let same = records[other + COUNT] === records[cut + COUNT];
      for (let i = 0; same && i < records[cut + COUNT]; i++)
        same = records[other + LEAVES + i] === records[cut + LEAVES + i];
      if (same) return true;
    }
    return false;
  }

  private tabulate(cut: number, a: number, invertA: number, b: number, invertB: number): void {
    const { records, places } = this;
    records[cut + LOW] = records[cut + HIGH] = 0;
    for (let row = 0; row < 1 << records[cut + COUNT]; row++) {
      const value = (this.valueIn(a, places[0], row) ^ invertA) & (this.valueIn(b, places[1], row) ^ invertB);
      records[cut + LOW + (row >> 5)] |= value << (row & 31);
    }
  }

  private valueIn(cut: number, places: Int32Array, row: number): number {
    let own = 0;
    for (let i = 0; i < this.records[cut + COUNT]; i++) own |= ((row >> places[i]) & 1) << i;
    return (this.records[cut + LOW + (own >> 5)] >> (own & 31)) & 1;
  }
}
