import { compareWithGhdl } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const SENDER = `entity sender is
  port (clk, rst, start : in bit; length : in integer range 0 to 3; busy : out bit; sent : out integer range 0 to 3);
end;
architecture rtl of sender is
begin
  sending : process
    variable left : integer range 0 to 3;
  begin
    running : loop
      busy <= '0';
      wait until clk'event and clk = '1';
      next running when rst = '1' or start = '0';
      busy <= '1';
      left := length;
      while left /= 0 loop
        wait until clk'event and clk = '1';
        exit running when rst = '1';
        left := left - 1;
        sent <= left;
      end loop;
      wait until clk'event and clk = '1';
    end loop;
  end process;
end;`;

test('three waits in loops become a register of two bits', async () => {
  const { inferred } = await compareWithGhdl(SENDER);
  const machines = inferred.filter(({ kind }) => kind === 'state-machine');
  assert.equal(
    machines.map(({ width, details }) => ({ width, ...details })),
    [{ width: 2, states: '3', clock: 'clk' }],
  );
});

test.run();
