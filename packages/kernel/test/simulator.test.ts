import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Simulator, type SimulatorOptions, parseDesign } from '../src/index.ts';

const simulator = (body: string, before = '', options: SimulatorOptions = {}): Simulator =>
  new Simulator(parseDesign(`gwir 1\n${before}\nmodule m\n${body}\nend`), options);

const signed = (value: number): number => (value << 29) >> 29;

const operators: [cell: string, width: number, expected: (a: number, b: number) => number | undefined][] = [
  ['add(a=%a, b=%b, carry=1)', 3, (a, b) => (a + b + 1) & 7],
  ['multiply(a=%a, b=%b) signed=true', 6, (a, b) => (signed(a) * signed(b)) & 63],
  ['divide(a=%a, b=%b)', 6, (a, b) => (b ? Math.floor(a / b) + 8 * (a % b) : undefined)],
  ['less(a=%a, b=%b) signed=true', 1, (a, b) => Number(signed(a) < signed(b))],
  ['shift(value=%a, amount=%b) direction=left', 3, (a, b) => (a << b) & 7],
  ['pick(index=%b, words=%a)', 1, (a, b) => (b < 3 ? (a >> b) & 1 : undefined)],
  ['mux(select=%b[0], whenTrue=xxx, whenFalse=%a)', 3, (a, b) => (b & 1 ? undefined : a)],
];
for (const [cell, width, expected] of operators)
  test(`${cell} agrees with arithmetic, and is undefined where the IR says`, () => {
    const circuit = simulator(`%a:3 = input\n%b:3 = input\n%y:${width} = ${cell}\noutput(value=%y) name=y`);
    for (let a = 0; a < 8; a++) for (let b = 0; b < 8; b++) assert.is(circuit.set({ a, b }).value('y'), expected(a, b));
  });

test("a flip-flop's controls act in their order of priority", () => {
  const circuit = simulator(`
    %clk = input\n%en = input\n%reset = input\n%clear = input\n%set = input\n%d:2 = input
    %q:2 = flip-flop(clock=%clk, data=%d, enable=%en, syncReset=%reset, clear=%clear*2, set=%set*2) resetValue=10
    output(value=%q) name=q`);
  assert.is(circuit.set({ d: 1 }).tick('clk').bits('q'), 'xx');
  assert.is(circuit.set({ en: 1 }).tick('clk').bits('q'), '01');
  assert.is(circuit.set({ en: 0, reset: 1 }).bits('q'), '01');
  assert.is(circuit.tick('clk').bits('q'), '10');
  assert.is(circuit.set({ set: 1 }).tick('clk').bits('q'), '11');
  assert.is(circuit.set({ clear: 1 }).bits('q'), '00');
  assert.is(circuit.set({ set: 0 }).set({ clear: 0 }).bits('q'), '00');
});

test('registers sample together, and one may clock another', () => {
  const circuit = simulator(`
    %clk = input
    %a:2 = flip-flop(clock=%clk, data={%a[0] %a[1]}) init=01
    %inverse = not(a=%slow)
    %slow = flip-flop(clock=%a[1], data=%inverse) init=0
    output(value={%slow %a}) name=y`);
  assert.equal(
    [1, 2, 3, 4].map(() => circuit.tick('clk').bits('y')),
    ['110', '101', '010', '001'],
  );
});

test('a latch follows and then holds, and so does a loop of gates', () => {
  const circuit = simulator(`
    %en = input\n%d = input
    %q = latch(enable=%en, data=%d)
    %loop = mux(select=%en, whenTrue=%d, whenFalse=%loop)
    output(value={%q %loop}) name=y`);
  const steps = [{}, { en: 1 }, { d: 1 }, { en: 0 }, { d: 0 }];
  assert.equal(
    steps.map(step => circuit.set({ ...step } as Record<string, number>).bits('y')),
    ['xx', '00', '11', '11', '11'],
  );
});

test('a loop that oscillates ends as x', () => {
  const circuit = simulator('%en = input\n%a = and(a=%en, b=%b)\n%b = not(a=%a)\noutput(value=%b) name=y');
  assert.equal([circuit.bits('y'), circuit.set({ en: 1 }).bits('y')], ['1', 'x']);
});

test('a memory reads the old word, the new word or at once', () => {
  const circuit = simulator(`
    %clk = input\n%address:2 = input\n%lanes:2 = input\n%d:2 = input
    %m:6 = memory(readAddress=%address*3, readClock=%clk*3, readEnable=111, readReset=000, writeAddress=%address,
      writeClock=%clk, writeEnable=%lanes, writeData=%d) depth=3 wordWidth=2 init=100100 writes=[{clock: rising}] reads=[
      {clock: rising, duringWrite: [old]}, {clock: rising, duringWrite: [new]}, {}]
    output(value=%m) name=y`);
  assert.is(circuit.set({ address: 1, lanes: 2, d: 2 }).bits('y'), '01xxxx');
  assert.is(circuit.tick('clk').bits('y'), '111101');
  assert.is(circuit.set({ address: 3 }).bits('y'), 'xx1101');
});

test('a pad floats, is driven from either side, or is in conflict', () => {
  const driver = 'module driver\n%en = input\n%t = three-state(data=1, enable=%en)\noutput(value=%t) name=y\nend';
  const circuit = simulator(
    `%en = input\n%pad = input\n%u = instance(en=%en) module=driver pins=[in en, out y]
     output(value=%u) name=pad`,
    driver,
  );
  assert.is(circuit.bits('pad'), 'z');
  assert.is(circuit.set({ pad: 0 }).bits('pad'), '0');
  assert.is(circuit.set({ en: 1 }).bits('pad'), 'x');
  assert.is(circuit.set({ pad: 'z' }).bits('pad'), '1');
});

test('undefined values can be given a level', () => {
  const body = '%clk = input\n%q = flip-flop(clock=%clk, data=x)\noutput(value=%q) name=y';
  assert.equal(
    ([0, 1] as const).map(undefinedAs => simulator(body, '', { undefinedAs }).bits('y')),
    ['0', '1'],
  );
});

test('a chain deeper than the stack is simulated', () => {
  const chain = Array.from({ length: 20_001 }, (_, i) => `%n${i + 1} = not(a=%n${i})`).reverse();
  assert.is(simulator(`output(value=%n20001) name=y\n${chain.join('\n')}\n%n0 = input`).value('y'), 1);
});

test.run();
