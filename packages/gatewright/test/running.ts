import { type Files, inFolder } from '@gatewright/testing';
import { fileURLToPath } from 'node:url';
import { main } from '../src/command/main.ts';

export interface Outcome {
  readonly status: number;
  readonly out: string;
  readonly err: string;
}

/** The command as `npm ci` bundled it, for what only a process of its own can show. */
export const COMMAND = fileURLToPath(new URL('../bin/gatewright.cjs', import.meta.url));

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

/** Drives its output with the number in the file that its generic names, or with 0 if that does not open. */
export const reader = `use std.textio.all;
entity reader is
  generic (name : string := "rom.txt");
  port (y : out natural range 0 to 255);
end;
architecture rtl of reader is
  impure function number return natural is
    file f : text;
    variable status : file_open_status;
    variable l : line;
    variable n : natural := 0;
  begin
    file_open(status, f, name, read_mode);
    if status = open_ok then readline(f, l); read(l, n); end if;
    return n;
  end;
  constant value : natural := number;
begin
  y <= value;
end;
`;

/** Recurses more deeply than the main thread's stack allows. */
export const deep = `entity deep is port (y : out integer); end;
architecture rtl of deep is
  function sum(n : natural) return natural is begin if n = 0 then return 0; end if; return n + sum(n - 1); end;
begin y <= sum(1900); end;`;
