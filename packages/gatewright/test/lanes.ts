export const LANES = 8;

/** Lanes that share nothing but an inverted reset, with gates enough for several parts. */
export const lanes = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity lanes is port (rstn : in std_logic; a : in unsigned(${16 * LANES - 1} downto 0); y : out unsigned(15 downto 0); pick : in natural range 0 to ${LANES - 1}; clk : in std_logic); end;
architecture rtl of lanes is
  type words is array (0 to ${LANES - 1}) of unsigned(15 downto 0);
  signal r : words;
begin
  g : for i in r'range generate
    process (clk) variable v : unsigned(15 downto 0); begin if rising_edge(clk) then
      v := a(16 * i + 15 downto 16 * i);
      for round in 1 to 52 loop v := rotate_left(v, 1) xor (rotate_left(v, 3 + round mod 5) and not rotate_left(v, 9 + i mod 4)); end loop;
      r(i) <= v and not rstn;
    end if; end process;
  end generate;
  y <= r(pick);
end;`;
