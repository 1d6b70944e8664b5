import type { Span } from '../diagnostics.ts';
import {
  type Attributes,
  type Cell,
  type CellKind,
  type CellKinds,
  type CellOf,
  forEachInputNet,
  inputsOf,
} from './cells.ts';
import { type Bus, type Net, X, isConstant } from './nets.ts';
import type { Origin, Port } from './ports.ts';

/** A source name for some nets. It keeps nothing alive: a net that is optimised away reads as X. */
export interface Label {
  readonly name: string;
  nets: Bus;
  readonly attributes?: Attributes | undefined;
}

/** Cells that matter even when nothing reads them. */
function isRoot(cell: Cell): boolean {
  if (cell.kind === 'primitive') return !cell.params.removable;
  return cell.kind === 'input' || cell.kind === 'instance' || cell.output.length === 0;
}

/** A netlist. A pass adds cells, says which nets `replace` which, and ends with a `sweep`. Nets keep their numbers. */
export class Module {
  readonly ports: Port[] = [];
  labels: Label[] = [];
  origin: Origin | undefined;
  span: Span | undefined;
  attributes: Attributes | undefined;
  /** Hierarchy that the designer asked to keep or to collapse, whatever the default. */
  hierarchy: 'keep' | 'flatten' | undefined;

  private list: Cell[] = [];
  private readonly drivers: (Cell | undefined)[] = [undefined, undefined, undefined];
  private readonly forwards: Net[] = [0, 1, 2];
  private readonly removed = new Set<Cell>();
  /** Every input of every cell as the last sweep left it; undefined once a cell is added, replaced or removed. */
  private swept: Bus[] | undefined;

  constructor(public name: string) {}

  /** After a sweep, a cell comes after those it reads, except where a loop (through a register, say) is cut. */
  get cells(): readonly Cell[] {
    return this.list;
  }

  /** One more than the highest net: the size of a table indexed by net. */
  get netCount(): number {
    return this.drivers.length;
  }

  cellsOf<K extends CellKind>(kind: K): Cell<K>[] {
    return this.list.filter(cell => cell.kind === kind) as Cell<K>[];
  }

  add<K extends CellKind>(
    kind: K,
    inputs: CellKinds[K]['inputs'],
    params: CellKinds[K]['params'],
    width: number,
    span?: Span,
  ): CellOf<K> {
    const output: Net[] = [];
    const cell: CellOf<K> = { kind, inputs, params, output, span, attributes: undefined };
    for (let i = 0; i < width; i++) {
      output.push(this.drivers.length);
      this.forwards.push(this.drivers.length);
      this.drivers.push(cell as Cell);
    }
    this.list.push(cell as Cell);
    this.swept = undefined;
    return cell;
  }

  /** The cell that owns a net; undefined for a constant. The net is bit `net - cell.output[0]` of it. */
  driverOf(net: Net): Cell | undefined {
    return this.drivers[net];
  }

  /** Makes every reader of `old`, present or future, read `replacement` from the next sweep on. */
  replace(old: Bus, replacement: Bus): void {
    if (old.length !== replacement.length) throw new Error(`${old.length} nets replaced by ${replacement.length}`);
    for (let i = 0; i < old.length; i++) {
      if (isConstant(old[i]) || this.resolve(replacement[i]) === old[i]) continue;
      this.forwards[old[i]] = replacement[i];
      this.swept = undefined;
    }
  }

  /** Drops a cell at the next sweep. Only ports, instances and the like need this: the rest go when unread. */
  remove(cell: Cell): void {
    this.removed.add(cell);
    this.swept = undefined;
  }

  /** What a net has been replaced by so far. */
  resolve(net: Net): Net {
    const { forwards } = this;
    while (forwards[net] !== net) net = forwards[net] = forwards[forwards[net]];
    return net;
  }

  resolveBus(bus: Bus): Bus {
    for (let i = 0; i < bus.length; i++) if (this.forwards[bus[i]] !== bus[i]) return bus.map(net => this.resolve(net));
    return bus;
  }

  /** Applies replacements, dissolves wires, drops the cells that nothing reads and sorts the rest. */
  sweep(): void {
    if (!this.isAsSwept()) this.sweepCells();
    const isGone = (net: Net): boolean => this.surviving(net) !== net;
    for (const label of this.labels)
      if (label.nets.some(isGone)) label.nets = label.nets.map(net => this.surviving(net));
    this.labels = this.labels.filter(label => !label.nets.every(isConstant));
  }

  /** Passes also give a cell other inputs in place, which only a comparison shows. */
  private isAsSwept(): boolean {
    const { swept } = this;
    if (!swept) return false;
    let next = 0;
    for (const cell of this.list) {
      const inputs = inputsOf(cell);
      for (const name in inputs) if (inputs[name] !== swept[next++]) return false;
    }
    return next === swept.length;
  }

  private sweepCells(): void {
    for (const cell of this.list) {
      if (cell.kind !== 'wire') continue;
      for (let i = 0; i < cell.output.length; i++) {
        const net = cell.output[i];
        if (this.forwards[net] !== net) continue;
        const source = this.resolve(cell.inputs.value[i]);
        // A ring of wires has no driver.
        this.forwards[net] = source === net ? X : source;
      }
    }
    const { live, seen } = this.reachableCells();
    for (const cell of this.list)
      if (cell.output.length && !seen[cell.output[0]]) for (const net of cell.output) this.drivers[net] = undefined;
    this.list = live;
    this.removed.clear();
    const swept: Bus[] = [];
    for (const cell of live) {
      const inputs = inputsOf(cell);
      for (const name in inputs) swept.push(inputs[name]);
    }
    this.swept = swept;
  }

  /** How many cell inputs read each net. Call it after a sweep. */
  fanouts(): Uint32Array {
    const counts = new Uint32Array(this.netCount);
    const count = (net: Net): void => void counts[net]++;
    for (const cell of this.list) forEachInputNet(cell, count);
    return counts;
  }

  private surviving(net: Net): Net {
    const resolved = this.resolve(net);
    return isConstant(resolved) || this.drivers[resolved] ? resolved : X;
  }

  /** Depth first without recursion. Storage is listed when it is met, and its inputs are visited afterwards. */
  private reachableCells(): { live: Cell[]; seen: Uint8Array } {
    const [OPEN, DONE] = [1, 2];
    const seen = new Uint8Array(this.netCount);
    const live: Cell[] = [];
    const stack: Cell[] = [];
    const storage: Cell[] = [];
    const pushInputs = (cell: Cell): void => {
      const inputs = inputsOf(cell);
      for (const name in inputs) {
        const bus = this.resolveBus(inputs[name]);
        if (bus !== inputs[name]) inputs[name] = bus;
        let last: Cell | undefined;
        for (let i = 0; i < bus.length; i++) {
          const driver = this.drivers[bus[i]];
          if (driver && driver !== last && !seen[driver.output[0]]) stack.push(driver);
          last = driver;
        }
      }
    };
    const drain = (): void => {
      while (stack.length) {
        const cell = stack[stack.length - 1];
        const key = cell.output[0];
        if (seen[key]) {
          stack.pop();
          if (seen[key] === OPEN) live.push(cell);
          seen[key] = DONE;
        } else {
          seen[key] = OPEN;
          if (cell.kind === 'flip-flop' || cell.kind === 'hold') storage.push(cell);
          else pushInputs(cell);
        }
      }
    };
    for (const root of this.list) {
      if (!isRoot(root) || this.removed.has(root)) continue;
      if (root.output.length) stack.push(root);
      else pushInputs(root);
      drain();
      if (!root.output.length) live.push(root);
    }
    for (const cell of storage) {
      pushInputs(cell);
      drain();
    }
    return { live, seen };
  }
}

/** The modules of a design by name. */
export class Design {
  readonly modules = new Map<string, Module>();
  topName = '';

  get top(): Module {
    const top = this.modules.get(this.topName);
    if (!top) throw new Error('the design has no top module yet');
    return top;
  }

  add(module: Module): Module {
    this.modules.set(module.name, module);
    return module;
  }

  /** The modules that the top needs, each after those it instantiates. */
  bottomUp(): Module[] {
    const ordered = new Set<Module>();
    const visit = (module: Module | undefined): void => {
      if (!module || ordered.has(module)) return;
      for (const instance of module.cellsOf('instance')) visit(this.modules.get(instance.params.module));
      ordered.add(module);
    };
    visit(this.modules.get(this.topName));
    return [...ordered];
  }
}
