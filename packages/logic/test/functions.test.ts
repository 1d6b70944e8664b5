import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Decomposer, type Table, completion, tabulate, valueAt } from '../src/index.ts';
import { classify, inputSource, isOutputInverted, representative } from '../src/npn.ts';
import type { Recipe } from '../src/recipe.ts';
import { recipesOf } from '../src/rewrite.ts';
import { STRUCTURES } from '../src/structures.ts';

const valueOf = (recipe: Recipe, row: number): number =>
  recipe.build(
    { and: (a, b) => a & b },
    [0, 1, 2, 3, 4, 5].map(i => (row >> i) & 1),
  );

const word = fc.noBias(fc.integer());
const tables = fc.tuple(word, word);

test('every four-input function is its representative with the stated inputs and inverters', () => {
  const representatives = new Set<number>();
  for (let table = 0; table < 1 << 16; table++) {
    const classified = classify(table);
    let rebuilt = 0;
    for (let row = 0; row < 16; row++) {
      let read = 0;
      for (let i = 0; i < 4; i++)
        read |= (((row >> (inputSource(classified, i) >> 1)) ^ inputSource(classified, i)) & 1) << i;
      rebuilt |= (((representative(classified) >> read) & 1) ^ isOutputInverted(classified)) << row;
    }
    if (rebuilt !== table) assert.unreachable(`${table} became ${rebuilt}`);
    representatives.add(representative(classified));
  }
  assert.equal([...representatives], Object.keys(STRUCTURES).map(Number));
  assert.is(representatives.size, 222);
});

test('every stored structure computes its class', () => {
  for (const table of Object.keys(STRUCTURES).map(Number))
    for (const recipe of recipesOf(table)) assert.is(tabulate(row => valueOf(recipe, row))[0] & 0xffff, table);
});

test('a decomposition computes its table', () => {
  const decomposer = new Decomposer();
  const property = fc.property(tables, tables, fc.nat(63), (a, b, used) => {
    const table = tabulate(row => valueAt(a, row & used) ^ valueAt(b, row & ~used));
    assert.equal(
      tabulate(row => valueOf(decomposer.recipeFor(table), row)),
      table,
    );
  });
  fc.assert(property, { numRuns: 300, seed: 1 });
});

test('parity and a four-way multiplexer get their usual gates', () => {
  const sizeOf = (table: Table): number => new Decomposer().recipeFor(table).size;
  assert.is(sizeOf([0x96696996 | 0, 0x69969669]), 15);
  assert.is(sizeOf(tabulate(row => (row >> (2 + (row & 3))) & 1)), 9);
});

test('a completion agrees with both sets', () => {
  const property = fc.property(tables, tables, (ones, care) => {
    const table = completion([ones[0] & care[0], ones[1] & care[1]], [~ones[0] & care[0], ~ones[1] & care[1]]);
    for (const half of [0, 1]) assert.is((table[half] ^ ones[half]) & care[half], 0);
  });
  fc.assert(property, { seed: 1 });
});

test.run();
