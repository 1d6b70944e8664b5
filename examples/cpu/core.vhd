library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.isa.all;

-- A 16-bit processor with one port to a memory that answers a clock later.
entity core is
  port (
    clk, reset     : in  std_logic;
    memory_address : out address;
    read_data      : in  word;
    write_data     : out word;
    write_enable   : out std_logic;
    port_in        : in  word;
    port_out       : out word;
    port_strobe    : out std_logic;
    halted         : out std_logic
  );
end entity;

architecture rtl of core is
  type phase_type is (fetching, decoding, executing, loading, stopped);
  signal phase     : phase_type;
  signal pc        : address;
  signal registers : words(1 to 3);
  signal op        : opcode;
  signal target    : register_number;
  signal r, x      : word;
begin
  memory_address <= x(address'range) when phase = executing else pc;
  write_data     <= r;
  write_enable   <= '1' when phase = executing and op = store else '0';
  halted         <= '1' when phase = stopped else '0';

  process (clk)
    variable fetched : instruction;

    impure function value_of(number : register_number) return word is
    begin
      if number = 0 then
        return (word'range => '0');
      end if;
      return registers(number);
    end function;

    procedure give(result : word) is
    begin
      if target /= 0 then
        registers(target) <= result;
      end if;
    end procedure;

    procedure jump_if(condition : boolean) is
    begin
      if condition then
        pc <= x(address'range);
      end if;
    end procedure;
  begin
    if rising_edge(clk) then
      port_strobe <= '0';
      case phase is
        when fetching =>
          pc    <= pc + 1;
          phase <= decoding;
        when decoding =>
          fetched := decode(read_data);
          op      <= fetched.op;
          target  <= fetched.r;
          r       <= value_of(fetched.r);
          x       <= value_of(fetched.base) + unsigned(resize(fetched.offset, word'length));
          phase   <= executing;
        when executing =>
          phase <= fetching;
          case op is
            when move        => give(x);
            when add         => give(r + x);
            when subtract    => give(r - x);
            when bit_and     => give(r and x);
            when bit_xor     => give(r xor x);
            when halve       => give(shift_right(x, 1));
            when load        => phase <= loading;
            when store       => null;
            when if_zero     => jump_if(r = 0);
            when if_not_zero => jump_if(r /= 0);
            when if_negative => jump_if(r(r'high) = '1');
            when call        => give(resize(pc, word'length)); jump_if(true);
            when input       => give(port_in);
            when output      => port_out <= r; port_strobe <= '1';
            when halt        => phase <= stopped;
          end case;
        when loading =>
          give(read_data);
          phase <= fetching;
        when stopped =>
          null;
      end case;

      if reset = '1' then
        phase <= fetching;
        pc    <= (others => '0');
      end if;
    end if;
  end process;
end architecture;
