import { type Library, libraryOf } from '@gatewright/cell-library';
import { type Cell, type Module, type Run, forEachInputNet } from '@gatewright/kernel';

export interface Summary {
  /** By library cell or kind, over every instance. A register, gate or buffer of the IR counts once for each bit. */
  readonly cells: Readonly<Record<string, number>>;
  /** The most LUTs or gates on one path within a module. Carry cells add nothing. */
  readonly depth: number;
}

const UNCOUNTED = new Set(['input', 'output', 'keep', 'instance', 'bus']);
const COUNTED_BY_BIT = new Set(['flip-flop', 'latch', 'three-state', 'not', 'and', 'or', 'xor', 'mux']);

/** How many times each module occurs in the design. */
export function instanceCounts({ design }: Pick<Run, 'design'>): Map<string, number> {
  const counts = new Map([[design.topName, 1]]);
  for (const module of design.bottomUp().reverse())
    for (const { params } of module.cellsOf('instance'))
      counts.set(params.module, (counts.get(params.module) ?? 0) + (counts.get(module.name) ?? 0));
  return counts;
}

/** What a cell adds to the count of its type. */
export const weightOf = ({ kind, output }: Cell): number =>
  UNCOUNTED.has(kind) ? 0 : COUNTED_BY_BIT.has(kind) ? output.length : 1;

export function countCells(run: Pick<Run, 'design'>): Record<string, number> {
  const counts = new Map<string, number>();
  for (const [name, copies] of instanceCounts(run))
    for (const cell of run.design.modules.get(name)?.cells ?? []) {
      if (UNCOUNTED.has(cell.kind)) continue;
      const type = cell.kind === 'primitive' ? cell.params.type : cell.kind;
      counts.set(type, (counts.get(type) ?? 0) + copies * weightOf(cell));
    }
  return Object.fromEntries([...counts].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The levels that a path gains through a cell, or undefined where paths end. */
function levelsThrough(cell: Cell, run: Run, library: Library): number | undefined {
  if (cell.kind !== 'primitive') return run.schemas.isCombinational(cell) ? 1 : undefined;
  const role = library.rolesOf(cell.params.type).at(0)?.kind;
  return role === 'lut' || role === 'gate' ? 1 : role === 'carry' || role === 'mux' ? 0 : undefined;
}

/** Relies on the order that a sweep leaves. */
function depthOf(module: Module, run: Run): number {
  const library = libraryOf(run);
  const levels = new Uint32Array(module.netCount);
  let depth = 0;
  for (const cell of module.cells) {
    const gained = levelsThrough(cell, run, library);
    if (gained === undefined) continue;
    let level = 0;
    forEachInputNet(cell, net => (level = Math.max(level, levels[net])));
    for (const net of cell.output) levels[net] = level + gained;
    depth = Math.max(depth, level + gained);
  }
  return depth;
}

export const summarize = (run: Run): Summary => ({
  cells: countCells(run),
  depth: run.design.bottomUp().reduce((depth, module) => Math.max(depth, depthOf(module, run)), 0),
});
