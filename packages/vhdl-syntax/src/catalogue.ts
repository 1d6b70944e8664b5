import type { Catalogue } from '@gatewright/kernel';

const design = (statement: string) => `entity top is
  port (a, b : in integer range 0 to 3; y : out integer);
end;
architecture rtl of top is
begin
  ${statement}
end;
`;

export const syntaxDiagnostics: Catalogue = {
  syntax: {
    summary: 'The text is not VHDL',
    explanation:
      'The message says what could stand at the marked place. When that looks right, look just before it for a missing `;`, `)` or `end`.',
    example: design('y <= a + ;'),
  },
  'end-label': {
    summary: 'The name after `end` is not that of the construct it closes',
    explanation:
      'The name after `end` is optional, but must repeat the name or label. A mismatch often means that an `end` is missing further up.',
    example: design('copy : process (a) begin y <= a; end process other;'),
  },
  edition: {
    summary: 'A construct is newer than the chosen edition of VHDL',
    explanation:
      'With `--std 87` or `--std 93`, later syntax is refused. Leave `--std` out to read each file as VHDL-2008 where it can be.',
  },
  'nesting-limit': {
    summary: 'Parentheses or statements are nested too deeply',
    explanation:
      'Constructs may nest 256 deep, or as the `nesting` option of the analyse pass says. Chains of operators, of `elsif` and of `when ... else` do not count as nesting, and may have any length.',
  },
  'nonstandard-syntax': {
    summary: 'The text departs from the VHDL grammar, but its meaning is plain',
    explanation: 'Gatewright accepts it, as several vendor tools do. A simulator may not.',
    example: design('y <= a * -b;'),
  },
};
