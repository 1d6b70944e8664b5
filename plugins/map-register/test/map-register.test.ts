import { checkPasses, count, diagnose, inFolder, runPasses } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const design = (cell: string): string =>
  `gwir 1\nmodule m\n%clk = input\n%e = input\n%r = input\n%s = input\n%d:4 = input\n%v:4 = input\n%q:4 = ${cell} name=q\noutput(value=%q) name=y\nend\n`;

const flipFlop = (controls: string, params = ''): string =>
  design(`flip-flop(clock=%clk, data=%d${controls}) ${params}`);

const BOTH = ['map-register', 'bind-registers'];

test('each control lands on a pin of the cell that has it', async () => {
  const result = await runPasses(flipFlop(', enable=%e, syncReset=%r', 'edge=falling resetValue=0111'), BOTH, {
    target: 'ice40',
  });
  assert.equal([count(result, 'SB_DFFNESR'), count(result, 'SB_DFFNESS'), count(result, 'or')], [1, 3, 1]);
});

test('a bit that powers up at 1 is stored inverted only where the cell cannot', async () => {
  const text = flipFlop(', clear={%r*4}', 'init=0001');
  const [ice40, xc7] = await Promise.all(['ice40', 'xc7'].map(target => runPasses(text, BOTH, { target })));
  assert.equal([count(ice40, 'SB_DFFR'), count(ice40, 'SB_DFFS'), count(ice40, 'not')], [3, 1, 2]);
  assert.equal([count(xc7, 'FDCE'), count(xc7, 'not')], [4, 0]);
});

test('an asynchronous load takes a latch for each bit and one flag for the word', async () => {
  const text = flipFlop(', enable=%e, load=%s, loadData=%v', 'init=0110');
  const result = await checkPasses(text, ['map-register'], { target: 'xc7' });
  assert.equal([count(result, 'flip-flop'), count(result, 'latch')], [5, 4]);
});

test('a latch on a device with none is one LUT a bit, with a warning', async () => {
  const result = await runPasses(design('latch(enable=%e, data=%d, clear={%r*4})'), BOTH, { target: 'ice40' });
  assert.is(count(result, 'SB_LUT4'), 4);
  assert.equal(
    result.diagnostics.map(each => each.code),
    ['emulated-latch'],
  );
});

test('a target without flip-flop cells keeps the kernel ones', async () => {
  assert.is(count(await runPasses(flipFlop(', clear={%r*4}, set={%s*4}'), BOTH, { target: 'lut6' }), 'flip-flop'), 4);
});

const BARE =
  'version: 1\nlut: { size: 4 }\nflipFlops: [{ cell: FF, pins: { clock: C, data: D, output: Q }, powerUp: 0 }]';

test('a bare flip-flop gets its enable, reset and edge from logic', () =>
  inFolder({ 'library.yaml': BARE }, async target => {
    const result = await checkPasses(
      flipFlop(', enable=%e, syncReset=%r', 'init=0011 resetValue=0101'),
      ['map-register'],
      { target },
    );
    for (const { inputs } of result.design.top.cellsOf('flip-flop'))
      assert.equal([inputs.enable, inputs.syncReset], [[1], [0]]);
  }));

test('a reset that nothing can imitate is refused', () =>
  inFolder({ 'library.yaml': BARE }, async target => {
    const [problem] = await diagnose(flipFlop(', clear={%r*4}'), { target });
    assert.match(problem.message, '`q` needs a flip-flop with an asynchronous set or reset');
  }));

test('binding names the pass that was left out', async () => {
  const [problem] = await diagnose(flipFlop('', 'init=1111'), {
    target: 'ice40',
    flow: { passes: ['bind-registers'] },
  });
  assert.match(problem.help ?? '', 'map-register');
});

test('a chain with a tap in the middle is not one shift register', async () => {
  const chain = (outputs: string): string =>
    `gwir 1\nmodule m\n%clk = input\n%d = input\n%q:12 = flip-flop(clock=%clk, data={%q[10:0] %d})\noutput(value=${outputs}) name=y\nend\n`;
  const cells = async (outputs: string): Promise<number> =>
    count(await runPasses(chain(outputs), ['map-shift-registers'], { target: 'xc7' }), 'SRL16E');
  assert.equal([await cells('%q[11]'), await cells('{%q[11] %q[5]}'), await cells('%q')], [1, 2, 0]);
});

test.run();
