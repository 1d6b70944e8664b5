import { diagnose } from 'gatewright/testing';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import plugin from './index.js';

const register = `
  entity wide is
    port (clk : in bit; d : in bit_vector(7 downto 0); q : out bit_vector(7 downto 0));
  end;
  architecture rtl of wide is
  begin
    q <= d when rising_edge(clk);
  end;`;

async function messagesWith(limit) {
  const flow = { insert: [{ pass: '__NAME__', after: 'infer-flip-flop', options: { limit } }] };
  return (await diagnose(register, { plugins: [plugin], flow })).map(({ message }) => message);
}

test('a register over the limit is reported', async () => assert.deepEqual(await messagesWith(7), ['`q` has 8 bits']));

test('a register at the limit is not', async () => assert.deepEqual(await messagesWith(8), []));
