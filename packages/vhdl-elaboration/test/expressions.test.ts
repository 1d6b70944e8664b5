import { compareWithGhdl, count, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertReports, design, withContext } from './designs.ts';

/** One integer output for each expression. */
const outputs = (inputs, expressions, declarations = '') =>
  design(
    `${inputs}; ${expressions.map((_, i) => `y${i}`).join(', ')} : out integer`,
    `${declarations}\nbegin\n${expressions.map((each, i) => `y${i} <= ${each};`).join('\n')}`,
  );

test('integer operators keep the signs of VHDL, by constants and by signals', () =>
  compareWithGhdl(
    outputs('a : in integer range -16 to 15; b : in integer range -4 to 3', [
      ...['+', '-', '*'].map(operator => `a ${operator} b`),
      ...['/', 'mod', 'rem'].flatMap(operator =>
        ['1', '4', '5', '(-4)', '(-3)', '(2 * b + 1)', '(b + 5)'].map(divisor => `a ${operator} ${divisor}`),
      ),
      '-a',
      'abs a',
      'a ** 3',
      '2 ** (b + 4)',
      '(-3) ** (b + 4)',
      'b ** (a mod 4)',
      'a * (-8)',
      '(a + 1) - a',
      '100 / (b - 4)',
      'minimum(a, b)',
      'maximum(a, 3)',
      "boolean'pos(a < b)",
      "boolean'pos(a >= -16)",
      "boolean'pos(a + 16 <= b)",
    ]),
  ));

test('operators are as wide as the intervals of their results', async () => {
  const source = design('a, b : in integer range 0 to 5; y : out integer', 'begin y <= a + b;');
  const { design: result } = await synthesize(source, { stopAfter: 'elaborate' });
  assert.equal(
    result.top.cellsOf('add').map(cell => cell.output.length),
    [4],
  );
});

test('run-time indexes and slices follow the bounds and direction of the array', () =>
  compareWithGhdl(
    design(
      'v : in std_logic_vector(11 downto 0); i : in integer range 1 to 3; u : in unsigned(1 downto 0); y : out std_logic_vector(0 to 5); p, q, r : out std_logic_vector(2 downto 0); w : out std_logic_vector(11 downto 0); n : out integer',
      `type grid is array (-1 to 1, 3 downto 0) of integer;
       constant table : grid := ((1, 2, 3, 4), (-5, 6, 7, 8), (9, 10, -11, 12));
       signal up : std_logic_vector(5 to 16);
       alias flipped : std_logic_vector(0 to 11) is v;
       begin
       up <= v;
       y <= v(i) & v(11 - i) & up(i + 6) & up(5 * i) & flipped(i * i) & v(to_integer(u) + i);
       p <= v(3 * i + 2 downto 3 * i);
       q <= up(5 + to_integer(u + 1) * 2 to 7 + to_integer(u + 1) * 2);
       n <= table(i - 2, to_integer(u));
       process (all) variable low : natural; variable t : std_logic_vector(11 downto 0); begin
         low := i + to_integer(u);
         r <= v(low + 2 downto low);
         t := v; t(low + 1 downto low) := "10";
         w <= t; w(4 * i - 1 downto 4 * i - 4) <= "0110";
       end process;`,
    ),
  ));

test('a slice whose length depends on signals is built for each length', () =>
  compareWithGhdl(
    design(
      'v : in std_logic_vector(5 downto 0); i, j : in unsigned(1 downto 0); x, y : out std_logic_vector(7 downto 0); none : out std_logic',
      `begin process (all) variable n : natural; begin
         n := to_integer(i);
         x <= (others => '0'); x(2 * n - 1 downto 0) <= v(5 downto 6 - 2 * n);
         y <= (others => '0'); y(to_integer(j + 1) + 4 downto n) <= (others => v(0));
         if unsigned(v(n downto 0)) = 0 then none <= '1'; else none <= '0'; end if;
       end process;`,
    ),
  ));

test('an index that is a sum of a constant and a multiple needs no adder', async () => {
  const source = design(
    'v : in std_logic_vector(31 downto 0); i : in integer range 1 to 4; y : out std_logic_vector(5 downto 0)',
    'begin y <= v(6 * i + 1 downto 6 * i - 4);',
  );
  assert.equal(count(await synthesize(source, { stopAfter: 'elaborate' }), /add|multiply/), 0);
});

test('enumerations have positions, neighbours and order, and index arrays', () =>
  compareWithGhdl(
    `package kinds is type colour is (red, green, blue, black, white); end;
     use work.kinds.all; ${design(
       'c, d : in colour; s : in std_logic; after_c, lesser : out colour; n, m : out integer; before : out boolean; letter : out character',
       `type weights is array (colour) of integer;
        type letters is array (std_ulogic) of character;
        constant weight : weights := (red => 3, green to black => 9, white => -1);
        constant spelled : letters := "UX01ZWLH-";
        begin
        after_c <= red when c = colour'high else colour'succ(c);
        lesser <= minimum(c, colour'val(colour'pos(d) / 2));
        n <= weight(c); m <= std_logic'pos(s); before <= c < d; letter <= spelled(s);`,
     )}`,
  ));

test('bit vectors shift, rotate, reduce and compare as the language defines', () =>
  compareWithGhdl(
    design(
      'a : in bit_vector(4 downto 0); n : in integer range -7 to 8; s : out bit_vector(29 downto 0); t : out bit_vector(3 downto 0); o : out boolean_vector(3 downto 0)',
      `begin
       s <= (a sll n) & (a srl n) & (a sla n) & (a sra n) & (a rol n) & (a ror n);
       t <= (and a) & (xnor a) & (or a(1 downto 0)) & (a(0) nor a(1));
       o <= (a < "101", a >= "101100", a(1 downto 0) < a(4 downto 2), a = "101");`,
    ),
  ));

test('the matching operators and `case?` ignore what is a dash', async () => {
  const source = design(
    'v : in std_logic_vector(2 downto 0); same, differs, below : out std_logic; z : out integer; first, second : out std_logic',
    `begin
     same <= v ?= "1-H"; differs <= v ?/= "-0-"; below <= v(0) ?< v(1);
     (1 => second, 0 => first) <= v(1 downto 0);
     with v select? z <= 1 when "1--", 2 when "01-", 3 when "001", 0 when others;`,
  );
  assert.equal(simulate(await synthesize(source), { v: [0, 1, 2, 3, 5, 6] }), {
    same: [0, 0, 0, 0, 1, 0],
    differs: [0, 0, 1, 1, 0, 1],
    below: [0, 0, 1, 0, 0, 1],
    z: [0, 3, 2, 2, 1, 1],
    first: [0, 0, 1, 1, 0, 1],
    second: [0, 1, 0, 1, 1, 0],
  });
});

test('aggregates take bounds from their context, as values and as targets', () =>
  compareWithGhdl(
    design(
      'a : in std_logic_vector(3 downto 0); x, y, z : out std_logic_vector(7 downto 0); c : out std_logic; s : out unsigned(3 downto 0); p, q : out std_logic',
      `type pair is record one : std_logic; rest : std_logic_vector(2 downto 0); end record;
       signal r : pair;
       begin
       x <= (7 => a(0), 3 downto 1 => a(1), others => '0');
       y <= (a(0), a, "101");
       z <= (3 downto 0 => a, 7 downto 4 => not a);
       (c, s) <= resize(unsigned(a), 5) + 9;
       r <= (rest => a(2 downto 0), others => a(3));
       (p, q) <= r.rest(1 downto 0) xor (1 downto 0 => r.one);`,
    ),
  ));

test('a copy of an array does not change with the variable that it came from', () =>
  compareWithGhdl(
    design(
      'a, b : in std_logic_vector(1 downto 0); y : out std_logic_vector(11 downto 0)',
      `type rows is array (natural range <>) of std_logic_vector(1 downto 0);
       begin process (all) variable t, u : rows(0 to 2); variable s : rows(0 to 1); variable r : std_logic_vector(1 downto 0); begin
         t := (others => a); t(1)(0) := b(0); u := t; s := t(1 to 2); r := t(1);
         t(1)(1) := b(1); t(2)(0) := '1'; u(0)(0) := '0';
         y <= t(0) & t(1) & u(1) & s(0) & s(1) & r;
       end process;`,
    ),
  ));

test('reals, times, strings, access types and recursion work out constants', () =>
  compareWithGhdl(
    outputs(
      'a : in bit',
      [
        'integer(ceil(log2(1000.0)))',
        'integer(2.5) + integer(-3.5)',
        '1 us / period',
        'fib(15)',
        'sum_list(100)',
        "integer'value(integer'image(-42))",
        "character'pos(name(2))",
        "name'length",
      ],
      `constant period : time := 1 sec / 50.0e6;
       constant name : string := to_string(12) & boolean'image(true) & to_hstring(bit_vector'("101111"));
       function fib (n : natural) return natural is begin if n < 2 then return n; end if; return fib(n - 1) + fib(n - 2); end;
       function sum_list (n : natural) return natural is
         type node; type link is access node; type node is record value : natural; rest : link; end record;
         variable head : link; variable sum : natural := 0;
       begin
         for i in 1 to n loop head := new node'(i, head); end loop;
         while head /= null loop sum := sum + head.value; head := head.rest; end loop;
         return sum;
       end;`,
    ),
  ));

test('generic packages, types and subprograms are instantiated', async () => {
  const result = await synthesize(
    withContext(`package scaling is generic (factor : integer); function scale (x : integer) return integer; end;
      package body scaling is function scale (x : integer) return integer is begin return factor * x; end; end;
      package triple is new work.scaling generic map (3);
      entity apply is generic (type t; function f (x : t) return t); port (a : in t; y : out t); end;
      architecture rtl of apply is begin y <= f(a); end;`) +
      design(
        'n : in integer range 0 to 7; v : in unsigned(2 downto 0); p : out integer; q : out integer; w : out unsigned(2 downto 0)',
        `package fivefold is new work.scaling generic map (5);
         function flip (x : unsigned) return unsigned is begin return not x; end;
         begin
         p <= work.triple.scale(n);
         u1 : entity work.apply generic map (integer, fivefold.scale) port map (n, q);
         u2 : entity work.apply generic map (unsigned(2 downto 0), flip) port map (v, w);`,
      ),
  );
  assert.equal(simulate(result, { n: [2, 7], v: [1, 6] }), { p: [6, 21], q: [10, 35], w: [6, 1] });
});

test('what simulation would stop at is a located error', async () => {
  const ports =
    'v : in std_logic_vector(3 downto 0); n : in integer range 0 to 3; y : out std_logic_vector(1 downto 0)';
  await assertReports(
    design(ports, 'begin\ny <= v(k + 1 downto k);', 'k : natural := 3'),
    'error',
    'out-of-range',
    'y <= v',
  );
  await assertReports(
    design(ports, 'begin\ny <= v(k downto 0);', 'k : natural := 3'),
    'error',
    'width-mismatch',
    'y <= v',
  );
  await assertReports(
    design(`${ports}; wide : in natural`, 'begin\ny <= v(wide downto 0);'),
    'error',
    'not-static',
    'y <= v',
  );
  await assertReports(
    design(ports, 'constant c : natural := 4 / k;\nbegin y <= "00";', 'k : natural := 0'),
    'error',
    'out-of-range',
    '4 / k',
  );
});

test.run();
