import { inFolder, runTool } from '@gatewright/testing';
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { lanes } from '../../../packages/gatewright/test/lanes.ts';

// Installs the repository as a user would, outside the checkout. It needs the npm registry, so `npm test` leaves it out.

const root = fileURLToPath(new URL('../../..', import.meta.url));
const GENERATED = ['.git', '.nx', 'node_modules', 'dist'];

// What `npm run` tells its scripts would point the inner npm back at the checkout.
for (const name of Object.keys(process.env))
  if (/^npm_(config_local_prefix|package|lifecycle)/.test(name)) delete process.env[name];

const userFiles = {
  'package.json': '{ "private": true, "type": "module" }',
  'gatewright.yaml': `
    sources: [node_modules/gatewright/examples/uart]
    top: uart
    target: ice40
    plugins: [./greeting.js]
    flow: { insert: [{ pass: greet, after: infer-latch }] }
    outputs: [uart.json]`,
  'greeting.js': `
    import { definePlugin } from 'gatewright/plugin';
    const run = ({ note, design }) => note({ code: 'greeting', message: 'hello from ' + design.topName });
    export default definePlugin({
      name: 'greeting',
      apply: ({ hooks }) => hooks.passes.tap('greeting', passes => passes.add({ name: 'greet', run })),
    });`,
  'typed.ts': `
    import { synthesize } from 'gatewright';
    import { synthesize as inMemory } from 'gatewright/browser';
    import { type Cell, definePlugin, libraryOf } from 'gatewright/plugin';
    import { count } from 'gatewright/testing';
    declare module 'gatewright/plugin' {
      interface CellKinds { delay: { inputs: { value: readonly number[] }; params: { steps: number } } }
    }
    export const steps = (cell: Cell<'delay'>): number => cell.params.steps;
    const plugin = definePlugin({
      name: 'typed',
      apply: ({ hooks }) => hooks.done.tap('typed', run => {
        // @ts-expect-error: the size is a number
        libraryOf(run).lut?.size.length;
      }),
    });
    const result = await synthesize({ sources: ['node_modules/gatewright/examples/blinker'], flowFile: false, plugins: [plugin] });
    // @ts-expect-error: not an effort
    export const wrong = () => synthesize({ effort: 'extreme' });
    if (count(result, 'flip-flop') !== 24) throw new Error('the blinker has 24 flip-flops');
    const { files } = await inMemory({ files: { 'b.gwir': result.write('.gwir') }, sources: ['b.gwir'], outputs: ['b.v'] });
    if (!files['b.v'].includes('module blinker')) throw new Error('the entry for browsers wrote no netlist');`,
};

const command = (folder: string, ...args: string[]): string =>
  runTool(folder, './node_modules/.bin/gatewright', ...args);

function checkInstallation(folder: string, from: string): void {
  runTool(folder, 'npm', 'install', '--prefer-offline', from);
  assert.match(command(folder, 'synth'), 'hello from uart');
  assert.match(readFileSync(join(folder, 'uart.json'), 'utf8'), 'SB_LUT4');
  runTool(
    folder,
    join(root, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    'typed.ts',
  );
  runTool(folder, 'node', 'typed.js');
}

/** A repository of the files as they are now, whether or not the checkout has them committed. */
function snapshot(folder: string): string {
  cpSync(root, folder, { recursive: true, filter: path => !GENERATED.includes(basename(path)) });
  const git = (...args: string[]): string =>
    runTool(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
  git('init', '-q');
  git('add', '-A');
  git('commit', '-q', '-m', 'snapshot');
  return `git+${pathToFileURL(folder)}`;
}

function checkNewTarget(folder: string): void {
  command(folder, 'new', 'target', 'acme-fpga');
  const home = join(folder, 'acme-fpga');
  const library = readFileSync(join(home, 'library.yaml'), 'utf8');
  const changed = library
    .replace('size: 4', 'size: 5')
    .replace('<0..3>', '<0..4>')
    .replace(/cell: /g, 'cell: ACME_');
  writeFileSync(join(home, 'library.yaml'), changed);
  assert.match(runTool(home, 'npm', 'test'), /fail 0/);
  runTool(home, 'npm', 'pack');
  runTool(folder, 'npm', 'install', join(home, 'acme-fpga-0.1.0.tgz'));
  rmSync(home, { recursive: true });
  command(folder, 'synth', '--target', 'acme-fpga', '-o', 'uart.v');
  const netlist = readFileSync(join(folder, 'uart.v'), 'utf8');
  for (const expected of ['ACME_LUT', '.I4(', 'ACME_DFF_SYNC']) assert.match(netlist, expected);
}

function checkNewPlugin(folder: string): void {
  command(folder, 'new', 'plugin', 'acme-rules');
  assert.match(runTool(join(folder, 'acme-rules'), 'npm', 'test'), /pass 2/);
}

/** Only the launcher can run a design again on a larger stack, so this needs the installed command. */
function checkDeepRecursion(folder: string): void {
  const deep = `entity deep is port (y : out integer); end;
    architecture rtl of deep is
      function sum(n : natural) return natural is begin if n = 0 then return 0; end if; return n + sum(n - 1); end;
    begin y <= sum(1900); end;`;
  writeFileSync(join(folder, 'deep.vhd'), deep);
  const dump = command(folder, 'check', 'deep.vhd', '--top', 'deep', '--dump-after', 'resolve-drivers');
  assert.match(dump, (1_805_950).toString(2));
}

/** A limit on the size of files makes the write fail halfway, as a full disk does. */
function checkFailedWrite(folder: string): void {
  const state = (): unknown => [readdirSync(folder), readFileSync(join(folder, 'uart.json'), 'utf8')];
  const before = state();
  const printed = runTool(
    folder,
    'sh',
    '-c',
    'ulimit -f 4; node_modules/.bin/gatewright synth -g baud=300 2>&1; echo "status $?"',
  );
  assert.match(printed, /cannot write `uart.json`[^]*status 2/);
  assert.equal(state(), before);
}

function checkReportsAndJobs(folder: string): void {
  writeFileSync(join(folder, 'lanes.vhd'), lanes);
  writeFileSync(
    join(folder, 'threads.js'),
    `import { subscribe } from 'node:diagnostics_channel';
    subscribe('worker_threads', () => console.log('a worker started'));
    export default { name: 'threads', apply() {} };`,
  );
  writeFileSync(
    join(folder, 'lanes.yaml'),
    '{ sources: lanes.vhd, target: lut6, effort: fast, plugins: ./threads.js }',
  );
  const synth = (flags: string): string => command(folder, 'synth', '--flow', 'lanes.yaml', ...flags.split(' '));
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const printed = synth('--jobs 2 -o two.v --report lanes.html --report lanes.json -Werror');
  assert.is(printed.match(/a worker started/g)?.length, 2);
  assert.not.match(synth('--jobs 1 -o one.v'), 'a worker started');
  assert.ok(read('one.v') === read('two.v'));
  for (const expected of ['<title>lanes', 'id="report"']) assert.ok(read('lanes.html').includes(expected), expected);
  assert.is(JSON.parse(read('lanes.json')).top, 'lanes');
}

const results: boolean[] = [];
async function check(name: string, work: () => unknown): Promise<void> {
  try {
    await work();
    console.log(`ok: ${name}`);
    results.push(true);
  } catch (thrown) {
    console.log(`FAILED: ${name}\n${String(thrown)}`);
    results.push(false);
  }
}

await check('the checkout has a working command', () => {
  assert.match(runTool(join(root, 'examples'), '../node_modules/.bin/gatewright', 'synth', 'blinker'), 'blinker: ');
});
await check('the lock file names no registry', () =>
  assert.not.match(readFileSync(join(root, 'package-lock.json'), 'utf8'), /"resolved": "http/),
);
await inFolder(userFiles, async folder => {
  await check('the tarball installs and works', () => {
    runTool(root, 'npm', 'pack', '--pack-destination', folder);
    checkInstallation(folder, `./${readdirSync(folder).find(name => name.endsWith('.tgz'))}`);
  });
  await check('reports and worker threads work', () => checkReportsAndJobs(folder));
  await check('deep recursion gets a larger stack', () => checkDeepRecursion(folder));
  await check('a write that fails leaves the earlier output whole', () => checkFailedWrite(folder));
  await check('a new plugin passes its test', () => checkNewPlugin(folder));
  await check('a new target can be changed, packed, installed and used', () => checkNewTarget(folder));
});
await check('a git URL installs and works', () =>
  inFolder({}, repository => inFolder(userFiles, folder => checkInstallation(folder, snapshot(repository)))),
);

const failed = results.filter(passed => !passed).length;
console.log(`${results.length - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
