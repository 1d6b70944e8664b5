// A case for each row of chapter 11 of the manual and each restriction of its earlier chapters, run in both modes.
import { diagnose, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

interface Row {
  /** On line 1. */
  readonly before?: string;
  /** In the entity, on line 2. */
  readonly entity?: string;
  /** On line 3. */
  readonly declarations?: string;
  /** On line 4, as they are or in a process. */
  readonly statements?: string;
  readonly process?: string;
  readonly variables?: string;
  /** On line 5. */
  readonly configuration?: string;
  /** The line that the dialect refuses, and a part of its message. */
  readonly refused?: readonly [number, string];
}

function textOf({
  before = '',
  entity = '',
  declarations = '',
  statements = 'y <= a;',
  process,
  variables = '',
  configuration,
}: Row): string {
  const list = process?.includes('wait') ? '' : '(clk, a, b, n, v)';
  return `${before}
    entity top is port (clk, a, b : in bit; n : in integer range 0 to 3; v : in bit_vector(3 downto 0); y : out bit; m : out integer range -99 to 99); ${entity} end;
    architecture rtl of top is ${declarations}
    begin ${process ? `process ${list} ${variables} begin ${process} end process;` : statements} end;
    ${configuration ? `configuration chosen of top is ${configuration} end;` : ''}`;
}

const edge = "clk'event and clk = '1'";
const leaf = 'entity leaf is port (i : in bit; o : out bit); end; architecture rtl of leaf is begin o <= i; end;';
const component = 'component leaf port (i : in bit; o : out bit); end component;';
const invert = 'function invert (x : bit) return bit is begin return not x; end;';
const pair = 'type pair is record p, q : bit; end record;';
const fill =
  "procedure fill (o : out bit_vector; x : bit) is begin o(o'left) := x; o(o'right downto o'right) := \"0\"; end;";
const wired = (directive: string) => `function any (d : bit_vector) return bit is ${directive}
  variable r : bit := '0'; begin for i in d'range loop r := r or d(i); end loop; return r; end; signal s : any bit`;

const rows: Record<string, Row> = {
  // Design units
  'entity: statements': { entity: "begin assert a = '1' report bit'image(a);" },
  'entity: a constant, as in chapter 3': { entity: "constant c : bit := '1';" },
  'entity: a signal': { entity: 'signal s : bit;', refused: [2, 'inside an entity'] },
  'architecture: several': { statements: 'y <= a; end; architecture other of top is begin y <= b;' },
  'configuration: of the top': { configuration: 'for rtl end for;' },
  'configuration: of a component': {
    before: leaf,
    declarations: component,
    statements: 'u : leaf port map (a, y);',
    configuration: 'for rtl for u : leaf use entity work.leaf; end for; end for;',
    refused: [5, 'configuration'],
  },
  'configuration: use clause': { configuration: 'use work.all; for rtl end for;', refused: [5, 'configuration'] },
  package: {
    before: `package p is function invert (x : bit) return bit; end; package body p is ${invert} end; use work.p.all;`,
    statements: 'y <= invert(a);',
  },
  library: { before: 'library ieee; use ieee.std_logic_1164.all;', statements: 'y <= to_bit(to_stdulogic(a));' },
  'subprogram: default value': {
    declarations: "function f (x : bit := '1') return bit is begin return x; end;",
    statements: 'y <= f;',
    refused: [3, 'default value'],
  },
  'subprogram: nested': {
    declarations: `function f (z : bit) return bit is ${invert} begin return invert(z); end;`,
    statements: 'y <= f(a);',
    refused: [3, 'inside another'],
  },
  'subprogram: in a process, as in chapter 7': { variables: invert, process: 'y <= invert(a);' },
  'subprogram: resolution with a method': {
    declarations: `${wired('-- pragma resolution_method wired_or')};`,
    statements: 's <= a; s <= b; y <= s;',
  },
  'subprogram: resolution without one': {
    declarations: `${wired('')};`,
    statements: 's <= a; y <= s;',
    refused: [3, 'resolution function'],
  },
  // Data types
  enumeration: {
    declarations: 'type t is (p, q, r); signal s : t;',
    statements: "s <= p when a = '1' else r; y <= b when s < q else '0';",
  },
  integer: { declarations: 'type t is range -4 to 3; signal s : t;', statements: 's <= t(n) - 4; m <= integer(s);' },
  'physical: declaration and delay': {
    declarations: 'type d is range 0 to 9 units um; end units; constant tpd : time := 2 ns;',
    statements: 'y <= a after tpd;',
  },
  'floating: declaration and attribute': {
    declarations:
      'type f is range 0.0 to 1.0; constant c : real := 1.5; attribute load : real; signal s : bit; attribute load of s : signal is c;',
  },
  'floating: expression': { statements: 'm <= integer(2.5 * 2.0);', refused: [4, 'floating-point'] },
  'array: of arrays': {
    declarations: 'type t is array (0 to 3) of bit_vector(3 downto 0); signal s : t;',
    statements: 's <= (others => v); y <= s(n)(1);',
  },
  'array: two indexes': { declarations: 'type t is array (0 to 1, 0 to 1) of bit;', refused: [3, 'several indexes'] },
  'array: enumeration index': {
    declarations: 'type t is array (bit) of bit; constant c : t := "10";',
    statements: 'y <= c(a);',
    refused: [3, 'not an integer'],
  },
  record: { declarations: `${pair} signal s : pair;`, statements: 's.p <= a; s.q <= b; y <= s.p and s.q;' },
  'record: constant': {
    before: `package p is ${pair} constant c : pair := ('0', '1'); end; use work.p.all;`,
    statements: 'y <= c.q;',
    refused: [1, 'record type'],
  },
  'access and file types: declarations': { declarations: 'type p is access integer; type f is file of integer;' },
  'access: use': {
    declarations: 'type p is access integer;',
    variables: 'variable x : p;',
    process: 'y <= a;',
    refused: [4, 'access value'],
  },
  // Declarations and specifications
  'constant: deferred': {
    before: "package p is constant c : bit; end; package body p is constant c : bit := '1'; end; use work.p.all;",
    statements: 'y <= c;',
    refused: [1, 'deferred'],
  },
  'signal: bus': {
    before: 'library ieee; use ieee.std_logic_1164.all;',
    declarations: 'signal s : std_logic bus;',
    refused: [3, '`bus`'],
  },
  'variable: bounds from a signal': {
    variables: 'variable x : bit_vector(n downto 0);',
    process: 'y <= x(0);',
    refused: [4, 'depends on a signal'],
  },
  'variable: shared': { declarations: 'shared variable x : bit;', refused: [3, 'shared'] },
  file: { declarations: 'type t is file of integer; file f : t;', refused: [3, 'a file'] },
  'interface: buffer': {
    before:
      'entity leaf is port (i : in bit; o : buffer bit; p : out bit); end; architecture rtl of leaf is begin o <= i; p <= o; end;',
    declarations: 'component leaf port (i : in bit; o : buffer bit; p : out bit); end component;',
    statements: 'u : leaf port map (a, open, y);',
  },
  'alias: declaration': { declarations: 'alias low : bit is v(0);' },
  'alias: use': { declarations: 'alias low : bit is v(0);', statements: 'y <= low;', refused: [4, 'alias'] },
  'component and its instance': {
    before: leaf,
    declarations: component,
    statements: 'u : leaf port map (i => a, o => y);',
  },
  'attribute: use': {
    declarations: 'attribute k : integer; signal s : bit; attribute k of s : signal is 1;',
    statements: "m <= s'k;",
    refused: [4, "'k"],
  },
  'attribute: all': {
    declarations: 'attribute k : integer; signal s : bit; attribute k of all : signal is 1;',
    refused: [3, '`all`'],
  },
  'configuration specification': {
    before: leaf,
    declarations: `${component} for u : leaf use entity work.leaf;`,
    statements: 'u : leaf port map (a, y);',
    refused: [3, 'configuration specification'],
  },
  disconnection: { declarations: 'signal s : bit; disconnect s : bit after 1 ns;', refused: [3, 'disconnection'] },
  // Names
  'selected name': {
    before: "package p is constant c : bit := '1'; end;",
    statements: 'y <= work.p.c;',
    refused: [4, 'selected name'],
  },
  'operator symbol and overloading': {
    declarations: 'function "+" (l, r : bit) return bit is begin return l or r; end;',
    statements: 'y <= "+"(a, b) + a;',
  },
  'indexed and sliced: an out parameter that is a name': {
    declarations: fill,
    variables: 'variable x : bit_vector(1 downto 0);',
    process: 'fill(x, a); y <= x(1);',
  },
  'indexed and sliced: an out parameter that is a slice': {
    declarations: fill,
    variables: 'variable x : bit_vector(2 downto 0);',
    process: 'fill(x(1 downto 0), a); y <= x(1);',
    refused: [4, 'simple name'],
  },
  'slice: bounds from a signal': {
    declarations: 'signal s : bit_vector(0 downto 0);',
    statements: 's <= v(n downto n); y <= s(0);',
    refused: [4, 'depend on signals'],
  },
  'attributes: those listed': {
    statements:
      "m <= v'left + v'right + v'high + v'low + v'length + integer'base'high / 2**30; g : for i in v'reverse_range generate end generate;",
  },
  'attributes: any other': { statements: "m <= bit'pos(a);", refused: [4, "'pos"] },
  // Operators and operands
  'logical, relational, adding, signing': {
    statements: 'y <= (a nand b) xor not a when v(1 downto 0) & a >= "010" else \'0\'; m <= -n + abs (n - 2) * n;',
  },
  'division: by powers of two, and of constants': {
    process: 'for i in 0 to 2 loop m <= n / 2**i + n mod 2 + n rem 4 + 7 / 3; end loop;',
  },
  'division: by three': { statements: 'm <= n mod 3;', refused: [4, '`mod`'] },
  'division: by a signal': { statements: 'm <= 8 / (n + 1);', refused: [4, '`/`'] },
  'power: of two': { statements: 'm <= 2 ** n + 3 ** 2;' },
  'power: of a signal': { statements: 'm <= n ** 2;', refused: [4, '`**`'] },
  shift: { declarations: 'signal s : bit_vector(3 downto 0);', statements: 's <= v sll 1;', refused: [4, '`sll`'] },
  'null slice': {
    declarations: 'signal s : bit_vector(3 downto 0);',
    statements: 's <= v(0 downto 1) & v;',
    refused: [4, 'null slice'],
  },
  'null range': { process: 'for i in 1 to 0 loop y <= a; end loop;', refused: [4, 'null range'] },
  'null array': { declarations: 'signal s : bit_vector(0 downto 1);', refused: [3, 'null range'] },
  'strings, aggregates, qualification, conversion': {
    declarations: 'type t is array (3 downto 0) of bit; signal s : t;',
    statements: 's <= t(v) and t\'(3 | 2 => a, others => b) and "1010"; y <= s(1);',
  },
  'aggregate: a type as a choice': {
    declarations: 'subtype i is integer range 0 to 1; signal s : bit_vector(0 to 1);',
    statements: 's <= (i => a);',
    refused: [4, 'type as a choice'],
  },
  'function on an input port': {
    before: leaf,
    declarations: component + invert,
    statements: 'u : leaf port map (invert(a), y);',
    refused: [4, 'input port'],
  },
  allocator: {
    declarations:
      "type p is access integer; function f return integer is variable x : p := new integer'(1); begin return x.all; end;",
    statements: 'm <= f;',
    refused: [3, 'allocator'],
  },
  // Sequential statements
  'wait: the three forms': {
    process: `wait until clk = '1'; y <= a; wait until ${edge}; y <= b; wait until not clk'stable and clk = '1';`,
  },
  'wait: with an enable': { process: `wait until ${edge} and b = '1'; y <= a;`, refused: [4, 'form of `wait`'] },
  'wait: in a procedure': {
    declarations: `procedure tick is begin wait until ${edge}; end;`,
    process: "tick; y <= a; wait until clk = '1';",
    refused: [3, 'inside a subprogram'],
  },
  'assertion, in a process and concurrent': {
    statements:
      "assert a = '1' report time'image(now); process (a) begin assert a'last_value = '1'; y <= a; end process;",
  },
  'signal assignment: delays': { statements: 'y <= transport a after 1 ns;' },
  'procedure call, concurrent': {
    declarations: 'procedure copy (signal o : out bit; x : bit) is begin o <= x; return; end;',
    statements: 'copy(y, a);',
  },
  'procedure call: conversion on a formal': {
    declarations: `${invert} procedure copy (o : out bit; x : bit) is begin o := x; end;`,
    variables: 'variable x : bit;',
    process: 'copy(invert(o) => x, x => a); y <= x;',
    refused: [4, 'on a formal'],
  },
  'variable, if, case, next, exit, null': {
    variables: 'variable x : bit;',
    process:
      "x := '0'; for i in v'range loop next when v(i) = '0'; case n is when 0 => null; when others => if a = '1' then exit; end if; end case; x := not x; end loop; y <= x;",
  },
  'for: with a wait': {
    process: `for i in 0 to 1 loop wait until ${edge}; y <= v(i); end loop;`,
    refused: [4, 'inside a `for`'],
  },
  'for: bounds from a signal': {
    process: "y <= '0'; for i in 0 to n loop y <= v(i); end loop;",
    refused: [4, 'depend on signals'],
  },
  'for: over an enumeration': { process: 'for i in bit loop y <= i; end loop;', refused: [4, 'anything but integers'] },
  'while and loop: with waits': {
    process: `loop wait until ${edge}; while a = '1' loop y <= b; wait until ${edge}; end loop; end loop;`,
  },
  'while: without a wait': {
    variables: 'variable i : integer;',
    process: 'i := 0; while i < 2 loop y <= v(i); i := i + 1; end loop;',
    refused: [4, 'without a `wait`'],
  },
  // Concurrent statements
  'block and generate': {
    statements:
      'k : block begin g : for i in 0 to 1 generate h : if i = 1 generate y <= v(i); end generate; end generate; end block;',
  },
  'block: guard': { statements: "k : block (b = '1') begin y <= guarded a; end block;", refused: [4, 'guard'] },
  'process: an incomplete list': { statements: 'process (a) begin y <= a and b; end process;' },
  'instance: conversion on a formal': {
    before: leaf,
    declarations: component + invert,
    statements: 'u : leaf port map (i => a, invert(o) => y);',
    refused: [4, 'on a formal'],
  },
  'instance: of an entity': {
    before: leaf,
    statements: 'u : entity work.leaf port map (a, y);',
    refused: [4, 'without a component'],
  },
  // The predefined environment
  time: { variables: 'variable t : time;', process: 'y <= a;', refused: [4, 'physical'] },
  now: {
    declarations: 'impure function late return boolean is begin return now > 1 ns; end; constant c : boolean := late;',
    refused: [3, '`now`'],
  },
  textio: { before: 'use std.textio.all;', refused: [1, 'textio'] },
  // Chapters 7 and 8
  'edge: after a reset': { process: `if b = '1' then y <= '0'; elsif ${edge} then y <= a; end if;` },
  'edge: with an enable': { process: `if ${edge} and b = '1' then y <= a; end if;`, refused: [4, "'event"] },
  'edge: in a conditional assignment': { statements: `y <= a when ${edge};`, refused: [4, "'event"] },
  'edge: rising_edge': {
    before: 'library ieee; use ieee.std_logic_1164.all;',
    declarations: 'signal c : std_logic;',
    statements: 'c <= to_stdulogic(clk); process (c) begin if rising_edge(c) then y <= a; end if; end process;',
    refused: [4, 'rising_edge'],
  },
  'edge: two clocks': {
    process: `if ${edge} then y <= a; end if; if b'event and b = '1' then m <= n; end if;`,
    refused: [4, 'second clock'],
  },
  'edge: the clock as data': { process: `if ${edge} then m <= n; end if; y <= clk;`, refused: [4, 'as data'] },
  'edge: a variable read inside': {
    variables: 'variable x : bit;',
    process: `if ${edge} then x := a; y <= x; end if;`,
  },
  'edge: a variable read afterwards': {
    variables: 'variable x : bit;',
    process: `if ${edge} then x := a; end if; y <= x;`,
    refused: [4, 'reading `x`'],
  },
};

async function errorsOf(row: Row, dialect: string | undefined) {
  const found = await diagnose(textOf(row), {
    top: row.configuration ? 'chosen' : 'top',
    std: '93',
    dialect,
    stopAfter: 'resolve-drivers',
  });
  return found
    .filter(({ severity }) => severity === 'error')
    .map(({ span, code, message }) => `${span?.line} ${code} ${message}`);
}

for (const [name, row] of Object.entries(rows)) {
  test(`${name}: ${row.refused ? 'refused only in the dialect' : 'accepted'}`, async () => {
    const [plain, strict] = [await errorsOf(row, undefined), await errorsOf(row, 'fpga-express')];
    assert.equal(plain, []);
    if (!row.refused) return assert.equal(strict, []);
    const [line, words] = row.refused;
    assert.ok(
      strict.some(error => error.startsWith(`${line} dialect `) && error.includes(words)),
      strict.join('\n'),
    );
  });
}

const dialect = 'fpga-express';

test('a test bench beside the design is not held to the dialect', async () => {
  const bench =
    "use std.textio.all; entity tb is end; architecture t of tb is file f : text; begin u : entity work.top port map ('0', '0', '0', 0, x\"0\"); end;";
  assert.equal(
    simulate(
      await synthesize({ 'top.vhd': textOf({ statements: 'y <= not a; m <= n;' }), 'tb.vhd': bench }, { dialect }),
      { a: [0, 1] },
    ).y,
    [1, 0],
  );
});

test('a failing assertion is ignored in the dialect, and stops the run without it', async () => {
  const row = { statements: 'y <= a; assert false severity failure;' };
  assert.is((await errorsOf(row, undefined)).length, 1);
  assert.equal(await errorsOf(row, dialect), []);
});

test('VHDL-2008 is not read', async () => {
  const found = await diagnose(textOf({ statements: 'y <= and v;' }), { dialect });
  assert.is(found[0].code, 'edition');
});

test.run();
