import type { Library } from '@gatewright/cell-library';
import {
  type Cell,
  type Design,
  type Module,
  type Net,
  type Schemas,
  inputsOf,
  isConstant,
  pinOutputs,
} from '@gatewright/kernel';
import { type CellTiming, timingOf } from './cell-timing.ts';
import { Wires } from './wires.ts';

/** One instance of a module. Its nets are numbered from `offset` among the graph's nodes. */
export interface Scope {
  readonly module: Module;
  readonly offset: number;
  readonly prefix: string;
  readonly wires: Wires;
}

export interface Edge {
  readonly from: number;
  readonly delay: number;
}

/** Every net of every instance, with the delays between them. */
export class TimingGraph {
  readonly scopes: Scope[] = [];
  size = 0;
  /** The nodes that only continue another across a module's boundary. */
  private readonly joints = new Map<number, number>();
  private readonly timings = new Map<Cell, CellTiming>();
  private readonly edges: (readonly Edge[] | undefined)[];

  constructor(
    design: Design,
    top: Module,
    private readonly library: Library,
    private readonly schemas: Schemas,
  ) {
    const cellCount = design.bottomUp().reduce((sum, module) => sum + module.cells.length, 0);
    const wires = new Map<Module, Wires>();
    const place = (module: Module, prefix: string): Scope => {
      const scope = {
        module,
        offset: this.size,
        prefix,
        wires: wires.get(module) ?? new Wires(module, library, cellCount),
      };
      wires.set(module, scope.wires);
      this.size += module.netCount;
      this.scopes.push(scope);
      for (const instance of module.cellsOf('instance')) {
        const child = design.modules.get(instance.params.module);
        if (child) this.join(scope, instance, place(child, `${prefix}${instance.params.name}.`));
      }
      return scope;
    };
    place(top, '');
    this.edges = new Array<undefined>(this.size).fill(undefined);
  }

  timingOf(cell: Cell): CellTiming {
    let timing = this.timings.get(cell);
    if (!timing) this.timings.set(cell, (timing = timingOf(cell, this.library, this.schemas)));
    return timing;
  }

  scopeOf(node: number): Scope {
    let [low, high] = [0, this.scopes.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.scopes[middle].offset <= node) low = middle;
      else high = middle - 1;
    }
    return this.scopes[low];
  }

  /** Undefined for a constant, and for a node that only continues another. */
  driverOf(node: number): Cell | undefined {
    const { module, offset } = this.scopeOf(node);
    return this.joints.has(node) ? undefined : module.driverOf(node - offset);
  }

  into(node: number): readonly Edge[] {
    return (this.edges[node] ??= this.edgesInto(node));
  }

  /** Where a clock comes from, through buffers, inverters and module boundaries. */
  sourceOf(node: number, isClock: (node: number) => boolean): { node: number; inverted: boolean } {
    let inverted = false;
    for (const seen = new Set<number>(); !isClock(node) && !seen.has(node);) {
      seen.add(node);
      const edges = this.into(node);
      if (edges.length !== 1) break;
      const cell = this.driverOf(node);
      // Logic of one input that is no buffer can only be an inverter.
      if (cell && (cell.kind !== 'primitive' || this.library.rolesOf(cell.params.type).at(0)?.kind === 'lut'))
        inverted = !inverted;
      node = edges[0].from;
    }
    return { node, inverted };
  }

  private edgesInto(node: number): Edge[] {
    const joint = this.joints.get(node);
    if (joint !== undefined) return [{ from: joint, delay: 0 }];
    const cell = this.driverOf(node);
    if (!cell) return [];
    const { offset, wires } = this.scopeOf(node);
    return this.timingOf(cell)
      .into(node - offset)
      .filter(arc => !isConstant(arc.from))
      .map(({ from, delay, pin }) => ({ from: offset + from, delay: delay + wires.toPin(from, cell, pin) }));
  }

  private join(parent: Scope, instance: Cell<'instance'>, child: Scope): void {
    const link = (to: readonly Net[], toScope: Scope, from: readonly Net[], fromScope: Scope): void =>
      to.forEach((net, i) => this.joints.set(toScope.offset + net, fromScope.offset + from[i]));
    const outputs = pinOutputs(instance);
    for (const cell of child.module.cellsOf('input'))
      link(cell.output, child, inputsOf(instance)[cell.params.name], parent);
    for (const cell of child.module.cellsOf('output'))
      link(outputs.get(cell.params.name) ?? [], parent, cell.inputs.value, child);
  }
}
