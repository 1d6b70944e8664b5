library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.isa.all;

-- The core, with a memory whose program puts out the primes below `limit` (from 3 to 128).
entity cpu is
  port (
    clk, reset : in  std_logic;
    limit      : in  unsigned(15 downto 0);
    prime      : out unsigned(15 downto 0);
    strobe     : out std_logic;
    halted     : out std_logic
  );
end entity;

architecture rtl of cpu is
  -- The sieve of Eratosthenes. Number n has its flag at address n + 128, which an 8-bit constant spells as -128.
  constant flags : integer := -128;
  constant program : words(0 to 255) := (
    0  => assemble(move, 1, 0, 2),
    -- Register 1 is the candidate.
    1  => assemble(load, 2, 1, flags),
    2  => assemble(if_not_zero, 2, 0, 11),
    3  => assemble(output, 1),
    4  => assemble(move, 2, 1),
    -- Register 2 walks over its multiples.
    5  => assemble(add, 2, 1),
    6  => assemble(input, 3),
    7  => assemble(subtract, 3, 2, 1),
    8  => assemble(if_negative, 3, 0, 11),
    9  => assemble(store, 1, 2, flags),
    10 => assemble(if_zero, 0, 0, 5),
    -- On to the next candidate.
    11 => assemble(add, 1, 0, 1),
    12 => assemble(input, 3),
    13 => assemble(bit_xor, 3, 1),
    14 => assemble(if_not_zero, 3, 0, 1),
    15 => assemble(halt),
    others => (others => '0')
  );

  signal memory                : words(program'range) := program;
  signal memory_address        : address;
  signal read_data, write_data : word;
  signal write_enable          : std_logic;
begin
  processor : entity work.core
    port map (
      clk => clk, reset => reset,
      memory_address => memory_address, read_data => read_data, write_data => write_data, write_enable => write_enable,
      port_in => limit, port_out => prime, port_strobe => strobe, halted => halted
    );

  process (clk)
  begin
    if rising_edge(clk) then
      if write_enable = '1' and reset = '0' then
        memory(to_integer(memory_address)) <= write_data;
      else
        read_data <= memory(to_integer(memory_address));
      end if;
    end if;
  end process;
end architecture;
