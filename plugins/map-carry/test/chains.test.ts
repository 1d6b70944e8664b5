import { fileURLToPath } from 'node:url';
import { checkPasses, count, runPasses, simulate } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { model } from './models.ts';

const STYLES = ['majority', 'propagate', 'adder'];
const PASSES = ['opt-netlist', 'expand-arithmetic', 'opt-netlist', 'map-carry'];
const MAPPED = [...PASSES, 'opt-logic', 'map-lut', 'pack-carry'];

const library = (style: string): string => fileURLToPath(new URL(`libraries/${style}.yaml`, import.meta.url));

const netlist = (widths: readonly number[], y: string, ...lines: string[]): string =>
  `gwir 1\nmodule m\n%s = input\n%a:${widths[0]} = input\n%b:${widths[1]} = input\n${lines.join('\n')}\noutput(value=${y}) name=y\nend\n`;

const map = (style: string, passes: string[], y: string, ...lines: string[]) =>
  checkPasses(netlist([8, 8], y, ...lines), passes, { target: library(style) }, { model, cycles: 100 });

const difference = ['%n:8 = not(a=%b)', '%d:8 = add(a=%a, b=%n, carry=1)'];

for (const style of STYLES)
  test(`sums, differences and comparisons go on a ${style} chain`, async () => {
    for (const [y, ...lines] of [
      ['%x', '%x:8 = add(a=%a, b=%b, carry=%s)'],
      ['%x', '%x:9 = add(a={%a[7] %a}, b={%b[7] %b})'],
      ['%x', '%x:9 = add(a={0 %a}, b=001101101)'],
      ['%d', ...difference],
      ['%x', '%n:8 = not(a=%a)', '%x:9 = add(a={1 %n}, b={0 %b}, carry=1)'],
      ['%x', '%x = less(a=%a, b=%b)'],
      ['%x', '%x = less(a=%a, b=%b) signed=true'],
      ['{%x %z %e}', '%x = less(a=%a, b=%b) signed=true', '%z = less(a=%b, b=%a)', '%e = equal(a=%a, b=%b)'],
    ]) {
      const result = await map(style, PASSES, y, ...lines);
      assert.equal([count(result, /^(add|less)$/), count(result, style.toUpperCase()) > 0], [0, true], lines.join());
    }
  });

test('a comparison takes its result from the subtraction beside it', async () => {
  assert.is(count(await map('majority', PASSES, '{%d %x}', ...difference, '%x = less(a=%a, b=%b)'), 'MAJORITY'), 8);
});

test('a cell that can subtract needs no inverters', async () => {
  assert.is(count(await map('adder', PASSES, '%d', ...difference), 'not'), 0);
});

test('narrow sums and comparisons with constants stay logic', async () => {
  const lines = ['%x:3 = add(a=%a[2:0], b=%b[2:0])', '%z = less(a=%a, b=01011011)'];
  assert.is(count(await map('majority', PASSES, '{%x %z}', ...lines), 'MAJORITY'), 0);
});

test('the LUT that makes a sum also chooses after it', async () => {
  const lines = ['%x:8 = add(a=%a, b=%b)', '%z:8 = mux(select=%s, whenTrue=%x, whenFalse=%a)'];
  assert.is(count(await map('majority', MAPPED, '%z', ...lines), 'TABLE'), 8);
});

test('a counter and its load take one LUT a bit, whichever way it counts', async () => {
  const passes = MAPPED.toSpliced(3, 0, 'steer-counters');
  for (const step of ['000000000001', '111111111111', '000001011010'])
    for (const branches of ['whenTrue=%x, whenFalse=%b', 'whenTrue=%b, whenFalse=%x']) {
      const text = netlist([12, 12], '%z', `%x:12 = add(a=%a, b=${step})`, `%z:12 = mux(select=%s, ${branches})`);
      const result = await checkPasses(text, passes, { target: library('majority') }, { model, cycles: 60 });
      assert.ok(count(result, 'TABLE') <= 14, step);
    }
});

test("a counter's carry out is still right during a load", async () => {
  const lines = ['%x:9 = add(a={0 %a}, b=000000001)', '%z:8 = mux(select=%s, whenTrue=%b, whenFalse=%x[7:0])'];
  const result = await map('majority', MAPPED.toSpliced(3, 0, 'steer-counters'), '{%x[8] %z}', ...lines);
  assert.equal(simulate(result, { s: [1, 1], a: [255, 254], b: [7, 7] }, { model }).y, [263, 7]);
  assert.ok(count(result, 'TABLE') <= 12);
});

test('a sum that is read twice keeps its own LUT', async () => {
  const lines = ['%x:8 = add(a=%a, b=%b)', '%z:8 = and(a=%x, b=%s*8)'];
  assert.is(count(await map('majority', MAPPED, '{%x %z}', ...lines), 'TABLE'), 16);
});

test('counting ones takes a compressor tree, not an adder for each', async () => {
  const steps = [...Array(16).keys()].flatMap(i => [
    `%up${i}:5 = add(a=${i ? `%n${i}` : '00000'}, b=00001)`,
    `%n${i + 1}:5 = mux(select=%${'ab'[i >> 3]}[${i % 8}], whenTrue=%up${i}, whenFalse=${i ? `%n${i}` : '00000'})`,
  ]);
  assert.ok(count(await map('majority', MAPPED, '%n16', ...steps), 'TABLE') <= 32);
});

test('a partial sum that can overflow is not merged into a wider one', async () => {
  const lines = ['%x:8 = add(a=%a, b=%b)', '%z:10 = add(a={00 %x}, b={00 %a})', '%w:10 = add(a=%z, b={00 %b})'];
  const result = await checkPasses(netlist([8, 8], '%w', ...lines), PASSES, { target: 'lut6' });
  assert.is(count(result, 'add'), 2);
});

test('without a carry chain a wide adder is still shallow', async () => {
  const text = netlist([37, 37], '%x', '%x:37 = add(a=%a, b=%b, carry=%s)');
  assert.ok((await checkPasses(text, MAPPED, { target: 'lut6' })).summary().depth <= 7);
});

/** Every pair of values of these widths, with the numbers that they spell. */
function everyPair([left, right]: readonly number[], signed: boolean) {
  const read = (bits: number, width: number): number => (signed ? Number(BigInt.asIntN(width, BigInt(bits))) : bits);
  const pairs = Array.from({ length: 2 ** (left + right) }, (_, i) => [i % 2 ** left, i >> left]);
  const inputs = { a: pairs.map(([a]) => a), b: pairs.map(([, b]) => b) };
  return { inputs, numbers: pairs.map(([a, b]) => [read(a, left), read(b, right)]) };
}

for (const style of [...STYLES, 'lut6']) {
  const options = { target: style === 'lut6' ? style : library(style) };
  const results = async (widths: number[], signed: boolean, line: string) => {
    const result = await runPasses(netlist(widths, '%x', line), PASSES, options);
    assert.is(count(result, /^(multiply|divide)$/), 0);
    const { inputs, numbers } = everyPair(widths, signed);
    return { y: simulate(result, inputs, { model }).y, numbers };
  };

  test(`products are right on ${style}`, async () => {
    for (const signed of [false, true])
      for (const width of [7, 12]) {
        const { y, numbers } = await results([5, 5], signed, `%x:${width} = multiply(a=%a, b=%b) signed=${signed}`);
        assert.equal(
          y,
          numbers.map(([a, b]) => (a * b) & (2 ** width - 1)),
        );
      }
  });

  test(`products with constants are right on ${style}`, async () => {
    for (const factor of [3, 15, 91, 683, -1, -7, -342]) {
      const bits = (factor & 2047).toString(2).padStart(11, '0');
      const { y, numbers } = await results([6, 1], true, `%x:17 = multiply(a=${bits}, b=%a) signed=true`);
      assert.equal(
        y,
        numbers.map(([a]) => (a * factor) & (2 ** 17 - 1)),
      );
    }
  });

  test(`quotients and remainders are right on ${style}`, async () => {
    for (const [left, right] of [
      [6, 4],
      [3, 5],
    ]) {
      const { y, numbers } = await results([left, right], false, `%x:${left + right} = divide(a=%a, b=%b)`);
      assert.equal(
        y,
        numbers.map(([a, b], i) => (b ? Math.floor(a / b) + ((a % b) << left) : y[i])),
      );
    }
  });
}

test.run();
