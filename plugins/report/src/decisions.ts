// The page uses this file too, so it imports only types.
import type { Gates } from '@gatewright/kernel';

/** A product of variables: 2v + 1 for variable v, and 2v for its complement. */
export type Cube = readonly number[];

export class TooManyDecisions extends Error {}

/** Reduced ordered binary decision diagrams, after Bryant. Later variables are nearer the root. */
export class Decisions implements Gates {
  readonly zero = 0;
  readonly one = 1;
  /** Distinct from `zero`, which a lowering would otherwise take for a value that is free. It is read as 0. */
  readonly unknown = -1;
  private readonly nodes: [variable: number, low: number, high: number][] = [
    [-1, 0, 0],
    [-1, 1, 1],
  ];
  private readonly unique = new Map<string, number>();
  private readonly known = new Map<string, number>();

  /** After `budget` steps, it throws `TooManyDecisions`. */
  constructor(private budget: number) {}

  variable(index: number): number {
    return this.node(index, 0, 1);
  }

  not(a: number): number {
    return this.mux(a, 0, 1);
  }

  and(a: number, b: number): number {
    return this.mux(a, b, 0);
  }

  or(a: number, b: number): number {
    return this.mux(a, 1, b);
  }

  xor(a: number, b: number): number {
    return this.mux(a, this.not(b), b);
  }

  mux(select: number, whenTrue: number, whenFalse: number): number {
    [select, whenTrue, whenFalse] = [Math.max(select, 0), Math.max(whenTrue, 0), Math.max(whenFalse, 0)];
    if (select <= 1 || whenTrue === whenFalse) return select ? whenTrue : whenFalse;
    if (whenTrue === 1 && whenFalse === 0) return select;
    const key = `${select} ${whenTrue} ${whenFalse}`;
    let result = this.known.get(key);
    if (result !== undefined) return result;
    this.spend();
    const top = Math.max(this.nodes[select][0], this.nodes[whenTrue][0], this.nodes[whenFalse][0]);
    const [s, t, f] = [select, whenTrue, whenFalse].map(each => this.branches(each, top));
    this.known.set(key, (result = this.node(top, this.mux(s[0], t[0], f[0]), this.mux(s[1], t[1], f[1]))));
    return result;
  }

  /** An irredundant sum of products that is true wherever `lower` is, and only where `upper` is (Minato and Morreale). */
  cover(lower: number, upper = lower): { cubes: Cube[]; covered: number } {
    if (lower === 0 || upper === 1) return lower ? { cubes: [[]], covered: 1 } : { cubes: [], covered: 0 };
    this.spend();
    const top = Math.max(this.nodes[lower][0], this.nodes[upper][0]);
    const [[l0, l1], [u0, u1]] = [this.branches(lower, top), this.branches(upper, top)];
    const [low, high] = [this.cover(this.mux(u1, 0, l0), u0), this.cover(this.mux(u0, 0, l1), u1)];
    const rest = this.cover(this.or(this.mux(low.covered, 0, l0), this.mux(high.covered, 0, l1)), this.and(u0, u1));
    return {
      cubes: [
        ...high.cubes.map(cube => [...cube, 2 * top + 1]),
        ...low.cubes.map(cube => [...cube, 2 * top]),
        ...rest.cubes,
      ],
      covered: this.or(this.node(top, low.covered, high.covered), rest.covered),
    };
  }

  private spend(): void {
    if (--this.budget < 0) throw new TooManyDecisions();
  }

  private branches(node: number, variable: number): readonly number[] {
    return this.nodes[node][0] === variable ? this.nodes[node].slice(1) : [node, node];
  }

  private node(variable: number, low: number, high: number): number {
    if (low === high) return low;
    const key = `${variable} ${low} ${high}`;
    const node = this.unique.get(key) ?? this.nodes.push([variable, low, high]) - 1;
    this.unique.set(key, node);
    return node;
  }
}
