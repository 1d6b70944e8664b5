library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

-- `level` climbs and falls again, by one step in every 2 ** `slowness` clocks.
entity ramp is
  generic (slowness : natural := 0);
  port (
    clk   : in  std_logic;
    level : out unsigned(7 downto 0)
  );
end entity;

architecture rtl of ramp is
  signal count : unsigned(slowness + 8 downto 0) := (others => '0');
  alias falling is count(count'high);
  alias step is count(slowness + 7 downto slowness);
begin
  count <= count + 1 when rising_edge(clk);
  level <= not step when falling else step;
end architecture;
