import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { Expression, Process, StatementOf } from '../src/index.ts';
import { analysed, design, type Options } from './analysed.ts';

const unit = (name: string, statements = '', ports = "port (i : in bit := '0');") =>
  `entity ${name} is ${ports} end; architecture rtl of ${name} is begin ${statements} end;`;

const topOf = (files: Record<string, string>, top?: string) => analysed(files, { top }).top?.entity;

test('the root is found in any order of files, and a test bench does not count', () => {
  const files = {
    tb: unit('tb', 'u : entity work.core;', ''),
    core: unit('core', 'u : entity work.leaf;'),
    leaf: unit('leaf'),
  };
  assert.is(topOf(files)?.name, 'core');
  assert.is(topOf(Object.fromEntries(Object.entries(files).reverse()))?.name, 'core');
});

test('several roots are listed', () => {
  assert.match(analysed({ a: unit('one'), b: unit('two') }, {}).messages[0], /error\[top\].*`one`, `two`/);
});

test('a misspelled top gets a suggestion', () =>
  assert.match(analysed(unit('counter'), { top: 'conter' }).messages[0], /did you mean `counter`/));

test('files that the design does not need may be wrong in any way', () => {
  const { messages, top } = analysed({ a: unit('top'), b: unit('other', 'x <= y;'), c: 'entity tb is port (; end;' });
  assert.ok(top);
  assert.equal(
    messages.map(message => message.slice(0, 23)),
    ['1 warning[skipped-file]'],
  );
});

test('a syntax error is an error once its file is needed', () => {
  const { messages } = analysed({ a: unit('top', 'u : entity work.leaf;'), b: unit('leaf', '\nx <= ;') });
  assert.equal(
    messages.map(message => message.slice(0, 15)),
    ['2 error[syntax]'],
  );
});

test('of two units with one name, the last that lacks no library is used', () => {
  assert.is(topOf({ a: unit('top'), b: unit('top'), c: `library vendor; ${unit('top')}` }, 'top')?.span.file, 'b');
});

test('a second architecture of one name replaces the first, with a warning', () => {
  const { top, messages } = analysed({ a: unit('top'), b: 'architecture rtl of top is begin end;' });
  assert.is(top?.entity.architecture()?.span.file, 'b');
  assert.match(messages[0], 'duplicate-unit');
});

test('the default architecture is the last one', () => {
  const entity = topOf({ a: unit('top'), b: 'architecture later of top is begin end;' });
  assert.is(entity?.architecture()?.name, 'later');
  assert.is(entity?.architecture('rtl')?.name, 'rtl');
});

test('`work` is the library of the unit that says it', () => {
  const files = {
    a: `library ip; ${unit('top', 'u : entity ip.core;')}`,
    'ip/a': unit('core', 'u : entity work.leaf;'),
    'ip/b': unit('leaf'),
  };
  assert.equal(analysed(files).messages, []);
});

test('a branch that is not elaborated may instantiate what is missing', () => {
  assert.equal(analysed(unit('top', 'g : if false generate u : entity work.vendor_pll; end generate;')).messages, []);
});

test('a generic from the command line is an expression, or a bare string', () => {
  const { analysis, top } = analysed(
    unit('top', '', 'generic (n : natural; s : string; r : real; b : bit; v : bit_vector);'),
  );
  assert.ok(top);
  const value = (position: number, text: string) => {
    const generic = top.entity.generics[position];
    assert.ok(generic.kind === 'object');
    const made = analysis.genericValue(top, generic, text);
    return made.kind === 'number' ? made.value : made.kind === 'string' ? made.elements.join() : made.kind;
  };
  assert.equal(
    [value(0, '16#10#'), value(0, '2**4'), value(1, 'a.b'), value(2, '5e1'), value(3, '1'), value(4, '10')],
    [16, 'call', '97,46,98', 50, 1, '1,0'],
  );
  assert.throws(() => value(0, 'true'), /not a value for the generic `n`/);
});

test('the home of a type is the name by which another unit can reach it', () => {
  const packages = `package g is generic (n : natural); type t is (x); end; package one is new work.g generic map (1);
    package p is package inner is type t is (x); end; package two is new work.g generic map (2); end;`;
  const ports = 'port (a : work.one.t; b : work.p.inner.t; c : work.p.two.t);';
  const homes = topOf({ a: packages + unit('top', '', ports) })?.ports.map(({ subtype }) => subtype.type.home);
  assert.equal(homes, ['work.one', 'work.p.inner', 'work.p.two']);
});

function assignedValue(text: string, options?: Options): Expression | undefined {
  const { top, messages } = analysed(text, options);
  assert.equal(messages, []);
  const process = top?.entity.architecture()?.statements[0] as Process;
  return (process.body[0] as StatementOf<'signal-assignment'>).waveform[0];
}

test('a subprogram of a built-in package keeps its line, though it is read late', () => {
  const text =
    'package p is\nfunction f (x : bit) return bit;\nfunction unused (x : nothing) return bit;\nfunction f (x : integer) return bit;\nend;';
  const call = assignedValue(design('', 'y <= f(n);', 'library l; use l.p.all;'), {
    builtIn: (_, key) => (key === 'p' ? text : undefined),
    builtInLibraries: ['l'],
  });
  assert.ok(call?.kind === 'call');
  assert.equal([call.callee.home, call.callee.span.file, call.callee.span.line], ['l.p', '<l.p>', 4]);
});

test("a subprogram's comments are those of its body, without those of inner subprograms", () => {
  const inner = 'procedure p is -- inner\nbegin end;';
  const call = assignedValue(
    design(
      `-- before\nfunction f return bit is -- first\n${inner} begin return '0'; -- last\nend; -- after\n`,
      'y <= f;',
    ),
  );
  assert.ok(call?.kind === 'call');
  assert.equal(
    call.callee.comments().map(({ text }) => text),
    [' first', ' last'],
  );
});

test('a chain of operators may have any length', () => {
  assert.is(assignedValue(design('', `y <= a${' xor b'.repeat(10_000)};`))?.kind, 'call');
});

test('whatever nesting the parser allows can be analysed', () => {
  const nest = (open: string, inside: string, close: string) => open.repeat(250) + inside + close.repeat(250);
  const statements = `y <= ${nest('f(', 'a', ')')}; y <= ${nest("bit'(a and ", 'a', ')')};
    process begin ${nest('if a then ', '', 'end if; ')} end process; ${nest('g : if true generate ', '', 'end generate; ')}`;
  assert.equal(analysed(design('function f (x : bit) return bit;', statements)).messages, []);
});

test('nested overloaded calls are not resolved again for each candidate', () => {
  const overloads = ['bit', 'boolean', 'integer'].flatMap(from =>
    ['bit', 'boolean', 'integer']
      .filter(to => to !== from)
      .map(to => `function f (x : ${from}; z : ${to}) return ${to};`),
  );
  const nested = Array.from({ length: 200 }).reduce<string>(
    (inside, _, i) => `f(${inside}, ${i % 2 ? 'a' : 'n'})`,
    'a',
  );
  assert.is(assignedValue(design(overloads.join(''), `y <= ${nested};`))?.kind, 'call');
});

test.run();
