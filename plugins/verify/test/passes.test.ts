import { ONE, type Run, ZERO } from '@gatewright/kernel';
import { count, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { accumulator, padAndLatch, ram, stateMachine, twoClockRam } from './circuits.ts';
import { type Outcome, design, meddler, provePasses } from './proofs.ts';

const meddling = (source: string, change: (run: Run) => void): Promise<Outcome> =>
  provePasses(source, { plugins: [meddler(change)], flow: { passes: ['opt-netlist', 'meddle', 'opt-logic'] } });

for (const target of ['generic', 'ice40', 'ecp5', 'xc7'])
  for (const [name, source] of Object.entries({ accumulator, padAndLatch, ram, twoClockRam }))
    test(`every pass is proved for ${name} on ${target}`, async () => {
      const { code, message } = await provePasses(source, { target });
      assert.is(code, 'proved', message);
    });

test('a state machine is proved across a change of encoding', async () => {
  assert.is(count(await synthesize(stateMachine, { target: 'ice40' }), /^SB_DFF/), 11);
  assert.is((await provePasses(stateMachine, { target: 'ice40' })).code, 'proved');
});

test("a third party's pass that changes logic is named", async () => {
  const { code, message } = await meddling(accumulator, run => {
    for (const cell of run.design.top.cellsOf('add')) cell.inputs.carry = [ONE];
  });
  assert.is(code, 'behaviour-differs');
  assert.match(message, /^the pass `meddle` changes .*`(total|flag)` is .* instead of .* step = "[01]{6}"/);
});

const REGISTER_FAULTS = {
  'power-up value': { init: '010000' },
  'reset value': { resetValue: '000100' },
  'clock edge': { edge: 'falling' },
} as const;

for (const [fault, params] of Object.entries(REGISTER_FAULTS))
  test(`a wrong ${fault}, set in place, is a difference`, async () => {
    const { code } = await meddling(accumulator, run => {
      for (const cell of run.design.top.cellsOf('flip-flop'))
        if (cell.output.length === 6) Object.assign(cell.params, params);
    });
    assert.is(code, 'behaviour-differs');
  });

test('a memory that is untouched but wired differently is a difference', async () => {
  const { code } = await meddling(ram, run => {
    for (const { inputs } of run.design.top.cellsOf('memory')) inputs.writeAddress = inputs.writeAddress.toReversed();
  });
  assert.is(code, 'behaviour-differs');
});

test('a pin that stops floating is a difference', async () => {
  const { message } = await meddling(padAndLatch, ({ design: { top } }) => {
    for (const { output, inputs } of top.cellsOf('three-state')) top.replace(output, inputs.data);
  });
  assert.match(message, /`pad` is '[01]' instead of 'Z'/);
});

test("a black box's inputs are compared", async () => {
  const boxed = design(
    '%a = input',
    '%y = primitive(i=%a) type=BOX name=u pins=[in i, out o]',
    'output(value=%y) name=y',
  );
  const { message } = await meddling(boxed, run => {
    for (const { inputs } of run.design.top.cellsOf('primitive')) inputs.i = [ZERO];
  });
  assert.match(message, "`u.i` is '0' instead of '1', when a = '1'");
});

test.run();
