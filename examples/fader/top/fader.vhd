library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

-- An LED that fades in and out. Its two parts may be given as VHDL or as checkpoints.
entity fader is
  port (
    clk : in  std_logic;
    led : out std_logic
  );
end entity;

architecture rtl of fader is
  signal level : unsigned(7 downto 0);
begin
  brightness : entity work.ramp generic map (slowness => 15) port map (clk => clk, level => level);
  dimmer     : entity work.pwm port map (clk => clk, level => level, pulse => led);
end architecture;
