import { Naming, isFixed } from '../src/naming.ts';
import type { Netlist, Report, ReportCell, Signal } from '../src/schema.ts';
import { push } from './dom.ts';

export type Nets = readonly number[];
export type Direction = 'drivers' | 'readers';

export const netsOf = (pins: ReportCell['inputs']): number[] => Object.values(pins).flat();

export const sameNets = (a: Nets, b: Nets): boolean => a.length === b.length && a.every((net, i) => net === b[i]);

/** One netlist of the report, indexed for walking. A cell is known by its place in `cells`. */
export class Circuit {
  readonly cells: readonly ReportCell[];
  readonly signals: readonly Signal[];
  readonly naming: Naming;
  readonly drivers = new Map<number, number>();
  readonly readers = new Map<number, number[]>();

  constructor(
    { cells, signals }: Netlist,
    readonly scopes: readonly string[],
    readonly report: Report,
  ) {
    [this.cells, this.signals, this.naming] = [cells, signals, new Naming(signals, scopes)];
    for (const [id, cell] of cells.entries()) {
      for (const net of netsOf(cell.outputs)) this.drivers.set(net, id);
      for (const net of new Set(netsOf(cell.inputs))) if (!isFixed(net)) push(this.readers, net, id);
    }
  }

  driverOf(net: number): ReportCell | undefined {
    return this.cells[this.drivers.get(net) ?? -1];
  }

  cellsOn(nets: Nets, direction: Direction): number[] {
    return [...new Set(nets.flatMap(net => this[direction].get(net) ?? []))];
  }

  /** Clocks are left out, since they join everything. */
  neighbours(id: number, direction: Direction): number[] {
    const { type, inputs, outputs } = this.cells[id];
    if (direction === 'readers') return this.cellsOn(netsOf(outputs), direction);
    const { clocks = [] } = this.report.cellTypes[type];
    return this.cellsOn(
      Object.keys(inputs).flatMap(pin => (clocks.includes(pin) ? [] : inputs[pin])),
      direction,
    );
  }

  isStorage(id: number): boolean {
    return ['flip-flop', 'latch', 'memory'].includes(this.report.cellTypes[this.cells[id].type].resource);
  }

  /** The logic behind or ahead of some cells, nearest first, as far as registers and instances, and at most `most` cells. */
  cone(roots: readonly number[], direction: Direction, most: number): number[] {
    const cone = new Set(roots.slice(0, most));
    for (const id of cone) {
      if (!roots.includes(id) && (this.isStorage(id) || this.cells[id].type === 'instance')) continue;
      for (const next of this.neighbours(id, direction)) if (cone.size < most) cone.add(next);
    }
    return [...cone];
  }

  /** What the designer would call a cell: the signal that it drives, or its own name. */
  titleOf(id: number, scope: number): string | undefined {
    const { name, type, outputs } = this.cells[id];
    const here = this.scopes[scope];
    const own = here && name?.startsWith(`${here}.`) ? name.slice(here.length + 1) : name;
    if (['input', 'output', 'instance', 'memory'].includes(type)) return own;
    return this.naming.busText(netsOf(outputs), scope, 1) || own;
  }

  /** The literals of an enumerated value, which may be on its way through selections to a signal of its type. */
  literalsOf(nets: Nets, depth = 8): Readonly<Record<string, string>> | undefined {
    const holders = this.naming.signalsWith(nets[0]).map(([signal]) => signal);
    const typed = holders.find(signal => signal.enumeration !== undefined && sameNets(signal.nets, nets));
    if (typed || !depth) return this.report.enumerations[typed?.enumeration ?? -1];
    const reader = this.cellsOn(nets, 'readers')
      .map(id => this.cells[id])
      .find(
        ({ type, outputs }) => ['mux', 'choose', 'flip-flop'].includes(type) && outputs.output.length === nets.length,
      );
    return reader && nets.length > 1 ? this.literalsOf(reader.outputs.output, depth - 1) : undefined;
  }
}
