import { Builder, type Bus, type Cell, type Module, type Net, X } from '@gatewright/kernel';
import { column } from './columns.ts';

/** Two stages must save this much of the multiplexers, since they may fill LUTs less well than one. */
const MOST_LEFT = 0.8;

const transposed = (columns: readonly Bus[], count: number): Bus[] =>
  Array.from({ length: count }, (_, word) => columns.map(nets => nets[word] ?? X));

/** The columns of a first stage that is steered by all but the `low` lowest index bits, and who reads which. */
function firstStage(columns: readonly Bus[], low: number): { distinct: Bus[]; reads: number[][] } {
  const numbers = new Map<string, number>();
  const distinct: Net[][] = [];
  const step = 2 ** low;
  const reads = columns.map(nets =>
    Array.from({ length: step }, (_, offset) => {
      const strided: Net[] = [];
      for (let i = offset; i < nets.length; i += step) strided.push(nets[i]);
      const key = strided.join();
      if (!numbers.has(key)) numbers.set(key, distinct.push(strided) - 1);
      return numbers.get(key)!;
    }),
  );
  return { distinct, reads };
}

/** One net for each column, picked by `index`; undefined if no cut into stages would share enough. */
function staged(build: Builder, index: Bus, columns: readonly Bus[]): Bus | undefined {
  if (index.length < 3 || columns.every(nets => 2 * nets.length <= 2 ** index.length)) return undefined;
  // Stages of four suit LUTs of both four and six inputs.
  const low = 2 * Math.floor((index.length - 1) / 2);
  const { distinct, reads } = firstStage(columns, low);
  const count = 2 ** (index.length - low);
  const variable = (nets: Bus): number => Math.max(0, nets.filter(net => net > X).length - 1);
  const before = columns.reduce((sum, nets) => sum + variable(nets), 0);
  const after = distinct.reduce((sum, nets) => sum + variable(nets), columns.length * (2 ** low - 1));
  if (after > MOST_LEFT * before) return undefined;
  const first = build.pick(index.slice(low), transposed(distinct, count));
  const rest = reads.map(numbers => numbers.map(number => first[number]));
  return staged(build, index.slice(0, low), rest) ?? build.pick(index.slice(0, low), transposed(rest, 2 ** low));
}

/**
 * Reads of x(i), x(i + 1) and so on are a shifter in disguise. Choosing by the high bits of i first lets them share
 * most of their multiplexers. Says whether any did.
 */
export function factorPicks(module: Module): boolean {
  const families = new Map<string, Cell<'pick'>[]>();
  for (const cell of module.cellsOf('pick'))
    if (!families.get(cell.inputs.index.join())?.push(cell)) families.set(cell.inputs.index.join(), [cell]);
  const build = new Builder(module);
  let changed = false;
  for (const cells of families.values()) {
    build.span = cells[0].span;
    const columns = cells.flatMap(cell => cell.output.map((_, bit) => column(cell, bit)));
    const result = staged(build, cells[0].inputs.index, columns);
    if (result)
      module.replace(
        cells.flatMap(cell => cell.output),
        result,
      );
    changed ||= result !== undefined;
  }
  return changed;
}
