import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  type CellSchema,
  Design,
  Module,
  ONE,
  type Problem,
  Schemas,
  ZERO,
  coreSchemas,
  isRefusal,
  parseDesign,
  printDesign,
} from '../src/index.ts';

const everything = `gwir 1
top "the top"

module leaf
  port in name
  port out module:2
  %name = input
  output(value=%name*2) name=module
end

module "the top" with {syn_keep: true} @"my dir/a.vhd":1:8+3
  origin {language: vhdl, standard: "08", name: top, context: ["library ieee;"], overrides: {n: "4"}}
  hierarchy keep
  port in clk shape={kind: logic, typeName: std.standard.bit, zero: "'0'", one: "'1'"} @a.vhd:2:9+3
  port inout pad:8 with {loc: "A 1", drive: {real: 1.5e21}, mask: {bits: "01x"}}
  %clk = input
  %pad:8 = input
  %count:8 = flip-flop(clock=%clk, data=%1, clear=%2[0]*8) edge=falling init="0000xxx1" @a.vhd:9:5+5
  %1:8 = add(a=%count, b={0*5 %pad[7] %pad[2:1]}, carry=1)
  %2:2 = instance(name=%pad[0]) name="gen(0).u" module=leaf pins=[in name, out module:2]
  %3 = primitive(I=%clk) type=BUF pins=[in I, out O] parameters={MODE: "true", N: -3} removable=false
  output(value=%count) name=pad
  label "a\\"b" = {x %count[6:0]} with {keep: true}
end
`;

function problemIn(text: string): Problem {
  try {
    parseDesign(text, 'bad.gwir');
  } catch (thrown) {
    if (isRefusal(thrown)) return thrown.problem;
    throw thrown;
  }
  throw new Error('the text was accepted');
}

test('printing what was parsed gives the same text', () => {
  assert.fixture(printDesign(parseDesign(everything)), everything);
});

test('literals keep their types', () => {
  const { top } = parseDesign(everything);
  assert.equal(top.cellsOf('primitive')[0].params.parameters, { MODE: 'true', N: -3 });
  assert.equal(top.ports[1].attributes, { loc: 'A 1', drive: { real: 1.5e21 }, mask: { bits: '01x' } });
  assert.equal(top.span, { file: 'my dir/a.vhd', line: 1, column: 8, length: 3 });
});

test('hand-written text may leave out ports, names and unused controls', () => {
  const { top } = parseDesign(`
    gwir 1
    module m  # a comment
      %clk = input
      %q:4 = flip-flop(clock=%clk,
                       data=4'-2) init=0011
      output(value=%q) name=y
    end`);
  const [{ inputs, params }] = top.cellsOf('flip-flop');
  assert.equal(inputs.data, [ZERO, ONE, ONE, ONE]);
  assert.equal([inputs.enable, params.name, params.init], [[ONE], 'q', '0011']);
  assert.equal(top.ports, [
    { name: 'clk', direction: 'in', width: 1 },
    { name: 'y', direction: 'out', width: 4 },
  ]);
});

test('any bus and any name survive the round trip', () => {
  const buses = fc.array(fc.nat(10), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(buses, fc.string({ unit: 'binary' }), (value, name) => {
      const design = new Design();
      const module = design.add(new Module((design.topName = name || 'm')));
      for (const port of ['a', 'b']) {
        module.ports.push({ name: port, direction: 'in', width: 4 });
        module.add('input', {}, { name: port }, 4);
      }
      module.add('keep', { value }, { name }, 0);
      const [kept] = parseDesign(printDesign(design)).top.cellsOf('keep');
      assert.equal([kept.inputs.value, kept.params.name], [value, name]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a kind that a plugin adds is read once its schema is known', () => {
  const text = 'gwir 1\ntop m\n\nmodule m\n  %1:2 = delay(value=01) nanoseconds=2.5\nend\n';
  const delay = {
    kind: 'delay',
    construct: 'a delay',
    inputs: () => ({ value: 2 }),
    params: { nanoseconds: 'number' },
  };
  assert.is(printDesign(parseDesign(text, 'a', new Schemas([...coreSchemas, delay as unknown as CellSchema]))), text);
  assert.match(problemIn(text).message, '`delay` is not a kind of cell');
});

const mistakes: [line: string, column: number, message: string][] = [
  ['%y:4 = nott(a=%a)', 8, '`nott` is not a kind of cell'],
  ['%y:4 = not(a=%b)', 14, 'no cell gives `%b`'],
  ['%y = not(a=%a[4])', 12, 'has bits [3:0]'],
  ['%y:3 = not(a=%a)', 8, 'needs 3 bits on `a`, not 4'],
  ['%y = equal(b=%a)', 6, 'needs the input `a`'],
  ['%y:4 = not(a=%a, b=%a)', 8, 'has no input `b`'],
  ['%y:2 = equal(a=%a, b=%a)', 8, 'gives 1 bit, not 2'],
  ['%y = less(a=%a, b=%a) signed=1', 6, '`signed` to be of type boolean'],
  ['%y:4 = shift(value=%a, amount=%a) direction=up', 8, 'left or right'],
  ['%a = input', 1, 'two cells give `%a`'],
  ['%y:4 = not(a=12)', 14, 'expected a bus'],
  ['keep(value=%a) name="open', 21, 'not closed'],
  ['instance name=u module=other pins=[]', 1, '`other`, which does not exist'],
  ['port out y', 6, 'has no output cell'],
];
for (const [line, column, message] of mistakes)
  test(`\`${line}\` is refused at its place`, () => {
    const problem = problemIn(`gwir 1\nmodule m\n%a:4 = input\n${line}\nend\n`);
    assert.match(problem.message, message);
    assert.equal([problem.span?.line, problem.span?.column], [4, column]);
  });

test('another version, and a module inside itself, are refused', () => {
  assert.match(problemIn('gwir 2\n').message, 'version 2');
  assert.match(problemIn('gwir 1\nmodule m\ninstance name=u module=m pins=[]\nend').message, 'contains itself');
});

test('damaged text is read or refused, and never crashes', () => {
  const edit = fc.tuple(fc.nat(everything.length), fc.nat(12), fc.constantFrom('', ...'%[]{}()=:"\n 0x@'));
  fc.assert(
    fc.property(edit, ([at, cut, added]) => {
      try {
        parseDesign(everything.slice(0, at) + added + everything.slice(at + cut));
        return true;
      } catch (thrown) {
        return isRefusal(thrown) && thrown.problem.span !== undefined;
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
});

test.run();
