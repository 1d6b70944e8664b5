import type { Catalogue } from '@gatewright/kernel';

const design = (first: string): string => `library ieee;
use ieee.std_logic_1164.all;

entity example is
  port (a, b : in std_logic; y : out std_logic);
end;

architecture rtl of example is
begin
  y <= ${first};
  y <= not b;
end;
`;

export const diagnostics: Catalogue = {
  'several-drivers': {
    summary: 'A signal has drivers that fight each other',
    explanation:
      'Each process and each concurrent assignment drives its signals all the time, even on paths where it does not ' +
      "assign them. Two outputs can share a wire only if all but one let go of it by driving 'Z', or if the " +
      'resolution function has a `resolution_method` directive. Otherwise, assign the signal in one place.',
    example: design('a'),
  },
  'driver-never-floats': {
    summary: 'One driver of a three-state bus never lets go of it',
    explanation:
      'Whenever another driver is enabled the two fight, and simulation shows X where they differ. A constant is ' +
      'taken as a pull-up or pull-down, which gives way to the other drivers, and gets no warning; but on an inout ' +
      'port it is left out, since it could not give way to what is outside.',
    example: design("a when b = '1' else 'Z'"),
  },
};
