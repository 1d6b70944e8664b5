library ieee;
use ieee.std_logic_1164.all;

-- Turns an LED on and off once a second.
entity blinker is
  generic (clock_hz : positive := 12_000_000);
  port (
    clk : in  std_logic;
    led : out std_logic
  );
end entity;

architecture rtl of blinker is
  constant half_period : positive := clock_hz / 2;
  signal count : natural range 0 to half_period - 1 := 0;
  signal lit   : std_logic := '0';
begin
  process (clk)
  begin
    if rising_edge(clk) then
      if count = half_period - 1 then
        count <= 0;
        lit   <= not lit;
      else
        count <= count + 1;
      end if;
    end if;
  end process;

  led <= lit;
end architecture;
