import { inFolder } from '@gatewright/testing';
import { readFileSync, readdirSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { check } from '../src/index.ts';
import { counter, gatewright, reader, runIn } from './running.ts';

const padding = ' '.repeat(1.5 * 2 ** 20);
const large: [file: string, text: string, line: string][] = [
  ['c.vhd', counter + padding, 'check c.vhd'],
  ['f.yaml', `#${padding}`, 'check c.vhd --flow f.yaml'],
  ['c.sdc', padding, 'check c.vhd --constraints c.sdc'],
  [
    't.yaml',
    `version: 1\nlut: { size: 3, cells: [{ cell: L, inputs: [A, B, C], output: Y, table: T }] } #${padding}`,
    'check c.vhd --target t.yaml',
  ],
  ['rom.txt', `5\n${padding}`, 'check r.vhd'],
];
for (const [file, text, line] of large)
  test(`${file} is refused above the file limit, which a flag raises`, () =>
    inFolder({ 'c.vhd': counter, 'r.vhd': reader, [file]: text }, async cwd => {
      const limit = file.endsWith('.yaml') ? 64 : 1;
      const { err } = await gatewright(cwd, `${line} --file-limit ${limit}`);
      assert.match(err, file);
      assert.match(err, 'larger than the limit of 1 MB, which `--file-limit` raises');
      assert.is((await gatewright(cwd, `${line} --file-limit ${2 * limit}`)).status, 0);
    }));

test('the file limit is 64 MB unless the flow file says otherwise', () =>
  inFolder({ 'c.vhd': counter, 'f.yaml': 'fileLimit: 100' }, async cwd => {
    truncateSync(join(cwd, 'c.vhd'), 101 * 2 ** 20);
    assert.match((await gatewright(cwd, 'check c.vhd')).err, 'the limit of 64 MB');
    assert.match((await gatewright(cwd, 'check c.vhd --flow f.yaml')).err, 'the limit of 100 MB');
  }));

const laughs = Array.from({ length: 12 }, (_, i) => `a${i}: &a${i} [${(i ? `*a${i - 1},` : 'x,').repeat(10)}]`);
const excesses: [what: string, yaml: string, message: string][] = [
  ['a trillion values', laughs.join('\n'), ':5:38: error[yaml-limit]: aliases expand more than the limit of 10000'],
  [
    'a million brackets',
    `\n${'['.repeat(1e6)}`,
    ':2:65: error[yaml-limit]: lists and mappings nest deeper than the limit of 64',
  ],
  ['deep block lists', '- '.repeat(1e5), ':1:129: error[yaml-limit]'],
];
for (const [what, yaml, message] of excesses)
  for (const flag of ['--flow', '--target'])
    test(`YAML with ${what} is refused at its line, given as ${flag}`, async () => {
      const { status, err } = await runIn({ 'c.vhd': counter, 'x.yaml': yaml }, `check c.vhd ${flag} x.yaml`);
      assert.match(err, `x.yaml${message}`);
      assert.is(status, 2);
    });

test('flags move the limits on YAML', async () => {
  const files = { 'gatewright.yaml': 'flow: { passes: [&a analyse, *a, *a, *a] }' };
  const statusWith = async (flag: string): Promise<number> => (await runIn(files, `passes ${flag}`)).status;
  const flags = ['--yaml-aliases 2', '--yaml-aliases 3', '--yaml-depth 2', '--yaml-depth 3'];
  assert.equal(await Promise.all(flags.map(statusWith)), [2, 0, 2, 0]);
});

test('a constraint variable that keeps doubling is refused at its line', async () => {
  const files = { 'c.vhd': counter, 'c.sdc': `set a x\n${'set a $a$a\n'.repeat(40)}` };
  assert.match((await runIn(files, 'check c.vhd --constraints c.sdc')).err, /^c\.sdc:21:1: error.*the limit of/);
});

const folders = {
  'work/w.txt': '1',
  'work/allow.yaml': 'allowRead: [../private]',
  'rtl/r.vhd': reader,
  'rtl/roms/r.txt': '2',
  'rtl-old/r.txt': '3',
  'private/key.txt': '7',
};

test('a design reads in its source folders and the working folder, and elsewhere only when allowed', () =>
  inFolder(folders, async root => {
    symlinkSync(join(root, 'private/key.txt'), join(root, 'rtl/link.txt'));
    symlinkSync(join(root, 'private'), join(root, 'work/door'));
    const read = async (name: string, flags = ''): Promise<number | string> => {
      const line = `check ../rtl/r.vhd -g name=${name} --dump-after resolve-drivers ${flags}`;
      const { status, out, err } = await gatewright(join(root, 'work'), line.trim());
      const place = /r\.vhd:\d+:\d+: error\[(.*?)\]/.exec(err);
      return status ? `${status} ${place?.[1]}` : parseInt(/output\(value=(\d+)/.exec(out)?.[1] ?? '', 2);
    };
    assert.equal([await read('w.txt'), await read('roms/r.txt'), await read('roms\\r.txt')], [1, 2, 2]);
    for (const name of ['../private/key.txt', join(root, 'private/key.txt'), 'link.txt', 'door/key.txt']) {
      assert.is(await read(name), '1 file-outside');
      assert.is(await read(name, '--allow-read ../private/key.txt'), 7);
      assert.is(await read(name, '--flow allow.yaml'), 7);
    }
    assert.is(await read('../rtl-old/r.txt', '--allow-read ../private'), '1 file-outside');
  }));

test('the name of a source that is given as text opens no folder', () =>
  inFolder(folders, async root => {
    const sources = [{ path: '../private/r.vhd', text: reader }];
    const failure = await check({ cwd: join(root, 'work'), sources, generics: { name: 'key.txt' } }).catch(String);
    assert.match(String(failure), 'error[file-outside]');
  }));

test('a design that writes files changes none', () => {
  const writer = `use std.textio.all;
    entity e is port (y : out bit); end;
    architecture a of e is
      impure function scribble return bit is
        file fresh : text open write_mode is "new.txt";
        file emptied : text open write_mode is "old.txt";
        file longer : text;
        variable l : line;
      begin
        file_open(longer, "old.txt", append_mode);
        write(l, 42); writeline(fresh, l);
        write(l, 42); writeline(longer, l);
        file_close(longer);
        return '1';
      end;
      constant done : bit := scribble;
    begin y <= done; end;`;
  return inFolder({ 'e.vhd': writer, 'old.txt': 'earlier' }, async cwd => {
    assert.is((await gatewright(cwd, 'synth e.vhd')).status, 0);
    assert.equal([readdirSync(cwd), readFileSync(join(cwd, 'old.txt'), 'utf8')], [['e.vhd', 'old.txt'], 'earlier']);
  });
});

test.run();
