import { type Bus, type Cell, type Net, X, isConstant, pinOutputs } from '@gatewright/kernel';
import { spelling } from '../model/placed-cell.ts';
import { type FrozenModule, type Snapshot, alike } from '../model/snapshot.ts';

/** A cell's output bit, by the name that it has whichever order a file lists the pins in. */
interface Driver {
  readonly cell: Cell;
  readonly place: string;
}

function driversIn({ cells }: FrozenModule): Map<Net, Driver> {
  const drivers = new Map<Net, Driver>();
  for (const cell of cells) {
    const pins =
      cell.kind === 'primitive' || cell.kind === 'instance' ? pinOutputs(cell) : [['', cell.output] as const];
    for (const [pin, bus] of pins)
      for (const [bit, net] of bus.entries()) drivers.set(net, { cell, place: `${pin} ${bit}` });
  }
  return drivers;
}

const nameOf = ({ params }: Cell): unknown => ('name' in params ? params.name : undefined);

/** Walks back from the outputs of two designs at once. */
class Matcher {
  private readonly matched = new Map<FrozenModule, FrozenModule | undefined>();

  constructor(
    private readonly ours: Snapshot,
    private readonly theirs: Snapshot,
  ) {}

  modules(a: FrozenModule | undefined, b: FrozenModule | undefined): boolean {
    if (!a || !b) return false;
    if (!this.matched.has(a)) this.matched.set(a, this.walk(a, b) ? b : undefined);
    return this.matched.get(a) === b;
  }

  private walk(a: FrozenModule, b: FrozenModule): boolean {
    const [ours, theirs] = [driversIn(a), driversIn(b)];
    const partners = new Map<Cell, Cell>();
    const taken = new Set<Cell>();
    const waiting: Cell[] = [];
    const join = (cell: Cell, other: Cell | undefined): boolean => {
      if (partners.has(cell)) return partners.get(cell) === other;
      if (!other || taken.has(other) || !this.sameKind(cell, other)) return false;
      partners.set(cell, other);
      taken.add(other);
      waiting.push(cell);
      return true;
    };
    const sameNet = (net: Net, other: Net): boolean => {
      if (isConstant(net)) return net === other || (net === X && isConstant(other));
      const [driver, otherDriver] = [ours.get(net), theirs.get(other)];
      return driver !== undefined && driver.place === otherDriver?.place && join(driver.cell, otherDriver.cell);
    };
    const settle = (): boolean => {
      for (let cell = waiting.pop(); cell; cell = waiting.pop()) {
        const inputs = Object.entries<Bus>(cell.inputs);
        const others = new Map(Object.entries<Bus>(partners.get(cell)!.inputs));
        const isSame = ([pin, bus]: [string, Bus]): boolean =>
          bus.length === (others.get(pin)?.length ?? 0) && bus.every((net, i) => sameNet(net, others.get(pin)![i]));
        if (!inputs.every(isSame) || [...others].some(([pin, bus]) => bus.length && !(pin in cell.inputs)))
          return false;
      }
      return true;
    };
    const matters = ({ kind }: Cell): boolean => kind !== 'keep' && kind !== 'input';
    // Outputs come first. What they do not reach, such as a cell that only drives a pad, is found by its name.
    const roots = a.cells.filter(matters).sort((x, y) => Number(y.kind === 'output') - Number(x.kind === 'output'));
    const namesake = (cell: Cell): Cell | undefined =>
      b.cells.find(other => !taken.has(other) && other.kind === cell.kind && nameOf(other) === nameOf(cell));
    return (
      roots.every(cell => partners.has(cell) || (join(cell, namesake(cell)) && settle())) &&
      b.cells.every(cell => taken.has(cell) || !matters(cell))
    );
  }

  private sameKind(a: Cell, b: Cell): boolean {
    if (a.output.length !== b.output.length) return false;
    if (a.kind === 'instance' && b.kind === 'instance')
      return this.modules(this.ours.modules.get(a.params.module), this.theirs.modules.get(b.params.module));
    if (a.kind !== 'primitive' || b.kind !== 'primitive') return a.kind === b.kind && alike(a.params, b.params);
    const [ours, theirs] = [a.params.parameters, b.params.parameters];
    return (
      a.params.type === b.params.type &&
      Object.keys({ ...ours, ...theirs }).every(name => spelling(ours[name]) === spelling(theirs[name]))
    );
  }
}

/** Whether two designs are the same cells, wired in the same way. An X of the first may be a constant in the second. */
export const areIdentical = (ours: Snapshot, theirs: Snapshot): boolean =>
  new Matcher(ours, theirs).modules(ours.top, theirs.top);
