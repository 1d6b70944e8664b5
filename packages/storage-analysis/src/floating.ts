import {
  type Builder,
  type Bus,
  type Cell,
  type Design,
  type Module,
  type Net,
  type Schemas,
  inputsOf,
  pinOutputs,
} from '@gatewright/kernel';
import { Events } from './events.ts';

/** The ways in which a net can come to float. */
export const Floats = {
  /** A 'Z' is assigned. */
  ASSIGNED: 1,
  /** It carries a bus that every driver can let go of. */
  BUS: 2,
  /** It is a pin of a kept instance that can float. */
  PIN: 4,
  /** It selects such a pin, whose enable is out of reach. */
  SELECTED_PIN: 8,
} as const;

/** A register samples a bus or a pin; it does not let go when they do. */
const THROUGH_REGISTERS = Floats.ASSIGNED;

/** Finds the nets that can float, before or after three-state buffers are inferred. */
export class Floating {
  private readonly ports = new Map<Module, Map<string, readonly boolean[]>>();

  constructor(
    private readonly design: Design,
    private readonly schemas: Schemas,
    private readonly builderOf: (module: Module) => Builder,
  ) {}

  /** Flags from `Floats` for each net, or undefined when nothing floats. */
  marks(module: Module): Uint8Array | undefined {
    let marks: Uint8Array | undefined;
    for (const cell of module.cells)
      for (const net of this.sources(cell))
        (marks ??= new Uint8Array(module.netCount))[net] = cell.kind === 'instance' ? Floats.PIN : Floats.ASSIGNED;
    if (marks) this.spread(module, marks);
    return marks;
  }

  private sources(cell: Cell): Bus {
    if (cell.kind === 'high-impedance' || cell.kind === 'three-state' || cell.kind === 'bus') return cell.output;
    const child = cell.kind === 'instance' && this.design.modules.get(cell.params.module);
    if (!child) return NONE;
    const ports = this.portsOf(child);
    return [...pinOutputs(cell)].flatMap(([name, nets]) => nets.filter((_, i) => ports.get(name)?.[i]));
  }

  private portsOf(module: Module): Map<string, readonly boolean[]> {
    let ports = this.ports.get(module);
    if (!ports) {
      const marks = this.marks(module);
      const outputs = marks ? module.cellsOf('output') : [];
      ports = new Map(
        outputs.map(({ params, inputs }) => [params.name, inputs.value.map(net => Boolean(marks?.[net]))]),
      );
      this.ports.set(module, ports);
    }
    return ports;
  }

  private spread(module: Module, marks: Uint8Array): void {
    const events = new Events(this.builderOf(module), this.schemas);
    let changed = true;
    const mark = (net: Net, flags: number): void => {
      if (!(flags & ~marks[net])) return;
      marks[net] |= flags;
      changed = true;
    };
    const select = ({ output }: Cell, words: Bus): void => {
      for (let i = 0; i < words.length; i++) {
        const flags = marks[words[i]];
        if (flags)
          mark(output[i % output.length], flags & Floats.PIN ? (flags ^ Floats.PIN) | Floats.SELECTED_PIN : flags);
      }
    };
    while (changed) {
      changed = false;
      for (const cell of module.cells) {
        const { output } = cell;
        for (const name of BRANCHES[cell.kind] ?? NONE) select(cell, inputsOf(cell)[name]);
        if (cell.kind === 'hold') cell.inputs.of.forEach((net, i) => mark(output[i], marks[net]));
        else if (cell.kind === 'driver')
          cell.inputs.value.forEach((net, i) => {
            if (marks[net]) mark(output[i], events.edgesOf(net).length ? marks[net] & THROUGH_REGISTERS : marks[net]);
          });
        else if (cell.kind === 'resolve')
          output.forEach((net, bit) => {
            const flags = cell.params.places.map((_, i) => marks[cell.inputs.drivers[i * output.length + bit]]);
            if (!flags.every(Boolean)) return;
            mark(net, flags.some(each => each & (Floats.PIN | Floats.SELECTED_PIN)) ? Floats.PIN : Floats.BUS);
          });
      }
    }
  }
}

const NONE: readonly never[] = [];

const BRANCHES: Partial<Record<Cell['kind'], readonly string[]>> = {
  mux: ['whenTrue', 'whenFalse'],
  choose: ['cases', 'otherwise'],
  pick: ['words'],
};
