import type { Pair } from '../model/pair.ts';
import { Budget, PROOF_WORK } from '../proof/questions.ts';
import { replay } from './replay.ts';
import { History, simulate } from './simulation.ts';
import type { Pace, Trace } from './stimulus.ts';
import { unroll } from './unrolling.ts';
import { describeWitness, valueChangeDump } from './witness.ts';

export interface Difference {
  readonly kind: 'different';
  readonly message: string;
  readonly vcd?: string;
}

/** In gates evaluated. */
const SIMULATION_WORK = 4e8;
const LANES = 32;
/** The steps of each run of the simulator. Short ones find short traces, and the first is also sampled for beliefs. */
const RUNS = [200, 50, 50, 200, 200, 1000, 1000, 1000, 4000, 4000, 20_000];
const SLOW_RUNS = [1000, 4000, 4000, 4000, 4000, 8000, 8000, 20_000];
const UNROLLED_STEPS = 200;
const MOST_SUSPECTS = 8;

/** Looks for a trace from power-up on which two designs differ. */
export class Search {
  cycles = 0;
  readonly history: History;
  private suspects = 0;
  private left: number;
  private runs = 0;

  constructor(
    private readonly pair: Pair,
    private readonly effort: number,
  ) {
    this.left = effort * SIMULATION_WORK;
    this.history = new History(pair);
  }

  /** A first run, which fills `history`. It is done again if it corrects the guesses at the original's power-up state. */
  begin(): Difference | undefined {
    const guesses = (): string => this.pair.before.states.map(({ start }) => start).join('');
    const guessed = guesses();
    const run = (): Difference | undefined => this.simulate(RUNS[0], 'lively', this.history);
    return run() ?? (guesses() === guessed ? undefined : run());
  }

  private simulate(steps: number, pace: Pace, history?: History): Difference | undefined {
    this.left -= steps * this.pair.size;
    this.cycles += (LANES * steps) / 2;
    const run = simulate(this.pair, steps, ++this.runs, pace, history);
    return this.confirm(run.difference ? [run.difference] : this.runs > 3 ? [] : run.suspects);
  }

  goOn(): Difference | undefined {
    const { pair, effort } = this;
    const run = (lengths: readonly number[], pace: Pace): Difference | undefined => {
      for (const steps of lengths) {
        const verdict = steps * pair.size < this.left ? this.simulate(steps, pace) : undefined;
        if (verdict) return verdict;
      }
      return undefined;
    };
    const unrolled = (steps: number, share: number, free: boolean): Difference | undefined => {
      this.suspects = 0;
      return this.confirm(unroll(pair, steps, new Budget(effort * share * PROOF_WORK), free));
    };
    return (
      run(RUNS.slice(1), 'lively') ??
      run(SLOW_RUNS, 'slow') ??
      unrolled(UNROLLED_STEPS, 1 / 2, false) ??
      unrolled(UNROLLED_STEPS / 4, 1 / 8, true)
    );
  }

  private confirm(traces: Iterable<Trace>): Difference | undefined {
    const { pair } = this;
    for (const trace of traces) {
      if (!pair.exact || this.suspects++ > MOST_SUSPECTS) break;
      const witness = replay(pair, trace);
      if (witness)
        return { kind: 'different', message: describeWitness(pair, witness), vcd: valueChangeDump(pair, witness) };
    }
    return undefined;
  }
}
