import type { Catalogue } from '@gatewright/kernel';

const design = (body: string, declarations = ''): string => `entity example is
  port (clk, other, a, b : in bit; q : out bit);
end;

architecture rtl of example is
begin
  process (clk, other, a, b)${declarations}
  begin
${body}
  end process;
end;
`;

export const diagnostics: Catalogue = {
  'edge-without-register': {
    summary: 'A clock edge is used in a way that no flip-flop can copy',
    explanation:
      'An edge lasts an instant, so the only hardware for it is a flip-flop, which takes a value then and keeps it. ' +
      'Between edges a register must keep its value, unless an asynchronous branch overrides the clock altogether. ' +
      'An `else` or `elsif` after the edge, a default assignment before it, and an edge used as a value all ask ' +
      'for something else.',
    example: design(`    if clk'event and clk = '1' then
      q <= a;
    else
      q <= b;
    end if;`),
  },
  'register-read-early': {
    summary: 'A clocked variable is read before the clocked `if`, outside any edge',
    explanation:
      'Simulation makes that read before the edge changes the variable, and not again until the process next wakes. ' +
      "The netlist reads the flip-flop's output all the time, and so sees the new value sooner.",
    example: design(
      `    q <= v;
    if clk'event and clk = '1' then
      v := a;
    end if;`,
      '\n    variable v : bit;',
    ),
  },
  'several-clocks': {
    summary: 'One bit is assigned at the edges of two clocks, or at both edges of one',
    explanation:
      'A flip-flop has one clock and one edge. Use a register for each edge and combine their outputs, or ' +
      "instantiate the device's double-data-rate cell.",
    example: design(`    if clk'event and clk = '1' then
      q <= a;
    end if;
    if other'event and other = '1' then
      q <= b;
    end if;`),
  },
};
