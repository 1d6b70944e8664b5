import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { design, proveAgainst } from './proofs.ts';

const codeFor = async (source: string, netlist: string): Promise<string | undefined> =>
  (await proveAgainst(source, netlist, { effort: 'fast' })).code;

const selecting = (otherwise: string): string =>
  design(
    '%s = input',
    '%a = input',
    `%y = mux(select=%s, whenTrue=%a, whenFalse=${otherwise})`,
    'output(value=%y) name=y',
  );

test('X may become anything, and nothing may become X', async () => {
  assert.is(await codeFor(selecting('x'), selecting('1')), 'proved');
  assert.is(await codeFor(selecting('x'), selecting('%a')), 'proved');
  assert.is(await codeFor(selecting('0'), selecting('x')), 'behaviour-differs');
});

test('an index past the end gives X', async () => {
  const picking = (words: string): string =>
    design('%i:2 = input', '%w:3 = input', `%y = pick(index=%i, words=${words})`, 'output(value=%y) name=y');
  assert.is(await codeFor(picking('%w'), picking('{1 %w}')), 'proved');
  assert.is(await codeFor(picking('{%w[2] %w}'), picking('%w')), 'behaviour-differs');
});

const toggling = (init: string, data = '%flipped'): string =>
  design(
    '%clk = input',
    '%flipped = not(a=%q)',
    `%q = flip-flop(clock=%clk, data=${data}) init=${init}`,
    'output(value=%q) name=q',
  );

test('a register with no initial value may power up at either level', async () => {
  for (const init of '01x') assert.is(await codeFor(toggling('x'), toggling(init)), 'proved', init);
  assert.is(await codeFor(toggling('0'), toggling('1')), 'behaviour-differs');
  assert.is(await codeFor(toggling('0'), toggling('x')), 'behaviour-differs');
});

test('but it keeps to the level that it chose', async () => {
  const { code, message } = await proveAgainst(toggling('x'), toggling('0', '%q'));
  assert.is(code, 'behaviour-differs');
  assert.match(message, 'no power-up state');
});

const counting = (width: number, alarm: string): string =>
  design(
    '%clk = input',
    `%next:${width} = add(a=%count, b=${width}'1)`,
    `%count:${width} = flip-flop(clock=%clk, data=%next) init=${'0'.repeat(width)}`,
    `%full = equal(a=%count, b=1*${width})`,
    `output(value=${alarm}) name=alarm`,
  );

test('a difference too deep to reach is neither proved nor reported', async () => {
  const { code, message } = await proveAgainst(counting(24, '%full'), counting(24, '0'), { effort: 'fast' });
  assert.is(code, 'not-proved');
  assert.match(message, /only simulated for \d+ cycles/);
});

test('the waveform runs from power-up to the difference', async () => {
  const { message, vcd } = await proveAgainst(counting(3, '%full'), counting(3, '0'));
  assert.match(message, "`alarm` is '0' instead of '1', 65 ns after power-up");
  assert.match(vcd, /module inputs \$end\n\$var wire 1 s0 clk [^]*module expected \$end\n\$var wire 1 s1 alarm /);
  assert.is(vcd.match(/^1s0$/gm)?.length, 7);
  assert.match(vcd, /#65\n1s0\n1s1\n#70\n$/);
});

test('one input in four billion is found', async () => {
  const guarding = (value: string): string =>
    design(
      '%clk = input',
      '%key:32 = input',
      "%hit = equal(a=%key, b=32'0xC0FFEE15)",
      `%open = flip-flop(clock=%clk, data=${value}) init=0`,
      'output(value=%open) name=open',
    );
  const { code, vcd } = await proveAgainst(guarding('%hit'), guarding('0'));
  assert.is(code, 'behaviour-differs');
  assert.match(vcd, `b${(0xc0ffee15).toString(2)} `);
});

test('a difference that needs two inputs to stand still for thousands of cycles is found', async () => {
  const waiting = (alarm: string): string =>
    design(
      '%clk = input',
      '%line = input',
      '%armed = input',
      '%quiet = and(a=%line, b=%armed)',
      '%more:12 = add(a=%count, b=000000000001)',
      '%next:12 = mux(select=%quiet, whenTrue=%more, whenFalse=0*12)',
      '%count:12 = flip-flop(clock=%clk, data=%next) init=000000000000',
      `output(value=${alarm}) name=alarm`,
    );
  assert.is(await codeFor(waiting('%count[11]'), waiting('0')), 'behaviour-differs');
});

test('a product that is too hard for the solver is not called proved', async () => {
  const product = (a: string, b: string): string =>
    design('%a:24 = input', '%b:24 = input', `%y:24 = multiply(a=%${a}, b=%${b})`, 'output(value=%y[23]) name=y');
  assert.is(await codeFor(product('a', 'b'), product('a', 'b')), 'proved');
  assert.match(
    (await proveAgainst(product('a', 'b'), product('b', 'a'), { effort: 'fast' })).message,
    'ran out of effort',
  );
});

test('ports must match', async () => {
  const { message } = await proveAgainst(toggling('0'), toggling('0').replace('name=q', 'name=r'));
  assert.match(message, 'the port `q` is missing');
});

test.run();
