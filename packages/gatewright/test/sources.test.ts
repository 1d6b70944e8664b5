import { inFolder } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { counter, gatewright, runIn } from './running.ts';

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

test.run();
