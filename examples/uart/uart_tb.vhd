library ieee;
use ieee.std_logic_1164.all;

-- Checks the transmitter and the receiver against a serial line that it times for itself.
-- It runs on the source and on any VHDL netlist of it.
entity uart_tb is
end entity;

architecture bench of uart_tb is
  constant clock_period : time := 1 sec / 12_000_000;
  constant bit_time     : time := 1 sec / 115_200;

  subtype byte is std_logic_vector(7 downto 0);
  type bytes is array (natural range <>) of byte;
  constant message : bytes := (x"55", x"00", x"FF", x"A7", x"01", x"80");

  signal clk, tx_valid                    : std_logic := '0';
  signal reset, rx                        : std_logic := '1';
  signal tx, tx_ready, rx_valid, rx_error : std_logic;
  signal tx_data                          : byte := x"00";
  signal rx_data, last_byte               : byte;
  signal received, errors                 : natural := 0;
  signal done                             : boolean := false;
begin
  clk <= not clk after clock_period / 2 when not done;

  under_test : entity work.uart
    port map (
      clk => clk, reset => reset, rx => rx, tx => tx,
      tx_data => tx_data, tx_valid => tx_valid, tx_ready => tx_ready,
      rx_data => rx_data, rx_valid => rx_valid, rx_error => rx_error
    );

  monitor : process
  begin
    wait until rising_edge(clk) and reset = '0';
    if rx_valid = '1' then
      received  <= received + 1;
      last_byte <= rx_data;
    end if;
    if rx_error = '1' then
      errors <= errors + 1;
    end if;
  end process;

  stimulus : process
    procedure check_transmitter(value : byte) is
    begin
      wait until falling_edge(clk) and tx_ready = '1' for 2 * bit_time;
      assert tx_ready = '1' and tx = '1' report "the transmitter is not idle" severity failure;
      tx_data  <= value;
      tx_valid <= '1';
      wait until falling_edge(clk);
      tx_data  <= not value;
      tx_valid <= '0';
      wait for bit_time / 2;
      assert tx = '0' and tx_ready = '0' report "no start bit" severity failure;
      for i in 0 to 7 loop
        wait for bit_time;
        assert tx = value(i) report "wrong bit " & integer'image(i) & " sent" severity failure;
      end loop;
      wait for bit_time;
      assert tx = '1' report "no stop bit" severity failure;
    end procedure;

    procedure send(value : byte; period : time; stop : std_logic) is
      constant frame : std_logic_vector(10 downto 0) := '1' & stop & value & '0';
    begin
      for i in 0 to 10 loop
        rx <= frame(i);
        wait for period;
      end loop;
    end procedure;
  begin
    wait for 4 * clock_period;
    reset <= '0';

    for i in message'range loop
      check_transmitter(message(i));
      -- The sender's clock is from 3% slow to 2% fast.
      send(message(i), bit_time * (103 - i) / 100, '1');
      assert received = i + 1 and last_byte = message(i) report "wrong byte received" severity failure;
    end loop;

    rx <= '0', '1' after bit_time / 5;
    wait for 12 * bit_time;
    assert received = message'length and errors = 0 report "a glitch was taken for a byte" severity failure;

    send(x"3C", bit_time, '0');
    assert received = message'length and errors = 1 report "a missing stop bit went unnoticed" severity failure;

    report "uart_tb passed";
    done <= true;
    wait;
  end process;
end architecture;
