import type { Bus } from '@gatewright/kernel';
import { type Context, Flattening, SEAMS, Unmodelled, type View } from './model/flattening.ts';
import { Machine } from './model/machine.ts';
import { Pair } from './model/pair.ts';
import { readsStayApart } from './model/partial-reads.ts';
import type { Snapshot } from './model/snapshot.ts';
import { narrowingOf } from './model/windows.ts';
import { pendingContents } from './proof/beliefs.ts';
import { type Outcome, prove } from './proof/induction.ts';
import { beliefsFromLineage, leftUndefined } from './proof/lineage.ts';
import { Budget, PROOF_WORK } from './proof/questions.ts';
import { beliefsFromResemblance } from './proof/resemblance.ts';
import { type Difference, Search } from './search/search.ts';

export type Verdict =
  | { readonly kind: 'proved' }
  | Difference
  | {
      readonly kind: 'inconclusive';
      readonly message: string;
      /** Goes on to the long search for a difference. */
      readonly search?: () => Verdict;
    };

/**
 * A `vaguer` design is right whatever level each X takes, but has X where the original has none in three-valued logic.
 * That will not do for a pass, since the next one may turn that X into anything.
 */
type Result = Outcome | 'vaguer';

const REASONS: Readonly<Record<Result, string>> = {
  proved: '',
  unproved: 'no correspondence of registers proves it',
  exhausted: 'the proof ran out of effort',
  vaguer: 'it is right whichever level each X takes, but may spread X further, which a later pass could exploit',
};

/** Which RAM cell holds which bit has to be found out, and the other way to a proof is far slower. */
const NARROWED_SHARE = 4;

function modelled(attempt: () => Verdict, soFar?: () => Result | undefined): Verdict {
  try {
    return attempt();
  } catch (thrown) {
    if (!(thrown instanceof Unmodelled)) throw thrown;
    const outcome = soFar?.();
    const done = outcome ? `${REASONS[outcome]}, and it was not simulated` : 'it was not checked';
    return { kind: 'inconclusive', message: `${done}, because ${thrown.message}` };
  }
}

export function portFault(before: Snapshot, after: Snapshot): Verdict | undefined {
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
  const message = `the port \`${name}\` is ${!theirs.has(name) ? 'missing' : !ours.has(name) ? 'new' : `${theirs.get(name)} instead of ${ours.get(name)}`}`;
  return { kind: 'different', message };
}

/** Decides whether one design does all that another promises. */
export class Comparer {
  /** A pass's output is the next one's input. Only a memory that is not cut is modelled differently as the original. */
  private last: { snapshot: Snapshot; cut: ReadonlySet<Bus>; machine: Machine } | undefined;

  /** `effort` scales every limit on work. */
  constructor(
    private readonly context: Context,
    private readonly effort: number,
  ) {}

  /** Compares two designs that have nothing in common but their ports. */
  compare(before: Snapshot, after: Snapshot): Verdict {
    return portFault(before, after) ?? modelled(() => this.compareWhole(before, after));
  }

  /** Compares a design with what a pass made of it in place. */
  compareChange(before: Snapshot, after: Snapshot): Verdict {
    const fault = portFault(before, after);
    if (fault) return fault;
    let outcome: Result | undefined;
    const attempt = (): Verdict => {
      const cut = before.untouchedIn(after);
      outcome = this.proveNarrowed(before, after, cut);
      if (outcome !== 'proved' && outcome !== 'vaguer')
        outcome = this.proveRelated(this.machineOf(before, cut, true), this.machineOf(after, cut, false), 1);
      if (outcome === 'proved') return { kind: 'proved' };
      if (outcome === 'vaguer') return { kind: 'inconclusive', message: REASONS.vaguer };
      return this.compareWhole(before, after, outcome);
    };
    return modelled(attempt, () => outcome);
  }

  private proveNarrowed(before: Snapshot, after: Snapshot, cut: ReadonlySet<Bus>): Result | undefined {
    const narrowing = narrowingOf(before, after, cut, this.context);
    if (!narrowing) return undefined;
    const ours = this.model(before, { original: true, cut, narrowing });
    if (!readsStayApart(ours.design.network, SEAMS)) return undefined;
    return this.proveRelated(ours, this.model(after, { original: false, cut, narrowing }), NARROWED_SHARE);
  }

  private proveRelated(before: Machine, after: Machine, share: number): Result {
    const attempt = (pair: Pair): Outcome => {
      const outcome = prove(pair, beliefsFromLineage(pair), this.budget(share));
      const pending = outcome === 'unproved' ? pendingContents(pair) : [];
      return pending.length ? prove(pair, beliefsFromLineage(pair, pending), this.budget(share)) : outcome;
    };
    const plain = new Pair(before, after);
    const lingering = before.design.expandsMemory ? leftUndefined(plain) : undefined;
    const outcome = attempt(
      lingering?.size ? new Pair(new Machine(before.design, 'tracked', lingering), after) : plain,
    );
    if (outcome !== 'unproved') return outcome;
    const free = new Machine(after.design, 'free');
    return free.choices.length && attempt(new Pair(before, free)) === 'proved' ? 'vaguer' : outcome;
  }

  /** `earlier` is what came of the proof from a pass's own hints. */
  private compareWhole(before: Snapshot, after: Snapshot, earlier?: Outcome): Verdict {
    const pair = new Pair(this.model(before, { original: true }), this.model(after, { original: false }, 'free'));
    const search = new Search(pair, this.effort);
    const early = search.begin();
    if (early) return early;
    let outcome: Result =
      earlier === 'exhausted' ? earlier : prove(pair, beliefsFromResemblance(pair, search.history), this.budget(1));
    if (outcome === 'proved' && earlier && pair.after.choices.length) outcome = 'vaguer';
    if (outcome === 'proved') return { kind: 'proved' };
    const message = REASONS[outcome];
    if (outcome === 'vaguer') return { kind: 'inconclusive', message };
    const searched = (): string =>
      pair.exact
        ? `it was only simulated for ${search.cycles} cycles and searched to a bounded depth`
        : 'their cells without a model do not match';
    return {
      kind: 'inconclusive',
      message,
      search: () => search.goOn() ?? { kind: 'inconclusive', message: `${message}, and ${searched()}` },
    };
  }

  private budget(share: number): Budget {
    return new Budget(share * this.effort * PROOF_WORK);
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
    this.last = machine.design.expandsMemory ? undefined : { snapshot, cut, machine };
    return machine;
  }
}
