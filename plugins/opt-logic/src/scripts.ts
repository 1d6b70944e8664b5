import type { Settings } from '@gatewright/kernel';
import { type Circuit, balance, restructure, rewrite, sweep } from '@gatewright/logic';

type Step = (circuit: Circuit) => Circuit;

interface Script {
  readonly first: readonly Step[];
  /** Repeated up to `rounds` times, while the last round took away `worthwhile` of the gates. */
  readonly round: readonly Step[];
  readonly rounds: number;
  readonly worthwhile: number;
}

const reshape: Step = circuit => rewrite(circuit, 0);

const SCRIPTS: Record<Settings['effort'], Script> = {
  fast: { first: [rewrite, balance], round: [], rounds: 0, worthwhile: 1 },
  normal: {
    first: [rewrite, sweep],
    round: [balance, restructure, reshape],
    rounds: 3,
    worthwhile: 0.04,
  },
  high: {
    first: [rewrite, circuit => sweep(circuit, 1000)],
    round: [balance, restructure, reshape, circuit => restructure(circuit, 10, 0), rewrite],
    rounds: 8,
    worthwhile: 0.01,
  },
};

export function optimize(original: Circuit, effort: Settings['effort']): Circuit {
  const { first, round, rounds, worthwhile } = SCRIPTS[effort];
  const apply = (circuit: Circuit, step: Step): Circuit => (circuit.andCount > 1 ? step(circuit) : circuit);
  let circuit = first.reduce(apply, original);
  for (let i = 0; i < rounds; i++) {
    const before = circuit.andCount;
    circuit = round.reduce(apply, circuit);
    if (before - circuit.andCount <= worthwhile * before) break;
  }
  return circuit;
}
