import type { Synthesis } from '@gatewright/gatewright';
import { checkPasses, compareWithGhdl, count, diagnose, inFolder, runPasses } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const design = (body: string): string =>
  `gwir 1\nmodule m\n%a:4 = input\n%b:4 = input\n%s = input\n${body}\noutput(value=%y) name=y\nend\n`;

const ALU = `library ieee; use ieee.std_logic_1164.all, ieee.numeric_std.all;
entity alu is port (a, b : in unsigned(3 downto 0); op : in unsigned(1 downto 0); y : out unsigned(3 downto 0)); end;
architecture rtl of alu is begin
  y <= a + b when op = 0 else a xor b when op = 1 else resize(a * b, 4) when op = 2 else not a;
end;`;

const withGates = <T>(gates: string, work: (options: { target: string }) => Promise<T>): Promise<T> =>
  inFolder({ 'library.yaml': `version: 1\ngates:\n${gates}` }, target => work({ target }));

const INVERTER = "  - { cell: INV, inputs: A, function: '!A' }\n";
const NAND = "  - { cell: NAND2, inputs: [A, B], function: '!(A & B)', area: 2 }\n";

test('generic finds the exclusive ors and multiplexers in plain logic', async () => {
  const text = design('%x:4 = xor(a=%a, b=%b)\n%y:4 = mux(select=%s, whenTrue=%x, whenFalse={%b[0] %b[3:1]})');
  const result = await checkPasses(text, ['map-gates']);
  assert.equal(
    ['xor', 'mux', 'and', 'or', 'not'].map(kind => count(result, kind)),
    [4, 4, 0, 0, 0],
  );
});

test('arithmetic survives being covered', async () => {
  const result = await checkPasses(design('%y:8 = multiply(a=%a, b=%b) signed=true'), ['map-gates']);
  assert.is(count(result, 'multiply'), 0);
});

test('one kind of gate is enough', async () => {
  const nor = "  - { cell: NOR3, inputs: [A, B, C], function: '!(A | B | C)' }\n";
  assert.ok(count(await withGates(nor, options => compareWithGhdl(ALU, options)), 'NOR3') > 20);
});

test('a six-input gate is used where it is smaller', async () => {
  const aoi = "  - { cell: AOI222, inputs: [A, B, C, D, E, F], function: '!(A & B | C & D | E & F)', area: 4 }\n";
  const text = design(
    '%p:3 = and(a=%a[2:0], b=%b[2:0])\n%q = or(a=%p[0], b=%p[1])\n%r = or(a=%q, b=%p[2])\n%y = not(a=%r)',
  );
  const result = await withGates(INVERTER + NAND + aoi, options => runPasses(text, ['map-gates'], options));
  assert.equal([count(result, 'AOI222'), count(result, /INV|NAND2/)], [1, 0]);
  await withGates(INVERTER + NAND + aoi, options => compareWithGhdl(ALU, options));
});

test('the quick gate wins unless area is asked for', async () => {
  const ands =
    '  - { cell: SLOW, inputs: [A, B], function: A & B, area: 1, delay: 9 }\n  - { cell: QUICK, inputs: [A, B], function: A & B, area: 5 }\n';
  const map = (optimize: 'area' | 'speed'): Promise<Synthesis> =>
    withGates(INVERTER + ands, options =>
      runPasses(design('%y:4 = and(a=%a, b=%b)'), ['map-gates'], { ...options, optimize }),
    );
  assert.equal([count(await map('speed'), 'QUICK'), count(await map('area'), 'SLOW')], [4, 4]);
});

test('a library that cannot make AND is refused', async () => {
  const xor = '  - { cell: XOR2, inputs: [A, B], function: A ^ B }\n';
  const [problem] = await withGates(xor, options => diagnose(design('%y:4 = and(a=%a, b=%b)'), options));
  assert.is(problem.code, 'incomplete-gates');
});

test.run();
