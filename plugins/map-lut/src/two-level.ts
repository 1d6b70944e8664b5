import { type Table, popCount, tabulate } from '@gatewright/logic';

/** A function as LUTs on some of its variables, and one LUT that reads those and then some variables. */
export interface TwoLevel {
  readonly inner: readonly Table[];
  readonly innerVariables: readonly number[];
  readonly outer: Table;
  readonly outerVariables: readonly number[];
}

const membersOf = (set: number): number[] => [0, 1, 2, 3, 4, 5, 6, 7, 8].filter(i => set & (1 << i));

/** The bits of `row` that `set` selects, packed together. */
const gather = (row: number, members: readonly number[]): number =>
  members.reduce((packed, member, i) => packed | (((row >> member) & 1) << i), 0);

const columns = new Int32Array(64);
const distinct = new Int32Array(65);
const firsts = new Int32Array(64);
const seconds = new Int32Array(64);

/** For each value of the variables outside `free`, the function of those in it. False at more than `most` functions. */
function fillColumns(words: Int32Array, variables: number, free: number, most: number): boolean {
  let count = 0;
  const bound = ((1 << variables) - 1) & ~free;
  for (let column = 0, high = 0; column === 0 || high !== 0; column++, high = (high - bound) & bound) {
    let values = 0;
    for (let i = 0, low = 0; i === 0 || low !== 0; i++, low = (low - free) & free)
      values |= ((words[(high | low) >> 5] >>> (high | low)) & 1) << i;
    columns[column] = distinct[count] = values;
    let at = 0;
    while (distinct[at] !== values) at++;
    if (at === count && ++count > most) return false;
  }
  return true;
}

/** Whether each value of the `shared` variables leaves at most two different columns, so that one signal picks. */
function hasTwoColumns(count: number, shared: number): boolean {
  for (let column = 0; column < count; column++) {
    const group = column & shared;
    if (column === group) firsts[group] = seconds[group] = columns[column];
    else if (columns[column] === firsts[group] || columns[column] === seconds[group]) continue;
    else if (seconds[group] === firsts[group]) seconds[group] = columns[column];
    else return false;
  }
  return true;
}

/**
 * Splits a function of more than `lutSize` variables over two LUTs, which may share inputs (Ashenhurst, "The
 * Decomposition of Switching Functions"). The lowest variables are preferred for the outer LUT.
 */
export function splitInTwo(words: Int32Array, variables: number, lutSize: number): TwoLevel | undefined {
  const freeCount = variables - lutSize;
  const sharedCount = lutSize - 1 - freeCount;
  for (let free = 1; free < 1 << variables && sharedCount >= 0; free++) {
    if (popCount(free) !== freeCount || !fillColumns(words, variables, free, 2 << sharedCount)) continue;
    for (let shared = 0; shared < 1 << lutSize; shared++) {
      if (popCount(shared) !== sharedCount || !hasTwoColumns(1 << lutSize, shared)) continue;
      const innerVariables = membersOf(((1 << variables) - 1) & ~free);
      const sharedPlaces = membersOf(shared);
      const groups: number[] = [];
      for (let group = 0; group <= shared; group++) groups[gather(group, sharedPlaces)] = group & shared;
      const last = (1 << lutSize) - 1;
      return {
        inner: [tabulate(row => (columns[row & last] === firsts[row & shared] ? 0 : 1))],
        innerVariables,
        outer: tabulate(row => {
          const column = (row & 1 ? seconds : firsts)[groups[(row & last) >> (1 + freeCount)]];
          return (column >>> ((row >> 1) & ((1 << freeCount) - 1))) & 1;
        }),
        outerVariables: [...membersOf(free), ...sharedPlaces.map(place => innerVariables[place])],
      };
    }
  }
  return undefined;
}

/** A multiplexer on the lowest variables over LUTs of the rest, if one LUT can be that multiplexer. */
export function splitByCases(words: Int32Array, variables: number, lutSize: number): TwoLevel | undefined {
  const selects = variables - lutSize;
  const cases = 1 << selects;
  if (selects + cases > lutSize) return undefined;
  fillColumns(words, variables, cases - 1, Infinity);
  const last = (1 << lutSize) - 1;
  return {
    inner: Array.from({ length: cases }, (_, i) => tabulate(row => (columns[row & last] >> i) & 1)),
    innerVariables: membersOf((1 << variables) - cases),
    outer: tabulate(row => (row >> ((row >> cases) & (cases - 1))) & 1),
    outerVariables: membersOf(cases - 1),
  };
}
