import { simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertRefuses } from './designs.ts';
import { EXAMPLES } from './examples.ts';

type Path = keyof typeof EXAMPLES;

async function run(path: Path, inputs: Record<string, number[]>, text = EXAMPLES[path]): Promise<unknown> {
  const netlist = await synthesize({ [path]: text });
  assert.equal([netlist.diagnostics, netlist.design.topName], [[], path.split('.')[0]]);
  return simulate(netlist, inputs);
}

const ALL = [0, 1, 2, 3, 4, 5, 6, 7];

test('a PLA is its on-set, or all but its off-set', async () => {
  assert.equal(await run('vote.pla', { inputs: ALL }), { outputs: [1, 0, 0, 2, 0, 2, 2, 2] });
  assert.equal(await run('vote.pla', { inputs: [0, 1, 2, 3] }, '.i 2\n.o 1\n.type r\n10 0\n'), {
    outputs: [1, 1, 0, 1],
  });
});

test('a state table starts in its reset state, and goes back to it', async () => {
  // The outputs are read after each clock edge.
  const steps = { inputs: [0, 1, 0, 1, 1, 1, 1], reset: [0, 0, 0, 0, 0, 1, 0] };
  assert.equal(await run('pair.kiss2', steps), { outputs: [0, 1, 0, 1, 1, 0, 1] });
});

test('equations take each spelling of their operators', async () => {
  const bit = (i: number): number[] => ALL.map(value => (value >> i) & 1);
  assert.equal(await run('adder.eqn', { a: bit(0), b: bit(1), c: bit(2) }), { s: [0, 1, 1, 2, 1, 2, 2, 3] });
  const headed = ".design_name adder\n.inputnames a b\n.outputnames y\ny = (a + b)';";
  assert.equal(await run('adder.eqn', { a: [0, 1], b: [0, 0] }, headed), { y: [1, 0] });
});

test("BLIF's global clock becomes a port, through the hierarchy", async () => {
  assert.equal(await run('count.blif', { step: [0, 1, 1, 0, 1] }), { n: [3, 0, 1, 1, 2] });
});

test('EDIF has arrays from the left, numbered bits and cells for constants', async () => {
  assert.equal(await run('gate.edf', { a: [0, 1, 2, 3] }), { y: [1, 1, 2, 3] });
});

const DAMAGE: readonly (readonly [Path, string, string, number, string])[] = [
  ['vote.pla', '1-1 1~', '1x1 1~', 6, 'found `x`'],
  ['vote.pla', '000 01\n', '', 4, '`.p` says 4 rows, and the table has 3'],
  ['vote.pla', '000 01', '000 0', 9, 'too few columns'],
  ['vote.pla', '11- 10', '11- 100', 5, 'does not have 3 inputs and 2 outputs'],
  ['vote.pla', '.o 2', '.o 2\n.ob y', 4, '1 outputs are named here'],
  ['pair.kiss2', '1 two two -', '- two one -', 9, 'give different results'],
  ['pair.kiss2', '1 none one', '1 none on', 3, '`.s` says 3 states'],
  ['pair.kiss2', '.r none', '.r nome', 5, 'no row has the state'],
  ['pair.kiss2', 'one two 1', 'one two', 6, 'a row has 4 fields'],
  ['adder.eqn', 'a ^ b;', 'a ^ b', 4, 'expected `;`'],
  ['adder.eqn', 'a ^ b', 'a ^ d', 3, '`d` has no equation'],
  ['adder.eqn', 's[1] =', 's[0] =', 5, 'two equations'],
  ['count.blif', '-0 0', '-0 1', 8, 'must all end in 1'],
  ['count.blif', '10 1', '1 1', 17, 'expected 2 of'],
  ['count.blif', '.latch', '.lach', 15, 'not a keyword'],
  ['count.blif', '.names t q next\n10 1\n01 1\n.exdc\n.names q\n.end', '', 15, 'cut short'],
  ['gate.edf', '(libraryRef work))))', '(libraryRef work)))', 1, 'not closed'],
  ['gate.edf', 'member a 1', 'member a 2', 16, 'members 0 to 1'],
  ['gate.edf', 'instanceRef high', 'instanceRef hihg', 14, 'no instance `hihg`'],
  ['gate.edf', '(portRef y_0_)', '(portRef y_1_)', 17, 'on two nets'],
];

for (const [path, old, replacement, line, message] of DAMAGE)
  test(`a damaged ${path} is refused at its line: ${message}`, async () => {
    await assertRefuses(
      { [path]: EXAMPLES[path].replace(old, replacement) },
      'netlist-syntax',
      `${path}:${line}`,
      message,
    );
  });

test('what tools read in different ways is refused', async () => {
  await assertRefuses({ 'x.eqn': 'y = a ^ b * c;' }, 'netlist-unsupported', 'x.eqn:1', '`^` is mixed');
  await assertRefuses({ 'x.pla': '.i 1\n.o 1\n.phase 0\n1 1' }, 'netlist-unsupported', 'x.pla:3', '`.phase`');
});

test.run();
