import { Naming, bitsOf, isFixed } from '../src/naming.ts';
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

  /** Clocks are left out, since they join everything, and data comes before what selects it. */
  neighbours(id: number, direction: Direction): number[] {
    const { type, inputs, outputs } = this.cells[id];
    if (direction === 'readers') return this.cellsOn(netsOf(outputs), direction);
    const { clocks = [] } = this.report.cellTypes[type];
    const pins = Object.keys(inputs).filter(pin => !clocks.includes(pin));
    pins.sort((a, b) => Number(a.startsWith('select')) - Number(b.startsWith('select')));
    return this.cellsOn(
      pins.flatMap(pin => inputs[pin]),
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
      if (!roots.includes(id) && (this.isStorage(id) || this.cells[id].kind === 'instance')) continue;
      for (const next of this.neighbours(id, direction)) if (cone.size < most) cone.add(next);
    }
    return [...cone];
  }

  /** What the designer would call a cell: the signal that it drives, or its own name. */
  titleOf(id: number, scope: number): string | undefined {
    const { name, kind, outputs } = this.cells[id];
    const here = this.scopes[scope];
    const own = here && name?.startsWith(`${here}.`) ? name.slice(here.length + 1) : name;
    if (['input', 'output', 'instance', 'memory'].includes(kind)) return own;
    return this.naming.busText(netsOf(outputs), scope, 1) || own;
  }

  /** What some nets are in the designer's words: their names, or an inversion or a test of something named. */
  describe(nets: Nets, scope: number, most?: number): string | undefined {
    const isOne = !isFixed(nets[0]) && nets.every(net => net === nets[0]);
    const name = this.naming.busText(isOne ? [nets[0]] : nets, scope, most);
    const driver = isOne && !name ? this.driverOf(nets[0]) : undefined;
    if (driver?.kind === 'not') {
      const operand = this.naming.busText([driver.inputs.a[driver.outputs.output.indexOf(nets[0])]], scope);
      return operand && `not ${operand}`;
    }
    if (driver?.kind !== 'equal') return name;
    const [a, b] = [driver.inputs.a, driver.inputs.b].map(bus => this.naming.busText(bus, scope, 1));
    return a && b && `${a} = ${this.literalsOf(driver.inputs.a, 0)?.[bitsOf(driver.inputs.b)] ?? b}`;
  }

  /** The literals of an enumerated value, which may be on its way through selections to a signal of its type. */
  literalsOf(nets: Nets, depth = 8): Readonly<Record<string, string>> | undefined {
    const holders = this.naming.signalsWith(nets[0]).map(([signal]) => signal);
    const typed = holders.find(signal => signal.enumeration !== undefined && sameNets(signal.nets, nets));
    if (typed || !depth) return this.report.enumerations[typed?.enumeration ?? -1];
    const reader = this.cellsOn(nets, 'readers')
      .map(id => this.cells[id])
      .find(
        ({ kind, outputs }) => ['mux', 'choose', 'flip-flop'].includes(kind) && outputs.output.length === nets.length,
      );
    return reader && nets.length > 1 ? this.literalsOf(reader.outputs.output, depth - 1) : undefined;
  }
}
