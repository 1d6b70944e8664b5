import { X } from '@gatewright/kernel';
import { Aig, FALSE, type Literal, Prover } from '@gatewright/logic';
import { AFTER, BEFORE, type Pair, breach } from '../model/pair.ts';
import type { Budget } from '../proof/questions.ts';
import { type Trace, clockLevel } from './trace.ts';

const CONFLICTS = 2000;
const MOST_NODES = 1_500_000;

/**
 * Bounded model checking: follows `prefix` and then asks, step by step, for inputs that make an output differ. The
 * original's undefined bits take their likely values, so each trace that it yields is only a suspect.
 */
export function* unroll(pair: Pair, prefix: Trace | undefined, steps: number, budget: Budget): Generator<Trace> {
  const aig = new Aig();
  const prover = new Prover(aig);
  const powerUp = pair.after.states.map(
    ({ index, init, start }) => prefix?.powerUp[index] ?? (init === X ? aig.addInput() : start),
  );
  let states = [pair.before.states.map(({ start }) => start), powerUp];
  const given: Trace['steps'][number][] = [];
  const known = prefix?.steps.length ?? 0;
  const inputsAt = (step: number): Literal[] =>
    pair.inputs.map((input, i) => {
      const level = clockLevel(input, step);
      if (level !== undefined || step & 1) return level ?? given[step - 1].inputs[i];
      return prefix && input.resetLevel !== undefined ? input.resetLevel ^ Number(step > 0) : aig.addInput();
    });
  for (let step = 0; step < known + steps && !budget.spent && aig.size < MOST_NODES; step++) {
    const { inputs, choices } = prefix?.steps[step] ?? {
      inputs: inputsAt(step),
      choices: pair.after.choices.map(() => aig.addInput()),
    };
    given.push({ inputs, choices });
    budget.left -= pair.size / (step < known ? 8 : 1);
    const copies = ([BEFORE, AFTER] as const).map(side =>
      pair
        .copy(
          side,
          aig,
          i => inputs[i],
          i => states[side][i],
          i => choices[i],
        )
        .build(),
    );
    states = pair.machines.map((machine, side) => machine.states.map(({ next }) => copies[side].of(next.value)));
    if (step < known || step & 1) continue;
    const differs = pair.outputs.reduce(
      (any, { values }) =>
        aig.or(any, breach(aig, copies[BEFORE].valueOf(values[BEFORE]), copies[AFTER].valueOf(values[AFTER]))),
      FALSE,
    );
    if (!budget.ask(prover, [differs], CONFLICTS)) continue;
    const example = new Set(prover.example());
    const levels = (literals: ArrayLike<Literal>): number[] =>
      Array.from(literals, literal => (literal <= 1 ? literal : Number(example.has(literal))));
    yield {
      powerUp: levels(powerUp),
      steps: given.map(each => ({ inputs: levels(each.inputs), choices: levels(each.choices) })),
    };
  }
}
