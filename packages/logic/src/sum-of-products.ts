import { COLUMNS, type Table, wordCofactor } from './truth-table.ts';

/** A product of literals: bit 2v stands for variable v, and bit 2v + 1 for its complement. */
export type Cube = number;

export const MOST_VARIABLES = 10;

export const wordsFor = (variables: number): number => (variables <= 5 ? 1 : 1 << (variables - 5));

const scratch = new Int32Array(16 * wordsFor(MOST_VARIABLES));
let cubes: Cube[] = [];
let cubeLimit = 0;

// Minato, "Fast Generation of Irredundant Sum-of-Products Forms from Binary Decision Diagrams". Each call covers all of
// `on` and nothing outside `upper`, with cubes that extend `prefix`, and gives the function that it chose.
function coverWord(on: number, upper: number, variables: number, prefix: Cube): number {
  if (on === 0 || cubes.length > cubeLimit) return 0;
  if (upper === -1) {
    cubes.push(prefix);
    return -1;
  }
  let top = variables - 1;
  while (!(((on ^ (on << (1 << top))) | (upper ^ (upper << (1 << top)))) & COLUMNS[top])) top--;
  const on0 = wordCofactor(on, top, 0);
  const on1 = wordCofactor(on, top, 1);
  const upper0 = wordCofactor(upper, top, 0);
  const upper1 = wordCofactor(upper, top, 1);
  const low = coverWord(on0 & ~upper1, upper0, top, prefix | (2 << (2 * top)));
  const high = coverWord(on1 & ~upper0, upper1, top, prefix | (1 << (2 * top)));
  const rest = coverWord((on0 & ~low) | (on1 & ~high), upper0 & upper1, top, prefix);
  return (low & ~COLUMNS[top]) | (high & COLUMNS[top]) | rest;
}

/** The same for tables of several words, which are at these places in `scratch`. Space from `free` on is unused. */
function cover(on: number, upper: number, result: number, free: number, variables: number, prefix: Cube): void {
  const t = scratch;
  if (variables <= 5) {
    t[result] = coverWord(t[on], t[upper], 5, prefix);
    return;
  }
  const top = variables - 1;
  const half = wordsFor(top);
  const nextUpper = free + half;
  const rest = free + 2 * half;
  const nextFree = free + 3 * half;
  for (let side = 0; side < 2; side++) {
    const here = side * half;
    let any = 0;
    for (let i = 0; i < half; i++) any |= t[free + i] = t[on + here + i] & ~t[upper + half - here + i];
    if (any) cover(free, upper + here, result + here, nextFree, top, prefix | ((2 - side) << (2 * top)));
    else for (let i = 0; i < half; i++) t[result + here + i] = 0;
  }
  let any = 0;
  for (let i = 0; i < half; i++) {
    any |= t[free + i] = (t[on + i] & ~t[result + i]) | (t[on + half + i] & ~t[result + half + i]);
    t[nextUpper + i] = t[upper + i] & t[upper + half + i];
  }
  if (!any) return;
  cover(free, nextUpper, rest, nextFree, top, prefix);
  for (let i = 0; i < 2 * half; i++) t[result + i] |= t[rest + (i & (half - 1))];
}

/** An irredundant cover of the table at `at`, or of its complement; undefined if it has more than `limit` cubes. */
export function sumOfProducts(
  tables: ArrayLike<number>,
  at: number,
  variables: number,
  negated: number,
  limit: number,
): Cube[] | undefined {
  const words = wordsFor(variables);
  for (let i = 0; i < words; i++) scratch[i] = tables[at + i] ^ -negated;
  cubes = [];
  cubeLimit = limit;
  cover(0, 0, words, 2 * words, variables, 0);
  return cubes.length > limit ? undefined : cubes;
}

/** A simple function that is 1 on all of `on` and 0 on all of `off`. */
export function completion(on: Table, off: Table): Table {
  const [direct, inverse] = [0, 1].map(negated => {
    const [ones, zeros] = negated ? [off, on] : [on, off];
    scratch.set([ones[0], ones[1], ~zeros[0], ~zeros[1]]);
    cubes = [];
    cubeLimit = 64;
    cover(0, 2, 4, 6, 6, 0);
    return { table: [scratch[4] ^ -negated, scratch[5] ^ -negated] as const, cost: cubes.length };
  });
  return inverse.cost < direct.cost ? inverse.table : direct.table;
}
