// Each design drives `y` with a number that shows which meaning its names were given.
import { simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

interface Case {
  readonly before?: string;
  readonly declarations?: string;
  readonly statements: string;
  readonly after?: string;
  readonly y: number;
}

const leaf = `entity leaf is generic (g : natural := 1); port (o : out natural); end;
  architecture once of leaf is begin o <= g; end;
  architecture twice of leaf is begin o <= 2 * g; end;`;
const component = 'component leaf generic (g : natural := 5); port (o : out natural); end component;';

const cases: Record<string, Case> = {
  'overloads are told apart by result type, formal names and argument types': {
    declarations: `function f return boolean is begin return true; end;
      function f return integer is begin return 1; end;
      function g (p : integer) return integer is begin return 10; end;
      function g (q : real) return integer is begin return 20; end;
      function g (r : boolean; s : integer := 300) return integer is begin return s; end;`,
    statements: 'y <= f + g(1) + g(1.0) + g(r => f);',
    y: 331,
  },
  "a user's operator on literals beats the universal one": {
    declarations: `type t is range 0 to 99; function "+" (l, r : t) return t is begin return 42; end; constant c : t := 1 + 2;`,
    statements: 'y <= natural(c);',
    y: 42,
  },
  'an explicit operator hides the implicit one of another package': {
    before: `package p is function "=" (l, r : bit_vector) return boolean; end;
      package body p is function "=" (l, r : bit_vector) return boolean is begin return true; end; end; use work.p.all;`,
    statements: `y <= 1 when bit_vector'("0") = "1" else 0;`,
    y: 1,
  },
  "an older design's own names win over those that VHDL-2008 added": {
    before: `package p is type integer_vector is array (1 to 2) of natural; constant maximum : natural := 7;
        function to_string (x : integer; base : natural := 10) return string; end;
      package body p is function to_string (x : integer; base : natural := 10) return string is begin return "abc"; end; end; use work.p.all;`,
    declarations: 'constant c : integer_vector := (10, 20); constant s : string := to_string(1);',
    statements: "y <= c(1) + maximum + s'length;",
    y: 20,
  },
  'an inner name hides an outer one only from its declaration on, and expanded names reach past it': {
    declarations: 'constant c : natural := 1;',
    statements: `outer : block constant d : natural := c; constant c : natural := 20; begin
      process (all) constant c : natural := 300; begin y <= d + outer.c + c + rtl.c; end process; end block;`,
    y: 322,
  },
  'the result of a call without arguments can be indexed and sliced': {
    declarations:
      'function f return integer_vector is begin return (5, 6, 7); end; constant c : integer_vector := f(1 to 2);',
    statements: 'y <= f(0) * c(2);',
    y: 35,
  },
  'aliases name types, literals, subprograms and slices': {
    before: `package p is type colour is (red, green); alias tint is colour; end;
      package q is alias shade is work.p.colour; alias top_of is maximum [integer, integer return integer]; end; use work.q.all;`,
    declarations:
      'constant c : integer_vector := (1, 2, 3); alias rest : integer_vector(1 downto 0) is c(1 to 2); alias go is green [return shade];',
    statements: "y <= top_of(rest(0), 0) + shade'pos(go) when go /= red else 0;",
    y: 4,
  },
  'an alias of a type does not bring back an operator that a package replaced': {
    before: 'library ieee; use ieee.numeric_bit.all;',
    declarations: 'alias word is unsigned; constant c : word := "01";',
    statements: 'y <= 1 when c = "1" else 0;',
    y: 1,
  },
  'a package that overloads on both kinds of logic vector gets the types of VHDL-93': {
    before: `library ieee; use ieee.std_logic_1164.all;
      package p is function f (x : std_logic_vector) return natural; function f (x : std_ulogic_vector) return natural; end;
      package body p is function f (x : std_ulogic_vector) return natural is begin return 1; end;
        function f (x : std_logic_vector) return natural is begin return 10 + f(std_ulogic_vector(x)); end; end;
      library ieee; use ieee.std_logic_1164.all, work.p.all;`,
    statements: `y <= f(std_logic_vector'("0"));`,
    y: 11,
  },
  'a character outside Latin-1 is its UTF-8 bytes': {
    declarations: 'constant s : string := "€";',
    statements: "y <= character'pos(s(1)) * 65536 + character'pos(s(2)) * 256 + character'pos(s(3));",
    y: 0xe282ac,
  },
  'named elements may follow positional ones, in a value and in a target': {
    declarations: `constant c : integer_vector(3 downto 0) := (1, 2, 0 => 4, 1 => 3); signal p, q, r, s : natural;`,
    statements: '(p, q, 0 => s, 1 => r) <= c; y <= 1000 * p + 100 * q + 10 * r + s;',
    y: 1234,
  },
  'an aggregate of signals may stand on a port, in either direction': {
    before: `entity e is port (i : in integer_vector(1 downto 0); o : out integer_vector(1 downto 0)); end;
      architecture rtl of e is begin o <= (i(1) + 1, i(0)); end;`,
    declarations: 'signal p, q, r : natural;',
    statements: 'p <= 3; u : entity work.e port map ((p, 7), (q, r)); y <= 10 * q + r;',
    y: 47,
  },
  'a use clause for a type brings its literals and operators': {
    before: 'package p is type colour is (red, green); end; use work.p.colour;',
    statements: 'y <= 1 when red < green else 0;',
    y: 1,
  },
  'a string goes to the type that has its characters, and a bit string rather to bit_vector': {
    declarations: `function f (x : string) return natural is begin return 1; end;
      function f (x : bit_vector) return natural is begin return 2; end;`,
    statements: 'y <= 10 * f("0:1") + f(x"F");',
    y: 12,
  },
  'a deferred constant gets its value from the body': {
    before: 'package p is constant c : natural; end; package body p is constant c : natural := 9; end; use work.p.c;',
    statements: 'y <= c;',
    y: 9,
  },
  'attributes of objects, types and entities can be read': {
    before:
      'package p is attribute size : natural; end; use work.p.all; entity e is attribute size of e : entity is 100; end; use work.p.all;',
    declarations:
      'signal s, t : bit; type k is (z); attribute size of s : signal is 1; attribute size of others : signal is 2; attribute size of k : type is 10;',
    statements: "y <= s'size + t'size + k'size + work.e'size;",
    y: 113,
  },
  'each instance of a generic package has its own generics': {
    before: `package g is generic (type t; n : natural; function weigh (x : t) return natural); function f (x : t) return natural; end;
      package body g is function f (x : t) return natural is begin return n * weigh(x); end; end;
      package w is function same (x : integer) return natural; end; package body w is function same (x : integer) return natural is begin return x; end; end;
      package tens is new work.g generic map (integer, 10, work.w.same);`,
    declarations: `function one (b : bit) return natural is begin return 1; end; package ones is new work.g generic map (t => bit, weigh => one, n => 3);`,
    statements: "y <= work.tens.f(4) + ones.f('0');",
    y: 43,
  },
  "a generic operator does not take over the unit's own comparisons of the actual type": {
    declarations: `function pick generic (type t; function "<" (l, r : t) return boolean is <>) parameter (a, b : t; n : integer) return t is
        begin if n < 5 and a < b then return a; end if; return b; end;
      function larger is new pick generic map (t => integer, "<" => ">");
      function smaller is new pick generic map (integer);`,
    statements: 'y <= 10 * larger(7, 2, 0) + smaller(3, 8, 0);',
    y: 73,
  },
  'a generic subprogram sees what stands before it, and not what stands before its instance': {
    before: 'package p is constant c : natural := 1; end; use work.p.all;',
    declarations: `function f generic (n : natural) return natural is begin return n + c; end;
      constant c : natural := 100; function g is new f generic map (10);`,
    statements: 'y <= g;',
    y: 11,
  },
  'an entity takes types and packages as generics, directly or through a component': {
    before: `package g is generic (n : natural); constant k : natural := n; end; package four is new work.g generic map (4);
      entity e is generic (type t; package p is new work.g generic map (<>)); port (i, j : in t; o : out natural); end;
      architecture rtl of e is begin o <= p.k when i = j else 0; end;`,
    declarations: `signal s, t : natural;
      component e generic (type t; package p is new work.g generic map (<>)); port (i, j : in t; o : out natural); end component;`,
    statements: `u : entity work.e generic map (bit_vector(0 to 1), work.four) port map ("01", "01", s);
      w : e generic map (t => boolean, p => work.four) port map (true, true, t); y <= s + t;`,
    y: 8,
  },
  'elements are constrained where the object is declared': {
    declarations: `type rows is array (natural range <>) of bit_vector; type r is record m : rows; end record;
      subtype wide is r(m(open)(6 downto 0)); signal s : wide(m(0 to 2)); signal t : s.m'element; signal u : s.m'subtype;`,
    statements: "y <= 10 * u'length + t'length;",
    y: 37,
  },
  'parts of a formal are named in the scope of the actual': {
    before: `entity f is port (d : in integer_vector(0 to 1); o : out integer); end; architecture rtl of f is begin o <= 10 * d(0) + d(1); end;`,
    declarations:
      'constant d : integer_vector(1 to 1) := (1 => 4); function next_up (x : integer) return integer is begin return x + 1; end;',
    statements: "u : entity work.f port map (d(d'range) => d, d(0) => 2, next_up(o) => y);",
    y: 25,
  },
  'protected types, access types and incomplete types work while constants are computed': {
    declarations: `type cell; type link is access cell; type cell is record value : natural; rest : link; end record;
      type stack is protected procedure push (n : natural); impure function sum return natural; end protected;
      type stack is protected body variable head : link;
        procedure push (n : natural) is begin head := new cell'(n, head); end;
        impure function sum return natural is begin return head.value + head.rest.all.value; end;
      end protected body;
      impure function f return natural is variable s : stack; begin s.push(1); s.push(20); return s.sum; end;
      constant c : natural := f;`,
    statements: 'y <= c;',
    y: 21,
  },
  "a component's default beats its entity's, and the last architecture is taken": {
    before: leaf,
    declarations: component,
    statements: 'u : leaf port map (y);',
    y: 10,
  },
  'a configuration specification picks the architecture and maps the generics': {
    before: leaf,
    declarations: `${component} signal s, t : natural; for u : leaf use entity work.leaf(once) generic map (g => g + 1); for others : leaf use entity work.leaf(once);`,
    statements: 'u : leaf port map (s); w : leaf port map (t); y <= 10 * s + t;',
    y: 65,
  },
  'a configuration reaches into some iterations of a generate, and adds to a specification': {
    before: leaf,
    declarations: `${component} signal s : integer_vector(0 to 2); for w : leaf use entity work.leaf(once);`,
    statements:
      'g : for i in 0 to 1 generate u : leaf generic map (1) port map (s(i)); end generate; w : leaf port map (s(2)); y <= 100 * s(0) + 10 * s(1) + s(2);',
    after: `configuration chosen of top is for rtl
      for g(1) for all : leaf use entity work.leaf(once); end for; end for;
      for w : leaf generic map (g => 7); end for;
    end for; end;`,
    y: 217,
  },
};

for (const [name, { before = '', declarations = '', statements, after = '', y }] of Object.entries(cases)) {
  test(name, async () => {
    const text = `${before} entity top is port (a : in bit; y : out natural); end;
      architecture rtl of top is ${declarations} begin ${statements} end; ${after}`;
    const netlist = await synthesize(text, { top: after ? 'chosen' : 'top', stopAfter: 'resolve-drivers' });
    assert.equal(simulate(netlist, { a: [0] }).y, [y]);
  });
}

test.run();
