import type { Pair, SharedInput } from '../model/pair.ts';

/** What both designs are given from power-up, and how the new one settles what it leaves undefined. */
export interface Trace {
  /** By stored bit of the new design. */
  readonly powerUp: ArrayLike<number>;
  /** Data changes in even steps, and at most one clock has an active edge in each odd one, so that nothing races. */
  readonly steps: readonly { readonly inputs: ArrayLike<number>; readonly choices: ArrayLike<number> }[];
}

/** The lanes in which the clocks often stand still, so that what is asynchronous shows. */
const PAUSING = 0x10101016;

export const clocksOf = ({ inputs }: Pair): SharedInput[] => inputs.filter(({ activeEdges }) => activeEdges.size);

/** A clock's level in each lane, given the levels before and the lanes in which it is this clock's turn. */
function clockLevels({ activeEdges }: SharedInput, step: number, old: number, turn: number): number {
  const rest = activeEdges.size === 2 ? old : -Number(activeEdges.has(0));
  return step & 1 ? rest ^ turn : rest;
}

/**
 * Random inputs for 32 lanes, a step at a time. Each lane has its own habits for each port, since a reset should be rare
 * and an enable may need to be steady.
 */
export function randomStimulus(pair: Pair, random: () => number): (step: number) => Int32Array {
  const { inputs } = pair;
  const rare = (halvings: number): number => (halvings ? random() & rare(halvings - 1) : -1);
  const ports = new Map(
    inputs.map(({ name }) => [name, { even: random(), level: random(), steady: rare(2), veryRare: random() }]),
  );
  const habits = inputs.map(({ name }) => {
    const port = ports.get(name)!;
    return { ...port, level: port.level ^ (random() & 0x0f0f0f0f) };
  });
  const clocks = clocksOf(pair);
  const dealTurns = (): Map<SharedInput, number> => {
    const turns = new Map<SharedInput, number>();
    for (let lane = 0; lane < 32 && clocks.length; lane++) {
      if (PAUSING & (1 << lane) && random() & 0x100) continue;
      const clock = clocks[(random() >>> 8) % clocks.length];
      turns.set(clock, (turns.get(clock) ?? 0) | (1 << lane));
    }
    return turns;
  };
  let last = new Int32Array(inputs.length);
  return step => {
    const turns = step & 1 ? dealTurns() : undefined;
    return (last = last.map((old, i) => {
      const { activeEdges, resetLevel } = inputs[i];
      if (activeEdges.size) return clockLevels(inputs[i], step, old, turns?.get(inputs[i]) ?? 0);
      if (step & 1) return old;
      // All lanes but one start in reset, two come back to it often, and six now and then.
      if (resetLevel !== undefined) return ~-resetLevel ^ (step ? (rare(4) & 0x3) | (rare(8) & 0xfc) : ~1);
      const { even, level, steady, veryRare } = habits[i];
      // A synchronous reset that is rare later should still come first.
      const biased = step < 4 ? ~level : level ^ (rare(3) & (~veryRare | rare(5)));
      return (steady & (step ? old ^ rare(4) : random())) | (~steady & ((even & random()) | (~even & biased)));
    }));
  };
}
