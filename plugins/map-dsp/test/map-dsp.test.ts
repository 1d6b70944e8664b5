import { compareWithGhdl, count, runPasses, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const product = (a: string, b: string, width: number, signed = false): string => `gwir 1
module m
  %a:64 = input
  %b:64 = input
  %p:${width} = multiply(a=${a}, b=${b}) signed=${signed}
  output(value=%p) name=y
end`;

const source = (ports: string, statements: string, declarations = ''): string =>
  `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
   entity m is port (${ports}); end; architecture rtl of m is ${declarations} begin ${statements} end;`;

for (const [title, design, target, cells] of [
  ['a product that fills a cell takes one', product('%a[17:0]', '%b[17:0]', 36), 'ecp5', 1],
  ['a wide product takes a cell for each pair of pieces', product('%a[31:0]', '%b[31:0]', 64, true), 'ecp5', 4],
  ['parts above the bits that are used are left out', product('%a[31:0]', '%b[31:0]', 32), 'ecp5', 3],
  ['a sliver of an operand stays in logic', product('%a[19:0]', '%b[17:0]', 38), 'ecp5', 1],
  ['operands change places to fit unequal pins', product('%a[17:0]', '%b[24:0]', 43, true), 'xc7', 1],
  ['a narrow product stays in logic', product('%a[2:0]', '%b[17:0]', 21), 'xc7', 0],
  ['a constant with few signed digits stays in logic', product('%a[15:0]', '0111111100000001', 32), 'xc7', 0],
  ['a constant with many takes a cell', product('%a[15:0]', '0101101001011011', 32), 'xc7', 1],
] as const)
  test(title, async () => assert.is(count(await runPasses(design, ['map-dsp'], { target }), /MULT18|DSP48/), cells));

const SPLIT = source(
  'a : in unsigned(39 downto 0); b : in unsigned(26 downto 0); u : out unsigned(49 downto 0); s : out signed(55 downto 0)',
  'u <= resize(a * b, 50); s <= signed(a(35 downto 0)) * signed(b(19 downto 0));',
);

for (const options of [{ target: 'xc7' }, { target: 'ice40', device: 'up5k' }])
  test(`split products are right on ${options.target}`, async () => {
    assert.ok(count(await compareWithGhdl(SPLIT, options, { cycles: 15 }), /DSP48|MAC16/) >= 4);
  });

test('a device with too few cells gives them to the widest products, and says so', async () => {
  const design = source(
    'a, b : in unsigned(31 downto 0); wide : out unsigned(63 downto 0); small : out unsigned(11 downto 0)',
    'small <= a(5 downto 0) * b(31 downto 26);\nwide <= a * b;',
  );
  const result = await synthesize(design, { target: 'ice40', device: 'up3k' });
  assert.is(count(result, 'SB_MAC16'), 4);
  assert.is(result.diagnostics.find(({ code }) => code === 'multipliers-exhausted')?.span?.line, 2);
});

test('use_dsp on a signal decides for the product that it takes', async () => {
  const design = (width: number, wish: string): string =>
    source(
      `clk : in std_logic; a, b : in unsigned(${width - 1} downto 0); y : out unsigned(${2 * width - 1} downto 0)`,
      'p <= a * b when rising_edge(clk); y <= p;',
      `signal p : unsigned(y'range); attribute use_dsp : string; attribute use_dsp of p : signal is "${wish}";`,
    );
  assert.is(count(await synthesize(design(8, 'no'), { target: 'xc7' }), 'DSP48E1'), 0);
  assert.is(count(await synthesize(design(3, 'yes'), { target: 'xc7' }), 'DSP48E1'), 1);
});

test.run();
