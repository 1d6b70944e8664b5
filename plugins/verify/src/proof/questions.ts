import { type Aig, Circuit, FALSE, type Literal, Prover, Timing, graphWithInputs, sweep } from '@gatewright/logic';
import { Copy } from '../model/pair.ts';

/** Each stage sweeps with the first number of conflicts for a pair of nodes, then allows the second for a question. */
const STAGES = [
  [100, 300],
  [1000, 3000],
  [0, 100_000],
] as const;

/** The budget of one proof at normal effort. */
export const PROOF_WORK = 4e7;

/** Work that is left, in about the time that a solver takes for one assignment. */
export class Budget {
  constructor(public left: number) {}

  get spent(): boolean {
    return this.left <= 0;
  }

  ask(prover: Prover, literals: readonly Literal[], conflicts: number): boolean | undefined {
    if (this.spent) return undefined;
    const { work } = prover;
    const answer = prover.canBeTrue(literals, Math.min(conflicts, Math.ceil(this.left / 500)));
    this.left -= prover.work - work;
    return answer;
  }
}

function swept(aig: Aig, roots: readonly Literal[], conflicts: number, budget: Budget): [Aig, Literal[]] {
  const count = aig.inputs.length;
  const starts = new Array<number>(count + 1).fill(0);
  const timing = new Timing(
    starts,
    starts.map(() => []),
    roots.map(() => ({ delay: 0, clocked: false })),
    1,
  );
  const circuit = new Circuit(aig, roots, timing);
  budget.left -= (circuit.andCount * conflicts) / 4;
  const { graph, outputs, order } = sweep(circuit, conflicts);
  const target = graphWithInputs(count, graph.size);
  const copy = new Copy(graph, target);
  for (let node = 1; node <= count; node++) copy.set(node, 2 * node);
  copy.build([...order]);
  return [target, outputs.map(output => copy.of(output))];
}

/**
 * Settles questions that are too hard to ask directly, by first merging the equal nodes below them. Calls `possible`
 * with an example for those that can be true together with `assumption`, and stops when that returns true or at the end
 * of that stage. Says whether every question is impossible. The graph's first nodes are its inputs.
 */
export function allImpossible(
  graph: Aig,
  assumption: Literal,
  questions: readonly Literal[],
  budget: Budget,
  possible: (index: number, example: Literal[]) => boolean,
): boolean {
  let open = questions.map((literal, index) => ({ literal, index }));
  for (const [sweeping, conflicts] of STAGES) {
    if (!open.length || budget.spent) break;
    if (sweeping) {
      let roots;
      [graph, [assumption, ...roots]] = swept(
        graph,
        [assumption, ...open.map(({ literal }) => literal)],
        sweeping,
        budget,
      );
      for (const [i, root] of roots.entries()) open[i].literal = root;
    }
    const prover = new Prover(graph);
    const undecided = [];
    let refuted = false;
    for (const question of open) {
      const answer = question.literal === FALSE ? false : budget.ask(prover, [assumption, question.literal], conflicts);
      if (answer === undefined) undecided.push(question);
      if (answer && possible(question.index, prover.example())) return false;
      refuted ||= answer === true;
    }
    if (refuted) return false;
    open = undecided;
  }
  return open.length === 0;
}
