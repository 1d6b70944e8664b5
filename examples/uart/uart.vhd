library ieee;
use ieee.std_logic_1164.all;

-- A serial port: eight data bits, no parity, one stop bit.
entity uart is
  generic (
    clock_hz : positive := 12_000_000;
    baud     : positive := 115_200
  );
  port (
    clk      : in  std_logic;
    reset    : in  std_logic;
    rx       : in  std_logic;
    tx       : out std_logic;
    -- A byte is taken at a clock edge when tx_valid and tx_ready are both high.
    tx_data  : in  std_logic_vector(7 downto 0);
    tx_valid : in  std_logic;
    tx_ready : out std_logic;
    rx_data  : out std_logic_vector(7 downto 0);
    rx_valid : out std_logic;
    rx_error : out std_logic
  );
end entity;

architecture rtl of uart is
  constant clocks_per_bit : positive := (clock_hz + baud / 2) / baud;
begin
  transmitter : entity work.uart_tx
    generic map (clocks_per_bit => clocks_per_bit)
    port map (clk => clk, reset => reset, data => tx_data, valid => tx_valid, ready => tx_ready, tx => tx);

  receiver : entity work.uart_rx
    generic map (clocks_per_bit => clocks_per_bit)
    port map (clk => clk, reset => reset, rx => rx, data => rx_data, valid => rx_valid, framing_error => rx_error);
end architecture;
