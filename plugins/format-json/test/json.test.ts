import { runPasses, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const RANGES = `entity Pins is port (up : in bit_vector(1 to 2); down : out bit_vector(5 downto 4)); end;
  architecture a of Pins is begin down <= up(2) & (up(1) xor up(2)); end;`;

test('ports keep their declared indexes, and the top is marked', async () => {
  const { attributes, ports } = JSON.parse((await synthesize(RANGES, { target: 'lut6' })).write('.json')).modules.Pins;
  assert.is(parseInt(attributes.top, 2), 1);
  assert.equal(ports, {
    up: { direction: 'input', bits: [2, 3], offset: 1, upto: 1 },
    down: { direction: 'output', bits: [4, 2], offset: 4 },
  });
});

test('on lut6 even a plain gate is a $lut', async () => {
  const { cells } = JSON.parse((await synthesize(RANGES, { target: 'lut6' })).write('.json')).modules.Pins;
  assert.equal(
    Object.values<{ type: string; parameters: object }>(cells).map(({ type, parameters }) => [type, parameters]),
    [['$lut', { WIDTH: 2, LUT: '0110' }]],
  );
});

test('text that looks like bits, reals and wide numbers are told apart, and open inputs are left out', async () => {
  const parameters = '{"MUX":"1","MODE":"fast","INIT":{"bits":"01"},"GAIN":{"real":2},"BIG":4294967296,"LOW":-1}';
  const design = `gwir 1\nmodule m\n%a = input
    %1 = primitive(I=%a, E=x) type=BOX name=a pins=[in I, in E, out O] parameters=${parameters}
    output(value=%1) name=y\nend`;
  const cell = JSON.parse((await runPasses(design, [])).write('.json')).modules.m.cells.a_2;
  assert.equal(cell.parameters, {
    MUX: '1 ',
    MODE: 'fast',
    INIT: '01',
    GAIN: '2.0',
    BIG: `${'0'.repeat(31)}1${'0'.repeat(32)}`,
    LOW: -1,
  });
  assert.equal(cell.port_directions, { I: 'input', O: 'output' });
});

test.run();
