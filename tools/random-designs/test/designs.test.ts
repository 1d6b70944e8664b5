import type { Plugin } from '@gatewright/kernel';
import { synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { code, optional, print, shrink, sorted } from '../src/code.ts';
import { randomDesign } from '../src/design.ts';
import { INCONCLUSIVE, simulate, trySeeds } from '../src/trial.ts';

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
  const failures = [...(await trySeeds(seeds(1, 10), 'generic')), ...(await trySeeds(seeds(11, 6), 'ice40'))];
  assert.equal(
    failures.filter(({ kind }) => kind !== INCONCLUSIVE),
    [],
  );
  assert.ok(failures.length <= 2, 'GHDL crashes on too many');
});

test('a netlist with an inverted output is told from its source', async () => {
  const spoiler: Plugin = {
    name: 'spoiler',
    apply: ({ hooks, builder }) =>
      hooks.afterPass.tap('spoiler', ({ name }, { design }) => {
        if (name !== 'resolve-drivers') return;
        for (const { params, inputs } of design.top.cellsOf('output'))
          if (params.name === 'y0') inputs.value = builder(design.top).not(inputs.value);
      }),
  };
  const design = randomDesign(1);
  const source = print(design.code);
  const netlist = (await synthesize(source, { top: 'top', std: design.std, plugins: [spoiler] })).write('.vhd');
  assert.match((await simulate([{ design, source, netlist }]))[0].message, 'y0 differs');
});

test.run();
