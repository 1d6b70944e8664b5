import { type Aig, FALSE, type Literal, TRUE } from './aig.ts';

/** A small graph apart from any other. Node 0 is the constant, the inputs follow, and then the gates. */
export class Recipe {
  /** Two fanin literals for each gate. */
  readonly gates: Literal[] = [];
  output: Literal = FALSE;

  constructor(readonly inputCount: number) {}

  get size(): number {
    return this.gates.length >> 1;
  }

  and(a: Literal, b: Literal): Literal {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    if (low <= TRUE) return low === TRUE ? high : FALSE;
    const { gates } = this;
    let at = 0;
    while (at < gates.length && (gates[at] !== low || gates[at + 1] !== high)) at += 2;
    if (at === gates.length) gates.push(low, high);
    return 2 * (this.inputCount + 1) + at;
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  mux(select: Literal, whenTrue: Literal, whenFalse: Literal): Literal {
    return this.or(this.and(select, whenTrue), this.and(select ^ 1, whenFalse));
  }

  xor(a: Literal, b: Literal): Literal {
    return this.mux(a, b ^ 1, b);
  }

  /** Makes the gates in `target`, on the first of `inputs`. */
  build(target: Pick<Aig, 'and'>, inputs: ArrayLike<Literal>): Literal {
    const { gates } = this;
    const made = [FALSE];
    for (let i = 0; i < this.inputCount; i++) made.push(inputs[i]);
    for (let at = 0; at < gates.length; at += 2)
      made.push(target.and(made[gates[at] >> 1] ^ (gates[at] & 1), made[gates[at + 1] >> 1] ^ (gates[at + 1] & 1)));
    return made[this.output >> 1] ^ (this.output & 1);
  }
}
