import { compareWithGhdl, count, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const design = (
  uses: string,
  statements: string,
): string => `library ieee, synopsys; use ieee.std_logic_1164.all, ${uses};
entity e is port (a : in std_logic_vector(3 downto 0); y : out std_logic); end;
architecture rtl of e is begin ${statements} end;`;

test('the packages are in library synopsys too', async () => {
  const netlist = await synthesize(design('synopsys.std_logic_arith.all', "y <= '1' when signed(a) < -2 else '0';"));
  assert.equal(simulate(netlist, { a: [13, 14, 7] }).y, [1, 0, 0]);
});

test('an integer that is too wide compares as in simulation, with a warning', async () => {
  const netlist = await synthesize(design('ieee.std_logic_unsigned.all', "y <= '1' when a < 16 else '0';"));
  assert.equal(
    netlist.diagnostics.map(({ code }) => code),
    ['integer-truncated'],
  );
  assert.equal(simulate(netlist, { a: [0, 15] }).y, [0, 0]);
});

test('fun_buf3s is a three-state buffer', async () => {
  const text = design('ieee.std_logic_misc.all', 'y <= fun_buf3s(a(0), a(1), strn_x01);').replace(', synopsys', '');
  assert.is(count(await compareWithGhdl(text), 'three-state'), 1);
});

test.run();
