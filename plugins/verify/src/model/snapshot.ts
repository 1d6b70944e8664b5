import { type Cell, type Design, type Module, type Port, inputsOf, sameBus } from '@gatewright/kernel';

export interface FrozenModule {
  /** The module itself, which later passes go on changing. */
  readonly live: Module;
  readonly ports: readonly Port[];
  readonly cells: readonly Cell[];
  readonly netCount: number;
}

/** A design as it was at one moment. Buses and parameters are never changed in place, so they are shared. */
export class Snapshot {
  readonly modules = new Map<string, FrozenModule>();
  readonly top: FrozenModule;

  constructor(design: Design) {
    for (const live of design.bottomUp()) {
      const cells = live.cells.map(cell => ({ ...cell, inputs: { ...cell.inputs } }) as Cell);
      this.modules.set(live.name, { live, ports: [...live.ports], cells, netCount: live.netCount });
    }
    this.top = [...this.modules.values()][this.modules.size - 1];
  }

  matches(design: Design): boolean {
    const modules = design.bottomUp();
    return (
      modules.length === this.modules.size &&
      modules.every(({ name, cells, ports }) => {
        const frozen = this.modules.get(name);
        return (
          frozen?.cells.length === cells.length &&
          frozen.ports.length === ports.length &&
          ports.every((port, i) => port === frozen.ports[i]) &&
          cells.every((cell, i) => sameCell(cell, frozen.cells[i]))
        );
      })
    );
  }

  /** The output buses, which identify them, of the memories and primitives that `other` has with the same parameters. */
  untouchedIn(other: Snapshot): Set<Cell['output']> {
    const blocks = ({ modules }: Snapshot): Cell[] =>
      [...modules.values()].flatMap(({ cells }) =>
        cells.filter(({ kind }) => kind === 'memory' || kind === 'primitive'),
      );
    const kept = new Map(blocks(other).map(cell => [cell.output, cell.params]));
    return new Set(blocks(this).flatMap(cell => (kept.get(cell.output) === cell.params ? [cell.output] : [])));
  }
}

function sameCell(a: Cell, b: Cell): boolean {
  if (a.output !== b.output || a.params !== b.params) return false;
  const [ours, theirs] = [inputsOf(a), inputsOf(b)];
  for (const name in ours) if (!theirs[name] || !sameBus(ours[name], theirs[name])) return false;
  return true;
}
