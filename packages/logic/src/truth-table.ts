/** A function of up to six variables as the low and high halves of its 64 values. It ignores unused variables. */
export type Table = readonly [low: number, high: number];

/** Where each of the first five variables is 1 within a word. */
export const COLUMNS = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);

export function popCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const lowestBit = (word: number): number => 32 - Math.clz32(~word & ((word - 1) | 0));

/** One word of a table with one of its first five variables fixed. */
export function wordCofactor(word: number, variable: number, value: number): number {
  const kept = word & (value ? COLUMNS[variable] : ~COLUMNS[variable]);
  return kept | (value ? kept >>> (1 << variable) : kept << (1 << variable));
}

export function cofactor(table: Table, variable: number, value: number): Table {
  if (variable === 5) return [table[value], table[value]];
  return [wordCofactor(table[0], variable, value), wordCofactor(table[1], variable, value)];
}

/** The function that is `whenTrue` where the variable is 1, and `whenFalse` elsewhere. */
export function branch(variable: number, whenTrue: Table, whenFalse: Table): Table {
  if (variable === 5) return [whenFalse[0], whenTrue[1]];
  const column = COLUMNS[variable];
  return [(whenTrue[0] & column) | (whenFalse[0] & ~column), (whenTrue[1] & column) | (whenFalse[1] & ~column)];
}

export const complement = (table: Table): Table => [~table[0], ~table[1]];

export const sameTable = (a: Table, b: Table): boolean => a[0] === b[0] && a[1] === b[1];

/** A bit for each variable that the function depends on. */
export function supportOf(low: number, high: number): number {
  let support = low === high ? 0 : 32;
  for (let i = 0; i < 5; i++)
    if (((low ^ (low << (1 << i))) | (high ^ (high << (1 << i)))) & COLUMNS[i]) support |= 1 << i;
  return support;
}

export const valueAt = (table: Table, row: number): number => (table[row >> 5] >>> row) & 1;

export function tabulate(valueOfRow: (row: number) => number): Table {
  const table: [number, number] = [0, 0];
  for (let row = 0; row < 64; row++) table[row >> 5] |= valueOfRow(row) << row;
  return table;
}
