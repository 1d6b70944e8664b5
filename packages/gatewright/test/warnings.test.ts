import { inFolder } from '@gatewright/testing';
import { readdirSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Plugin, SynthesisError, check } from '../src/index.ts';
import { gatewright, runIn } from './running.ts';

const careless = `entity e is port (a, b : in bit; y : out bit); end;
architecture rtl of e is begin
  process (a) begin
    if a = '1' then y <= b; end if;
  end process;
end;`;

const cases: [flags: string, yaml: string, status: number, shown: string][] = [
  ['', '', 0, 'warning[sensitivity] warning[latch]'],
  ['-W latch=off', '', 0, 'warning[sensitivity]'],
  ['-W all=off', '', 0, ''],
  ['--warning latch=error', '', 1, 'warning[sensitivity] error[latch]'],
  ['-Werror', '', 1, 'error[sensitivity]'],
  ['', 'warnings: { sensitivity: off, latch: error }', 1, 'error[latch]'],
  ['-W latch=warn', 'warnings: { sensitivity: off, latch: error }', 0, 'warning[latch]'],
  ['-W all=error', 'warnings: { sensitivity: off, latch: warn }', 0, 'warning[latch]'],
];
for (const [flags, yaml, status, shown] of cases)
  test(`\`${flags}\` with \`${yaml}\` gives ${shown || 'no warning'}`, () =>
    inFolder({ 'e.vhd': careless, 'gatewright.yaml': yaml }, async cwd => {
      const outcome = await gatewright(cwd, `synth e.vhd -o e.v ${flags}`.trim());
      assert.equal([outcome.status, outcome.err.match(/\w+\[[\w-]+\]/g)?.join(' ') ?? ''], [status, shown]);
      assert.is(readdirSync(cwd).includes('e.v'), status === 0);
    }));

test('an unknown code or level is refused', async () => {
  const misspelt = await runIn({ 'e.vhd': careless, 'gatewright.yaml': 'warnings:\n  lacth: off' }, 'check e.vhd');
  assert.match(misspelt.err, /^gatewright\.yaml:2:3: error[^]*did you mean `latch`\?/);
  const { status, err } = await runIn({ 'e.vhd': careless }, 'check e.vhd -W latch=fatal');
  assert.match(err, '`off` or `warn` or `error`');
  assert.is(status, 2);
});

test('neither an error nor an open proof can be silenced into success', async () => {
  const statusAfter = (how: 'error' | 'warn', code: string): Promise<unknown> => {
    const plugin: Plugin = {
      name: 'reporting',
      apply: ({ hooks }) => hooks.done.tap('reporting', run => run[how]({ code, message: 'trouble' })),
    };
    const sources = [{ path: 'e.vhd', text: careless }];
    return check({ sources, flowFile: false, plugins: [plugin], warnings: { all: 'off', [code]: 'off' } }).catch(
      thrown => thrown instanceof SynthesisError && thrown.status,
    );
  };
  assert.equal([await statusAfter('error', 'latch'), await statusAfter('warn', 'not-proved')], [1, 3]);
});

test('SARIF describes each rule, gives the level that was asked for, and keeps regions within their lines', async () => {
  const { err } = await runIn({ 'my rtl/e.vhd': careless }, 'check . --diagnostics sarif -W latch=error');
  const [{ tool, results }] = JSON.parse(err).runs;
  assert.equal(
    tool.driver.rules.map(({ id }: { id: string }) => id),
    ['sensitivity', 'latch'],
  );
  assert.match((await runIn({}, 'explain latch')).out, `latch: ${tool.driver.rules[1].shortDescription.text}\n`);
  const { artifactLocation, region } = results[1].locations[0].physicalLocation;
  assert.equal([results[0].level, results[1].level, artifactLocation.uri], ['warning', 'error', 'my%20rtl/e.vhd']);
  assert.ok(region.endColumn <= careless.split('\n')[region.startLine - 1].length + 1);
});

test.run();
