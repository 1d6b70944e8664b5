import { type Files, inFolder } from '@gatewright/testing';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { decodeText } from '../src/files/decoding.ts';
import { FileHost } from '../src/files/host.ts';
import { synthesize } from '../src/index.ts';
import { counter, gatewright, runIn } from './running.ts';

const text = `-- Zähler\n${counter}`;
const utf16 = (content: string): Buffer => Buffer.from(content, 'utf16le');

const savedAs: Record<string, Buffer> = {
  'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
  'UTF-16 with a mark': utf16(`\ufeff${text}`),
  'UTF-16 without one': utf16(text),
  'big-endian UTF-16': utf16(`\ufeff${text}`).swap16(),
  'Latin-1': Buffer.from(text, 'latin1'),
  CRLF: Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: Buffer.from(text.replaceAll('\n', '\r')),
  'DOS text padded with Ctrl-Z': Buffer.from(`${text}\x1a\x1a\r\n`),
};
for (const [form, bytes] of Object.entries(savedAs))
  test(`${form} reads as the clean text`, () => assert.is(decodeText(bytes), text));

test('a source and a flow file from Windows give the same netlist as clean ones', async () => {
  const netlistOf = (files: Files): Promise<string> =>
    inFolder(files, async cwd => (await synthesize({ cwd })).write('.vhd'));
  const shiftJis = Buffer.from([0x2d, 0x2d, 0x83, 0x85, 0x95, 0x5c, 0x0d, 0x0a]);
  const saved = await netlistOf({
    'my désign/COUNTER.VHD': Buffer.concat([shiftJis, savedAs.CRLF, Buffer.from('\f\x1a')]),
    'gatewright.yaml': utf16('\ufeffsources:\r\n  - my désign\r\n'),
  });
  assert.fixture(saved, await netlistOf({ 'c.vhd': text, 'gatewright.yaml': 'sources: c.vhd' }));
});

const architecture = (name: string, level: string): string =>
  `architecture ${name} of e is begin y <= '${level}'; end;`;
const scattered = {
  'rtl/b/one.vhd': architecture('one', '1'),
  'rtl/a/zero.vhdl': architecture('zero', '0'),
  'rtl/e.vhd': 'entity e is port (y : out bit); end;',
  'rtl/notes.txt': 'not VHDL',
};

test('folders and globs expand in path order, and a file counts once', async () => {
  const levelFrom = async (sources: string): Promise<string | undefined> =>
    /output\(value=(\d)\)/.exec((await runIn(scattered, `check ${sources} --dump-after resolve-drivers`)).out)?.[1];
  assert.is(await levelFrom('rtl'), '1');
  assert.is(await levelFrom('rtl/**/*'), '1');
  assert.is(await levelFrom('rtl/b/one.vhd rtl/**/*.{vhd,vhdl}'), '0');
});

test('a netlist written into the source folder is not taken for a source', () =>
  inFolder({ 'counter.vhd': counter }, async cwd => {
    const first = await gatewright(cwd, 'synth . -o netlist.vhd');
    assert.is(first.status, 0);
    assert.equal(await gatewright(cwd, 'synth . -o netlist.vhd'), first);
  }));

test('--library and --work name the libraries', async () => {
  const files = {
    'lib/counter.vhd': counter,
    'top.vhd': `library ieee, parts, chip; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
      entity top is port (clk : in std_logic; q : out unsigned(3 downto 0)); end;
      architecture rtl of top is begin u : entity parts.counter port map (clk, '0', q); end;`,
  };
  const { out, err } = await runIn(files, 'synth top.vhd --work chip --library parts=lib');
  assert.match(out, 'inferred 4 flip-flops', err);
});

test('a design reads files in its source folders and the working folder, and no others', () =>
  inFolder({ 'work/w.hex': 'w', 'rtl/roms/r.hex': 'r', 'private/key': 'k' }, root => {
    symlinkSync(join(root, 'private/key'), join(root, 'rtl/link.hex'));
    const host = new FileHost(join(root, 'work'), [join(root, 'rtl')]);
    const read = (path: string): string | undefined => host.readFile(path, '../rtl/top.vhd')?.toString();
    assert.equal(['w.hex', 'roms/r.hex', 'roms\\r.hex'].map(read), ['w', 'r', 'r']);
    for (const path of ['../private/key', join(root, 'private/key'), 'link.hex', 'roms'])
      assert.is(read(path), undefined);
  }));

test('a file over the limit is refused, and the limit can be raised', async () => {
  const withLimit = (megabytes: number) =>
    runIn(
      { 'c.vhd': counter + ' '.repeat(1.5 * 2 ** 20), 'gatewright.yaml': `fileLimit: ${megabytes}` },
      'check c.vhd',
    );
  assert.match((await withLimit(1)).err, '`c.vhd`: it is larger than the limit of 1 MB');
  assert.is((await withLimit(2)).status, 0);
});

test.run();
