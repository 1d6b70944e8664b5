import { X } from '@gatewright/kernel';
import { type Literal, randomWords } from '@gatewright/logic';
import type { Machine } from '../model/machine.ts';
import { AFTER, BEFORE, type Pair, type Side } from '../model/pair.ts';
import { type Pace, type Trace, randomStimulus } from './stimulus.ts';

const SAMPLES = 96;

/** A machine under 32 patterns at once. An undefined bit carries a guess, which never decides a defined one. */
class Lanes {
  readonly values: Int32Array;
  readonly unknowns: Int32Array;
  private readonly next: Int32Array;

  constructor(readonly machine: Machine) {
    this.values = new Int32Array(machine.aig.size);
    this.unknowns = new Int32Array(machine.aig.size);
    this.next = new Int32Array(2 * machine.states.length);
  }

  value(literal: Literal): number {
    return this.values[literal >> 1] ^ -(literal & 1);
  }

  /** Where a value with this `unknown` literal is not sure to be defined. */
  doubt(value: Literal, unknown: Literal): number {
    return this.unknowns[value >> 1] | this.unknowns[unknown >> 1] | this.value(unknown);
  }

  settle(tracking: boolean): void {
    const { values, unknowns } = this;
    const { left, right } = this.machine.aig;
    for (let node = 1; node < values.length; node++) {
      const a = left[node];
      if (a === 0) continue;
      const b = right[node];
      const x = values[a >> 1] ^ -(a & 1);
      const y = values[b >> 1] ^ -(b & 1);
      values[node] = x & y;
      if (tracking)
        unknowns[node] = (unknowns[a >> 1] | unknowns[b >> 1]) & (unknowns[a >> 1] | x) & (unknowns[b >> 1] | y);
    }
  }

  advance(): void {
    const { next, values, unknowns } = this;
    const { states } = this.machine;
    for (let i = 0; i < states.length; i++) {
      next[2 * i] = this.value(states[i].next.value);
      next[2 * i + 1] = this.doubt(states[i].next.value, states[i].next.unknown);
    }
    for (let i = 0; i < states.length; i++) {
      values[states[i].literal >> 1] = next[2 * i];
      unknowns[states[i].literal >> 1] = next[2 * i + 1];
    }
  }
}

/** Samples of every stored bit. */
export class History {
  readonly length = SAMPLES;
  private readonly words: Int32Array[];

  constructor({ machines }: Pair) {
    this.words = machines.map(({ states }) => new Int32Array(2 * SAMPLES * states.length));
  }

  /** A bit's values, and which of them are undefined. */
  of(side: Side, index: number): [Int32Array, Int32Array] {
    const at = 2 * SAMPLES * index;
    return [this.words[side].subarray(at, at + SAMPLES), this.words[side].subarray(at + SAMPLES, at + 2 * SAMPLES)];
  }

  record(sample: number, sides: readonly Lanes[]): void {
    for (const [side, { machine, values, unknowns }] of sides.entries())
      for (const { index, literal } of machine.states) {
        this.words[side][2 * SAMPLES * index + sample] = values[literal >> 1];
        this.words[side][2 * SAMPLES * index + SAMPLES + sample] = unknowns[literal >> 1];
      }
  }
}

export interface Simulated {
  /** A trace after which a defined output differs. */
  readonly difference: Trace | undefined;
  /** Traces after which an output differs from a guess at what the original leaves undefined. */
  readonly suspects: readonly Trace[];
}

/** Runs both designs from power-up. With a `history`, the new one's undefined bits take their likely values. */
export function simulate(pair: Pair, steps: number, seed: number, pace: Pace, history?: History): Simulated {
  const random = randomWords(seed);
  const [before, after] = pair.machines.map(machine => new Lanes(machine));
  for (const { literal, init, start, loop } of pair.before.states) {
    before.values[literal >> 1] = -start;
    before.unknowns[literal >> 1] = init === X || loop ? -1 : 0;
  }
  const powerUp = Int32Array.from(
    pair.after.states,
    ({ literal, init, start }) => (after.values[literal >> 1] = init === X && !history ? random() : -start),
  );
  const next = randomStimulus(pair, random, pace);
  const given: Int32Array[][] = [];
  const traceOf = (lane: number, length: number): Trace => {
    const pick = (words: Int32Array): Int32Array => words.map(word => (word >> lane) & 1);
    return {
      powerUp: pick(powerUp),
      steps: given.slice(0, length).map(([inputs, choices]) => ({ inputs: pick(inputs), choices: pick(choices) })),
    };
  };
  const guessed = new Int32Array(32);
  let sample = 0;
  for (let step = 0; step < steps; step++) {
    const inputs = next(step);
    const choices = Int32Array.from(
      pair.after.choices,
      literal => (after.values[literal >> 1] = history ? 0 : random()),
    );
    given.push([inputs, choices]);
    for (const [i, { nodes }] of pair.inputs.entries())
      before.values[nodes[BEFORE]] = after.values[nodes[AFTER]] = inputs[i];
    before.values[0] = after.values[0] = 0;
    before.settle(true);
    after.settle(false);
    let [sure, unsure] = [0, 0];
    for (const { values } of pair.outputs) {
      const { value, unknown } = values[BEFORE];
      const differences = (before.value(value) ^ after.value(values[AFTER].value)) & ~before.value(unknown);
      sure |= differences & ~before.doubt(value, unknown);
      unsure |= differences;
    }
    if (sure) return { difference: traceOf(31 - Math.clz32(sure), step + 1), suspects: [] };
    for (let lane = 0; unsure && lane < 32; lane++) if ((unsure >> lane) & 1) guessed[lane] = step + 1;
    for (; history && sample < SAMPLES && sample * (steps - 1) <= step * (SAMPLES - 1); sample++)
      history.record(sample, [before, after]);
    before.advance();
    after.advance();
  }
  const suspects = [...guessed].flatMap((length, lane) => (length ? [[lane, Math.min(length, 128)]] : [])).slice(-3);
  return { difference: undefined, suspects: suspects.map(([lane, length]) => traceOf(lane, length)) };
}
