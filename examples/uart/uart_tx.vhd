library ieee;
use ieee.std_logic_1164.all;

-- Sends a start bit, eight data bits from the lowest, and a stop bit.
entity uart_tx is
  generic (clocks_per_bit : positive);
  port (
    clk   : in  std_logic;
    reset : in  std_logic;
    data  : in  std_logic_vector(7 downto 0);
    valid : in  std_logic;
    ready : out std_logic;
    tx    : out std_logic
  );
end entity;

architecture rtl of uart_tx is
  signal frame     : std_logic_vector(8 downto 0);
  signal bits_left : natural range 0 to 10;
  signal timer     : natural range 0 to clocks_per_bit - 1;
begin
  process (clk)
  begin
    if rising_edge(clk) then
      if reset = '1' then
        frame     <= (others => '1');
        bits_left <= 0;
      elsif bits_left = 0 then
        timer <= clocks_per_bit - 1;
        if valid = '1' then
          frame     <= data & '0';
          bits_left <= 10;
        end if;
      elsif timer = 0 then
        timer     <= clocks_per_bit - 1;
        frame     <= '1' & frame(8 downto 1);
        bits_left <= bits_left - 1;
      else
        timer <= timer - 1;
      end if;
    end if;
  end process;

  ready <= '1' when bits_left = 0 else '0';
  tx    <= frame(0);
end architecture;
