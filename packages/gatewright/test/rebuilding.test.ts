import { hasTools, inFolder, runTool } from '@gatewright/testing';
import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { mkdirSync, readFileSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { COMMAND, gatewright, reader, runIn } from './running.ts';

const greeter = `import { greeting } from './greeting.mjs';
  export default { name: 'greeter', apply: ({ hooks }) => hooks.done.tap('greeter', run => run.note({ code: 'hi', message: greeting })) };`;

const project = {
  'my rtl/reader #1 $a.vhd': reader,
  'my rtl/unused.vhd': '',
  'my rtl/rom.txt': '5',
  'gatewright.yaml':
    'sources: [my rtl]\nconstraints: c.sdc\ntarget: cells.yaml\nplugins: [./greeter.mjs]\nflow: { extends: base.yaml }',
  'base.yaml': 'flow: { disable: [opt-logic] }',
  'c.sdc': '',
  'cells.yaml': 'version: 1\nlut: { size: 3, cells: [{ cell: L, inputs: [A, B, C], output: Y, table: T }] }',
  'greeter.mjs': greeter,
};
const greeting = (text: string): Record<string, string> => ({ 'greeting.mjs': `export const greeting = '${text}';` });

test('with a depfile, Make runs again for each file that was read, and for no other', async () => {
  if (!hasTools('make')) return;
  const others = { ...greeting(''), 'notes.txt': '', Makefile: 'out/r.v:\n\t@echo again\n-include out/r.d\n' };
  await inFolder({ ...project, ...others }, async cwd => {
    assert.is((await gatewright(cwd, 'synth -o out/r.v --depfile out/r.d')).status, 0);
    const runsAgain = (): boolean => runTool(cwd, 'make', 'out/r.v').includes('again');
    const matters = (name: string): boolean => {
      const setAge = (seconds: number): void => utimesSync(join(cwd, name), 0, Date.now() / 1000 - seconds);
      setAge(-60);
      const result = runsAgain();
      setAge(60);
      return result;
    };
    assert.equal([...Object.keys(project), 'notes.txt'].filter(matters), Object.keys(project));
    rmSync(join(cwd, 'my rtl/unused.vhd'));
    assert.ok(runsAgain());
  });
});

test('a depfile needs an output, and may not replace a file that was read', async () => {
  const files = { ...project, ...greeting('') };
  assert.match((await runIn(files, 'synth --depfile r.d')).err, 'a depfile needs an output');
  assert.match((await runIn(files, 'synth -o r.v --depfile base.yaml')).err, 'it is one of the sources');
});

test('--watch runs again for a changed, mended or new file, with its plugins loaded afresh', () =>
  inFolder({ ...project, ...greeting('hello') }, async cwd => {
    const child = spawn(process.execPath, [COMMAND, 'synth', '--watch', '-o', 'my rtl/r.v'], { cwd, timeout: 60_000 });
    const closed = once(child, 'close');
    const stop = new AbortController();
    void closed.then(() => stop.abort());
    const chunks = on(child.stderr, 'data', stop);
    const runAfter = async (changes: Record<string, string>): Promise<string> => {
      for (const [name, text] of Object.entries(changes)) writeFileSync(join(cwd, name), text);
      let printed = '';
      while (!printed.endsWith('waiting for changes\n')) printed += (await chunks.next()).value;
      return printed;
    };
    const netlist = (): string => readFileSync(join(cwd, 'my rtl/r.v'), 'utf8');
    try {
      assert.match(await runAfter({}), /hello[^]*done;/);
      const first = netlist();
      mkdirSync(join(cwd, 'my rtl/new'));
      assert.match(await runAfter({ 'my rtl/new/broken.vhd': 'entity reader is port (' }), /broken\.vhd:1[^]*failed;/);
      assert.is(netlist(), first);
      assert.match(await runAfter({ ...greeting('welcome'), 'my rtl/new/broken.vhd': '' }), /welcome[^]*done;/);
      await runAfter({ 'my rtl/rom.txt': '200' });
      assert.is.not(netlist(), first);
    } finally {
      child.kill('SIGINT');
    }
    assert.equal(await closed, [null, 'SIGINT']);
    assert.equal(
      readdirSync(join(cwd, 'my rtl')).filter(name => name.startsWith('.')),
      [],
    );
  }));

test.run();
