import { X } from '@gatewright/kernel';
import { Aig, FALSE, type Literal, Prover, TRUE } from '@gatewright/logic';
import { AFTER, BEFORE, type Pair } from '../model/pair.ts';
import type { Trace } from './stimulus.ts';

const CONFLICTS = 10_000;
const MOST_NODES = 2_000_000;
/** Delta cycles for a design with loops or derived clocks to come to rest. */
const MOST_DELTAS = 16;

/** The settled levels after one change of the inputs, in the order of the pair's inputs and outputs. */
export interface Moment {
  readonly inputs: readonly number[];
  /** X where it is undefined, or depends on how the original powers up. */
  readonly expected: readonly number[];
  readonly actual: readonly number[];
}

/** A difference that no power-up state of the original, and no value for its Xs, explains. */
export interface Witness {
  readonly moments: readonly Moment[];
  /** The output bit that differs at the last moment. */
  readonly output: number;
}

/**
 * Plays a trace with time for everything to settle after each change. The original's undefined bits are variables, and
 * the trace is a witness only when no values of them give what the new design gave. When some do, they become
 * the original's likely power-up values.
 */
export function replay(pair: Pair, trace: Trace): Witness | undefined {
  const { before, after, machines } = pair;
  const aig = new Aig();
  const prover = new Prover(aig);
  const isPlain = machines.every(
    ({ states, clocks, stateAt }) =>
      !states.some(({ loop }) => loop) && [...clocks.values()].every(literal => stateAt.get(literal >> 1)?.name),
  );
  let states = [
    before.states.map(({ init, loop }) => (init === X || loop ? aig.addInput() : init)),
    Array.from(trace.powerUp),
  ];
  const [powerUp] = states;
  const pads = padsOf(pair);
  const moments: Moment[] = [];
  let agreement: Literal = TRUE;
  for (const step of trace.steps) {
    const inputs = Array.from(step.inputs);
    let outputs: [expected: Literal, unknown: Literal, actual: Literal][] = [];
    for (let delta = 0, resting = false; !resting; delta++) {
      if (delta === MOST_DELTAS || aig.size > MOST_NODES) return undefined;
      const [ours, theirs] = ([BEFORE, AFTER] as const).map(side =>
        pair
          .copy(
            side,
            aig,
            i => inputs[i],
            i => states[side][i],
            i => step.choices[i],
          )
          .build(),
      );
      const next = [
        before.states.map(({ next: { value, unknown } }) =>
          ours.of(unknown) === FALSE ? ours.of(value) : aig.mux(ours.of(unknown), aig.addInput(), ours.of(value)),
        ),
        after.states.map(state => theirs.of(state.next.value)),
      ];
      outputs = pair.outputs.map(({ values }) => [
        ours.of(values[BEFORE].value),
        ours.of(values[BEFORE].unknown),
        theirs.of(values[AFTER].value),
      ]);
      const moved = (side: number): boolean =>
        next[side].some((literal, i) => literal !== states[side][i] && (literal <= TRUE || delta < MOST_DELTAS / 2));
      resting = (isPlain && delta > 0) || !(moved(BEFORE) || moved(AFTER));
      for (const { input, value, driven } of pads)
        if (outputs[driven][2] && inputs[input] !== outputs[value][2])
          [inputs[input], resting] = [outputs[value][2], false];
      states = next;
    }
    moments.push({
      inputs,
      expected: outputs.map(([value, unknown]) => (unknown === FALSE && value <= TRUE ? value : X)),
      actual: outputs.map(([, , actual]) => actual),
    });
    const agreements = outputs.map(([value, unknown, actual]) => aig.or(unknown, value ^ actual ^ 1));
    if (agreements.includes(FALSE)) return { moments, output: agreements.indexOf(FALSE) };
    const earlier = agreement;
    agreement = agreements.reduce((a, b) => aig.and(a, b), agreement);
    const answer = agreement === earlier || prover.canBeTrue([agreement], CONFLICTS);
    if (answer === undefined) return undefined;
    if (answer) continue;
    let partial = earlier;
    const output = agreements.findIndex(
      each => each !== TRUE && prover.canBeTrue([(partial = aig.and(partial, each))], CONFLICTS) === false,
    );
    return output < 0 ? undefined : { moments, output };
  }
  const example = new Set(prover.canBeTrue([agreement], CONFLICTS) ? prover.example() : []);
  for (const [i, literal] of powerUp.entries())
    if (before.states[i].init === X && (example.has(literal) || example.has(literal ^ 1)))
      before.states[i].start = Number(example.has(literal));
  return undefined;
}

/** The bits of `inout` ports, which read back what is driven on them. */
function padsOf({ inputs, outputs }: Pair): { input: number; value: number; driven: number }[] {
  const places = new Map(outputs.map(({ name, bit }, i) => [`${name} ${bit}`, i]));
  return inputs.flatMap(({ name, bit }, input) => {
    const [value, driven] = [places.get(`${name} ${bit}`), places.get(`${name}'driven ${bit}`)];
    return value === undefined || driven === undefined ? [] : [{ input, value, driven }];
  });
}
