import { indented } from './spelling.ts';

/** A subprogram of the support package. */
export interface Subprogram {
  readonly comment?: string;
  readonly heading: string;
  readonly declarations?: readonly string[];
  readonly statements: readonly string[];
}

/** The names that a written architecture relies on, and so must not hide. */
export const RELIED_ON = `ieee std work std_logic std_ulogic std_logic_vector bit_vector rising_edge falling_edge to_x01
  true false instant known mux weakened strong_part address_of bits_of`.split(/\s+/);

const bitFunction = (heading: string, ...statements: string[]): Subprogram => ({
  heading: `function ${heading} return std_ulogic`,
  statements,
});

const FOR_CELLS: Subprogram[] = [
  {
    comment: "Reads 'H' as 1 and the other metavalues as 0.",
    ...bitFunction('known (a : std_ulogic)', "if a = '1' or a = 'H' then return '1'; end if;", "return '0';"),
  },
  bitFunction(
    'mux (selected, when_true, when_false : std_ulogic)',
    "if selected = '1' then return when_true; end if;",
    'return when_false;',
  ),
  {
    comment: "The outside world drives a cell's inout pin weakly, so whatever is strong there comes from the cell.",
    ...bitFunction(
      'weakened (a : std_ulogic)',
      "case to_x01(a) is when '0' => return 'L'; when '1' => return 'H'; when others => return 'Z'; end case;",
    ),
  },
  bitFunction('strong_part (a : std_ulogic)', "if a = '0' or a = '1' or a = 'X' then return a; end if;", "return 'Z';"),
  {
    heading: 'function bits_of (value : nets) return bit_vector',
    statements: ['return to_bitvector(value);'],
  },
  {
    heading: 'function address_of (value : nets; depth : positive) return natural',
    declarations: ['variable result : natural := 0;'],
    statements: [
      "for i in value'range loop\n  result := 2 * result + boolean'pos(to_x01(value(i)) = '1');\nend loop;",
      'return result mod depth;',
    ],
  },
];

const FOR_PORTS: Subprogram[] = [
  {
    comment: 'Spreads the delta cycles in which the inputs change over instants, so that logic settles between them.',
    heading: 'procedure stagger (signal sampled : in nets; signal staggered : out nets)',
    declarations: [
      '-- pragma translate_off',
      "variable previous : nets(sampled'range) := (others => 'U');",
      'variable due : time := 0 ns;',
      '-- pragma translate_on',
    ],
    statements: [
      'staggered <= sampled;',
      '-- pragma translate_off',
      `loop
  wait on sampled;
  if due < now then due := now; end if;
  for i in sampled'range loop
    if previous(i) = 'U' and now = 0 ns then
      -- An input's first value is no edge.
      staggered(i) <= transport sampled(i);
    elsif previous(i) /= sampled(i) then
      staggered(i) <= transport sampled(i) after due - now;
    end if;
  end loop;
  previous := sampled;
  due := due + instant;
end loop;`,
      '-- pragma translate_on',
    ],
  },
  {
    heading: 'procedure check_width (name : string; position, expected : integer)',
    statements: [
      'assert position = expected',
      '  report "the netlist was made for another width of port " & name & "; check the generics" severity failure;',
    ],
  },
];

/** What the netlist's other units call. `conversions` may name the types of `libraries`. */
export function supportPackage(name: string, conversions: readonly Subprogram[], libraries: Iterable<string>): string {
  const subprograms = [...FOR_CELLS, ...FOR_PORTS, ...conversions];
  const headings = subprograms.map(({ comment, heading }) => `${comment ? `-- ${comment}\n` : ''}${heading};`);
  const bodies = subprograms.map(
    ({ heading, declarations = [], statements }) =>
      `${heading} is\n${indented(declarations)}begin\n${indented(statements)}end;`,
  );
  const declarations = [
    '-- The shortest time that the simulator can tell. Clocks and other controls reach storage this much late, when',
    '-- the logic in front of them has settled, and so all together and without glitches.',
    "constant instant : time := time'val(1);",
    'subtype nets is std_logic_vector;',
    'subtype bit_count is integer;',
  ];
  return `library ${[...new Set(['ieee', ...libraries])].join(', ')};
use ieee.std_logic_1164.all;

package ${name} is
${indented([...declarations, ...headings])}end;

package body ${name} is
${indented(bodies)}end;
`;
}
