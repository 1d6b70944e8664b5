import { count, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cells } from '../src/cells.ts';

const pinsOf = new Map([...cells()].map(([name, describe]) => [name, describe()]));

/** Instantiates cells by position, with inputs from `x(0)` upward. Each gets an output port, first pin rightmost. */
function designOf(names: readonly string[]) {
  const used = [...pinsOf].filter(([name]) => names.includes(name));
  const actuals = (port: string, pins: readonly string[]): string[] => pins.map((_, i) => `${port}(${i})`);
  return synthesize(`library ieee, gtech; use ieee.std_logic_1164.all, gtech.gtech_components.all;
    entity top is port (x : in std_logic_vector(10 downto 0)
      ${used.map(([name, { outputs }]) => `; y_${name} : out std_logic_vector(${outputs.length - 1} downto 0)`).join('')}); end;
    architecture a of top is begin
      ${used.map(([name, { inputs, outputs }]) => `u_${name} : gtech_${name} port map (${[...actuals('x', inputs), ...actuals(`y_${name}`, outputs)]});`).join('\n')}
    end;`);
}

type Truth = (...x: number[]) => number | boolean;

const ones = (x: readonly number[], size: number): number => x.slice(0, size).reduce((sum, bit) => sum + bit);

const family = (
  name: string,
  sizes: readonly number[],
  holds: (count: number, size: number) => boolean,
): [string, Truth][] => sizes.map(size => [name + size, (...x) => holds(ones(x, size), size)]);

const SIZES = [2, 3, 4, 5, 8];

const TRUTHS: Readonly<Record<string, Truth>> = {
  ...Object.fromEntries([
    ...family('AND', SIZES, (n, size) => n === size),
    ...family('NAND', SIZES, (n, size) => n < size),
    ...family('OR', SIZES, n => n > 0),
    ...family('NOR', SIZES, n => n === 0),
    ...family('XOR', [2, 3, 4], n => n % 2 === 1),
    ...family('XNOR', [2, 3, 4], n => n % 2 === 0),
  ]),
  ZERO: () => 0,
  ONE: () => 1,
  BUF: a => a,
  NOT: a => !a,
  AND_NOT: (a, b) => a > b,
  OR_NOT: (a, b) => a >= b,
  MAJ23: (a, b, c) => a + b + c > 1,
  AO21: (a, b, c) => (a & b) | c,
  OA21: (a, b, c) => (a | b) & c,
  AO22: (a, b, c, d) => (a & b) | (c & d),
  OA22: (a, b, c, d) => (a | b) & (c | d),
  AOI21: (a, b, c) => !((a & b) | c),
  OAI21: (a, b, c) => !((a | b) & c),
  AOI22: (a, b, c, d) => !((a & b) | (c & d)),
  OAI22: (a, b, c, d) => !((a | b) & (c | d)),
  AOI222: (a, b, c, d, e, f) => !((a & b) | (c & d) | (e & f)),
  AOI2N2: (a, b, c, d) => !(a && b) && (c || d),
  OAI2N2: (a, b, c, d) => !(a || b) || (c && d),
  ADD_AB: (a, b) => a + b,
  ADD_ABC: (a, b, c) => a + b + c,
  MUX2: (...x) => x[x[2]],
  MUXI2: (...x) => !x[x[2]],
  MUX4: (...x) => x[x[4] + 2 * x[5]],
  MUX8: (...x) => x[x[8] + 2 * x[9] + 4 * x[10]],
};

test('each combinational cell has its function', async () => {
  const x = Array.from({ length: 2 ** 11 }, (_, value) => value).filter(value => value < 256 || value % 5 === 0);
  const outputs = simulate(await designOf(Object.keys(TRUTHS)), { x });
  for (const [name, truth] of Object.entries(TRUTHS)) {
    const expected = x.map(value => Number(truth(...Array.from({ length: 11 }, (_, bit) => (value >> bit) & 1))));
    assert.equal(outputs[`y_${name}`], expected, name);
  }
});

/** The levels of a cell's inputs, in the order of its pins, and what Q is after each step. */
const SEQUENCES: Readonly<Record<string, readonly [string, string]>> = {
  FD1: ['10 11 00 01', '-110'],
  FD2: ['101 111 110 111 101 111', '-10001'],
  FD3: ['0001 0011 0010 0011 0111', '00110'],
  FD4: ['000 001 011', '110'],
  FD1S: ['0110 0111 0100 0101', '-110'],
  FJK2: ['0000 1101 1111 1101 1111 1001 1011 0001 0011 0101 0111', '00110011110'],
  LD1: ['11 10 00 01', '1110'],
  LD4: ['101 111 011 010 011 101', '111001'],
};

test('registers and latches follow their clocks and controls', async () => {
  const netlist = await designOf(Object.keys(SEQUENCES));
  for (const [name, [steps, expected]] of Object.entries(SEQUENCES)) {
    const x = steps.split(' ').map(levels => [...levels.padEnd(11, '0')].reverse().join(''));
    const seen = simulate(netlist, { x })[`y_${name}`].map((value, i) =>
      expected[i] === '-' ? '-' : ' 10'[value ?? 0],
    );
    assert.is(seen.join(''), expected, name);
  }
});

test('every other cell is one register, latch or buffer for each bit', async () => {
  const netlist = await designOf([...pinsOf.keys()].filter(name => !(name in TRUTHS)));
  assert.equal(
    ['flip-flop', 'latch', 'three-state'].map(kind => count(netlist, kind)),
    [4 * (4 + 4 + 8), 6, 1],
  );
});

test.run();
