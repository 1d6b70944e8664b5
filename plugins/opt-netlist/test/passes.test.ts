import { checkPasses, count, printDesign } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cellsOf, model, netlist } from './netlists.ts';
import { randomDesign } from './random-netlist.ts';

const optimise = (text: string, pass: string, target = 'ice40') =>
  checkPasses(text, ['opt-netlist', pass], { target }, { cycles: 80, model });

const decoded = ['00', '01', '10'].map((code, i) => `%op${i} = equal(a=%op, b=${code})`);

test('a branch that contradicts the way to it goes', async () => {
  const text = netlist(
    4,
    '%z',
    ...decoded,
    '%x:4 = mux(select=%op1, whenTrue=%a, whenFalse=%b)',
    '%z:4 = mux(select=%op0, whenTrue=%x, whenFalse=%c)',
  );
  assert.is(cellsOf(await optimise(text, 'prune-branches')), 'equal:1 mux:4');
});

test('a branch stays while another reader can see it', async () => {
  const text = netlist(
    4,
    '{%z %x}',
    ...decoded,
    '%x:4 = mux(select=%op1, whenTrue=%a, whenFalse=%b)',
    '%z:4 = mux(select=%op0, whenTrue=%x, whenFalse=%c)',
  );
  assert.is(count(await optimise(text, 'prune-branches'), 'mux'), 8);
});

const loadable = (width: number, controls = ''): string =>
  netlist(
    width,
    '%q',
    `%x:${width} = mux(select=%s, whenTrue=%a, whenFalse=%q)`,
    `%z:${width} = mux(select=%t, whenTrue={1 0*${width - 1}}, whenFalse=%x)`,
    `%q:${width} = flip-flop(clock=%clk, data=%z${controls})`,
  );

test('holding and resetting move onto pins', async () => {
  assert.is(cellsOf(await optimise(loadable(8), 'find-controls')), 'flip-flop:8');
});

test('a register with an asynchronous reset gets an enable but no second reset', async () => {
  const { design } = await optimise(loadable(8, ', clear=%rst*8'), 'find-controls');
  const [{ inputs }] = design.top.cellsOf('flip-flop');
  assert.equal([inputs.syncReset[0] > 1, inputs.enable[0] > 1], [false, true]);
});

test('a reset that is found obeys the enable that was there', async () => {
  assert.is(count(await optimise(loadable(8, ', enable=%u'), 'find-controls'), 'mux'), 0);
});

test('a reset that is on its pin already stays there', async () => {
  const { design } = await optimise(loadable(8, ', syncReset=%rst'), 'find-controls');
  const reset = design.top.driverOf(design.top.cellsOf('flip-flop')[0].inputs.syncReset[0]);
  assert.equal(reset?.params, { name: 'rst' });
});

test('a delayed copy of a register stays one when some bits of that get a reset', async () => {
  const text = netlist(
    4,
    '{%p %q}',
    '%x:4 = mux(select=%s, whenTrue={111 %t}, whenFalse=%p)',
    '%p:4 = flip-flop(clock=%clk, data=%x) init=0000',
    '%q:4 = flip-flop(clock=%clk, data=%p) init=0000',
  );
  assert.is(count(await optimise(text, 'find-controls'), 'flip-flop'), 4);
});

test('registers that only pass zeros to each other are constant', async () => {
  const text = netlist(
    4,
    '{%p %a}',
    '%x:4 = and(a=%q, b=%a)',
    '%z:4 = mux(select=%s, whenTrue=%p, whenFalse=%x)',
    '%p:4 = flip-flop(clock=%clk, data=%x) init=0000',
    '%q:4 = flip-flop(clock=%clk, data=%z) init=0000',
  );
  assert.is(cellsOf(await optimise(text, 'merge-registers')), '');
});

const counters = (second: string): string =>
  netlist(
    4,
    '{%p %q}',
    '%x:24 = add(a=%p, b={0*23 1})',
    '%z:24 = add(a=%q, b={0*23 1})',
    '%p:24 = flip-flop(clock=%clk, data=%x, enable=%s) init=000000000000000000000000',
    `%q:24 = flip-flop(data=%z, enable=%s, ${second}) init=000000000000000000000000`,
  );

test('two counters in step become one, which keeps its high bits', async () => {
  assert.is(count(await optimise(counters('clock=%clk'), 'merge-registers'), 'flip-flop'), 24);
});

test('counters on different clocks or resets stay apart', async () => {
  for (const second of ['clock=%t', 'clock=%clk, clear=%rst*24'])
    assert.is(count(await optimise(counters(second), 'merge-registers'), 'flip-flop'), 48);
});

const products = (y: string): string =>
  netlist(
    8,
    y,
    '%x:8 = multiply(a=%a, b=%b)',
    '%z:8 = multiply(a=%c, b=%d)',
    '%r:8 = mux(select=%s, whenTrue=%x, whenFalse=%z)',
  );

test('multipliers in opposite branches share one', async () => {
  assert.is(cellsOf(await optimise(products('%r'), 'share-operators')), 'multiply:8 mux:8 mux:8');
});

test('multipliers that are needed together do not', async () => {
  assert.is(count(await optimise(products('{%r %x}'), 'share-operators'), 'multiply'), 2);
});

test('steps of different sizes share an adder', async () => {
  const sums = ['001', '010', '101'].map((step, i) => `%x${i}:12 = add(a=%a, b={0*9 ${step}})`);
  const choice = '%z:12 = choose(selects={%op0 %op1 %op2}, cases={%x0 %x1 %x2}, otherwise=%b)';
  assert.is(count(await optimise(netlist(12, '%z', ...decoded, ...sums, choice), 'share-operators'), 'add'), 1);
});

test('shifts in both directions share a shifter', async () => {
  const text = netlist(
    16,
    '%r',
    '%x:16 = shift(value=%a, amount=%b[3:0], fill=0) direction=left',
    '%z:16 = shift(value=%a, amount=%b[3:0], fill=%a[15]) direction=right',
    '%r:16 = mux(select=%s, whenTrue=%x, whenFalse=%z)',
  );
  assert.is(count(await optimise(text, 'share-operators'), 'shift'), 1);
});

test('an operator that steers the choice is not shared', async () => {
  const text = products('%r').replace('select=%s', 'select=%x[7]');
  assert.is(count(await optimise(text, 'share-operators'), 'multiply'), 2);
});

test('nothing is shared in front of a clock', async () => {
  const text = products('%q').replace(
    'output(',
    '%e = equal(a=%r, b=0*8)\n%q = flip-flop(clock=%e, data=%t) init=0\noutput(',
  );
  const { design } = await optimise(text.replace('%q)', '{%q %a})'), 'share-operators');
  assert.is(count(design, 'multiply'), 2);
});

for (const target of ['ice40', 'lut6'])
  test(`a value that a tree reads several times is read once on ${target}`, async () => {
    const text = netlist(
      16,
      '%z',
      '%w:16 = mux(select=%t, whenTrue=%a, whenFalse=%b)',
      '%v:16 = mux(select=%op[0], whenTrue=%b, whenFalse=%a)',
      '%x:16 = mux(select=%u, whenTrue=%v, whenFalse=%b)',
      '%z:16 = mux(select=%s, whenTrue=%w, whenFalse=%x)',
    );
    assert.is(count(await optimise(text, 'flatten-selections', target), 'mux'), 16);
  });

test('four words take two 4-input LUTs a bit', async () => {
  const text = netlist(16, '%z', '%z:16 = pick(index=%op, words={%a %b %c %d})');
  assert.is(count(await checkPasses(text, ['flatten-selections'], { target: 'ice40' }, { model }), 'SB_LUT4'), 32);
});

test('a rotation that is written bit by bit becomes a shifter', async () => {
  const bits = [...Array(16).keys()];
  const lines = bits.flatMap(i => [
    `%i${i}:4 = add(a=%b[3:0], b=${i.toString(2).padStart(4, '0')})`,
    `%x${i} = pick(index=%i${i}, words=%a)`,
  ]);
  const { design } = await optimise(netlist(16, `{${bits.map(i => `%x${i}`).join(' ')}}`, ...lines), 'factor-indexing');
  assert.is(design.top.cellsOf('pick').flatMap(cell => cell.inputs.words).length, 2 * 4 * 16);
});

test('every pass keeps the behaviour of random netlists', async () => {
  const passes =
    'opt-netlist prune-branches find-controls merge-registers factor-indexing share-operators flatten-selections steer-counters'.split(
      ' ',
    );
  for (let seed = 1; seed <= 30; seed++) {
    const text = printDesign(randomDesign(seed));
    await checkPasses(text, passes, { target: seed % 2 ? 'ice40' : 'lut6' }, { cycles: 15, seed, model });
  }
});

test.run();
