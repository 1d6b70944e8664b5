import type { Catalogue } from '@gatewright/kernel';

const design = (ports: string, statement: string, arithmetic = 'numeric_std'): string => `library ieee;
use ieee.std_logic_1164.all;
use ieee.${arithmetic}.all;

entity example is
  port (${ports});
end;

architecture rtl of example is
begin
  ${statement}
end;
`;

/** The codes that the standard packages report. */
export const vectorDiagnostics: Catalogue = {
  'argument-not-static': {
    summary: 'A size or a mode is taken from a signal',
    explanation:
      'The width of a vector is fixed in hardware, so an argument that decides it, such as the size of `resize`, must be known before synthesis. To keep a varying number of bits, mask a vector of the greatest width.',
    example: design(
      'a : in unsigned(7 downto 0); n : in natural range 1 to 8; y : out unsigned(7 downto 0)',
      'y <= resize(resize(a, n), 8);',
    ),
  },
  'operand-lengths': {
    summary: 'The operands of a logical operator differ in length',
    explanation:
      '`and`, `or`, `xor` and their inverses pair elements from the left, and never extend an operand. Slice the longer operand, or extend the shorter one.',
    example: design(
      'a : in unsigned(7 downto 0); b : in unsigned(3 downto 0); y : out unsigned(7 downto 0)',
      'y <= a and b;',
    ),
  },
  'integer-truncated': {
    summary: 'An integer operand does not fit the vector beside it',
    explanation:
      'Many operators cut an integer to the width of their vector operand before they use it. The netlist does the same as simulation, which is seldom what was meant. Widen the vector.',
    example: design('a : in unsigned(3 downto 0); y : out unsigned(7 downto 0)', 'y <= a * 20;'),
  },
  'vector-overflow': {
    summary: 'A constant vector is too large for an integer',
    explanation:
      'An integer has 32 bits with its sign, and simulation stops when a conversion gives more. Keep the value in a vector.',
    example: design('y : out integer', `y <= to_integer(unsigned'(x"100000000"));`),
  },
  'zero-divisor': {
    summary: 'A vector is divided by a constant zero',
    explanation: 'Simulation reports an error here, and the netlist may give any value.',
    example: design('a : in unsigned(3 downto 0); y : out unsigned(3 downto 0)', 'y <= a / 0;'),
  },
  'unreadable-text': {
    summary: 'A line of text does not hold the value that is read from it',
    explanation:
      '`read`, `oread` and `hread` take one digit for every one, three or four elements of the variable. Correct the file, or pass a `good` parameter and handle the failure.',
  },
};
