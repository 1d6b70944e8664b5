import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { inBestEdition, parse, parseExpression, scan, type Standard, type Syntax } from '../src/index.ts';

const read = (text: string, standard?: Standard) => parse(scan('a.vhd', text, standard));
const errors = (text: string, standard?: Standard) =>
  read(text, standard).diagnostics.map(
    ({ span, message, help }) => `${span?.line}:${span?.column} ${message}${help ? `; ${help}` : ''}`,
  );

const architecture = (statements: string, declarations = '') =>
  `architecture a of e is ${declarations} begin\n${statements}\nend;`;
const inProcess = (statements: string) =>
  `architecture a of e is begin process begin\n${statements}\nend process; end;`;

function shape(node: Syntax.Expression | undefined): string {
  if (node?.kind === 'identifier') return node.name;
  if (node?.kind !== 'operation') return node?.kind ?? 'error';
  return `(${node.operator.slice(1, -1)} ${node.operands.map(shape).join(' ')})`;
}

for (const [text, tree] of [
  ['a - b - c * d ** e', '(- (- a b) (* c (** d e)))'],
  ['-a * b + c', '(+ (- (* a b)) c)'],
  ['-a mod b', '(- (mod a b))'],
  ['not a and b = c sll d & e', '(and (not a) (= b (sll c (& d e))))'],
  ['and a or xor b', '(or (and a) (xor b))'],
  ['abs a * b', '(* (abs a) b)'],
  ['a / -b * c', '(* (/ a (- b)) c)'],
  ['a and b or c', 'error'],
  ['a nand b nand c', 'error'],
  ['a = b = c', 'error'],
]) {
  test(`${text} groups as ${tree}`, () => assert.is(shape(parseExpression(scan('a.vhd', text))), tree));
}

test('the rarer corners of the grammar', () => {
  const text = `
    context c is library l; use l.p.all; context l.d; end context c;
    package g is
      generic (type t; function "<" (l, r : t) return boolean is <>; package q is new work.r generic map (<>));
      type distance is range 0 to 9 units um; mm = 1000 um; end units distance;
      type cell; type link is access cell; type log is file of string;
      type counter is protected procedure up; end protected counter;
      subtype s is (a resolved, b (resolved)) pair(a(1 downto 0), b(open)(3 downto 0));
      alias plus is "+" [integer, integer return integer];
      attribute keep of all : signal is true;
      group pins is (signal <>); group g1 : pins (a, b);
      file f : log open write_mode is "x"; file old : log is out "y";
      function twice generic (n : natural) parameter (x : t) return t;
      function again is new twice generic map (n => 2);
    end package g;
    architecture a of e is
      signal s : bit bus; disconnect s : bit after 1 ns;
      for all : c use entity work.x(y) generic map (1) port map (open); end for;
      default clock is rising_edge(clk);
      property p is always a -> next b;
    begin
      b : block (en = '1') is generic (n : natural); generic map (1); port (i : bit); port map (s); begin
        s <= guarded reject 1 ns inertial i after 2 ns, '0' after 3 ns when x else unaffected;
      end block b;
      g : if one : x generate signal t : bit; begin end one; elsif y generate else generate end generate g;
      h : case n generate when a : 1 | 2 => when others => u : c; end generate;
      assert always {a; b[*2]} |=> {c} @ rising_edge(clk) report "late";
      cover {a; b};
      postponed process (all) begin
        (a, b) := c; << signal .tb.g(1).x : bit >> <= force in '1'; x <= release;
        with x select? y := 1 when "1-", 2 when others;
        case? x is when others => null; end case?;
        p.all := new cell'(1, null);
      end postponed process;
    end;
    configuration k of e is use work.all;
      for a for g(1 to 2) for u, v : c use open; end for; end for; end for;
    end configuration;
    vunit v (e) { assert always {a; b}; }`;
  assert.equal(errors(text), []);
  assert.equal(
    read(text).units.map(({ unit }) => unit.kind),
    ['context', 'package', 'architecture', 'configuration'],
  );
});

for (const [what, text, expected] of [
  ['a missing semicolon', architecture('a <= b\nc <= d;'), /^2:7 missing `;` after `b`/],
  [
    'a missing semicolon in a case',
    inProcess('case s is when 1 => y <= a\nwhen others => y <= b\nwhen f(x => 1); end case;'),
    /^2:27 missing `;` after `a`/,
  ],
  ['a missing then', inProcess('if a\n x := 1; end if;'), /^2:5 missing `then`/],
  ['a missing end if', inProcess('if a then null; else if b then null; end if;'), /^3:1 missing `end if;`.*`elsif`/],
  [
    'a wrong end label',
    architecture('p : process begin end process q;'),
    /^2:31 this `end` names `q`, but it closes `p`/,
  ],
  ['typographic quotes', architecture('a <= ’1’;'), /^2:6 ’ is a typographic quote/],
  ['a semicolon too many', 'entity e is port (a : bit;); end;', /^1:26 there is a `;` too many/],
  ['a reserved word as a name', architecture('', 'signal out : bit;'), /`out` is a reserved word/],
  ['a comparison from C', inProcess('if a == b then end if;'), /^2:7 .*a single `=`/],
  [
    'an if outside a process',
    architecture('if a then b <= c; end if;'),
    /^2:1 `if ... then` can stand only in a process/,
  ],
  ['an instance without a label', architecture('c port map (a);'), /^2:1 this instance needs a label/],
  ['mixed logical operators', architecture('y <= a and b or c;'), /^2:14 `or` cannot follow `and`/],
] as const) {
  test(`${what} is explained, once`, () => {
    assert.match(errors(text)[0], expected);
    assert.is(errors(text).length, 1);
  });
}

test('errors in several statements, declarations and units are all found', () => {
  const text = `architecture a of e is\nsignal s : ;\nbegin\na <= + ;\nprocess begin\nif = then\nx := ;\nend if; end process; end;
    entity broken is port (a bit); end;\nentity fine is end;`;
  assert.equal(
    errors(text).map(error => parseInt(error)),
    [2, 4, 6, 7, 9],
  );
  assert.equal(
    read(text).units.map(({ unit }) => unit.kind),
    ['architecture', 'broken', 'entity'],
  );
});

for (const text of [
  architecture('process (all) begin end process;'),
  architecture('y <= and a;'),
  architecture('y <= a ?= b;'),
  architecture('y <= 5x"1";'),
  architecture('g : if a generate else generate end generate;'),
  architecture('/* gone */'),
  inProcess('y <= a when b else c;'),
  'entity e is generic (type t); end;',
]) {
  test(`VHDL-93 lacks ${text.split('\n')[1] ?? text}`, () => {
    assert.equal(errors(text, '08'), []);
    assert.match(errors(text, '93')[0], /VHDL-2008/);
  });
}

test('VHDL-87 lacks `end entity`', () => assert.match(errors('entity e is end entity;', '87')[0], /needs VHDL-93/));

test('a file falls back to VHDL-93 only when that reads it better', () => {
  const edition = (text: string) => inBestEdition(undefined, standard => read(text, standard)).standard;
  assert.is(edition('entity e is port (force, default : bit); end;'), '93');
  assert.is(edition('entity e is port (a : bit); end;'), '08');
  assert.is(edition(architecture('process (all) begin a <= ; end process;')), '08');
});

test('a filter may drop tokens, junk included, and the text of a port clause follows it', () => {
  const scanned = scan('a.vhd', 'entity e is port (a : bit; -- note\n$ b : real;\nc : out bit); end;');
  const { units, diagnostics } = parse(
    scanned,
    scanned.tokens.filter(({ line }) => line !== 2),
  );
  assert.equal(diagnostics, []);
  assert.is((units[0].unit as Syntax.UnitOf<'entity'>).header.text.ports, 'port (a : bit;\nc : out bit);');
  assert.is(parse(scanned).diagnostics.length, 1);
});

test('chains may have any length', () => {
  const count = 10_000;
  assert.equal(errors(architecture(`y <= a${' xor a'.repeat(count)}; y <= ${'a when b else '.repeat(count)}c;`)), []);
  assert.equal(errors(inProcess(`if a then ${'elsif a then '.repeat(count)}end if;`)), []);
});

for (const [what, nest] of Object.entries({
  parentheses: (n: number) => architecture(`y <= ${'('.repeat(n)}a${')'.repeat(n)};`),
  calls: (n: number) => architecture(`y <= ${'f('.repeat(n)}a${')'.repeat(n)};`),
  indexes: (n: number) => architecture(`y <= a${'(1)'.repeat(n)};`),
  negations: (n: number) => architecture(`y <= ${'not '.repeat(n)}a;`),
  ifs: (n: number) => inProcess(`${'if a then '.repeat(n)}${'end if; '.repeat(n)}`),
  generates: (n: number) => architecture(`${'g : if a generate '.repeat(n)}${'end generate; '.repeat(n)}`),
  subprograms: (n: number) => architecture('', `${'procedure p is '.repeat(n)}${'begin end; '.repeat(n)}`),
})) {
  test(`nested ${what} meet a limit, and never the end of the stack`, () => {
    assert.equal(errors(nest(250)), []);
    assert.is(read(nest(5000)).diagnostics[0].code, 'nesting-limit');
  });
}

test.run();
