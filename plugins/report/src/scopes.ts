import {
  type Bus,
  type Cell,
  type Design,
  type Module,
  type Net,
  type Span,
  forEachInputNet,
  inputsOf,
  pinOutputs,
} from '@gatewright/kernel';

/** A module itself, or an instance that was flattened into it. */
export interface Scope {
  readonly index: number;
  /** What the names in it begin with, less the dot. */
  readonly path: string;
  /** As it was elaborated. */
  readonly module: Module;
  readonly parent?: Scope;
  readonly instance?: Cell<'instance'>;
}

export const nameOfCell = ({ params }: Cell): string | undefined =>
  'name' in params && typeof params.name === 'string' ? params.name : undefined;

export const pathIn = ({ path }: Scope, name: string): string => (path ? `${path}.${name}` : name);

/** The scopes of one module. */
export class Scopes {
  readonly list: Scope[] = [];
  private readonly byPath = new Map<string, Scope>();
  private readonly bySpan = new WeakMap<Span, Scope>();

  constructor(private readonly module: Module) {
    this.add({ path: '', module });
  }

  /** The innermost scope whose path a name begins with. */
  ofName(name: string): Scope {
    for (let end = name.lastIndexOf('.'); end > 0; end = name.lastIndexOf('.', end - 1)) {
      const scope = this.byPath.get(name.slice(0, end));
      if (scope) return scope;
    }
    return this.list[0];
  }

  /** The scope of each of the module's cells. One that nothing places goes with a cell that reads it. */
  ofCells(): Map<Cell, Scope> {
    const { module } = this;
    const scopes = new Map<Cell, Scope>();
    for (const cell of module.cells) {
      const name = nameOfCell(cell);
      const scope = (cell.span && this.bySpan.get(cell.span)) ?? (name === undefined ? undefined : this.ofName(name));
      if (scope) scopes.set(cell, scope);
    }
    for (const [cell, scope] of scopes)
      forEachInputNet(cell, net => {
        const driver = module.driverOf(net);
        if (driver && !scopes.has(driver)) scopes.set(driver, scope);
      });
    for (const cell of module.cells) if (!scopes.has(cell)) scopes.set(cell, this.list[0]);
    return scopes;
  }

  /**
   * Learns which instance each cell was copied from, and gives the cells of each instance their own copies of their
   * spans. Passes hand spans on by reference, so a mapped cell's span then tells the instance as well as the line.
   */
  followFlattening({ modules, instances }: Unflattened): void {
    const { module, list } = this;
    const kept = new Set(module.cellsOf('instance').map(cell => cell.params.name));
    for (const parent of list)
      for (const instance of instances.get(parent.module) ?? []) {
        const [path, child] = [pathIn(parent, instance.params.name), modules.get(instance.params.module)];
        if (child && !kept.has(path)) this.add({ path, module: child, parent, instance });
      }
    if (list.length === 1) return;
    const origins = originsOf(module, list);
    const copies = list.map(() => new Map<Span, Span>());
    for (const cell of module.cells) {
      if (!cell.span) continue;
      const scope = origins.get(cell) ?? this.ofName(nameOfCell(cell) ?? '');
      const copy = copies[scope.index].get(cell.span) ?? { ...cell.span };
      copies[scope.index].set(cell.span, copy);
      this.bySpan.set((cell.span = copy), scope);
    }
  }

  private add(given: Omit<Scope, 'index'>): void {
    const scope = { ...given, index: this.list.length };
    this.list.push(scope);
    this.byPath.set(scope.path, scope);
  }
}

/** What flattening takes out of a design. */
export interface Unflattened {
  readonly modules: ReadonlyMap<string, Module>;
  readonly instances: ReadonlyMap<Module, readonly Cell<'instance'>[]>;
}

export const unflattened = (design: Design): Unflattened => ({
  modules: new Map(design.modules),
  instances: new Map(design.bottomUp().map(module => [module, module.cellsOf('instance')])),
});

/** For each net that a scope's instance drives in its parent, the net that drives it from within. */
function drivenBy({ module, instance }: Scope): [outer: Net, inner: Net][] {
  const pins = instance && pinOutputs(instance);
  return module
    .cellsOf('output')
    .flatMap(({ params, inputs }) => pins?.get(params.name)?.map((net, i): [Net, Net] => [net, inputs.value[i]]) ?? []);
}

/** Walks the flat module and the modules that went into it side by side, from the outputs of the instances. */
function originsOf(flat: Module, scopes: readonly Scope[]): Map<Cell, Scope> {
  const origins = new Map<Cell, Scope>();
  const inward = scopes.map(() => new Map<Net, [Scope, Net]>());
  const pending: [scope: Scope, original: Net, copy: Net][] = [];
  for (const scope of scopes.slice(1))
    for (const [outer, inner] of drivenBy(scope))
      if (scope.parent?.parent) inward[scope.parent.index].set(outer, [scope, inner]);
      else pending.push([scope, inner, flat.resolve(outer)]);
  const pair = (scope: Scope, original: Bus, copy: Bus | undefined): void => {
    if (copy?.length === original.length)
      for (const [i, net] of original.entries()) pending.push([scope, net, copy[i]]);
  };
  // Labels reach the logic that only a black box or a kept instance reads.
  const labels = new Map(flat.labels.map(({ name, nets }) => [name, nets]));
  for (const scope of scopes.slice(1))
    for (const { name, nets } of scope.module.labels) pair(scope, nets, labels.get(pathIn(scope, name)));

  for (let next = pending.pop(); next; next = pending.pop()) {
    const [scope, net, copied] = next;
    const [original, copy] = [scope.module.driverOf(net), flat.driverOf(copied)];
    if (!scope.parent || !original || !copy || origins.has(copy)) continue;
    const within = inward[scope.index].get(net);
    if (within) pending.push([...within, copied]);
    else if (original.kind === 'input') {
      const outer = scope.instance?.inputs[original.params.name]?.[net - original.output[0]];
      if (outer !== undefined) pending.push([scope.parent, outer, copied]);
    } else if (original.kind === copy.kind) {
      origins.set(copy, scope);
      for (const [pin, bus] of Object.entries(inputsOf(original))) pair(scope, bus, inputsOf(copy)[pin]);
    }
  }
  return origins;
}
