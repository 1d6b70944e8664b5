import type { Catalogue } from '@gatewright/kernel';

const design = (declarations: string, body: string): string => `entity example is
  port (gate, d : in bit; q : out bit);
end;

architecture rtl of example is
begin
  process (gate, d)${declarations}
  begin
${body}
  end process;
end;
`;

export const diagnostics: Catalogue = {
  latch: {
    summary: 'A signal or variable keeps its value without a clock, so it needs a latch',
    explanation:
      'Some path through the process leaves it unassigned. Latches are slow and hard to time on an FPGA, and are ' +
      'seldom meant. Assign a default at the top of the process, or a value in every branch.',
    example: design(
      '',
      `    if gate = '1' then
      q <= d;
    end if;`,
    ),
  },
  'variable-read-early': {
    summary: 'A variable with no clock is read before it is assigned',
    explanation:
      'Simulation reads what the previous run of the process left in the variable, so the result depends on how ' +
      'often the process wakes. Hardware has no such memory: the netlist reads the value that the process is about ' +
      'to assign, and where that depends on the old one there is a combinational loop.',
    example: design(
      '\n    variable v : bit;',
      `    q <= v;
    v := gate and d;`,
    ),
  },
};
