import type { Diagnostic } from '@gatewright/kernel';
import { type DesignText, diagnose } from '@gatewright/testing';
import * as assert from 'uvu/assert';

export const IEEE = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';

/** An adder, a memory, a latch, registers with each control, a three-state bus and a kept instance. */
export const MIXTURE = `${IEEE}
entity step is port (a : in unsigned(1 to 3); y : out unsigned(3 downto 1)); end;
architecture rtl of step is begin y <= a + 3; end;
${IEEE}
entity mixture is
  port (clk, reset, we, gate : in std_logic; a : in unsigned(1 to 3); d : in unsigned(2 downto 0);
    q, total, held : out unsigned(2 downto 0); flag : out std_logic; wire : out std_logic);
end;
architecture rtl of mixture is
  type words is array (0 to 7) of unsigned(2 downto 0);
  signal ram : words := (1 => "101", others => "010");
  signal sum : unsigned(2 downto 0) := "110";
  signal stepped : unsigned(2 downto 0);
  signal toggle : std_logic := '1';
begin
  u : entity work.step port map (sum, stepped);
  process (clk) begin
    if rising_edge(clk) then
      if we = '1' then ram(to_integer(a)) <= d; sum <= stepped xor d; end if;
    end if;
  end process;
  q <= ram(to_integer(a));
  toggle <= '0' when reset = '1' else not toggle when falling_edge(clk);
  held <= d when gate = '1';
  wire <= d(0) when a = 1 else 'Z';
  wire <= d(1) when a = 2 else 'Z';
  total <= sum;
  flag <= toggle;
end;`;

/** A top with one instance of the component \`part\`. */
export const around = (ports: string, map: string, generics = ''): string => `${IEEE}
entity top is port (a : in std_logic_vector(1 downto 0); y : out std_logic); end;
architecture rtl of top is
  component part ${generics} port (${ports}); end component;
begin
  u : part port map (${map});
end;`;

/** The first error, which must have this code, place and message. */
export async function assertRefuses(
  design: DesignText,
  code: string,
  place: string,
  message: string,
  options: Parameters<typeof diagnose>[1] = {},
): Promise<Diagnostic> {
  const found = await diagnose(design, options);
  const error = found.find(({ severity }) => severity === 'error');
  assert.ok(error, 'there was no error');
  assert.equal([error.code, error.span ? `${error.span.file}:${error.span.line}` : ''], [code, place], error.message);
  assert.match(error.message, message);
  return error;
}
