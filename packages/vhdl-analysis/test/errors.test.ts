import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analysisDiagnostics } from '../src/index.ts';
import { analysed, design, inProcess } from './analysed.ts';

const pair = 'type pair is record p, q : bit; end record;';
const inner =
  'entity inner is generic (g : natural); port (i : in bit; o : out bit); end; architecture one of inner is begin end;';
const instance = (maps: string) => design('', `u : entity work.inner${maps};`, inner);
const twoPackages = "package p is constant k : bit := '0'; end; package q is constant k : bit := '1'; end;";

const cases: [string, RegExp][] = [
  [design('signal enable : bit;', 'y <= enabel;'), /^3 error\[undeclared\].*did you mean `enable`/],
  [design('', 'y <= k;', twoPackages), /^3 error\[undeclared\].*`use work.p.all;`/],
  [design('', 'y <= k;', `${twoPackages} use work.p.all, work.q.all;`), /^3 error\[ambiguous\] several use clauses/],
  [design('signal s : bit := t; signal t : bit;'), /^2 error\[undeclared\] `t`/],
  [design('signal s : missing;', 'y <= s; s <= s and a;'), /^2 error\[undeclared\] `missing`/],
  [design(`${pair} signal s : pair;`, 'y <= s.r;'), /^3 error\[undeclared\] `pair` has no field `r`/],
  [design('', "y <= v(v'lenght);"), /^3 error\[undeclared\].*did you mean `length`/],
  [design('signal A : bit;'), /^2 error\[duplicate\] `A` is already declared, as a port/],
  [design('type t is (x, x);'), /^2 error\[duplicate\]/],
  [design('procedure p is begin end; procedure p is begin end;'), /^2 error\[duplicate\]/],
  [design('', 'l : y <= a; l : y <= b;'), /^3 error\[duplicate\] the label/],
  [design('', 'y <= 1;'), /^3 error\[type-mismatch\] expected `bit`, but this is `integer`.*single quotes/],
  [design('', 'y <= a = b;'), /^3 error\[type-mismatch\].*'1' when condition/],
  [design('signal s : bit_vector(0 to 1);', 's <= "0x";'), /^3 error\[type-mismatch\] 'x' is not a value/],
  [design('', 'y <= bit(n);'), /^3 error\[type-mismatch\].*not closely related/],
  [design('', 'y <= v(a);'), /^3 error\[type-mismatch\] expected `integer`/],
  [design('constant c : integer := 1.5;'), /^2 error\[type-mismatch\]/],
  [design('', 'y <= a when v + 1 = v else b;'), /^3 error\[no-overload\].*numeric_std/],
  [
    design('function f (x : bit) return bit; function f (x : real) return bit;', 'y <= f(n);'),
    /^3 error\[no-overload\] no function `f` takes `integer`/,
  ],
  [design('function f (x : bit) return bit;', 'y <= f(n);'), /^3 error\[type-mismatch\] expected `bit`/],
  [design('function f (x, z : bit) return bit;', 'y <= f(a);'), /^3 error\[association\] the parameter `z`/],
  [design('procedure p (signal s : in bit);', "p('1');"), /^3 error\[association\].*must be a signal/],
  [design('', 'y <= a when "00" = "01" else b;'), /^3 error\[ambiguous\] `=`/],
  [design('', 'y <= a(0);'), /^3 error\[wrong-kind\] only an array/],
  [design('procedure p;', 'y <= p;'), /^3 error\[wrong-kind\] `p` is a procedure/],
  [design('signal s : a;'), /^2 error\[wrong-kind\] expected a type, but `a` is a port/],
  [design('', "a <= '0';"), /^3 error\[target\] `a` is an input/],
  [inProcess('variable x : bit;', 'x <= a;'), /^3 error\[target\].*`:=`/],
  [inProcess('', 'y := a;'), /^3 error\[target\].*`<=`/],
  [inProcess('', 'for i in 0 to 1 loop i := 0; end loop;'), /^3 error\[target\] `i` is a loop parameter/],
  [design('', 'with n select y <= a when 0 | 3;'), /^3 error\[choice\] no choice covers 1 to 2/],
  [design('', 'with n select y <= a when 0 to 2, b when 2 | 3;'), /^3 error\[choice\] 2 is chosen twice/],
  [design('', 'with v select y <= a when "00" | "01" | "11";'), /^3 error\[choice\] no choice covers "10"/],
  [
    design('constant c : bit_vector := "01";', 'with v select y <= a when c, b when "01", a when others;'),
    /^3 error\[choice\] "01" is chosen twice/,
  ],
  [design('', 'with v select y <= a when "000", b when others;'), /^3 error\[choice\] this choice has 3 elements/],
  [design('', 'with a select y <= a when b, b when others;'), /^3 error\[choice\] a choice must be a constant/],
  [design('', 'with n select y <= a when others, b when 1;'), /^3 error\[choice\] `others` must be the last/],
  [
    design('type t is (p, q, r); signal s : t;', 'with s select y <= a when p | r;'),
    /^3 error\[choice\] no choice covers q/,
  ],
  [design(`${pair} constant c : pair := ('0', p => '1');`), /^2 error\[aggregate\] the field `p` is given twice/],
  [design("constant c : bit_vector := (1 => '1', '0');"), /^2 error\[aggregate\].*cannot follow/],
  [design('subtype w is bit_vector(1 downto 0); signal s : w(1 downto 0);'), /^2 error\[constraint\].*already/],
  [design('', "y <= v(v'left(2));"), /^3 error\[attribute-prefix\] the dimension/],
  [inProcess('signal s : bit;', ''), /^3 error\[misplaced\] a signal cannot be declared in a process/],
  [design('', 'process (a) begin wait; end process;'), /^3 error\[misplaced\].*sensitivity list/],
  [inProcess('', 'l : loop end loop; exit l;'), /^3 error\[misplaced\] this `exit`/],
  [design('function f return bit is begin return; end;'), /^2 error\[misplaced\].*must return a value/],
  [design('function f (x : out bit) return bit;'), /^2 error\[misplaced\] a function's parameters/],
  [design('procedure p is begin y <= a; end;'), /^2 error\[target\] a subprogram outside a process/],
  [design('procedure p (x : bit); procedure p (z : bit) is begin end;'), /^2 warning\[nonstandard\].*by position/],
  [design('function "and" (p, q, r : bit) return bit;'), /^2 error\[misplaced\] "and" must be a function of 1 or 2/],
  [instance(' generic map (1) port map (j => a)'), /^3 error\[association\] `inner` has no port `j`/],
  [instance(' generic map (1) port map (o => y)'), /^3 error\[association\] the input `i`/],
  [instance(' generic map (n) port map (a, y)'), /^3 error\[signal-in-structure\] a generic/],
  [design('', 'g : for i in 0 to n - 1 generate end generate;'), /^3 error\[signal-in-structure\] a generate/],
  [instance(' port map (a, y)'), /^3 error\[association\] the generic `g`/],
  [instance(' generic map (1) port map (a, i => b)'), /^3 error\[association\].*associated twice/],
  [instance(' generic map (1) port map (a, y, y)'), /^3 error\[association\] this is one too many/],
  [instance(' generic map (1) port map (a, b)'), /^3 error\[target\] `b` is an input/],
  [instance('(two) generic map (1) port map (a, y)'), /^3 error\[unknown-unit\] `inner` has no architecture `two`/],
  [
    design(
      'component inner generic (g : natural); port (j : in bit); end component;',
      'u : inner generic map (1) port map (a);',
      inner,
    ),
    /^2 error\[binding\].*port `j`/,
  ],
  [
    design(
      'component inner generic (g : natural); port (i : in real); end component;',
      'u : inner generic map (1) port map (1.0);',
      inner,
    ),
    /^2 error\[binding\].*`real` in the component `inner`, but `bit`/,
  ],
  [design('', '', 'architecture other of tops is begin end;'), /^1 warning\[unknown-unit\].*did you mean `top`/],
  [
    design('signal s : bit_vector(0 to 3);', 'u : entity work.inner generic map (1) port map (a, s(n));', inner),
    /^3 error\[signal-in-structure\] what an output/,
  ],
  [design('', 'u : entity work.iner;', inner), /^3 error\[unknown-unit\].*did you mean `inner`/],
  [design('', 'y <= k;', 'use work.missing.all;'), /^1 error\[unknown-unit\]/],
  [
    design('', '', 'use work.q.all; package p is end; use work.p.all; package q is end; use work.p.all;'),
    /^1 error\[circular\]/,
  ],
  [design('', 'u : work.inner generic map (1) port map (a, y);', inner), /^3 warning\[nonstandard\].*write `entity`/],
];

for (const [text, expected] of cases) {
  test(`one message, matching ${expected.source}`, () => {
    const { messages } = analysed(text);
    assert.match(messages.join('\n'), expected);
    assert.is(messages.length, 1, messages.join('\n'));
  });
}

test('a run reports the errors of every statement', () => {
  const { messages } = analysed(inProcess('', 'if one then\ny <= two;\nend if;\ny <= three;'));
  assert.equal(
    messages.map(message => parseInt(message)),
    [3, 4, 6],
  );
});

test('a run stops at thirty errors', () =>
  assert.is(analysed(design('', 'y <= x;\n'.repeat(5000))).messages.length, 30));

test('only VHDL-2008 reads outputs and takes a bit as a condition', () => {
  for (const statement of ['y <= not y;', 'y <= a when b else a;']) {
    assert.equal(analysed(design('', statement)).messages, []);
    assert.match(analysed(design('', statement), { standard: '93' }).messages[0], /^3 error/);
  }
});

for (const [code, { example }] of Object.entries(analysisDiagnostics)) {
  if (example) test(`the example of ${code} gives it`, () => assert.match(analysed(example).messages[0], `[${code}]`));
}

test.run();
