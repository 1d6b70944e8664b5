import type { Bus, Cell, Design, Module, Pin } from '@gatewright/kernel';

export interface FrozenModule {
  /** The module itself, which later passes go on changing. */
  readonly live: Module;
  readonly ports: readonly Pin[];
  readonly cells: readonly Cell[];
  readonly netCount: number;
}

const isComposite = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function copyOf<T>(value: T): T {
  if (!isComposite(value)) return value;
  if (Array.isArray(value)) return value.map(copyOf) as T;
  const copy: Record<string, unknown> = {};
  for (const key in value) copy[key] = copyOf(value[key]);
  return copy as T;
}

export function alike(a: unknown, b: unknown): boolean {
  if (!isComposite(a) || !isComposite(b)) return a === b;
  if (Array.isArray(a)) return a.length === b.length && a.every((item, i) => alike(item, b[i]));
  for (const key in a) if (!alike(a[key], b[key])) return false;
  for (const key in b) if (!(key in a)) return false;
  return true;
}

const pinsOf = ({ ports }: Module): Pin[] => ports.map(({ name, direction, width }) => ({ name, direction, width }));

/**
 * A design as it was at one moment. Inputs and parameters are copied, since a faulty pass may change them in place. A
 * cell's output bus is not, and identifies it from one snapshot to the next.
 */
export class Snapshot {
  readonly modules = new Map<string, FrozenModule>();
  readonly top: FrozenModule;

  constructor(design: Design) {
    for (const live of design.bottomUp()) {
      const cells = live.cells.map(
        cell => ({ ...cell, inputs: copyOf(cell.inputs), params: copyOf(cell.params) }) as Cell,
      );
      this.modules.set(live.name, { live, ports: pinsOf(live), cells, netCount: live.netCount });
    }
    this.top = [...this.modules.values()][this.modules.size - 1];
  }

  matches(design: Design): boolean {
    const modules = design.bottomUp();
    const isAsFrozen = (module: Module): boolean => {
      const frozen = this.modules.get(module.name);
      return (
        frozen?.cells.length === module.cells.length &&
        alike(frozen.ports, pinsOf(module)) &&
        frozen.cells.every(({ output, kind, inputs, params }, i) => {
          const cell = module.cells[i];
          return (
            cell.output === output && cell.kind === kind && alike(inputs, cell.inputs) && alike(params, cell.params)
          );
        })
      );
    };
    return modules.length === this.modules.size && modules.every(isAsFrozen);
  }

  /** The outputs of the memories and primitives that `other` has with the same parameters. */
  untouchedIn(other: Snapshot): Set<Bus> {
    const blocks = ({ modules }: Snapshot): Cell[] =>
      [...modules.values()].flatMap(({ cells }) =>
        cells.filter(({ kind }) => kind === 'memory' || kind === 'primitive'),
      );
    const kept = new Map(blocks(other).map(cell => [cell.output, cell.params]));
    return new Set(blocks(this).flatMap(cell => (alike(kept.get(cell.output), cell.params) ? [cell.output] : [])));
  }
}
