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

/** `slow` inputs wait for counters and whole frames of a protocol, which `lively` ones would keep interrupting. */
export type Pace = 'lively' | 'slow';

/** The next levels in 32 lanes of one bit of a port. */
type Habit = (step: number, old: number) => number;

/** A synchronous reset that is rare later should still come in these steps. */
const OPENING = 4;
/** A slow bit changes, on average, once in 2 to this power of cycles at the slowest. */
const MOST_HALVINGS = 9;

/** Each bit is 1 with a chance of a half to the power of `halvings`. */
const rareWord = (random: () => number, halvings: number): number =>
  halvings ? random() & rareWord(random, halvings - 1) : -1;

/** Each lane has its own habits for a port, since a reset should be rare and an enable may need to be steady. */
function livelyPort(random: () => number): () => Habit {
  const rare = (halvings: number): number => rareWord(random, halvings);
  const [even, usual, steady, veryRare] = [random(), random(), rare(2), random()];
  return () => {
    const level = usual ^ (random() & 0x0f0f0f0f);
    return (step, old) => {
      const biased = step < OPENING ? ~level : level ^ (rare(3) & (~veryRare | rare(5)));
      return (steady & (step ? old ^ rare(4) : random())) | (~steady & ((even & random()) | (~even & biased)));
    };
  };
}

/** In half of the lanes a port changes once and then stands still. In each of the rest it has a rate of its own. */
function slowPort(random: () => number): () => Habit {
  const lanesByHalvings = new Int32Array(MOST_HALVINGS);
  for (let lane = 0; lane < 32; lane++)
    if (random() & 0x100) lanesByHalvings[(random() >>> 8) % MOST_HALVINGS] |= 1 << lane;
  return () => (step, old) => {
    if (step <= OPENING) return step === 0 ? random() : step === OPENING ? ~old : old;
    let [chance, levels] = [-1, old];
    for (const lanes of lanesByHalvings) levels ^= lanes & (chance &= random());
    return levels;
  };
}

/** Random inputs for 32 lanes, a step at a time. */
export function randomStimulus(pair: Pair, random: () => number, pace: Pace): (step: number) => Int32Array {
  const { inputs } = pair;
  const rare = (halvings: number): number => rareWord(random, halvings);
  const ports = new Map(inputs.map(({ name }) => [name, (pace === 'slow' ? slowPort : livelyPort)(random)]));
  const habits = inputs.map(({ name }) => ports.get(name)!());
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
      return habits[i](step, old);
    }));
  };
}
