import { type Files, inFolder } from '@gatewright/testing';
import { main } from '../src/command/main.ts';

export interface Outcome {
  readonly status: number;
  readonly out: string;
  readonly err: string;
}

/** Runs the command in this process. */
export async function gatewright(cwd: string, line: string, seconds = (): number => 0): Promise<Outcome> {
  let [out, err] = ['', ''];
  const status = await main(line.split(' '), {
    cwd,
    seconds,
    colour: () => false,
    out: text => (out += text),
    err: text => (err += text),
  });
  return { status, out, err };
}

export const runIn = (files: Files, line: string): Promise<Outcome> => inFolder(files, cwd => gatewright(cwd, line));

export const counter = `library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
entity counter is
  generic (width : positive := 4);
  port (clk, reset : in std_logic; q : out unsigned(width - 1 downto 0));
end;
architecture rtl of counter is
  signal count : unsigned(q'range);
begin
  process (clk) begin
    if rising_edge(clk) then
      if reset = '1' then count <= (others => '0'); else count <= count + 1; end if;
    end if;
  end process;
  q <= count;
end;
`;
