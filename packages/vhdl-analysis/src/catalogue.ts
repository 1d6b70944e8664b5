import type { Catalogue } from '@gatewright/kernel';

const design = (declarations: string, statements: string) => `entity top is
  port (a : in bit; n : in integer range 0 to 3; y : out bit);
end;
architecture rtl of top is${declarations && `\n  ${declarations}`}
begin
  ${statements}
end;
`;

export const analysisDiagnostics: Catalogue = {
  undeclared: {
    summary: 'A name is not declared',
    explanation:
      'A name must be declared before it is used, or come from a package through a use clause. Library and use clauses hold only for the unit that follows them, with its architectures or body.',
    example: design('', 'y <= b;'),
  },
  duplicate: {
    summary: 'A name is declared twice in one region',
    explanation:
      'Only subprograms and enumeration literals can share a name, and only when their types differ. An entity and its architecture are one region, so a signal cannot have the name of a port.',
    example: design('signal a : bit;', 'y <= a;'),
  },
  'type-mismatch': {
    summary: 'A value has the wrong type',
    explanation:
      'VHDL converts nothing by itself but numeric literals. Use a type conversion between arrays of the same elements, and a function such as `to_integer` between numbers and vectors.',
    example: design('', 'y <= n;'),
  },
  'no-overload': {
    summary: 'No operator or subprogram of that name takes these types',
    explanation:
      'Operators are functions, declared for particular types. Arithmetic on vectors comes from a package such as `ieee.numeric_std`, which defines it for `unsigned` and `signed`.',
    example: design('', 'y <= a + n;'),
  },
  ambiguous: {
    summary: 'A name or an expression has several possible meanings',
    explanation:
      "Literals, aggregates and overloaded names take their type from their context. Where that leaves a choice, qualify the expression, as in `bit'('1')`. Two packages that declare the same type name hide each other's.",
    example: design('', "y <= a when '0' = '1' else '0';"),
  },
  'wrong-kind': {
    summary: 'A name stands for the wrong kind of thing',
    explanation:
      'A type stands where a value is needed, a procedure where a function is, or the like. A nearer declaration may be hiding the one that was meant.',
    example: design('', 'y <= bit;'),
  },
  association: {
    summary: 'A call, a port map or a generic map does not match its declaration',
    explanation:
      'Each formal is associated once, by position or by name. Inputs, generics and parameters can be left out only when they have a default.',
    example: design('component inner port (i : in bit); end component;', 'u : inner port map (j => a);'),
  },
  target: {
    summary: 'Something cannot be assigned, or not in this way',
    explanation:
      'Signals are assigned with `<=` and variables with `:=`. Inputs, constants, generics and loop parameters cannot be assigned.',
    example: design('', "a <= '1';"),
  },
  choice: {
    summary: 'The choices of a case do not cover each value exactly once',
    explanation:
      'Every value of the selector must be chosen by exactly one alternative, and choices must be constants. `others` stands last and covers the rest.',
    example: design('', "with n select y <= a when 0, '1' when 1 to 2;"),
  },
  aggregate: {
    summary: 'An aggregate does not fit its type',
    explanation:
      'A record aggregate gives each field once. In an array aggregate, positional elements come first and `others` last.',
    example: design("type pair is record p, q : bit; end record; constant c : pair := (p => '1');", 'y <= c.p;'),
  },
  constraint: {
    summary: 'A constraint does not suit its type',
    explanation:
      'A scalar type is narrowed with `range`. An array type without bounds takes one range in parentheses for each dimension.',
    example: design('signal s : integer(0 to 3);', 'y <= a;'),
  },
  'attribute-prefix': {
    summary: 'An attribute does not apply to its prefix',
    explanation:
      "`'length` and `'range` are asked of arrays, `'image` and `'pos` of scalar types, and `'event` of signals. An attribute of your own must be specified before it is read.",
    example: design("constant c : bit := '0';", "y <= a when c'event else '0';"),
  },
  misplaced: {
    summary: 'A declaration or a statement cannot stand where it does',
    explanation:
      'Signals are declared outside processes and variables inside them. `wait` needs a process without a sensitivity list, `return` a subprogram, and `next` and `exit` a loop.',
    example: design('variable v : bit;', 'y <= a;'),
  },
  'signal-in-structure': {
    summary: 'A generate, a generic or the wiring of an output depends on a signal',
    explanation:
      'Generates and generics decide which hardware exists, so they can depend only on constants and other generics. The bounds of a signal are constants.',
    example: design('', "g : if a = '1' generate y <= a; end generate;"),
  },
  binding: {
    summary: 'A component or a configuration does not match the design',
    explanation:
      'Each port of a component needs a port of the same name on its entity, unless a configuration maps them. A configuration can name only the labels that its architecture has.',
    example: design('component inner end component; for u2 : inner use open;', 'u1 : inner;'),
  },
  'unknown-unit': {
    summary: 'A library has no unit of that name',
    explanation:
      'The file that declares the unit must be among the sources, in the library that is named. The order of the files does not matter.',
    example: design('', 'u : entity work.missing;'),
  },
  'unknown-library': {
    summary: 'No sources are given for a library',
    explanation:
      'Its units are looked for among the plain sources, and a use clause for one that is not there is skipped. Give a library its sources with `--library NAME=SOURCE`, or name the library of the plain sources with `--work`.',
    example: `library vendor;\nuse vendor.primitives.all;\n${design('', 'y <= a;')}`,
  },
  'duplicate-unit': {
    summary: 'A library has two units of one name',
    explanation:
      'The last one in the order of the sources is used, passing over any whose file has errors or names a library that is missing. Leave the other file out to be sure of which.',
    example: `entity top is end;\n${design('', 'y <= a;')}`,
  },
  circular: {
    summary: 'A design unit depends on itself',
    explanation:
      'Packages, contexts and configurations cannot use each other in a circle. Move what both need to a third, or put the use clause before the package body.',
    example: `use work.p.all;\npackage p is end;\nuse work.p.all;\n${design('', 'y <= a;')}`,
  },
  nonstandard: {
    summary: 'The design departs from the standard, but its meaning is plain',
    explanation: 'Gatewright accepts it, as several vendor tools do. A simulator may not.',
    example: design('signal v : bit_vector(1 downto 0);', 'v <= bit_vector("01"); y <= v(0);'),
  },
  'skipped-file': {
    summary: 'A source has a syntax error, but the design may not need it',
    explanation: 'With `--top`, a file that cannot be parsed is an error only when one of its units is used.',
  },
  top: {
    summary: 'The top of the design is not clear',
    explanation:
      'Without `--top`, the top is the one entity with ports that no other instantiates. `--top` takes an entity, `entity(architecture)` or a configuration.',
  },
  'generic-value': {
    summary: 'A value given with `-g` does not suit its generic',
    explanation:
      'The value is a VHDL expression, read in the scope of the top entity. A string or a character literal may go without its quotes.',
  },
};
