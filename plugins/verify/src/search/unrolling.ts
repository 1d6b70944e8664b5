import { X } from '@gatewright/kernel';
import { Aig, FALSE, type Literal, Prover, Simulation } from '@gatewright/logic';
import { AFTER, BEFORE, type Pair, breach } from '../model/pair.ts';
import type { Budget } from '../proof/questions.ts';
import { type Trace, clocksOf } from './stimulus.ts';

const CONFLICTS = 2000;
const MOST_NODES = 1_500_000;

/**
 * Bounded model checking: asks, step by step, for inputs that make an output differ. The
 * original's undefined bits take their likely values, so each trace that it yields is only a suspect. The clocks take
 * turns, unless they are `free` to come in any order and to pause, which makes each step harder.
 */
export function* unroll(pair: Pair, steps: number, budget: Budget, free: boolean): Generator<Trace> {
  const aig = new Aig();
  const prover = new Prover(aig);
  const powerUp = pair.after.states.map(({ init, start }) => (init === X ? aig.addInput() : start));
  let states = [pair.before.states.map(({ start }) => start), powerUp];
  const given: Trace['steps'][number][] = [];
  const clocks = clocksOf(pair);
  let inputs = pair.inputs.map(() => FALSE);
  for (let step = 0; step < steps && !budget.spent && aig.size < MOST_NODES; step++) {
    let waiting = step & 1;
    inputs = pair.inputs.map((input, i) => {
      const { activeEdges } = input;
      if (!activeEdges.size) return step & 1 ? inputs[i] : aig.addInput();
      const turn = aig.and(waiting, free ? aig.addInput() : Number(input === clocks[(step >> 1) % clocks.length]));
      waiting = aig.and(waiting, turn ^ 1);
      return aig.xor(activeEdges.size === 2 ? inputs[i] : Number(activeEdges.has(0)), turn);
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
    const values = new Simulation(aig, 1, node => Number(example.has(2 * node)));
    const levels = (literals: ArrayLike<Literal>): number[] =>
      Array.from(literals, literal => values.word(literal, 0) & 1);
    yield {
      powerUp: levels(powerUp),
      steps: given.map(each => ({ inputs: levels(each.inputs), choices: levels(each.choices) })),
    };
  }
}
