import { runPasses } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const register = (controls: string): string => `gwir 1
module m
  %clk = input
  %d = input
  %r = input
  %1 = flip-flop(clock=%clk, data=%d${controls}) name=state edge=falling init=1
  output(value={%1 %1 0}) name=q
end`;

test('a plain register is a .latch, and outputs that repeat a net or a constant are buffered', async () => {
  const blif = (await runPasses(register(''), [])).write('.blif');
  assert.match(blif, '.latch d q[1] fe clk 1\n');
  assert.match(blif, '.names q[1] q[2]\n1 1\n');
  assert.match(blif, '.names zero\n.names zero q[0]\n1 1\n');
});

test('an asynchronous control makes it a .subckt, and the loss of its initial value is reported', async () => {
  const result = await runPasses(register(', clear=%r'), []);
  assert.match(result.write('.blif'), '.subckt $_DFF_NP0_ C=clk D=d R=r Q=q[1]\n');
  assert.equal(
    result.diagnostics.map(({ code }) => code),
    ['blif-initial-value'],
  );
});

test.run();
