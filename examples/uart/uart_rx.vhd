library ieee;
use ieee.std_logic_1164.all;

-- Samples each bit in its middle. `valid` or `framing_error` is high for one clock at the stop bit.
entity uart_rx is
  generic (clocks_per_bit : positive);
  port (
    clk           : in  std_logic;
    reset         : in  std_logic;
    rx            : in  std_logic;
    data          : out std_logic_vector(7 downto 0);
    valid         : out std_logic;
    framing_error : out std_logic
  );
end entity;

architecture rtl of uart_rx is
  type state_type is (idle, start_bit, data_bits, stop_bit, wait_for_idle);
  signal state        : state_type;
  signal synchroniser : std_logic_vector(1 downto 0);
  signal shifted      : std_logic_vector(7 downto 0);
  signal index        : natural range 0 to 7;
  signal timer        : natural range 0 to clocks_per_bit - 1;
  alias level         : std_logic is synchroniser(1);
begin
  process (clk)
  begin
    if rising_edge(clk) then
      synchroniser  <= synchroniser(0) & rx;
      valid         <= '0';
      framing_error <= '0';
      if timer = 0 then
        timer <= clocks_per_bit - 1;
      else
        timer <= timer - 1;
      end if;

      case state is
        when idle =>
          timer <= (clocks_per_bit - 1) / 2;
          index <= 0;
          if level = '0' then
            state <= start_bit;
          end if;
        when start_bit =>
          if level = '1' then
            state <= idle;
          elsif timer = 0 then
            state <= data_bits;
          end if;
        when data_bits =>
          if timer = 0 then
            shifted <= level & shifted(7 downto 1);
            if index = 7 then
              state <= stop_bit;
            else
              index <= index + 1;
            end if;
          end if;
        when stop_bit =>
          if timer = 0 then
            valid         <= level;
            framing_error <= not level;
            state         <= wait_for_idle;
          end if;
        when wait_for_idle =>
          if level = '1' then
            state <= idle;
          end if;
      end case;

      if reset = '1' then
        state        <= idle;
        synchroniser <= "11";
      end if;
    end if;
  end process;

  data <= shifted;
end architecture;
