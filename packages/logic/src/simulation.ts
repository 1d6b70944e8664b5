import { type Aig, type Literal, enlarged } from './aig.ts';

/** A repeatable stream of random 32-bit words (Marsaglia's xorshift, with a multiplication to hide its linearity). */
export function randomWords(seed = 1): () => number {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.imul(state ^ (state >>> 16), 0x2c1b3c6d) ^ (state >>> 9);
  };
}

/** The value of every node under 32 × `words` input patterns at once. It keeps up as the graph grows. */
export class Simulation {
  private values = new Int32Array(0);
  private done = 1;

  /** `stimulus` gives an input node's patterns, a word at a time; they are random by default. */
  constructor(
    private readonly aig: Aig,
    readonly words = 4,
    private readonly stimulus: (input: number, word: number) => number = randomWords(),
  ) {}

  word(literal: Literal, index: number): number {
    if (literal >> 1 >= this.done || this.values.length === 0) this.catchUp();
    return this.values[(literal >> 1) * this.words + index] ^ -(literal & 1);
  }

  /** Whether some pattern tells the two apart. */
  differ(a: Literal, b: Literal): boolean {
    for (let i = 0; i < this.words; i++) if (this.word(a, i) !== this.word(b, i)) return true;
    return false;
  }

  private catchUp(): void {
    const { words } = this;
    const { left, right, size } = this.aig;
    if (this.values.length < size * words) this.values = enlarged(this.values, left.length * words);
    const { values } = this;
    for (let node = this.done; node < size; node++) {
      const a = left[node];
      const b = right[node];
      for (let i = 0; i < words; i++)
        values[node * words + i] = a
          ? (values[(a >> 1) * words + i] ^ -(a & 1)) & (values[(b >> 1) * words + i] ^ -(b & 1))
          : this.stimulus(node, i);
    }
    this.done = size;
  }
}
