import { compareWithGhdl, count, diagnose, runPasses, simulate } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const withDrivers = (...values: string[]): string =>
  [
    'library ieee; use ieee.std_logic_1164.all;',
    'entity shared_wire is port (a, b, c : in std_logic; y : out std_logic); end;',
    'architecture rtl of shared_wire is begin',
    ...values.map(value => `y <= ${value};`),
    'end;',
  ].join('\n');

test('drivers that let go make a bus', async () => {
  const netlist = await compareWithGhdl(withDrivers("a when c = '1' else 'Z'", "'0' when b = '1' else 'Z'", "'Z'"));
  assert.is(count(netlist, 'three-state'), 2);
});

test('a pull-up gives way to the other drivers', async () => {
  const netlist = await compareWithGhdl(withDrivers("'H'", "a when c = '1' else 'Z'"));
  assert.equal(
    netlist.diagnostics.filter(({ severity }) => severity !== 'note'),
    [],
  );
});

test('drivers that never let go are each named', async () => {
  const [error] = await diagnose(withDrivers('a', "b when c = '1' else 'Z'", 'not c'));
  assert.equal(
    [error.code, error.span?.line, error.related?.map(({ span }) => span?.line)],
    ['several-drivers', 6, [4]],
  );
});

test('one driver that never lets go is a warning', async () => {
  const [warning] = await diagnose(withDrivers('a', "b when c = '1' else 'Z'"));
  assert.equal([warning.severity, warning.code, warning.span?.line], ['warning', 'driver-never-floats', 4]);
});

test('the same value twice is no conflict', async () => {
  assert.equal(await diagnose(withDrivers('a', 'a')), []);
});

for (const [method, expected] of Object.entries({ 'wired-and': [0, 1, 0, 1], 'wired-or': [0, 1, 1, 1] }))
  test(`${method} ignores a driver that floats`, async () => {
    const netlist = await runPasses(
      `gwir 1
      module wired
        %a = input
        %on = input
        %buffer = three-state(data=1, enable=%on)
        %b = input
        %node = resolve(drivers={%a %b %buffer}) method=${method} places=[null, null, null]
        output(value=%node) name=y
      end`,
      ['resolve-drivers'],
    );
    assert.equal(simulate(netlist, { a: [0, 1, 0, 1], b: [0, 1, 1, 1], on: [0, 0, 1, 1] }).y, expected);
  });

test.run();
