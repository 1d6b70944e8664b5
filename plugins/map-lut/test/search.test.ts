import { Circuit, Timing, graphWithInputs, valueAt } from '@gatewright/logic';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { LutNetwork } from '../src/network.ts';
import { type Goal, findLuts } from '../src/strategy.ts';
import { splitByCases, splitInTwo } from '../src/two-level.ts';

const INPUTS = 11;
const FREE_END = { delay: 0, clocked: false };

/** Random logic whose last input is the output of a box, which reads the first output. */
const circuits = fc
  .array(fc.tuple(fc.nat(5), fc.nat(9999), fc.nat(9999), fc.nat(9999)), { minLength: 20, maxLength: 90, size: 'max' })
  .map(script => {
    const aig = graphWithInputs(INPUTS, 0);
    const pool = aig.inputs.slice(0, -1).map(input => 2 * input);
    const outputs: number[] = [];
    for (const [step, [kind, ...picks]] of script.entries()) {
      const [a, b, c] = picks.map(pick => pool.at(-1 - ((pick >> 2) % (pick & 2 ? 6 : pool.length)))! ^ (pick & 1));
      pool.push(kind === 0 ? aig.xor(a, b) : kind < 3 ? aig.mux(a, b, c) : aig.and(a, b));
      if (step % 9 === 8 || step === script.length - 1) outputs.push(pool.at(-1)! ^ (kind & 1));
      if (step === 8) pool.push(2 * INPUTS);
    }
    const starts = Array.from({ length: INPUTS + 1 }, (_, input) => 30 * (input % 3));
    const arcs = starts.map((_, input) => (input === INPUTS ? [{ output: 0, delay: 40 }] : []));
    const ends = outputs.map((_, i) => ({ delay: 10 * i, clocked: i % 2 === 0 }));
    return new Circuit(aig, outputs, new Timing(starts, arcs, ends, 50)).tracingAll(0);
  });

function assertSameFunctions(circuit: Circuit, network: LutNetwork): void {
  const { left, right, size } = circuit.graph;
  const [gates, luts] = [new Uint8Array(size), new Uint8Array(network.size)];
  const read = (values: Uint8Array, literal: number): number => values[literal >> 1] ^ (literal & 1);
  const [before, after] = [
    [...circuit.outputs, ...circuit.trace],
    [...network.outputs, ...network.trace()],
  ];
  for (let row = 0; row < 1 << INPUTS; row++) {
    for (let input = 1; input <= INPUTS; input++) gates[input] = luts[input] = (row >> (input - 1)) & 1;
    for (const node of circuit.order)
      if (node > INPUTS) gates[node] = read(gates, left[node]) & read(gates, right[node]);
    for (const node of network.order)
      if (node > INPUTS)
        luts[node] = valueAt(
          network.tables[node],
          network.fanins[node].reduce((at, fanin, i) => at | (luts[fanin] << i), 0),
        );
    const wrong = before.findIndex((literal, i) => after[i] >= 0 && read(gates, literal) !== read(luts, after[i]));
    if (wrong >= 0) assert.unreachable(`signal ${wrong} differs in row ${row}`);
  }
}

const goals: [Goal, runs: number][] = [
  [{ lutSize: 3, cuts: 1, effort: 'fast', optimize: 'balanced' }, 20],
  [{ lutSize: 4, cuts: 6, effort: 'normal', optimize: 'balanced' }, 25],
  [{ lutSize: 5, cuts: 6, effort: 'normal', optimize: 'speed' }, 10],
  [{ lutSize: 6, cuts: 6, effort: 'normal', optimize: 'area' }, 20],
  [{ lutSize: 4, cuts: 10, effort: 'high', optimize: 'balanced' }, 4],
];

for (const [goal, numRuns] of goals)
  test(`${Object.values(goal).join(', ')}: outputs and traced signals keep their functions`, () => {
    const property = fc.property(circuits, circuit => {
      const network = findLuts(circuit, goal);
      assertSameFunctions(circuit, network);
      for (const node of network.order) assert.ok(network.fanins[node].length <= goal.lutSize);
      const below = new Set([network.outputs[0] >> 1]);
      for (const node of below) for (const fanin of network.fanins[node]) below.add(fanin);
      assert.not.ok(below.has(INPUTS), 'a loop through the box');
    });
    fc.assert(property, { numRuns, seed: 1 });
  });

test('a signal that arrives late through a box goes to the last LUT', () => {
  const aig = graphWithInputs(8, 0);
  const outputs = [aig.and(2, 4), aig.inputs.slice(1).reduceRight((all, input) => aig.and(all, 2 * input), 1)];
  const arcs = Array.from({ length: 9 }, (_, input) => (input === 8 ? [{ output: 0, delay: 500 }] : []));
  const timing = new Timing(new Array<number>(9).fill(0), arcs, [FREE_END, FREE_END], 50);
  const network = findLuts(new Circuit(aig, outputs, timing), goals[1][0]);
  assert.equal([network.area(), network.periods().overall], [3, 700]);
});

test('a function that two LUTs can compute is split, and every split computes its function', () => {
  const pack = (row: number, variables: readonly number[]): number =>
    variables.reduce((packed, variable, i) => packed | (((row >> variable) & 1) << i), 0);
  const table = fc.noBias(fc.nat(0xffff));
  const shapes = fc.tuple(table, table, fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }));
  const property = fc.property(shapes, ([inner, outer, names]) => {
    const valueOf = (row: number): number =>
      (outer >> (((inner >> pack(row, names.slice(0, 4))) & 1) | (pack(row, names.slice(3)) << 1))) & 1;
    const words = new Int32Array(2);
    for (let row = 0; row < 64; row++) words[row >> 5] |= valueOf(row) << row;
    for (const split of [splitInTwo(words, 6, 4), splitByCases(words, 6, 5)]) {
      assert.ok(split);
      let wrong = 0;
      for (let row = 0; row < 64; row++) {
        const signals = split.inner.reduce(
          (all, lut, i) => all | (valueAt(lut, pack(row, split.innerVariables)) << i),
          0,
        );
        wrong += valueAt(split.outer, signals | (pack(row, split.outerVariables) << split.inner.length)) ^ valueOf(row);
      }
      assert.is(wrong, 0);
    }
  });
  fc.assert(property, { seed: 1 });
});

test.run();
