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

  /** With `related`, the second design was made from the first in place. */
  compare(before: Snapshot, after: Snapshot, related: boolean): Verdict {
    const fault = portFault(before, after);
    if (fault) return fault;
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

  private proveRelated(given: Pair): Outcome {
    const { before, after } = given;
    const lingering = before.design.expandsMemory ? leftUndefined(given) : undefined;
    const pair = lingering?.size ? new Pair(new Machine(before.design, 'tracked', lingering), after) : given;
    const outcome = prove(pair, beliefsFromLineage(pair), this.budget());
    const pending = outcome === 'unproved' ? pendingContents(pair) : [];
    return pending.length ? prove(pair, beliefsFromLineage(pair, pending), this.budget()) : outcome;
  }

  private compareWhole(before: Snapshot, after: Snapshot, earlier: Outcome | undefined): Verdict {
    const pair = new Pair(this.model(before, { original: true }), this.model(after, { original: false }, 'free'));
    const search = new Search(pair, this.effort);
    const early = search.begin();
    if (early) return early;
    const outcome =
      earlier === 'exhausted' ? earlier : prove(pair, beliefsFromResemblance(pair, search.history), this.budget());
    if (outcome === 'proved') return { kind: 'proved' };
    const searched = (): string =>
      pair.exact
        ? `it was only simulated for ${search.cycles} cycles and searched to a bounded depth`
        : 'their cells without a model do not match';
    return {
      kind: 'inconclusive',
      message: REASONS[outcome],
      search: () => search.goOn() ?? { kind: 'inconclusive', message: `${REASONS[outcome]}, and ${searched()}` },
    };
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
    this.last = machine.design.expandsMemory ? undefined : { snapshot, cut, machine };
    return machine;
  }
}

const REASONS: Readonly<Record<Outcome, string>> = {
  proved: '',
  unproved: 'no correspondence of registers proves it',
  exhausted: 'the proof ran out of effort',
};
