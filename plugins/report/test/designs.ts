import { inFolder, synthesize } from '@gatewright/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../src/index.ts';

type Options = Parameters<typeof synthesize>[1];

export const IEEE = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';

export const reportOf = (text: Parameters<typeof synthesize>[0], options: Options = {}): Promise<Report> =>
  inFolder({}, async cwd => {
    await synthesize(text, { ...options, cwd, report: 'report.json' });
    return JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8'));
  });

/** Two instances of one entity that differ only in what flattening lets through: the second's high half is constant. */
export const twins = `${IEEE}
entity stage is
  port (clk : in std_logic; a, b : in unsigned(7 downto 0); q : out unsigned(7 downto 0));
end;
architecture rtl of stage is
  signal mixed : unsigned(7 downto 0);
begin
  mixed <= a and b;
  q <= mixed when rising_edge(clk);
end;
${IEEE}
entity pair is
  port (clk : in std_logic; a, b, c : in unsigned(7 downto 0); p, q : out unsigned(7 downto 0));
end;
architecture rtl of pair is
  signal half : unsigned(7 downto 0);
begin
  half <= "0000" & c(3 downto 0);
  wide : entity work.stage port map (clk, a, b, p);
  narrow : entity work.stage port map (clk, a, half, q);
end;
${IEEE}
entity top is
  port (clk : in std_logic; a, b, c : in unsigned(7 downto 0); p, q : out unsigned(7 downto 0); y : out std_logic);
end;
architecture rtl of top is
begin
  both : entity work.pair port map (clk, a, b, c, p, q);
  y <= a(0) xor c(7);
end;`;
