import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { findDesigns } from '../src/designs.ts';
import { countCells, tabulate } from '../src/measures.ts';

test('a folder of designs is read with their flow files', () => {
  const found = new Map(
    findDesigns('../../examples').map(({ top, files }) => [top, files.map(file => basename(file))]),
  );
  assert.equal(found.get('blinker'), ['blinker.vhd']);
  assert.equal(found.get('cpu'), ['isa.vhd', 'core.vhd', 'cpu.vhd']);
});

test('only the cells of the top module count', () => {
  const cells = (...types: string[]): object => ({ ...types.map(type => ({ type })) });
  const modules = {
    model: { cells: cells('LUT4') },
    top: { attributes: { top: 1 }, cells: cells('LUT4', 'CCU2C', 'TRELLIS_FF') },
  };
  assert.equal(countCells(JSON.stringify({ modules }), 'ecp5'), { luts: 3, flipFlops: 1, rams: 0 });
});

test('the mean is geometric, and leaves out a design that either tool failed', () => {
  const side = (luts: number) => ({ luts, flipFlops: 1, rams: 0, seconds: 1 });
  const lines = tabulate([
    { name: 'a', ours: side(1), peer: side(8) },
    { name: 'b', ours: side(2), peer: side(1) },
    { name: 'c', ours: side(9), peer: undefined },
  ]).split('\n');
  assert.match(lines[4], '| c | 9 / failed |');
  assert.is(lines[5], '| Mean ratio | 0.50 | 1.00 | - | 1.00 |');
});

test.run();
