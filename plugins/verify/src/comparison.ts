import type { Bus } from '@gatewright/kernel';
import { type Context, Flattening, SEAMS, Unmodelled, type View } from './model/flattening.ts';
import { Machine } from './model/machine.ts';
import { Pair } from './model/pair.ts';
import { readsStayApart } from './model/partial-reads.ts';
import type { Snapshot } from './model/snapshot.ts';
import { narrowingOf } from './model/windows.ts';
import { pendingContents } from './proof/beliefs.ts';
import { type Outcome, prove } from './proof/induction.ts';
import { beliefsFromLineage } from './proof/lineage.ts';
import { Budget } from './proof/questions.ts';
import { beliefsFromResemblance } from './proof/resemblance.ts';
import { replay } from './search/replay.ts';
import { History, simulate } from './search/simulation.ts';
import type { Trace } from './search/stimulus.ts';
import { unroll } from './search/unrolling.ts';
import { describeWitness, valueChangeDump } from './search/witness.ts';

export type Verdict =
  | { readonly kind: 'proved' }
  | { readonly kind: 'different'; readonly message: string; readonly vcd?: string }
  | { readonly kind: 'inconclusive'; readonly message: string };

const PROOF_WORK = 4e7;
/** In gates evaluated. */
const SIMULATION_WORK = 4e8;
const LANES = 32;
/** The steps of each run of the simulator. Short ones find short traces, and the first is also sampled for beliefs. */
const RUNS = [200, 50, 50, 200, 200, 1000, 1000, 1000, 4000, 4000, 20_000];
const UNROLLED_STEPS = 200;
const MOST_SUSPECTS = 8;

function portFault(before: Snapshot, after: Snapshot): string | undefined {
  const [ours, theirs] = [before, after].map(
    ({ top }) =>
      new Map(
        top.ports
          .filter(({ width }) => width)
          .map(({ name, direction, width }) => [name, `${direction} with ${width} bit${width === 1 ? '' : 's'}`]),
      ),
  );
  const name = [...ours.keys(), ...theirs.keys()].find(each => ours.get(each) !== theirs.get(each));
  if (name === undefined) return undefined;
  return `the port \`${name}\` is ${!theirs.has(name) ? 'missing' : !ours.has(name) ? 'new' : `${theirs.get(name)} instead of ${ours.get(name)}`}`;
}

/** Looks for a trace from power-up on which two designs differ. */
class Search {
  cycles = 0;
  private suspects = 0;
  private left: number;
  private runs = 0;

  constructor(
    private readonly pair: Pair,
    private readonly effort: number,
  ) {
    this.left = effort * SIMULATION_WORK;
  }

  simulate(steps: number, history?: History): Verdict | undefined {
    this.left -= steps * this.pair.size;
    this.cycles += (LANES * steps) / 2;
    const run = simulate(this.pair, steps, ++this.runs, history);
    return this.confirm(run.difference ? [run.difference] : this.runs > 3 ? [] : run.suspects);
  }

  goOn(): Verdict | undefined {
    const { pair, effort } = this;
    for (const steps of RUNS.slice(1)) {
      const verdict = steps * pair.size < this.left ? this.simulate(steps) : undefined;
      if (verdict) return verdict;
    }
    const unrolled = (steps: number, share: number, free: boolean): Verdict | undefined => {
      this.suspects = 0;
      return this.confirm(unroll(pair, steps, new Budget(effort * share * PROOF_WORK), free));
    };
    return unrolled(UNROLLED_STEPS, 1 / 2, false) ?? unrolled(UNROLLED_STEPS / 4, 1 / 8, true);
  }

  private confirm(traces: Iterable<Trace>): Verdict | undefined {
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

/** Decides whether one design does all that another promises. */
export class Comparer {
  /** A pass's output is the next one's input. */
  private last: { snapshot: Snapshot; cut: ReadonlySet<Bus>; machine: Machine } | undefined;

  /** `effort` scales every limit on work. */
  constructor(
    private readonly context: Context,
    private readonly effort: number,
  ) {}

  /** With `related`, the second design was made from the first in place. */
  compare(before: Snapshot, after: Snapshot, related: boolean): Verdict {
    const fault = portFault(before, after);
    if (fault) return { kind: 'different', message: fault };
    let outcome: Outcome | undefined;
    try {
      if (related) {
        const cut = before.untouchedIn(after);
        outcome = this.proveNarrowed(before, after, cut);
        if (outcome !== 'proved')
          outcome = this.proveRelated(new Pair(this.machineOf(before, cut, true), this.machineOf(after, cut, false)));
        if (outcome === 'proved') return { kind: 'proved' };
      }
      return this.compareWhole(before, after, outcome);
    } catch (thrown) {
      if (!(thrown instanceof Unmodelled)) throw thrown;
      return {
        kind: 'inconclusive',
        message: `${outcome ? `${REASONS[outcome]}, and it was not simulated` : 'it was not checked'}, because ${thrown.message}`,
      };
    }
  }

  private proveNarrowed(before: Snapshot, after: Snapshot, cut: ReadonlySet<Bus>): Outcome | undefined {
    const narrowing = narrowingOf(before, after, cut, this.context);
    if (!narrowing) return undefined;
    const ours = this.model(before, { original: true, cut, narrowing });
    if (!readsStayApart(ours.design.network, SEAMS)) return undefined;
    return this.proveRelated(new Pair(ours, this.model(after, { original: false, cut, narrowing })));
  }

  private proveRelated(pair: Pair): Outcome {
    const outcome = prove(pair, beliefsFromLineage(pair), this.budget());
    const pending = outcome === 'unproved' ? pendingContents(pair) : [];
    return pending.length ? prove(pair, beliefsFromLineage(pair, pending), this.budget()) : outcome;
  }

  private compareWhole(before: Snapshot, after: Snapshot, earlier: Outcome | undefined): Verdict {
    const pair = new Pair(this.model(before, { original: true }), this.model(after, { original: false }, 'free'));
    const search = new Search(pair, this.effort);
    const history = new History(pair);
    const guesses = (): string => pair.before.states.map(({ start }) => start).join('');
    const guessed = guesses();
    const early =
      search.simulate(RUNS[0], history) ?? (guesses() === guessed ? undefined : search.simulate(RUNS[0], history));
    if (early) return early;
    const outcome =
      earlier === 'exhausted' ? earlier : prove(pair, beliefsFromResemblance(pair, history), this.budget());
    if (outcome === 'proved') return { kind: 'proved' };
    const searched = (): string =>
      pair.exact
        ? `it was only simulated for ${search.cycles} cycles and searched to a bounded depth`
        : 'their cells without a model do not match';
    return search.goOn() ?? { kind: 'inconclusive', message: `${REASONS[outcome]}, and ${searched()}` };
  }

  private budget(): Budget {
    return new Budget(this.effort * PROOF_WORK);
  }

  private model(snapshot: Snapshot, view: View, xs: 'tracked' | 'free' = 'tracked'): Machine {
    return new Machine(new Flattening(snapshot, this.context, view), xs);
  }

  private machineOf(snapshot: Snapshot, cut: ReadonlySet<Bus>, original: boolean): Machine {
    const { last } = this;
    if (
      last?.snapshot === snapshot &&
      [...last.machine.design.memories].every(memory => last.cut.has(memory) === cut.has(memory))
    )
      return last.machine;
    const machine = this.model(snapshot, { original, cut });
    this.last = machine.design.hasWaiver ? undefined : { snapshot, cut, machine };
    return machine;
  }
}

const REASONS: Readonly<Record<Outcome, string>> = {
  proved: '',
  unproved: 'no correspondence of registers proves it',
  exhausted: 'the proof ran out of effort',
};
