import { X } from '@gatewright/kernel';
import { Aig, FALSE, type Literal, Prover } from '@gatewright/logic';
import { AFTER, BEFORE, type Pair, breach } from '../model/pair.ts';
import type { Budget } from '../proof/questions.ts';
import { type Trace, clockLevels, clocksOf } from './stimulus.ts';

const CONFLICTS = 2000;
const MOST_NODES = 1_500_000;

/**
 * Bounded model checking: asks, step by step, for inputs that make an output differ. The
 * original's undefined bits take their likely values, so each trace that it yields is only a suspect.
 */
export function* unroll(pair: Pair, steps: number, budget: Budget): Generator<Trace> {
  const aig = new Aig();
  const prover = new Prover(aig);
  const powerUp = pair.after.states.map(({ init, start }) => (init === X ? aig.addInput() : start));
  let states = [pair.before.states.map(({ start }) => start), powerUp];
  const given: Trace['steps'][number][] = [];
  const clocks = clocksOf(pair);
  let inputs = pair.inputs.map(() => FALSE);
  for (let step = 0; step < steps && !budget.spent && aig.size < MOST_NODES; step++) {
    const turn = clocks[(step >> 1) % clocks.length];
    inputs = pair.inputs.map((input, i) => {
      if (input.activeEdges.size) return clockLevels(input, step, inputs[i], Number(input === turn)) & 1;
      return step & 1 ? inputs[i] : aig.addInput();
    });
    const choices = pair.after.choices.map(() => aig.addInput());
    given.push({ inputs, choices });
    budget.left -= pair.size;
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
    if (step & 1) continue;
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
