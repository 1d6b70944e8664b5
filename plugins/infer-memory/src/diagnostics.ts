import type { Catalogue } from '@gatewright/kernel';

export const diagnostics: Catalogue = {
  'array-in-flip-flops': {
    summary: 'An array is used in a way that no RAM allows, so it is built from flip-flops',
    explanation:
      'A RAM reads and writes a word or two at a time, and writes only at a clock edge. It cannot be reset, shifted, ' +
      'or read as a whole. The netlist is right, but far larger than a RAM. Give the array an initial value in ' +
      'place of a reset, or clear it one word in each cycle.',
    example: `entity example is
  port (clk, rst : in bit; address : in integer range 0 to 63; d : in bit_vector(7 downto 0); q : out bit_vector(7 downto 0));
end;

architecture rtl of example is
  type words is array (0 to 63) of bit_vector(7 downto 0);
  signal ram : words;
begin
  process (clk, rst)
  begin
    if rst = '1' then
      ram <= (others => x"00");
    elsif clk'event and clk = '1' then
      ram(address) <= d;
    end if;
  end process;
  q <= ram(address);
end;
`,
  },
};
