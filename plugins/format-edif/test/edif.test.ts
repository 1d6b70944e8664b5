import { runPasses } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

type Form = string | Form[];

function parse(text: string): Form[] {
  const open: Form[][] = [[]];
  for (const token of text.match(/"[^"]*"|[()]|[^\s()"]+/g) ?? []) {
    if (token === '(') open.push([]);
    else {
      const form = token === ')' ? (open.pop() ?? []) : token;
      open[open.length - 1].push(form);
    }
  }
  assert.is(open.length, 1, 'the parentheses balance');
  return open[0];
}

const all = (form: Form, keyword: string): Form[][] =>
  typeof form === 'string' ? [] : form[0] === keyword ? [form] : form.flatMap(part => all(part, keyword));

const identifier = (form: Form[]): Form => (typeof form[1] === 'string' ? form[1] : form[1][1]);

const MAPPED = `gwir 1
top outer
module inner
  port in d:2
  port out q
  %d:2 = input
  %1 = primitive(I0=%d[0], I1=%d[1], I2=1) type=LUT3 name="a/b" pins=[in I0, in I1, in I2, out O] parameters={"INIT":{"bits":"10000000"}}
  output(value=%1) name=q
end
module outer
  port in d:2
  port out q:2
  %d:2 = input
  %1 = instance(d={%d[0] %d[1]}) name=Part module=inner pins=[in d:2, out q]
  %2 = primitive(I=%1) type=BOX name=part pins=[in I, out O] parameters={"TEXT":"50% \\"on\\"","COUNT":3}
  label flag = %1 with {"mark_debug":true}
  output(value={%2 0}) name=q
end`;

test('cells come before their use, and the design clause names the top', async () => {
  const edif = parse((await runPasses(MAPPED, [])).write('.edif'));
  assert.equal(all(edif, 'cell').map(identifier), ['VCC', 'LUT3', 'GND', 'BOX', 'inner', 'outer']);
  assert.equal(all(edif, 'design'), [['design', 'outer', ['cellRef', 'outer', ['libraryRef', 'work']]]]);
});

test('member 0 of a bus is its highest bit, and constants have drivers', async () => {
  const top = all(parse((await runPasses(MAPPED, [])).write('.edif')), 'cell').at(-1) ?? [];
  const ends = (net: Form[]): string[] =>
    all(net, 'portRef').map(end =>
      end
        .flat()
        .filter(word => !/Ref|member/.test(String(word)))
        .join(' '),
    );
  assert.equal(all(top, 'instance').map(identifier), ['c0', 'Part', 'part_2']);
  assert.equal(all(top, 'net').map(ends), [
    ['d 1', 'd 0 Part'],
    ['d 0', 'd 1 Part'],
    ['q 1', 'G c0'],
    ['q 0', 'O part_2'],
    ['q Part', 'I part_2'],
  ]);
});

test('parameters and attributes are typed and escaped', async () => {
  const edif = (await runPasses(MAPPED, [])).write('.edif');
  for (const property of [
    `INIT (string "8'h80")`,
    'TEXT (string "50%37% %34%on%34%")',
    'COUNT (integer 3)',
    'mark_debug (boolean (true))',
  ])
    assert.match(edif, `(property ${property})`);
  assert.match(edif, '(array (rename d "d[1:0]") 2)');
});

test('unmapped logic draws a warning', async () => {
  const result = await runPasses('gwir 1\nmodule m\n%a = input\n%1 = not(a=%a)\noutput(value=%1) name=y\nend', []);
  assert.match(result.write('.edif'), '"$_NOT_"');
  assert.equal(
    result.diagnostics.map(({ code }) => code),
    ['edif-unmapped'],
  );
});

test.run();
