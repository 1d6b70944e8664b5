import { compareWithGhdl, count } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const driving = (statements: string): string => `library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all;
entity pins is
  port (clk, rst, oe, sel : in std_logic; d : in std_logic_vector(3 downto 0); y : out std_logic_vector(3 downto 0));
end;
architecture rtl of pins is
  signal inner : std_logic_vector(3 downto 0);
  function gated(value : std_logic_vector; enable : std_logic) return std_logic_vector is
  begin
    if enable = '1' then return value; end if;
    return (value'range => 'Z');
  end;
begin
  ${statements}
end;`;

const CASES: Record<string, [statements: string, buffers: number, flipFlops: number]> = {
  'through a function and another signal': ["inner <= gated(d, oe); y <= inner when sel = '1' else not d;", 4, 0],
  'on some bits only': [`y <= d when oe = '1' else "Z1Z0";`, 2, 0],
  'at a run-time index': [
    "process (all) begin y <= (others => 'Z'); y(to_integer(unsigned(d(1 downto 0)))) <= oe; end process;",
    4,
    0,
  ],
  'under a clock, with one enable register for the word': ['y <= gated(d, oe) when rising_edge(clk);', 4, 5],
  'in an asynchronous branch': [`y <= "ZZZZ" when rst = '1' else d when rising_edge(clk);`, 4, 5],
  'kept in a variable': [
    `process (clk)
      variable v : std_logic_vector(3 downto 0);
    begin
      if rising_edge(clk) then y <= v; v := gated(d, oe); end if;
    end process;`,
    4,
    10,
  ],
  'between the waits of a process': [
    `process begin
      wait until rising_edge(clk); y <= d;
      wait until rising_edge(clk); y <= gated(not d, oe);
    end process;`,
    4,
    6,
  ],
  'in a branch that is never taken': [`y <= d when oe = '1' else not d when oe = '0' else "ZZZZ";`, 0, 0],
  'on a bus that a register samples': [
    'inner <= gated(d, oe); inner <= gated(not d, not oe); y <= inner when rising_edge(clk);',
    8,
    4,
  ],
  'from a bus through a multiplexer': [
    `inner <= gated(d, oe and sel); inner <= gated(not d, oe and not sel); y <= inner when d(0) = '1' else "0000";`,
    12,
    0,
  ],
};

for (const [title, [statements, buffers, flipFlops]] of Object.entries(CASES))
  test(`'Z' ${title}`, async () => {
    const netlist = await compareWithGhdl(driving(statements), {}, { cycles: 60 });
    assert.equal([count(netlist, 'three-state'), count(netlist, 'flip-flop')], [buffers, flipFlops]);
  });

test.run();
