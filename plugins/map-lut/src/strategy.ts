import type { Settings } from '@gatewright/kernel';
import {
  type Circuit,
  Decomposer,
  LUT_DELAY,
  NEVER,
  balance,
  restructure,
  rewrite,
  shorten,
  superimpose,
} from '@gatewright/logic';
import { mapCircuit, stretched } from './mapper.ts';
import type { LutNetwork } from './network.ts';
import { withRepacking } from './repacking.ts';
import { Resynthesis, type ResynthesisOptions } from './resynthesis.ts';

export interface Goal {
  readonly lutSize: number;
  readonly cuts: number;
  readonly effort: Settings['effort'];
  readonly optimize: 'balanced' | 'area' | 'speed';
}

interface Plan extends Omit<ResynthesisOptions, 'lutSize'> {
  /** The restlessness of each pass of resynthesis that follows a mapping. */
  readonly passes: readonly number[];
  /** How often to map again, given the size of the job. */
  remappings(weight: number): number;
}

const PLANS: Record<'normal' | 'high', Plan> = {
  normal: {
    passes: [0],
    remappings: weight => (weight <= 18_000 ? 1 : 0),
    divisors: 60,
    conflicts: 100,
    proofNodes: 100,
    workPerLut: 1000,
  },
  high: {
    passes: [0.3, 0],
    remappings: weight => Math.max(2, Math.min(12, Math.floor(80_000 / weight))),
    divisors: 120,
    conflicts: 300,
    proofNodes: 1000,
    workPerLut: 4000,
  },
};

/** Logic shallower than this has too little to gain from shortening its longest paths. */
const DEEP = 8 * LUT_DELAY;
const NEARLY_CRITICAL = 3 * LUT_DELAY;

/** How much delay weighs against area in choosing between two results. */
const DELAY_EXPONENTS = { area: 0, balanced: 1, speed: 8 };

function costOf(network: LutNetwork, { optimize }: Goal): number {
  const { overall, clocked } = network.periods();
  const delay = (overall + 3 * (clocked || overall)) / 4 + LUT_DELAY;
  let cost = network.area();
  for (let i = 0; i < DELAY_EXPONENTS[optimize]; i++) cost *= delay;
  return cost;
}

/** Versions with ever shorter longest paths, which give the mapper a choice of what to pay for speed. */
function fasterVersions(base: Circuit, { optimize, effort }: Goal): Circuit[] {
  if (optimize === 'area' || (optimize === 'balanced' && effort === 'fast')) return [];
  if (optimize === 'balanced') {
    const { overall } = base.timing.periods(base.outputs, base.arrivalTimes());
    return overall > Math.max(DEEP, base.timing.allowance) ? [shorten(base, NEARLY_CRITICAL)] : [];
  }
  const faster = shorten(balance(base), NEVER);
  return [faster, shorten(balance(faster), NEVER)];
}

/**
 * Maps a circuit and resynthesizes the LUTs. A cover has the bias of the graph that it came from, so the result is
 * then turned back into gates, reshaped in several ways and mapped again.
 */
function search(circuit: Circuit, goal: Goal): LutNetwork {
  const { lutSize, cuts, effort } = goal;
  const slowdown = goal.optimize === 'area' ? NEVER : 1;
  const kept = circuit.trace.length;
  const map = (versions: readonly Circuit[]): LutNetwork =>
    mapCircuit(superimpose([...versions, ...fasterVersions(versions[0], goal)]), { lutSize, cuts, slowdown });
  const reshaped = (base: Circuit): Circuit[] => [rewrite(base, 0), restructure(base, 8, 0)];

  const start = circuit.tracingAll(kept);
  if (effort === 'fast') return map([start]);
  const plan = PLANS[effort];
  const decomposer = new Decomposer();
  const resynthesis = new Resynthesis(circuit.timing.inputCount, decomposer, { ...plan, lutSize });
  const improve = (network: LutNetwork): LutNetwork => {
    const periods = stretched(network.periods(), slowdown);
    for (const restlessness of plan.passes) resynthesis.improve(network, periods, restlessness);
    return network;
  };

  // Each further input of a LUT about doubles the cost of mapping and resynthesis.
  const remappings = plan.remappings(circuit.andCount * 2 ** (lutSize - 4));
  let latest = improve(map([start, balance(start, lutSize)]));
  let best = latest;
  for (let round = 0; round < remappings && !best.isFlat(); round++) {
    const [base, repacked] = withRepacking(latest, decomposer, lutSize, kept);
    latest = improve(map([base, ...reshaped(base), repacked, ...(round % 2 ? [balance(base, lutSize)] : [])]));
    if (costOf(latest, goal) < costOf(best, goal)) best = latest;
  }
  return best;
}

/** Under constraints the smallest netlist that meets them is wanted, so speed is bought only when they are missed. */
export function findLuts(circuit: Circuit, goal: Goal): LutNetwork {
  const { allowance } = circuit.timing;
  if (allowance === 0) return search(circuit, goal);
  const first = search(circuit, { ...goal, optimize: 'balanced' });
  if (first.periods().clocked <= allowance || goal.effort === 'fast') return first;
  const second = search(circuit, { ...goal, optimize: 'speed' });
  return second.periods().clocked < first.periods().clocked ? second : first;
}
