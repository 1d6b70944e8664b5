import { COLUMNS } from './truth-table.ts';

/** The orders of four things, with two bits for each place. */
function orders(): number[] {
  const all = Array.from({ length: 256 }, (_, order) => order);
  return all.filter(o => ((1 << (o & 3)) | (1 << ((o >> 2) & 3)) | (1 << ((o >> 4) & 3)) | (1 << (o >> 6))) === 15);
}

const KNOWN = 1 << 29;
let ORDERS: number[] | undefined;
let classes: Int32Array | undefined;

function reorder(table: number, order: number): number {
  const a = COLUMNS[order & 3];
  const b = COLUMNS[(order >> 2) & 3];
  const c = COLUMNS[(order >> 4) & 3];
  const d = COLUMNS[order >> 6];
  let result = 0;
  for (let row = 0; row < 16; row++)
    if (table & (1 << row)) result |= (row & 1 ? a : ~a) & (row & 2 ? b : ~b) & (row & 4 ? c : ~c) & (row & 8 ? d : ~d);
  return result & 0xffff;
}

/** Gives the least function of the class, and notes in `into` how each member comes from `table`. */
function walkClass(table: number, into?: Int32Array): number {
  let least = table;
  for (const order of (ORDERS ??= orders())) {
    let member = reorder(table, order);
    for (let step = 1, flips = 0; step <= 16; step++) {
      least = Math.min(least, member, member ^ 0xffff);
      if (into) {
        into[member] ||= KNOWN | (flips << 24) | (order << 16) | table;
        into[member ^ 0xffff] ||= KNOWN | (1 << 28) | (flips << 24) | (order << 16) | table;
      }
      const variable = (31 - Math.clz32(step & -step)) & 3;
      member = ((member & COLUMNS[variable]) >> (1 << variable)) | ((member & ~COLUMNS[variable]) << (1 << variable));
      flips ^= 1 << variable;
    }
  }
  return least;
}

/**
 * How a function of four variables comes from the least one that differs from it only in the order of inputs and in
 * inverters. The other functions of this file read the result. A class is worked out when it is first met.
 */
export function classify(table: number): number {
  classes ??= new Int32Array(1 << 16);
  if (!classes[table]) walkClass(walkClass(table), classes);
  return classes[table];
}

export const representative = (classified: number): number => classified & 0xffff;

/** What input `index` of the representative reads: twice a variable, plus one for its complement. */
export function inputSource(classified: number, index: number): number {
  const variable = (classified >> (16 + 2 * index)) & 3;
  return 2 * variable + ((classified >> (24 + variable)) & 1);
}

export const isOutputInverted = (classified: number): number => (classified >> 28) & 1;
