architecture model of SB_IO is
  constant mode : std_logic_vector(5 downto 0) := PIN_TYPE;
  constant inverted : boolean := NEG_TRIGGER = "1";
  signal sampled, first, second, driving : std_logic := '0';
  signal late_half : boolean := false;

  function level(p : std_logic) return std_logic is
  begin
    return to_stdulogic(to_bit(p));
  end function;

  function edge(signal clock : std_logic; falling : boolean) return boolean is
  begin
    return (falling_edge(clock) and falling) or (rising_edge(clock) and not falling);
  end function;
begin
  receive : process (INPUT_CLK)
    variable enabled : boolean := false;
  begin
    if edge(INPUT_CLK, inverted) then
      enabled := level(CLOCK_ENABLE) = '1';
      if enabled then
        sampled <= level(PACKAGE_PIN);
      end if;
    elsif edge(INPUT_CLK, not inverted) and enabled then
      D_IN_1 <= level(PACKAGE_PIN);
    end if;
  end process;

  select_input : process (PACKAGE_PIN, sampled, LATCH_INPUT_VALUE)
  begin
    if mode(1) = '1' and level(LATCH_INPUT_VALUE) = '1' then
      null;
    elsif mode(0) = '1' then
      D_IN_0 <= level(PACKAGE_PIN);
    else
      D_IN_0 <= sampled;
    end if;
  end process;

  send : process (OUTPUT_CLK)
    variable enabled : boolean := false;
  begin
    if edge(OUTPUT_CLK, inverted) then
      enabled := level(CLOCK_ENABLE) = '1';
      late_half <= false;
      if enabled then
        first <= level(D_OUT_0);
        driving <= level(OUTPUT_ENABLE);
      end if;
    elsif edge(OUTPUT_CLK, not inverted) then
      late_half <= true;
      if enabled then
        second <= level(D_OUT_1);
      end if;
    end if;
  end process;

  PACKAGE_PIN <=
    'Z' when mode(5 downto 4) = "00" else
    'Z' when mode(5 downto 4) = "10" and level(OUTPUT_ENABLE) = '0' else
    'Z' when mode(5 downto 4) = "11" and driving = '0' else
    level(D_OUT_0) when mode(3 downto 2) = "10" else
    not first when mode(3 downto 2) = "11" else
    second when mode(3 downto 2) = "00" and late_half else
    first;
end architecture;
