import { type Files, inFolder } from '@gatewright/testing';
import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { COMMAND, counter, deep } from './running.ts';

const EARLIER = { 'a.v': 'earlier', 'b.vhd': 'earlier' };
const OUTPUTS = '-o out/a.v -o out/b.vhd';

interface Aftermath extends SpawnSyncReturns<string> {
  /** What the folder of the outputs holds. */
  readonly out: Record<string, string>;
}

/** Runs a line of shell, in which `$G` is the command, beside outputs from an earlier run. */
const after = (line: string, files: Files = {}): Promise<Aftermath> =>
  inFolder({ 'c.vhd': counter, 'out/a.v': 'earlier', 'out/b.vhd': 'earlier', ...files }, cwd => {
    const env = { ...process.env, G: COMMAND };
    const result = spawnSync('sh', ['-c', line], { cwd, env, encoding: 'utf8', timeout: 60_000 });
    const names = readdirSync(join(cwd, 'out'));
    return {
      ...result,
      out: Object.fromEntries(names.map(name => [name, readFileSync(join(cwd, 'out', name), 'utf8')])),
    };
  });

/** A flow whose plugin, called `mine`, adds a pass and does `more` in its `apply`. */
const withPass = (run: string, more = ''): Files => ({
  'gatewright.yaml': 'plugins: [./mine.mjs]\nflow: { insert: [{ pass: mine, after: infer-latch }] }',
  'mine.mjs': `export default { name: 'mine', apply(api) {
    api.hooks.passes.tap('mine', passes => passes.add({ name: 'mine', run: ${run} }));
    ${more}
  } };`,
});

/** Makes the process signal itself when it has written the first of its outputs, and gives the signal time to act. */
const signalling = (signal: string): Files => ({
  'signal.cjs': `const fs = require('node:fs'), { writeFileSync } = fs;
    fs.writeFileSync = (path, text) => {
      writeFileSync(path, text);
      if (!path.includes('a.v')) return;
      process.kill(process.pid, '${signal}');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    };`,
});

test('an interrupt ends a pass that never yields, and leaves the earlier outputs', async () => {
  const busy = withPass("() => { process.kill(process.pid, 'SIGINT'); for (;;); }");
  const { signal, out } = await after(`exec node "$G" synth c.vhd ${OUTPUTS}`, busy);
  assert.equal([signal, out], ['SIGINT', EARLIER]);
});

for (const [thread, design, sent] of [
  ['the main thread', counter, 'SIGINT'],
  ['a worker with a deep stack', deep, 'SIGTERM'],
])
  test(`an interrupt while ${thread} writes waits until every output is whole`, async () => {
    const files = { ...signalling(sent), 'c.vhd': design };
    const { signal, out } = await after(`exec node -r ./signal.cjs "$G" synth c.vhd ${OUTPUTS}`, files);
    assert.equal([signal, Object.keys(out)], [sent, ['a.v', 'b.vhd']]);
    assert.match(out['a.v'], /endmodule\n$/);
    assert.match(out['b.vhd'], /\nend.*;\n$/);
  });

test('a run that is killed outright leaves the earlier outputs, and the next run removes its draft', async () => {
  const killed = `node -r ./signal.cjs "$G" synth c.vhd ${OUTPUTS}; cat out/a.v; ls -A out | wc -l`;
  const { stdout, out } = await after(`${killed}; node "$G" synth c.vhd -q ${OUTPUTS}`, signalling('SIGKILL'));
  assert.match(stdout, /^earlier *3\n$/);
  assert.equal(Object.keys(out), ['a.v', 'b.vhd']);
});

test('a write that runs out of room leaves the earlier outputs, and no draft or new folder', async () => {
  // The limit on the size of a file lets the depfile through, and stops the netlist halfway.
  const line = 'ulimit -f 4; node "$G" synth c.vhd -g width=32 --target ice40 --depfile out/x/y/d.d -o out/b.vhd';
  const { status, stderr, out } = await after(line);
  assert.match(stderr, 'error[bad-output]: cannot write `out/b.vhd`');
  assert.equal([status, out], [2, EARLIER]);
});

if (existsSync('/dev/full'))
  test('a full disk under standard output is reported as such', async () => {
    const { status, stderr, out } = await after(`node "$G" synth c.vhd --dump-after elaborate ${OUTPUTS} >/dev/full`);
    assert.match(stderr, 'cannot write to standard output: the disk is full');
    assert.equal([status, out], [2, EARLIER]);
  });

const faults: [what: string, files: Files, message: string][] = [
  ['throws from a timer', withPass("() => new Promise(() => setTimeout(() => { throw new Error('oops'); }))"), 'oops'],
  ['leaves a promise to reject', withPass("() => void Promise.reject('oops')"), 'oops'],
  ['never finishes', withPass('() => new Promise(() => {})'), 'it returned a promise that never settles'],
  [
    "throws inside another plugin's pass",
    withPass('() => {}', "api.shared('vhdl').architecture.tap('mine', () => { throw new Error('oops'); });"),
    'oops',
  ],
];
for (const [what, files, message] of faults)
  test(`a plugin that ${what} is named, and nothing is written`, async () => {
    const { status, stderr, out } = await after(`node "$G" synth c.vhd ${OUTPUTS}`, files);
    assert.match(stderr, `error[plugin-failed]: the plugin \`mine\` failed: ${message}\n`);
    assert.equal([status, out], [2, EARLIER]);
  });

test.run();
