library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

-- Checks that the program puts out the primes below 30 and halts. It runs on the source and on any VHDL netlist of it.
entity cpu_tb is
end entity;

architecture bench of cpu_tb is
  constant primes : integer_vector := (2, 3, 5, 7, 11, 13, 17, 19, 23, 29);
  signal clk            : std_logic := '0';
  signal reset          : std_logic := '1';
  signal prime          : unsigned(15 downto 0);
  signal strobe, halted : std_logic;
  signal done           : boolean := false;
begin
  clk <= not clk after 5 ns when not done;

  under_test : entity work.cpu
    port map (clk => clk, reset => reset, limit => to_unsigned(30, 16), prime => prime, strobe => strobe, halted => halted);

  process
  begin
    wait for 40 ns;
    reset <= '0';
    for i in primes'range loop
      wait until falling_edge(clk) and strobe = '1' for 10 us;
      assert strobe = '1' and prime = primes(i) report "expected " & to_string(primes(i)) severity failure;
    end loop;
    wait until falling_edge(clk) and (halted = '1' or strobe = '1') for 10 us;
    assert halted = '1' report "the program did not halt" severity failure;

    report "cpu_tb passed";
    done <= true;
    wait;
  end process;
end architecture;
