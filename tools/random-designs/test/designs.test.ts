import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { code, optional, print, shrink, sorted } from '../src/code.ts';
import { randomDesign } from '../src/design.ts';
import { trySeeds } from '../src/trial.ts';

test('a seed always gives the same design, and the next seed another', () => {
  const [first, again, next] = [5, 5, 6].map(seed => print(randomDesign(seed).code));
  assert.is(first, again);
  assert.is.not(first, next);
});

test('shrinking keeps only what the failure needs', async () => {
  const number = (text: string) => sorted('number', '0', text);
  const sum = sorted('number', '0', code`(${number('a')} + ${number('fault')})`);
  const design = code`${optional('statement', 'x := 1;')}${optional('statement', code`y := ${sum} * ${number('bb')};`)}`;
  assert.is(await shrink(design, async text => text.includes('fault')), 'y := fault * 0;\n');
});

test('random designs simulate alike as source and as netlist', async () => {
  const seeds = (first: number, count: number) => Array.from({ length: count }, (_, i) => first + i);
  assert.equal(await trySeeds(seeds(4, 12), 'generic'), []);
  assert.equal(await trySeeds(seeds(16, 6), 'ice40'), []);
});

test.run();
