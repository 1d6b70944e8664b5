import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isRead, mutate, seeds } from './mutations.ts';

const TRIALS = Number(process.env.GATEWRIGHT_MUTATIONS ?? 15);

for (const [path, text] of Object.entries(await seeds()))
  test(`each mutation of ${path} gives a netlist or a located error`, async () => {
    let refused = 0;
    for (let seed = 0; seed < TRIALS; seed++)
      try {
        if (!(await isRead(path, mutate(text, seed), { effort: 'fast' }))) refused++;
      } catch (thrown) {
        assert.unreachable(`seed ${seed}: ${thrown}`);
      }
    assert.ok(refused > 0);
  });

const deep = (open: string, middle: string, close: string): string =>
  open.repeat(30_000) + middle + close.repeat(30_000);
const verilog = (item: string): string => `module m(input a, output y); reg r; ${item} endmodule`;
const chain = Array.from({ length: 3000 }, (_, i) => `.model m${i}\n.inputs a\n.subckt m${i + 1} a=a\n.end\n`);

const NESTED = [
  ['deep.edf', `(edif e (edifVersion 2 0 0) ${deep('(comment ', '', ')')})`],
  ['deep.json', `{"modules": ${deep('{"m": ', '1', '}')}, "modules": ${deep('[', '', ']')}}`],
  ['deep.eqn', `y = ${deep('!(', 'a', ')')};`],
  ['deep.blif', chain.join('')],
  ['deep.gwir', `gwir 1\nmodule m\noutput(value=${deep('{', '0', '}')}) name=y\nend`],
  ['deep.gwir', `gwir 1\nmodule m with {a: ${deep('[', '', ']')}}\nend`],
  ['wide.gwir', 'gwir 1\nmodule m\noutput(value={0*99999}*99999) name=y\nend'],
  ...[
    deep('(', 'a', ')'),
    deep('{', 'a', '}'),
    deep('{1', '{a}', '}'),
    deep('~', 'a', ''),
    deep('a + ', 'a', ''),
    deep('a ? a : ', 'a', ''),
    deep('a[', '0', ']'),
    '{9999{{9999{a}}}}',
  ].map(expression => ['deep.v', verilog(`assign y = ${expression};`)]),
  ['deep.v', verilog(`always @* ${deep('begin ', 'r = a;', ' end')}`)],
  ['deep.v', verilog(`always @* ${deep('if (a) r = 0; else ', 'r = a;', '')}`)],
];

test('deep nesting and huge repeats are located errors', async () => {
  for (const [path, text] of NESTED) assert.not.ok(await isRead(path, text), text.slice(0, 80));
});

test.run();
