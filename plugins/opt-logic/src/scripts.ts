import type { Settings } from '@gatewright/kernel';
import { type Circuit, balance, restructure, rewrite, sweep } from '@gatewright/logic';

type Step = (circuit: Circuit) => Circuit;

interface Script {
  readonly first: readonly Step[];
  readonly round: readonly Step[];
  /** Changes that gain little themselves and let the next round find more. */
  readonly between: readonly Step[];
  /** Another round follows, up to `rounds`, while the last took away `worthwhile` of the gates. */
  readonly rounds: number;
  readonly worthwhile: number;
}

const reshape: Step = circuit => rewrite(circuit, 0);

const SCRIPTS: Record<Settings['effort'], Script> = {
  fast: { first: [rewrite], round: [balance], between: [], rounds: 1, worthwhile: 1 },
  normal: { first: [rewrite, sweep], round: [balance, restructure], between: [reshape], rounds: 3, worthwhile: 0.06 },
  high: {
    first: [rewrite, circuit => sweep(circuit, 500)],
    round: [balance, restructure, circuit => restructure(circuit, 10)],
    between: [reshape],
    rounds: 6,
    worthwhile: 0.01,
  },
};

export function optimize(original: Circuit, effort: Settings['effort']): Circuit {
  const { first, round, between, rounds, worthwhile } = SCRIPTS[effort];
  const apply = (circuit: Circuit, step: Step): Circuit => (circuit.andCount > 1 ? step(circuit) : circuit);
  let circuit = first.reduce(apply, original);
  for (let i = 0; i < rounds; i++) {
    const before = circuit.andCount;
    circuit = (i ? [...between, ...round] : round).reduce(apply, circuit);
    if (before - circuit.andCount <= worthwhile * before) break;
  }
  return circuit;
}
