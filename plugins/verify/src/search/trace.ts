import type { SharedInput } from '../model/pair.ts';

/** What both designs are given from power-up, and how the new one settles what it leaves undefined. */
export interface Trace {
  /** By stored bit of the new design. */
  readonly powerUp: ArrayLike<number>;
  /** Data changes in even steps, and clocks have their active edges in odd ones, so that the two never race. */
  readonly steps: readonly { readonly inputs: ArrayLike<number>; readonly choices: ArrayLike<number> }[];
}

/** The level of an input that runs as a clock with no pause; undefined for any other input. */
export function clockLevel({ activeEdges }: SharedInput, step: number): number | undefined {
  if (activeEdges.size === 0) return undefined;
  return activeEdges.size === 2 ? ((step + 1) >> 1) & 1 : (step & 1) ^ Number(activeEdges.has(0));
}
