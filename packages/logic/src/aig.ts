import type { Gates } from '@gatewright/kernel';

/** Twice a node's number, plus one for its complement. Node 0 is the constant. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

/** X. It is no node's literal, and the first gate that reads it picks the cheapest value. */
const UNKNOWN = -1;

/** A copy of `array` with room for `length` entries. */
export function enlarged(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const copy = new Int32Array(length);
  copy.set(array);
  return copy;
}

export const hashPair = (a: number, b: number): number => {
  const mixed = Math.imul(a, 0x2c1b3c6d) + Math.imul(b, 0x297a2d39);
  return mixed ^ (mixed >>> 15);
};

/** An and-inverter graph with structural hashing. It only grows, and a node comes after those it reads. */
export class Aig implements Gates {
  readonly zero = FALSE;
  readonly one = TRUE;
  readonly unknown = UNKNOWN;

  /** The number of nodes, with the constant and the inputs. */
  size = 1;
  /** The lower and the higher fanin literal of each AND; both 0 for other nodes. Growth replaces the arrays. */
  left: Int32Array;
  right: Int32Array;
  /** The input nodes in order of creation. */
  readonly inputs: number[] = [];

  private table: Int32Array;

  constructor(expectedSize = 64) {
    const capacity = 1 << (32 - Math.clz32(Math.max(expectedSize, 15)));
    this.left = new Int32Array(capacity);
    this.right = new Int32Array(capacity);
    this.table = new Int32Array(2 * capacity);
  }

  get andCount(): number {
    return this.size - 1 - this.inputs.length;
  }

  isAnd(node: number): boolean {
    return this.left[node] !== 0;
  }

  addInput(): Literal {
    if (this.size === this.left.length) this.grow();
    this.inputs.push(this.size);
    return 2 * this.size++;
  }

  not(a: Literal): Literal {
    return a === UNKNOWN ? a : a ^ 1;
  }

  and(a: Literal, b: Literal): Literal {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    if (low <= TRUE) return low === TRUE ? high : low === UNKNOWN && (high === TRUE || high === low) ? low : FALSE;
    if ((low ^ high) <= 1) return low === high ? low : FALSE;
    if (this.size === this.left.length) this.grow();
    const slot = this.slotOf(low, high);
    if (this.table[slot] === 0) {
      this.left[this.size] = low;
      this.right[this.size] = high;
      this.table[slot] = this.size++;
    }
    return 2 * this.table[slot];
  }

  /** Whether the AND of two literals is a node already. */
  has(a: Literal, b: Literal): boolean {
    return this.table[this.slotOf(Math.min(a, b), Math.max(a, b))] !== 0;
  }

  or(a: Literal, b: Literal): Literal {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    if (a === UNKNOWN || b === UNKNOWN) return UNKNOWN;
    const [x, y] = [a & ~1, b & ~1];
    return this.and(this.and(x, y) ^ 1, this.and(x ^ 1, y ^ 1) ^ 1) ^ ((a ^ b) & 1);
  }

  mux(select: Literal, whenTrue: Literal, whenFalse: Literal): Literal {
    if (select <= TRUE) return select === TRUE ? whenTrue : whenFalse;
    if (whenTrue === UNKNOWN || whenTrue === whenFalse) return whenFalse;
    if (whenFalse === UNKNOWN) return whenTrue;
    if (whenTrue === (whenFalse ^ 1)) return this.xor(select, whenFalse);
    if (whenTrue === TRUE || whenTrue === select) return this.or(select, whenFalse);
    if (whenFalse === TRUE || whenFalse === (select ^ 1)) return this.or(select ^ 1, whenTrue);
    if (whenFalse === select) return this.and(select, whenTrue);
    if (whenTrue === (select ^ 1)) return this.and(whenTrue, whenFalse);
    return this.or(this.and(select, whenTrue), this.and(select ^ 1, whenFalse));
  }

  /** The nodes that `roots` depend on, themselves and inputs included, each after those it reads. */
  cone(roots: readonly Literal[]): number[] {
    const seen = new Set<number>();
    for (const root of roots) seen.add(root >> 1);
    for (const node of seen) if (this.isAnd(node)) seen.add(this.left[node] >> 1).add(this.right[node] >> 1);
    seen.delete(0);
    return [...seen].sort((a, b) => a - b);
  }

  private slotOf(low: Literal, high: Literal): number {
    const { table, left, right } = this;
    const mask = table.length - 1;
    let slot = hashPair(low, high) & mask;
    for (let node = table[slot]; node !== 0 && (left[node] !== low || right[node] !== high); node = table[slot])
      slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const capacity = 2 * this.left.length;
    this.left = enlarged(this.left, capacity);
    this.right = enlarged(this.right, capacity);
    this.table = new Int32Array(2 * capacity);
    for (let node = 1; node < this.size; node++)
      if (this.isAnd(node)) this.table[this.slotOf(this.left[node], this.right[node])] = node;
  }
}
