architecture model of IBUFG is
begin
  O <= to_stdulogic(to_bit(I));
end architecture;
