import { compareWithGhdl, diagnose, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const design = (
  library: string,
  value: string,
): string => `library ieee, ${library}; use ieee.std_logic_1164.all, ${library}.fixed_pkg.all;
entity e is port (a, b : in sfixed(1 downto -2); y : out sfixed(1 downto -1)); end;
architecture rtl of e is begin
  y <= resize(${value}, 1, -1);
end;`;

test('a netlist keeps its fixed-point ports, and rounds and saturates as its source does', async () => {
  await compareWithGhdl(design('ieee', 'a * b - 0.75'), { target: 'ice40' });
});

test('VHDL-93 finds the package in ieee_proposed', async () => {
  const netlist = await synthesize(design('ieee_proposed', 'a + b'), { std: '93' });
  // 0.25 + 0.5 rounds to 1.0, and 1.75 + 1.75 saturates at 1.5.
  assert.equal(simulate(netlist, { a: [1, 7], b: [2, 7] }).y, [2, 3]);
});

test("an error inside the package is placed at the design's call", async () => {
  for (const value of ['a + "01"', 'a / "01"']) {
    const [problem] = await diagnose(design('ieee', value));
    assert.equal([problem.code, problem.span?.file, problem.span?.line], ['fixed-point-range', 'design.vhd', 4]);
  }
});

test.run();
