import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  type Aig,
  Circuit,
  NEVER,
  balance,
  graphWithInputs,
  restructure,
  rewrite,
  shorten,
  superimpose,
  sweep,
} from '../src/index.ts';
import { circuits, depthOf, tablesOf, timingOf } from './random-circuits.ts';

function circuitOf(inputCount: number, build: (aig: Aig, inputs: number[]) => number[]): Circuit {
  const aig = graphWithInputs(inputCount, 0);
  const outputs = build(
    aig,
    aig.inputs.map(input => 2 * input),
  );
  return new Circuit(aig, outputs, timingOf(inputCount, outputs.length));
}

const steps: [name: string, step: (circuit: Circuit) => Circuit, keeps: ('size' | 'depth')[]][] = [
  ['balancing', balance, ['size']],
  ['balancing for LUTs', circuit => balance(circuit, 6), ['size']],
  ['rewriting', rewrite, ['size', 'depth']],
  ['rewriting for no gain', circuit => rewrite(circuit, 0), ['size', 'depth']],
  ['restructuring', restructure, ['size', 'depth']],
  ['restructuring for no gain', circuit => restructure(circuit, 10, 0), ['size', 'depth']],
  ['sweeping', sweep, ['size']],
  ['shortening', circuit => shorten(circuit, NEVER), ['depth']],
];

for (const [name, step, keeps] of steps)
  test(`${name} keeps every output and traced signal, and does not add ${keeps.join(' or ')}`, () => {
    const property = fc.property(circuits, before => {
      const after = step(before);
      const [was, is] = [tablesOf(before), tablesOf(after)];
      assert.equal(after.outputs.map(is), before.outputs.map(was));
      for (const [i, literal] of after.trace.entries()) if (is(literal)) assert.is(is(literal), was(before.trace[i]));
      if (keeps.includes('size')) assert.ok(after.andCount <= before.andCount);
      if (keeps.includes('depth')) assert.ok(depthOf(after) <= depthOf(before));
    });
    fc.assert(property, { numRuns: 40, seed: 1 });
  });

test('after sweeping no two nodes have the same function', () => {
  const property = fc.property(circuits, before => {
    const after = sweep(sweep(before));
    const tableOf = tablesOf(after);
    const tables = [0, ...after.order].flatMap(node => [tableOf(2 * node), tableOf(2 * node + 1)]);
    assert.is(new Set(tables).size, tables.length);
  });
  fc.assert(property, { numRuns: 40, seed: 1 });
});

test('each alternative equals its node and comes before it', () => {
  let offered = 0;
  const property = fc.property(circuits, base => {
    const { circuit, alternatives } = superimpose([base, rewrite(base, 0), balance(restructure(base, 8, 0))]);
    const tableOf = tablesOf(circuit);
    for (const [place, node] of circuit.order.entries())
      for (const other of alternatives[node] ?? []) {
        offered++;
        assert.is(tableOf(other), tableOf(2 * node));
        assert.ok(circuit.order.subarray(0, place).includes(other >> 1));
      }
  });
  fc.assert(property, { numRuns: 40, seed: 1 });
  assert.ok(offered > 100);
});

test('chains of ANDs and of XORs become trees', () => {
  assert.is(depthOf(balance(circuitOf(64, (aig, inputs) => [inputs.reduce((a, b) => aig.and(a, b))]))), 6);
  assert.is(depthOf(balance(circuitOf(64, (aig, inputs) => [inputs.reduce((a, b) => aig.xor(a, b))]))), 12);
});

test('a majority written row by row shrinks to four gates', () => {
  const majority = circuitOf(3, (aig, inputs) => {
    const rows = [3, 5, 6, 7].map(row => inputs.map((x, i) => x ^ (~(row >> i) & 1)).reduce((a, b) => aig.and(a, b)));
    return [rows.reduce((a, b) => aig.or(a, b))];
  });
  assert.is(rewrite(majority).andCount, 4);
  assert.is(restructure(majority).andCount, 4);
});

test('shortening halves the depth of a ripple carry', () => {
  const carry = circuitOf(65, (aig, inputs) => {
    let ripple = inputs[64];
    for (let i = 0; i < 64; i += 2) ripple = aig.or(inputs[i], aig.and(inputs[i + 1], ripple));
    return [ripple];
  });
  assert.ok(depthOf(shorten(carry, NEVER)) <= depthOf(carry) / 2);
});

test('no step recurses over the depth of the logic', () => {
  const deep = circuitOf(50, (aig, inputs) => {
    let value = inputs[0];
    for (let i = 0; i < 12_000; i++) value = aig.xor(aig.and(value, inputs[i % 47]), inputs[(7 * i + 3) % 50]);
    return [value];
  });
  for (const step of [balance, rewrite, restructure]) assert.ok(step(deep).andCount <= deep.andCount);
});

test.run();
