import { randomWords } from '@gatewright/logic';
import { hasTools, inFolder } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Trial, isFault, trials } from '../src/trial.ts';

const COUNTER = `library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all;
entity counter is
  port (clk, reset, go : in std_logic; step : in unsigned(2 downto 0); full : out std_logic);
end;
architecture rtl of counter is
  signal count : unsigned(4 downto 0);
begin
  count <= "00000" when reset = '1' else count + step when rising_edge(clk) and go = '1';
  full <= '1' when count > 26 else '0';
end;`;

test('the verifier refutes the mutants that ABC does, and no others', async () => {
  if (!hasTools('yosys', 'berkeley-abc')) return;
  const done: Trial[] = [];
  await inFolder({ 'counter.vhd': COUNTER }, async folder => {
    for await (const trial of trials(folder, { count: 10, random: randomWords(1), seconds: 10 })) done.push(trial);
  });
  assert.equal(
    done.filter(isFault).map(({ change }) => change),
    [],
  );
  assert.ok(done.filter(({ oracle }) => oracle === 'different').length >= 5);
  assert.not(done.some(({ oracle }) => oracle === 'undecided'));
});

test.run();
