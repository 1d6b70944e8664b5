import {
  type Builder,
  type Bus,
  type Cell,
  type Module,
  type Net,
  ONE,
  ZERO,
  forEachInputNet,
} from '@gatewright/kernel';
import { controlsOf, isSelection } from '@gatewright/storage-analysis';

/** The flip-flops that take a port's data through nothing but selections. */
export interface Consumers {
  /** The data, and the selections that can pass it on. */
  readonly carriers: Set<Net>;
  readonly registers: Map<Cell<'flip-flop'>, number[]>;
}

/** The cells that read each cell. */
export type Readers = ReadonlyMap<Cell, ReadonlySet<Cell>>;

export function readersOf(module: Module): Readers {
  const readers = new Map<Cell, Set<Cell>>();
  for (const cell of module.cells) {
    let last: Cell | undefined;
    forEachInputNet(cell, net => {
      const source = module.driverOf(net);
      if (!source || source === last) return;
      last = source;
      if (!readers.get(source)?.add(cell)) readers.set(source, new Set([cell]));
    });
  }
  return readers;
}

/** The inputs of a cell that reach its output bit by bit, and those that do not. */
function inputsByRole(cell: Cell): { passing: Bus[]; other: Bus[] } {
  switch (cell.kind) {
    case 'mux':
      return { passing: [cell.inputs.whenTrue, cell.inputs.whenFalse], other: [controlsOf(cell)] };
    case 'choose':
      return { passing: [cell.inputs.cases, cell.inputs.otherwise], other: [controlsOf(cell)] };
    case 'pick':
      return { passing: [cell.inputs.words], other: [controlsOf(cell)] };
    case 'and':
    case 'or':
      return { passing: [cell.inputs.a, cell.inputs.b], other: [] };
    case 'flip-flop': {
      const { data, ...other } = cell.inputs;
      return { passing: [data], other: Object.values(other) };
    }
    default:
      return { passing: [], other: Object.values<Bus>(cell.inputs) };
  }
}

/** Undefined when anything else reads the data. `gates` are the ANDs and ORs on the way, which mask it. */
export function consumersOf(
  readers: Readers,
  memory: Cell,
  data: Bus,
): (Consumers & { gates: Set<Cell<'and' | 'or'>> }) | undefined {
  const carriers = new Set(data);
  const carries = (net: Net): boolean => carriers.has(net);
  const registers = new Map<Cell<'flip-flop'>, number[]>();
  const gates = new Set<Cell<'and' | 'or'>>();
  const grown = new Set([memory]);
  for (const source of grown) {
    grown.delete(source);
    for (const cell of readers.get(source) ?? []) {
      const { passing, other } = inputsByRole(cell);
      if (other.some(bus => bus.some(carries))) return undefined;
      const bits = new Set<number>();
      for (const bus of passing)
        for (const [i, net] of bus.entries()) if (carries(net)) bits.add(i % cell.output.length);
      if (!bits.size) continue;
      if (cell.kind === 'flip-flop') registers.set(cell, [...bits]);
      else if (!isSelection(cell) && cell.kind !== 'and' && cell.kind !== 'or') return undefined;
      else {
        if (cell.kind === 'and' || cell.kind === 'or') gates.add(cell);
        for (const bit of bits) if (!carries(cell.output[bit]) && carriers.add(cell.output[bit])) grown.add(cell);
      }
    }
  }
  return registers.size ? { carriers, registers, gates } : undefined;
}

/** Rewrites as multiplexers the gates that mask a whole word with one net. Gives false if some gate is no such mask. */
export function unmask(builder: Builder, gates: Iterable<Cell<'and' | 'or'>>, carriers: ReadonlySet<Net>): boolean {
  const rewrites: (() => void)[] = [];
  for (const { kind, inputs, output } of gates) {
    const bits = [...output.keys()].filter(i => carriers.has(output[i]));
    const [word, mask] = carriers.has(inputs.a[bits[0]]) ? [inputs.a, inputs.b] : [inputs.b, inputs.a];
    const select = mask[bits[0]];
    if (carriers.has(select) || bits.some(i => mask[i] !== select)) return false;
    const [kept, forced] = [bits.map(i => word[i]), bits.map(() => (kind === 'and' ? ZERO : ONE))];
    rewrites.push(() =>
      builder.module.replace(
        bits.map(i => output[i]),
        kind === 'and' ? builder.mux(select, kept, forced) : builder.mux(select, forced, kept),
      ),
    );
  }
  for (const rewrite of rewrites) rewrite();
  return true;
}
