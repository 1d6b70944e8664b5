import { checkPasses, count, runPasses, simulate } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cellsOf, netlist } from './netlists.ts';

/** What is shown, the cells that are left, the output, and the netlist. */
const cases: [string, string, string, ...string[]][] = [
  ['gates with constants vanish', '', '%z', '%x:4 = and(a=%a, b=1100)', '%z:4 = or(a=%x, b=1010)'],
  ['a value and its complement cancel', '', '%z', '%n:4 = not(a=%a)', '%z:4 = xor(a=%a, b=%n)'],
  ['equal gates are shared, in either order', 'and:4', '{%x %z}', '%x:4 = and(a=%a, b=%b)', '%z:4 = and(a=%b, b=%a)'],
  ['copies of a sign go through a gate once', 'xor:2', '%x', '%x:4 = xor(a={%a[1]*3 %a[0]}, b={%b[1]*3 %b[0]})'],
  ['a table with a constant input shrinks', '', '%x', '%x = lut(inputs={1 %s}) table=1000'],
  ['an undefined branch takes the other', '', '%x', '%x:4 = mux(select=%s, whenTrue=xxxx, whenFalse=%a)'],
  [
    'an inverted select swaps the branches',
    'mux:4',
    '%x',
    '%n = not(a=%s)',
    '%x:4 = mux(select=%n, whenTrue=%b, whenFalse=%a)',
  ],
  [
    'a select is known inside its own branches',
    'mux:4',
    '%z',
    '%x:4 = mux(select=%s, whenTrue=%a, whenFalse=%b)',
    '%z:4 = mux(select=%s, whenTrue=%x, whenFalse=%c)',
  ],
  [
    'cases with one value are joined',
    'equal:1 equal:1 mux:4 or:1',
    '%x',
    '%e = equal(a=%op, b=00)',
    '%f = equal(a=%op, b=11)',
    '%x:4 = choose(selects={%e %f}, cases={%a %a}, otherwise=%b)',
  ],
  ['a repeated index bit halves the words', 'mux:4', '%x', '%x:4 = pick(index={%s %s}, words={%a %b %c %d})'],
  ['an index bit that changes nothing goes', 'mux:4', '%x', '%x:4 = pick(index=%op, words={%a %b %a %b})'],
  ['a sum of unsigned values needs one more bit', 'add:5', '%x', '%x:12 = add(a={0*8 %a}, b={0*8 %b})'],
  ['so does a sum of signed ones', 'add:5', '%x', '%x:12 = add(a={%a[3]*8 %a}, b={%b[3]*8 %b})'],
  ['fields that do not overlap need no adder', '', '%x', '%x:8 = add(a={%a 0000}, b={0000 %b})'],
  ['a value plus itself is a shift', '', '%x', '%x:4 = add(a=%a, b=%a)'],
  ['an adder loses the bits that nothing reads', 'add:2', '%x[1:0]', '%x:4 = add(a=%a, b=%b)'],
  [
    'a narrow sum is part of a wide one',
    'add:4',
    '{%x %z}',
    '%z:3 = add(a=%b[2:0], b=%a[2:0])',
    '%x:4 = add(a=%a, b=%b)',
  ],
  [
    'a sum that may be one more takes that as its carry',
    'add:4',
    '%z',
    '%x:4 = add(a=%a, b=%b)',
    '%w:4 = add(a=%x, b=0001)',
    '%z:4 = mux(select=%s, whenTrue=%w, whenFalse=%x)',
  ],
  [
    'so does a difference that may be one less',
    'add:4 not:1',
    '%z',
    '%x:4 = add(a=%a, b=%b, carry=1)',
    '%w:4 = add(a=%x, b=1111)',
    '%z:4 = mux(select=%s, whenTrue=%w, whenFalse=%x)',
  ],
  ['two constants are added once', 'add:4', '%z', '%x:4 = add(a=%a, b=0001)', '%z:4 = add(a=%x, b=0010)'],
  ['a test of a sum moves the constant', 'equal:1', '%e', '%x:4 = add(a=%a, b=0011)', '%e = equal(a=%x, b=0001)'],
  [
    'a difference is zero when its operands are equal',
    'equal:1',
    '%e',
    '%n:4 = not(a=%b)',
    '%x:4 = add(a=%a, b=%n, carry=1)',
    '%e = equal(a=%x, b=0000)',
  ],
  ['a bit cannot equal both 0 and 1', '', '%e', '%e = equal(a={%a[0] %a}, b=10000)'],
  ['a comparison outside the range is constant', '', '%e', '%e = less(a={00 %a}, b=010000)'],
  ['a signed value is below zero by its sign', '', '%e', '%e = less(a={%a[3]*4 %a}, b=0*8) signed=true'],
  ['a product is as wide as its operands', 'multiply:8', '%x', '%x:16 = multiply(a={%a[3]*12 %a}, b={%b[3]*12 %b})'],
  ['a product with a power of two is wiring', '', '%x', '%x:8 = multiply(a=%a, b=0100)'],
  ['a quotient drops leading zeros', 'divide:6', '%x', '%x:12 = divide(a={0000 %a}, b=0011)'],
  [
    'a shift covers only the bits it can reach',
    'shift:7',
    '%x',
    '%x:16 = shift(value={0*12 %a}, amount={00 %op}) direction=left',
  ],
  [
    'a register that only takes its power-up value is constant',
    '',
    '%q',
    '%q:4 = flip-flop(clock=%clk, data=0101, enable=%s) init=0101',
  ],
  [
    'a register that takes another value stays',
    'flip-flop:1',
    '%q',
    '%q:4 = flip-flop(clock=%clk, data=0101, enable=%s) init=0100',
  ],
  ['a register that is cleared is not its data', 'flip-flop:1', '%q', '%q = flip-flop(clock=%clk, data=1, clear=%rst)'],
  [
    'twin registers merge, with the power-up value that one asks for',
    'flip-flop:4',
    '{%p %q}',
    '%p:4 = flip-flop(clock=%clk, data=%a, enable=%s)',
    '%q:4 = flip-flop(clock=%clk, data=%a, enable=%s) init=1010',
  ],
  [
    'registers that power up differently stay apart',
    'flip-flop:1 flip-flop:1',
    '{%p %q}',
    '%p = flip-flop(clock=%clk, data=%t, enable=%s) init=0',
    '%q = flip-flop(clock=%clk, data=%t, enable=%s) init=1',
  ],
  [
    'a counter loses the high bits that only feed themselves',
    'add:2 flip-flop:2',
    '%q[1:0]',
    '%n:4 = add(a=%q, b=%a)',
    '%q:4 = flip-flop(clock=%clk, data=%n) init=0110',
  ],
  ['a latch that is always open is a wire', '', '%q', '%q:4 = latch(enable=1, data=%a)'],
];

for (const [name, left, y, ...lines] of cases)
  test(name, async () => {
    assert.is(cellsOf(await checkPasses(netlist(4, y, ...lines), ['opt-netlist'], {}, { cycles: 60 })), left);
  });

test('kept registers and those with attributes are not merged', async () => {
  const register = 'flip-flop(clock=%clk, data=%s) init=0';
  const lines = [
    `%p = ${register}`,
    `%q = ${register}`,
    'keep(value=%q) name=q',
    `%r = ${register} with {async_reg: true}`,
  ];
  const result = await checkPasses(netlist(1, '{%p %q %r}', ...lines), ['opt-netlist', 'merge-registers']);
  assert.is(count(result, 'flip-flop'), 3);
});

test('a memory loses the columns that nothing reads', async () => {
  const memory =
    '%m:4 = memory(readAddress=%op, readClock=0, readEnable=1, readReset=0, writeAddress={%t %u}, writeClock=%clk, ' +
    'writeEnable=%s*4, writeData=%a) depth=4 wordWidth=4 init=0001001110001110 reads=[{}] writes=[{clock: rising}]';
  assert.is(cellsOf(await checkPasses(netlist(4, '{%m[3] %m[1]}', memory), ['opt-netlist'])), 'memory:2');
});

test('a word that feeds its own higher bits survives', async () => {
  const lines = ['%x:4 = and(a={%x[2:0] %s}, b=%a)', '%z:4 = mux(select=%t, whenTrue={%z[2:0] %x[3]}, whenFalse=%b)'];
  const passes = ['opt-netlist', 'prune-branches', 'flatten-selections'];
  const result = await runPasses(netlist(4, '%z', ...lines), passes);
  assert.equal(simulate(result, { s: [1, 1, 1], t: [1, 1, 0], a: [15, 7, 0], b: [0, 0, 9] }).y, [15, 0, 9]);
});

test.run();
