library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

-- The instruction set, and an assembler that runs while the design is elaborated.
package isa is
  subtype word is unsigned(15 downto 0);
  subtype address is unsigned(7 downto 0);
  subtype register_number is natural range 0 to 3;

  -- `r` is the instruction's register. `x` is its base register plus its constant; register 0 always reads as zero.
  type opcode is (
    move,        -- r := x
    add,         -- r := r + x
    subtract,    -- r := r - x
    bit_and,     -- r := r and x
    bit_xor,     -- r := r xor x
    halve,       -- r := x / 2
    load,        -- r := memory(x)
    store,       -- memory(x) := r
    if_zero,     -- jump to x if r = 0
    if_not_zero, -- jump to x if r /= 0
    if_negative, -- jump to x if the top bit of r is set
    call,        -- r := the next instruction's address; jump to x
    input,       -- r := the input port
    output,      -- the output port := r
    halt
  );

  type instruction is record
    op     : opcode;
    r      : register_number;
    base   : register_number;
    offset : signed(7 downto 0);
  end record;

  type words is array (natural range <>) of word;

  function assemble(op : opcode; r, base : register_number := 0; offset : integer := 0) return word;
  function decode(code : word) return instruction;
end package;

package body isa is
  function assemble(op : opcode; r, base : register_number := 0; offset : integer := 0) return word is
  begin
    return to_unsigned(opcode'pos(op), 4) & to_unsigned(r, 2) & to_unsigned(base, 2) & unsigned(to_signed(offset, 8));
  end function;

  function decode(code : word) return instruction is
    variable result : instruction;
  begin
    result.op     := opcode'val(minimum(to_integer(code(15 downto 12)), opcode'pos(halt)));
    result.r      := to_integer(code(11 downto 10));
    result.base   := to_integer(code(9 downto 8));
    result.offset := signed(code(7 downto 0));
    return result;
  end function;
end package body;
