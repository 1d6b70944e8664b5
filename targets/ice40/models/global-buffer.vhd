architecture model of SB_GB is
begin
  GLOBAL_BUFFER_OUTPUT <= to_stdulogic(to_bit(USER_SIGNAL_TO_GLOBAL_BUFFER));
end architecture;
