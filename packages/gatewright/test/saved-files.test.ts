import { type Files, hasTools, inFolder, runTool } from '@gatewright/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { synthesize } from '../src/index.ts';
import { counter, runIn } from './running.ts';

/** A project with a comment just before a line that matters in each kind of file. */
const project = (comment: string): Record<string, string> => ({
  'counter.vhd': `-- ${comment}\n${counter}`,
  'gatewright.yaml': `sources: [counter.vhd]\nconstraints: c.sdc\ntarget: cells.yaml\ngenerics:\n  # ${comment}\n  width: 3\n`,
  'cells.yaml': `version: 1\n# ${comment}\nlut:\n  size: 3\n  cells:\n    - { cell: L3, inputs: [A, B, C], output: Y, table: T }\n`,
  'c.sdc': `# ${comment}\ncreate_clock -period 12.5 \\\n  [get_ports clk]\n`,
});

const outcomeOf = (files: Files): Promise<string> =>
  inFolder(files, async cwd => {
    const { write, timing, diagnostics } = await synthesize({ cwd });
    return JSON.stringify([write('.v'), timing.map(({ constraint }) => constraint), diagnostics]);
  });

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const bytes = (text: string): Buffer => Buffer.from(text, 'latin1');

const forms: Record<string, [comment: string, save: (text: string) => string | Buffer]> = {
  'UTF-8 with a byte-order mark': ['Zähler', text => `\ufeff${text}`],
  'UTF-16': ['Zähler', text => utf16(`\ufeff${text}`)],
  'UTF-16 with no mark': ['Zähler', utf16],
  'big-endian UTF-16': ['Zähler', text => utf16(`\ufeff${text}`).swap16()],
  'Latin-1': ['Zähler', bytes],
  'Windows-1252': ['\x93quoted\x94 \x96 5 \x80\x85 more', bytes],
  // The last character's second byte is a backslash, which in Tcl would join the next line to the comment.
  'Shift-JIS': ['\x83\x85\x83\x7b\x95\x5c', bytes],
  CRLF: ['', text => text.replaceAll('\n', '\r\n')],
  CR: ['', text => text.replaceAll('\n', '\r')],
  tabs: ['', text => text.replaceAll('  ', '\t').replaceAll(': ', ':\t')],
  'no-break spaces': ['', text => text.replaceAll('  ', '\u00a0\u00a0')],
  'form feeds': ['', text => `\f${text.replace('\n', '\n\f\n')}\f`],
  'a final Ctrl-Z': ['', text => `${text}\x1a\x1a\r\n`],
  'no last newline': ['', text => text.trimEnd()],
};

const clean = await outcomeOf(project('plain'));

test('the clean project uses all four of its files', () => {
  for (const expected of ['L3', '[2:0]', '[12.5],[]']) assert.match(clean, expected);
});

for (const [form, [comment, save]] of Object.entries(forms))
  test(`VHDL, a flow file, a cell library and constraints saved with ${form} give the same netlist`, async () => {
    const files = Object.entries(project(comment)).map(([name, text]) => [name, save(text)]);
    assert.fixture(await outcomeOf(Object.fromEntries(files)), clean);
  });

test('upper-case extensions, and spaces and accents in paths, give the same netlist', async () => {
  const plain = project('');
  const files = {
    'my désign/COUNTER.VHD': plain['counter.vhd'],
    'my désign/Zeit plan.SDC': plain['c.sdc'],
    'célls 2.YAML': plain['cells.yaml'],
    'gatewright.yaml': bytes(
      'sources: [my désign]\nconstraints: my désign/Zeit plan.SDC\ntarget: célls 2.YAML\ngenerics: { width: 3 }',
    ),
  };
  assert.fixture(await outcomeOf(files), clean);
});

test('a VHDL netlist with an accented name is saved in Latin-1, which GHDL takes', () =>
  inFolder({ 'c.vhd': counter.replaceAll('reset', 'zurück') }, async cwd => {
    await synthesize({ cwd, sources: ['c.vhd'], outputs: ['n.vhd'] });
    assert.match(readFileSync(join(cwd, 'n.vhd'), 'latin1'), 'zurück');
    if (hasTools('ghdl')) runTool(cwd, 'ghdl', '-a', '--std=08', 'n.vhd');
  }));

const pasted: [file: string, plain: string, typeset: string, message: string][] = [
  ['counter.vhd', "'1'", '‘1’', ':14:18: error[syntax]: ‘ is a typographic quote'],
  ['gatewright.yaml', 'c.sdc', '“c.sdc”', ':2:14: error[flow-syntax]: “ is a typographic quote'],
  ['cells.yaml', 'L3', '‘L3’', ':6:15: error[cell-library]: ‘ is a typographic quote'],
  ['c.sdc', 'clk', '“clk”', ':3:14: error[timing-constraint]: “ is a typographic quote'],
  ['c.sdc', '-period', '–period', ':2:14: error[timing-constraint]: – is a typographic dash'],
];
const inWindows1252 = (text: string): Buffer =>
  bytes(text.replace(/[‘’“”•–]/g, mark => String.fromCharCode(0x91 + '‘’“”•–'.indexOf(mark))));

for (const [file, plain, typeset, message] of pasted)
  test(`${typeset} in ${file} is named as typographic, in UTF-8 and in Windows-1252`, async () => {
    const text = project('')[file].replace(plain, typeset);
    for (const saved of [text, inWindows1252(text)])
      assert.match((await runIn({ ...project(''), [file]: saved }, 'synth')).err, file + message);
  });

test('tabs whose width would decide the meaning of YAML are refused', async () => {
  const { status, err } = await runIn({ 'gatewright.yaml': 'flow:\n  options:\n\tdisable: [opt-logic]' }, 'passes');
  assert.match(err, /^gatewright\.yaml:3:1: error[^]*help: indent with spaces/);
  assert.is(status, 2);
});

test.run();
