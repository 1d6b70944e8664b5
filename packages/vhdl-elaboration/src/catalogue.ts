import type { Catalogue } from '@gatewright/kernel';

/** A whole design around some declarations and statements. */
const design = (declarations: string, statements: string, generics = ''): string =>
  [
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    'entity example is',
    generics && `  generic (${generics});`,
    '  port (clk, a : in std_logic; n : in natural range 0 to 3; v : in std_logic_vector(3 downto 0); y : out std_logic);',
    'end;',
    'architecture rtl of example is',
    declarations && `  ${declarations}`,
    'begin',
    `  ${statements}`,
    'end;\n',
  ]
    .filter(Boolean)
    .join('\n');

export const elaborationDiagnostics: Catalogue = {
  'aggregate-choices': {
    summary: 'An aggregate gives an element two values, or none',
    explanation: 'Its choices must cover each index of its range exactly once. An `others` choice covers what is left.',
    example: design(
      'signal w : std_logic_vector(3 downto 0);',
      "w <= (size => a, 0 => '0');\n  y <= w(0);",
      'size : natural := 3',
    ),
  },
  assertion: {
    summary: 'An assertion failed, or a report was made, at synthesis',
    explanation:
      'An assertion whose condition is known from constants and generics is checked. With severity error or failure it stops the run. Assertions on signals, and those under a condition on signals, are skipped.',
    example: design(
      '',
      'assert size > 8 report "size is too small" severity failure;\n  y <= a;',
      'size : natural := 3',
    ),
  },
  attribute: {
    summary: 'A synthesis attribute has a value that cannot be used',
    explanation:
      'A `_local` attribute takes the names of signals that are visible at the process, separated by commas.',
    example: design(
      'attribute sync_set_reset_local : string;\n  attribute sync_set_reset_local of p : label is "rst";',
      'p : process (a) begin y <= a; end process;',
    ),
  },
  'black-box': {
    summary: 'A component has no entity',
    explanation:
      "Neither the sources nor the target's library define it, so the netlist has an instance of a module that it does not contain. That is right for IP that a later tool supplies; otherwise a file is missing.",
    example: design(
      'component core is port (i : in std_logic; o : out std_logic); end component;',
      'u : core port map (a, y);',
    ),
  },
  'encoded-order': {
    summary: 'An ENUM_ENCODING changes the order of an enumeration',
    explanation:
      'Hardware compares the codes as unsigned numbers, while simulation compares positions in the declaration.',
    example: design(
      'type level is (low, high);\n  attribute enum_encoding : string;\n  attribute enum_encoding of level : type is "1 0";\n  signal s : level;',
      "s <= high when a = '1' else low;\n  y <= '1' when s < high else '0';",
    ),
  },
  'enum-encoding': {
    summary: 'An ENUM_ENCODING is malformed, or a literal that it makes unknown is assigned',
    explanation:
      'The attribute has one vector for each literal, all equally long, made of 0, 1, D (any), U (unknown) and Z (floating). A literal with a U in its vector can be compared with, and not assigned.',
    example: design(
      'type t is (p, q, r);\n  attribute enum_encoding : string;\n  attribute enum_encoding of t : type is "01 10";',
      'y <= a;',
    ),
  },
  file: {
    summary: 'A file cannot be read as the design asks',
    explanation:
      'Files are read while constants and initial values are worked out. A relative path is looked for beside the source file, then in the working folder.',
    example: design(
      "impure function first return std_logic is\n    file f : std.textio.text open read_mode is \"absent.txt\";\n  begin\n    if std.textio.endfile(f) then return '0'; end if;\n    return '1';\n  end;",
      'y <= first;',
    ),
  },
  group: {
    summary: 'Something named in the `group` option cannot become a module',
    explanation:
      'The option takes the labels of processes, blocks and generates, and the names of subprograms. A memory must lie wholly inside or outside a group.',
  },
  limit: {
    summary: 'Elaboration went past one of its limits',
    explanation:
      'The limits catch recursion and loops that never end, and bounds and designs that are far too big. Each is an option of the elaborate pass.',
    example: design('signal w : std_logic_vector(2 ** 30 downto 0);', 'y <= a;'),
  },
  'map-to-entity': {
    summary: 'A subprogram does not fit the entity that it is mapped to',
    explanation:
      "With `map_to_entity`, each parameter needs a port of the same name, type and mode, and a function's result comes from the port that `return_port_name` names.",
    example: design(
      'function f (x : std_logic) return std_logic is\n    -- pragma map_to_entity absent\n  begin return x; end;',
      'y <= f(a);',
    ),
  },
  'metavalue-comparison': {
    summary: 'A signal is compared with a value that no wire carries',
    explanation:
      "Hardware cannot sense 'Z', 'X', 'U', 'W' or '-', so equality with them is false. 'H' and 'L' are taken as '1' and '0'.",
    example: design('', "y <= '1' when a = 'Z' else '0';"),
  },
  'missing-generic': {
    summary: 'A generic has no value, or `-g` names one that is not there',
    explanation:
      'A generic with no default needs an actual where the entity is instantiated, or `-g NAME=VALUE` when it is the top.',
    example: design('', 'y <= v(size);', 'size : natural'),
  },
  'missing-return': {
    summary: 'A function ends without a return statement',
    explanation: 'Every way through a function that can be taken must end at a `return`.',
    example: design(
      "function f (k : natural) return std_logic is\n  begin\n    if k = 0 then return '0'; end if;\n  end;",
      'y <= f(1);',
    ),
  },
  'external-name': {
    summary: 'An external name does not lead to something that can be read',
    explanation:
      'A path starts at the top (`.top.u.x`), in the region that holds it (`u.x`) or further out (`^.u.x`), and ends at a signal or a constant of the stated type. It cannot be driven.',
    example: design('', 'y <= << signal nowhere.x : std_logic >>;'),
  },
  'no-architecture': {
    summary: 'An entity has no architecture',
    explanation: 'The file with the architecture is probably not among the sources.',
    example: 'entity example is\n  port (a : in bit; y : out bit);\nend;\n',
  },
  'no-body': {
    summary: 'A subprogram or a deferred constant is used, but never completed',
    explanation: 'The package body is probably not among the sources.',
    example: `package p is\n  function f return natural;\nend;\n${design('', 'y <= v(work.p.f);')}`,
  },
  'no-hardware': {
    summary: 'A value that no hardware can compute drives something',
    explanation:
      'Reals, access values, files, text and simulation time exist only while the design is elaborated. They may depend on signals, as in logging code, as long as no signal then depends on them.',
    example: design('', 'y <= v(integer(real(n) * 0.5));'),
  },
  'not-static': {
    summary: 'Something that fixes the shape of the hardware depends on signals',
    explanation:
      "The bounds of a declaration, a generic, a choice and a generate's condition must be known at synthesis. A slice may vary in length only among at most 1024 cases.",
    example: design(
      "function f (last : natural) return std_logic is\n    variable w : std_logic_vector(last downto 0) := (others => '1');\n  begin return w(0); end;",
      'y <= f(n);',
    ),
  },
  'null-access': {
    summary: 'A null access value is followed',
    explanation: 'Give the variable an object with `new` before using `.all`.',
    example: design(
      'type link is access natural;\n  impure function f return natural is\n    variable p : link;\n  begin return p.all; end;',
      'y <= v(f);',
    ),
  },
  'out-of-range': {
    summary: 'A value or an index is outside its range',
    explanation:
      'Simulation would stop here. When the value is computed and the statement runs only for some values of the signals, this is a warning, and the netlist takes it that those never occur.',
    example: design('', 'y <= v(size + 1);', 'size : natural := 3'),
  },
  'overlapping-choices': {
    summary: 'Two choices of a case cover the same value',
    explanation:
      'A case is one parallel selection, with no priority. Use `if` and `elsif` where the first match should win.',
    example: design('', 'with v select? y <= \'1\' when "1---", a when "-1--", \'0\' when others;'),
  },
  'package-signal': {
    summary: 'An entity below the top uses a signal of a package',
    explanation:
      'As in FPGA Express, each instance gets a copy of its own, so nothing passes between instances as it does in simulation.',
    example: `package p is\n  signal s : bit;\nend;\nentity part is\nend;\narchitecture rtl of part is\nbegin\n  work.p.s <= '1';\nend;\n${design('', 'u : entity work.part; y <= a;')}`,
  },
  primitive: {
    summary: "A component does not match the target's cell of that name",
    explanation: "Its ports and generics are checked against the cell's pins and parameters, in any letter case.",
  },
  sensitivity: {
    summary: 'A process reads a signal that is not in its sensitivity list',
    explanation:
      'Hardware has no sensitivity lists: logic follows all of its inputs. Simulation wakes the process only for those listed, so the two differ.',
    example: design('', 'process (a) begin y <= a and v(0); end process;'),
  },
  'simulation-only': {
    summary: 'A process that drives no signal is left out',
    explanation:
      'It does something that only a simulator can, such as waiting for a time, and nothing in the netlist depends on it.',
    example: design('', 'y <= a;\n  process begin wait for 10 ns; report "tick"; end process;'),
  },
  unconstrained: {
    summary: 'An array needs bounds, and nothing gives it any',
    explanation:
      'A top-level port has no actual to take bounds from, and `others` needs a target whose length is known.',
    example:
      'entity example is\n  port (a : in bit_vector; y : out bit);\nend;\narchitecture rtl of example is\nbegin\n  y <= a(0);\nend;\n',
  },
  'unbounded-loop': {
    summary: 'A loop has no bound that is known at synthesis',
    explanation:
      'A loop without a wait is unrolled, so the most passes that it can make must follow from constants and from the ranges of integers.',
    example: design('', "process (a) begin\n    while a = '1' loop null; end loop;\n    y <= a;\n  end process;"),
  },
  undriven: {
    summary: 'A signal is read, or is an output, but nothing drives it',
    explanation:
      "It keeps the leftmost value of its type. For `std_logic` that is 'U', which the netlist may make 0 or 1.",
    example: design('signal s : std_logic;', 'y <= s;'),
  },
  unsupported: {
    summary: 'A construct has a meaning only in simulation',
    explanation:
      'Hide it between `-- pragma translate_off` and `-- pragma translate_on`, or write what the hardware should do.',
    example: design('', "y <= '0', '1' after 10 ns;"),
  },
  wait: {
    summary: 'A wait has no hardware form',
    explanation:
      'The waits of a process must all be for the same edge of one clock, and every way round the process or a loop must meet one.',
    example: design('', 'process begin y <= a; wait for 10 ns; end process;'),
  },
  'width-mismatch': {
    summary: 'An array has the wrong number of elements',
    explanation: 'VHDL never pads or cuts an array by itself. Use a slice, `&` or `resize`.',
    example: design('signal w : std_logic_vector(size downto 0);', 'w <= v;\n  y <= w(0);', 'size : natural := 2'),
  },
};
