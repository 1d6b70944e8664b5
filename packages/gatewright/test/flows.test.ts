import { type Files, inFolder } from '@gatewright/testing';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Outcome, counter, gatewright, runIn } from './running.ts';

const pluginWith = (name: string, pass: string): string =>
  `export default { name: '${name}', apply({ hooks }) { hooks.passes.tap('${name}', passes => passes.add(${pass})); } };`;

const counting = pluginWith(
  'counting',
  `{ name: 'count-registers', options: { unit: 'bits' }, run(run, { unit }) {
    const bits = run.design.top.cellsOf('flip-flop').flatMap(cell => cell.output).length;
    run.note({ code: 'count', message: bits + ' ' + unit });
  } }`,
);

const withFlow = (yaml: string, line: string, more: Files = {}): Promise<Outcome> =>
  runIn({ 'counter.vhd': counter, 'counting.mjs': counting, 'gatewright.yaml': yaml, ...more }, line);

async function passesOf(yaml: string, more: Files = {}): Promise<string[]> {
  const { out, err } = await withFlow(yaml, 'passes', more);
  assert.is(err, '');
  return out.match(/^\S+/gm) ?? [];
}

test('a plugin file is loaded, and its pass runs where it is inserted with the options of that run', async () => {
  const yaml = `
    plugins: [./counting.mjs]
    flow:
      extends: default
      insert:
        - { pass: count-registers, before: infer-flip-flop }
        - { pass: count-registers, after: infer-latch, options: { unit: registers } }
      options: { count-registers: { unit: cells } }`;
  const { err } = await withFlow(yaml, 'synth counter.vhd');
  assert.is(err, 'gatewright: note[count]: 0 cells\ngatewright: note[count]: 4 registers\n');
});

test('plugins and targets may be installed packages', async () => {
  const { out, err } = await withFlow(
    'plugins: ["@acme/counting"]\ntarget: "@acme/lut3"\nflow: { insert: [{ pass: count-registers, after: infer-latch }] }',
    'synth counter.vhd',
    {
      'node_modules/@acme/counting/package.json': '{ "exports": { "import": "./main.mjs" } }',
      'node_modules/@acme/counting/main.mjs': counting,
      'node_modules/@acme/lut3/package.json': '{ "gatewright": { "library": "cells.yaml" } }',
      'node_modules/@acme/lut3/cells.yaml':
        'version: 1\nlut: { size: 3, cells: [{ cell: ACME3, inputs: [A, B, C], output: Y, table: T }] }',
    },
  );
  assert.match(err, '4 bits');
  assert.match(out, 'ACME3');
});

test('paths are relative to the flow file, and flags override it', () => {
  const yaml = 'sources: [../rtl/*.vhd]\ntarget: ice40\nstd: 08\ngenerics: { WIDTH: 9 }\noutputs: [build/c.v]';
  return inFolder({ 'rtl/counter.vhd': counter, 'board/flow.yaml': yaml }, async cwd => {
    assert.match((await gatewright(cwd, 'synth --flow board/flow.yaml')).out, /SB_DFFSR +9\n/);
    assert.ok(existsSync(join(cwd, 'board/build/c.v')));
    assert.match(
      (await gatewright(cwd, 'synth --flow board/flow.yaml --target lut6 -g width=2')).out,
      /flip-flop +2\n/,
    );
  });
});

test('passes are listed, repeated, moved and disabled, through a chain of files', async () => {
  const base =
    'flow: { passes: [analyse, { repeat: 2, passes: [opt-netlist, { repeat: 2, passes: [opt-logic] }] }, map-lut] }';
  const round = ['opt-netlist', 'opt-logic', 'opt-logic'];
  assert.equal(await passesOf(base), ['analyse', ...round, ...round, 'map-lut']);
  const changes =
    'flow: { extends: ./base.yaml, disable: [opt-logic], move: [{ pass: map-lut, before: opt-netlist, occurrence: 2 }] }';
  assert.equal(await passesOf(changes, { 'base.yaml': base }), ['analyse', 'opt-netlist', 'map-lut', 'opt-netlist']);
});

test('a disabled plugin can be replaced by one that offers the same pass', async () => {
  const mine = {
    'mine.mjs': pluginWith('mine', "{ name: 'opt-logic', run: run => run.note({ code: 'mine', message: 'ran' }) }"),
  };
  const clash = await withFlow('plugins: [./mine.mjs]', 'synth counter.vhd', mine);
  assert.equal([clash.status, /error\[(.*?)\]/.exec(clash.err)?.[1]], [2, 'duplicate-pass']);
  const replaced = await withFlow('plugins: [./mine.mjs]\nflow: { disable: [opt-logic] }', 'synth counter.vhd', mine);
  assert.equal([replaced.status, replaced.err], [0, 'gatewright: note[mine]: ran\n']);
});

const mistakes: [yaml: string, place: string, message: string][] = [
  ['top: a\ntagret: ice40', '2:1', 'did you mean `target`?'],
  ['top: [a', '1:8', 'not valid YAML'],
  ['sources:\n  - *.vhd', '2:5', 'not valid YAML'],
  ['top: a\ntop: b', '2:1', '`top` is given twice'],
  ['top: a\n---\ntop: b', '2:1', 'a second document'],
  ['- a', '1:1', 'must be a mapping'],
  ['flow:\n  passes: &all [{ repeat: 1, passes: *all }]', '2:38', 'inside its anchor'],
  [`flow:\n  passes: ${'{ repeat: 1, passes: '.repeat(9)}analyse${' }'.repeat(9)}`, '2:179', 'nest at most 8 deep'],
  [
    'flow:\n  passes: [{ repeat: 2, passes: { repeat: 99, passes: { repeat: 99, passes: analyse } } }]',
    '2:12',
    'at most 10000',
  ],
  ['hierarchy: flat', '1:12', '`keep` or `flatten`'],
  ['plugins: [./none.mjs]', '1:11', 'no such file'],
  ['flow:\n  extends: defalt', '2:12', 'did you mean `default`?'],
  ['flow:\n  extends: gatewright.yaml', '2:12', 'extends itself'],
  ['flow:\n  disable: [map-lut, map-lot]', '2:22', 'did you mean `map-lut`?'],
  ['flow:\n  passes: [analyse, elaborat]', '2:21', 'did you mean `elaborate`?'],
  ['flow:\n  passes: [{ repeat: 0, passes: [analyse] }]', '2:22', 'a whole number from 1'],
  ['flow:\n  insert: [{ pass: opt-logic, afer: map-lut }]', '2:31', 'did you mean `after`?'],
  ['flow:\n  insert: [{ pass: opt-logic }]', '2:12', 'either `after` or `before`'],
  ['flow:\n  options: { hierarchy: { kep: [] } }', '2:27', 'did you mean `keep`?'],
  ['flow:\n  options: { hierarchy: { keep: 3 } }', '2:33', 'must be a list'],
];
for (const [yaml, place, message] of mistakes)
  test(`${JSON.stringify(yaml)} is refused at its place`, async () => {
    const { status, err } = await withFlow(yaml, 'synth counter.vhd');
    assert.match(err, `gatewright.yaml:${place}: error[`);
    assert.match(err, message);
    assert.is(status, 2);
  });

const faults: [plugin: string, message: string][] = [
  ["export default { name: 'bad', apply() { throw new Error('oops'); } };", '`bad` failed in `apply`: oops'],
  [pluginWith('bad', "{ name: 'mine', async run() { throw 'oops'; } }"), '`bad` failed in the pass `mine`: oops'],
  [
    pluginWith('bad', "{ name: 'mine', run({ design }) { design.top.cellsOf('flip-flop')[0].inputs.data = [0]; } }"),
    'broken: this `flip-flop` cell needs 4 bits on `data`, not 1',
  ],
  [
    pluginWith('bad', "{ name: 'mine', run() {} }").replace('{ hooks.', "{ hooks.done.tap('x', () => null.y); hooks."),
    '`bad` failed in the `done` hook',
  ],
  ['export const plugin = {};', '`./bad.mjs` exports no plugin'],
  ['export default {', 'cannot load the plugin `./bad.mjs`'],
];
for (const [plugin, message] of faults)
  test(`a faulty plugin is named: ${message}`, async () => {
    const yaml = 'plugins: [./bad.mjs]\nflow: { insert: [{ pass: mine, after: infer-latch }] }';
    const { status, err } = await withFlow(yaml, 'synth counter.vhd', { 'bad.mjs': plugin });
    assert.match(err, message);
    assert.not.match(err, /^\s+at /m);
    assert.is(status, 2);
  });

test.run();
