import { synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { accumulator, padAndLatch, ram, stateMachine } from './circuits.ts';
import { design, proveAgainst } from './proofs.ts';

for (const [target, extension] of [
  ['generic', '.json'],
  ['ice40', '.json'],
  ['xc7', '.gwir'],
])
  for (const [name, source] of Object.entries({
    accumulator,
    padAndLatch,
    stateMachine,
    ...(target === 'generic' && { ram }),
  }))
    test(`the ${extension} netlist of ${name} on ${target} is proved`, async () => {
      const { code, message } = await proveAgainst(source, (await synthesize(source, { target })).write(extension), {
        target,
      });
      assert.is(code, 'proved', message);
    });

test('a LUT with its table inverted is a difference', async () => {
  const netlist = (await synthesize(stateMachine, { target: 'ice40' })).write('.json');
  const broken = netlist.replace(/(?<="LUT_INIT": ")[01]+/, table =>
    table.replace(/./g, bit => String(1 - Number(bit))),
  );
  assert.is((await proveAgainst(stateMachine, broken, { target: 'ice40' })).code, 'behaviour-differs');
});

const inverter = design('%a = input', '%y = not(a=%a)', 'output(value=%y) name=y');

const withCell = (type: string, connections: string): string =>
  [
    '{"modules": {"top": {',
    '"ports": {"A": {"direction": "input", "bits": [2]}, "Y": {"direction": "output", "bits": [3]}},',
    `"cells": {"g": {"type": "${type}",`,
    `"connections": {${connections}}}}}}}`,
  ].join('\n');

test("Yosys's own gates are read, and ports match in any letter case", async () => {
  assert.is((await proveAgainst(inverter, withCell('$_NAND_', '"A": [2], "B": ["1"], "Y": [3]'))).code, 'proved');
  assert.is(
    (await proveAgainst(inverter, withCell('$_NOR_', '"A": [2], "B": ["1"], "Y": [3]'))).code,
    'behaviour-differs',
  );
});

const FAULTS: readonly (readonly [text: string, line: number, message: string])[] = [
  [withCell('$_NOT_', '"A": [2] "Y": [3]'), 4, 'not valid JSON'],
  [withCell('$_NOT_', '"A": [two]'), 4, 'not valid JSON'],
  [withCell('$_NOT_', '"A": [null]'), 4, 'expected a net number'],
  [withCell('$_NOT_', '"A": [2, 2], "Y": [3]'), 4, 'has 2 bits, and needs 1'],
  [withCell('$alu', ''), 3, '`$alu` cell that cannot be read'],
  [withCell('SB_LUT4', ''), 3, 'neither a cell of the target generic'],
  [withCell('top', ''), 1, 'instantiates itself'],
  ['{}', 1, '`modules` is missing'],
];

for (const [text, line, expected] of FAULTS)
  test(`a netlist is refused at its line: ${expected}`, async () => {
    const { code, message, span } = await proveAgainst(inverter, text);
    assert.equal([code, span?.file, span?.line], ['bad-netlist', 'netlist.json', line]);
    assert.match(message, expected);
  });

test.run();
