import { COLUMNS, popCount, supportOf, wordCofactor } from '@gatewright/logic';

// A cut is a record in an array: its size, a bit for each leaf modulo 32, its table, and its leaves in rising order.
export const SIGN = 1;
export const LOW = 2;
export const HIGH = 3;
export const LEAVES = 4;

/** The cuts of a graph's nodes, and the operations on them. A cut is known by its place in `data`. */
export class Cuts {
  readonly data: Int32Array;
  readonly stride: number;
  /** By node. The first cut is the chosen one, and the node's own one-leaf cut follows those counted here. */
  readonly counts: Uint8Array;

  private low = 0;
  private high = 0;

  /** There is room for one node more than `nodeCount`, to work in. */
  constructor(
    nodeCount: number,
    readonly mostLeaves: number,
    readonly mostCuts: number,
  ) {
    this.stride = LEAVES + mostLeaves;
    this.data = new Int32Array((nodeCount + 1) * (mostCuts + 1) * this.stride);
    this.counts = new Uint8Array(nodeCount);
  }

  firstOf(node: number): number {
    return node * (this.mostCuts + 1) * this.stride;
  }

  /** Ends a node's list after `count` cuts. */
  close(node: number, count: number): void {
    const { data } = this;
    const cut = this.firstOf(node) + count * this.stride;
    this.counts[node] = count;
    data[cut] = 1;
    data[cut + SIGN] = 1 << node;
    data[cut + LOW] = data[cut + HIGH] = COLUMNS[0];
    data[cut + LEAVES] = node;
  }

  copy(from: number, to: number): void {
    const { data } = this;
    for (let i = LEAVES + data[from] - 1; i >= 0; i--) data[to + i] = data[from + i];
  }

  swap(a: number, b: number): void {
    const { data } = this;
    for (let i = 0; i < this.stride; i++) {
      const held = data[a + i];
      data[a + i] = data[b + i];
      data[b + i] = held;
    }
  }

  /** Writes the union of two cuts' leaves to `made`, if there are not too many. */
  merge(a: number, b: number, made: number): boolean {
    const { data, mostLeaves } = this;
    const sign = data[a + SIGN] | data[b + SIGN];
    if (data[a] + data[b] > mostLeaves && popCount(sign) > mostLeaves) return false;
    let i = a + LEAVES;
    let j = b + LEAVES;
    const aEnd = i + data[a];
    const bEnd = j + data[b];
    const end = made + LEAVES + mostLeaves;
    let at = made + LEAVES;
    while (i < aEnd && j < bEnd) {
      if (at === end) return false;
      const x = data[i];
      const y = data[j];
      data[at++] = x < y ? x : y;
      if (x <= y) i++;
      if (y <= x) j++;
    }
    if (at + (aEnd - i) + (bEnd - j) > end) return false;
    while (i < aEnd) data[at++] = data[i++];
    while (j < bEnd) data[at++] = data[j++];
    data[made] = at - made - LEAVES;
    data[made + SIGN] = sign;
    return true;
  }

  /** Whether `whole` has every leaf of `part`. */
  contains(whole: number, part: number): boolean {
    const { data } = this;
    if (data[part] > data[whole] || data[part + SIGN] & ~data[whole + SIGN]) return false;
    let matched = 0;
    for (let i = 0; i < data[whole] && matched < data[part]; i++)
      if (data[whole + LEAVES + i] === data[part + LEAVES + matched]) matched++;
    return matched === data[part];
  }

  /** Gives a merged cut the AND of its parts' tables, each inverted if asked, and drops leaves that do not matter. */
  conjoin(made: number, a: number, invertA: number, b: number, invertB: number): void {
    const { data } = this;
    this.spread(a, made);
    const low = this.low ^ -invertA;
    const high = this.high ^ -invertA;
    this.spread(b, made);
    this.low = low & (this.low ^ -invertB);
    this.high = high & (this.high ^ -invertB);
    const support = supportOf(this.low, this.high);
    if (support !== (1 << data[made]) - 1) {
      let size = 0;
      data[made + SIGN] = 0;
      for (let i = 0; i < data[made]; i++) {
        if (!(support & (1 << i))) continue;
        if (size < i) this.rename(i, size);
        data[made + SIGN] |= 1 << data[made + LEAVES + i];
        data[made + LEAVES + size++] = data[made + LEAVES + i];
      }
      data[made] = size;
    }
    data[made + LOW] = this.low;
    data[made + HIGH] = this.high;
  }

  /** Loads the table of `part` as a function of the leaves of `whole`. */
  private spread(part: number, whole: number): void {
    const { data } = this;
    this.low = data[part + LOW];
    this.high = data[part + HIGH];
    for (let from = data[part] - 1, to = data[whole] - 1; from >= 0 && to > from; to--)
      if (data[whole + LEAVES + to] === data[part + LEAVES + from]) this.rename(from--, to);
  }

  /** Gives a variable of the loaded table an unused name. */
  private rename(from: number, to: number): void {
    const { low, high } = this;
    if (to === 5) {
      this.low = wordCofactor(low, from, 0);
      this.high = wordCofactor(low, from, 1);
    } else if (from === 5) this.low = this.high = (low & ~COLUMNS[to]) | (high & COLUMNS[to]);
    else {
      const column = COLUMNS[to];
      this.low = (wordCofactor(low, from, 0) & ~column) | (wordCofactor(low, from, 1) & column);
      this.high =
        low === high ? this.low : (wordCofactor(high, from, 0) & ~column) | (wordCofactor(high, from, 1) & column);
    }
  }
}
