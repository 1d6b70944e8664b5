architecture model of TRELLIS_IO is
begin
  B <= to_stdulogic(to_bit(I)) when DIR /= "INPUT" and to_bit(T) = '0' else 'Z';
  O <= to_stdulogic(to_bit(B));
end architecture;
