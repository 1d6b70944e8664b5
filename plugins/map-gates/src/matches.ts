import { type Gate, functionValue } from '@gatewright/cell-library';

/** A gate laid over a cut. For each of its inputs: twice the leaf's position, plus 1 for its complement; or a tie. */
export interface Match {
  readonly gate: Gate;
  readonly inputs: readonly number[];
}

const TIED_LOW = -2;
const TIED_HIGH = -1;

/** Tying inputs off or together multiplies the matches, and only a small library needs it to be complete. */
const MOST_INPUTS_TO_TIE = 4;

function* permutations(count: number, chosen: readonly number[] = []): Generator<readonly number[]> {
  if (chosen.length === count) yield chosen;
  else
    for (let leaf = 0; leaf < count; leaf++)
      if (chosen.every(input => input >> 1 !== leaf))
        for (const phase of [0, 1]) yield* permutations(count, [...chosen, 2 * leaf + phase]);
}

function* tyings(
  count: number,
  choices: readonly number[],
  chosen: readonly number[] = [],
): Generator<readonly number[]> {
  if (chosen.length === count) yield chosen;
  else for (const choice of choices) yield* tyings(count, choices, [...chosen, choice]);
}

const NONE: readonly Match[] = [];

/** Every way to make a function of a cut's leaves from one gate, by truth table. */
export class Matches {
  readonly mostInputs: number;
  private readonly byLeafCount = Array.from({ length: 7 }, () => new Map<number | string, Match[]>());

  constructor(gates: readonly Gate[]) {
    this.mostInputs = Math.max(2, ...gates.map(gate => gate.inputs.length));
    for (const gate of gates) {
      const count = gate.inputs.length;
      const truth = Array.from({ length: 2 ** count }, (_, row) => functionValue(gate.function, gate.inputs, row));
      for (const inputs of permutations(count)) this.add({ gate, inputs }, truth, count);
      if (count > MOST_INPUTS_TO_TIE) continue;
      if (count > 1) for (const inputs of tyings(count, [0, TIED_LOW, TIED_HIGH])) this.add({ gate, inputs }, truth, 1);
      if (count > 2)
        for (const inputs of tyings(count, [0, 1, 2, 3, TIED_LOW, TIED_HIGH])) this.add({ gate, inputs }, truth, 2);
    }
  }

  /** The smallest inverter, provided that AND can be built too, and so anything. */
  inverterIfComplete(): Match | undefined {
    if (!this.of(2, 0b1000, 0).length && !this.of(2, 0b0111, 0).length) return undefined;
    const inverters = this.of(1, 0b01, 0).filter(match => !match.inputs.includes(1));
    return inverters.sort((a, b) => a.gate.area - b.gate.area).at(0);
  }

  /** `low` and `high` are the rows of the truth table below and from 32. */
  of(leafCount: number, low: number, high: number): readonly Match[] {
    return this.byLeafCount[leafCount].get(leafCount < 6 ? low : `${low} ${high}`) ?? NONE;
  }

  private add(match: Match, truth: readonly number[], leafCount: number): void {
    const table = [0, 0];
    for (let row = 0; row < 1 << leafCount; row++) {
      let index = 0;
      for (const [pin, input] of match.inputs.entries())
        index |= ((input < 0 ? input : (row >> (input >> 1)) ^ input) & 1) << pin;
      table[row >> 5] |= truth[index] << (row & 31);
    }
    const key = leafCount < 6 ? table[0] : table.join(' ');
    const known = this.byLeafCount[leafCount].get(key) ?? [];
    const literals = ({ inputs }: Match): number =>
      inputs.reduce((set, input) => (input < 0 ? set : set | (1 << input)), 0);
    const beats = (a: Match, b: Match): boolean =>
      (literals(a) & ~literals(b)) === 0 && a.gate.area <= b.gate.area && a.gate.delay <= b.gate.delay;
    if (!known.some(other => beats(other, match)))
      this.byLeafCount[leafCount].set(key, [...known.filter(other => !beats(match, other)), match]);
  }
}
