library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

-- `pulse` is high for `level` of every 256 clocks.
entity pwm is
  port (
    clk   : in  std_logic;
    level : in  unsigned(7 downto 0);
    pulse : out std_logic := '0'
  );
end entity;

architecture rtl of pwm is
  signal phase : unsigned(level'range) := (others => '0');
begin
  process (clk)
  begin
    if rising_edge(clk) then
      phase <= phase + 1;
      pulse <= '1' when phase < level else '0';
    end if;
  end process;
end architecture;
