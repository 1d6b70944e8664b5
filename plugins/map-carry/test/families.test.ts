import { compareWithGhdl } from '@gatewright/testing';
import { test } from 'uvu';

const datapath = `
library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity datapath is
  port (clk, rst, load : in std_logic; op : in unsigned(2 downto 0); a, b : in signed(9 downto 0);
        result, count : out signed(9 downto 0); order : out std_logic_vector(2 downto 0));
end;
architecture rtl of datapath is
  signal counter : signed(9 downto 0) := (others => '0');
begin
  order(0) <= '1' when a < b else '0';
  order(1) <= '1' when unsigned(a) > unsigned(b) else '0';
  order(2) <= '1' when a = b else '0';
  count <= counter;
  process (clk) begin
    if rising_edge(clk) then
      if load = '1' then counter <= b; else counter <= counter - 1; end if;
      case op is
        when "000" => result <= a + b;
        when "001" => result <= a - b;
        when "010" => result <= a + 5;
        when "011" => result <= shift_right(a, to_integer(unsigned(b(2 downto 0))));
        when "100" => result <= shift_left(a, to_integer(unsigned(b(2 downto 0))));
        when "101" => result <= a(4 downto 0) * b(4 downto 0);
        when "110" => result <= counter;
        when others => null;
      end case;
      if rst = '1' then result <= (others => '0'); end if;
    end if;
  end process;
end;`;

for (const target of ['ice40', 'xc7'])
  test(`a datapath on ${target}'s carry cells simulates like its source`, async () => {
    await compareWithGhdl(datapath, { target, optimize: 'area' });
  });

test.run();
