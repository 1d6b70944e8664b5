import { type Bus, type Cell, type Module, type Net, inputsOf, sameBus } from '@gatewright/kernel';
import { LAYOUTS, column } from './columns.ts';
import { coneOf, isReplaced } from './cones.ts';

/** Stays within the integers that a Map holds without allocating. */
function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x2c1b3c6d);
  return (product ^ (product >>> 15)) & 0x3fffffff;
}

const mixBus = (hash: number, bus: Bus): number => bus.reduce(mix, hash);
const mixPair = (hash: number, a: Net, b: Net): number => mix(mix(hash, Math.min(a, b)), Math.max(a, b));
const samePair = (a: Net, b: Net, c: Net, d: Net): boolean => (a === c && b === d) || (a === d && b === c);
const seed = ({ kind }: Cell): number => mix(mix(kind.charCodeAt(0) << 20, kind.charCodeAt(1)), kind.length);
const isGate = (cell: Cell): cell is Cell<'and' | 'or' | 'xor'> =>
  cell.kind === 'and' || cell.kind === 'or' || cell.kind === 'xor';

const DEPENDENCE_BUDGET = 500;

/** Finds earlier combinational cells that compute the same: bit by bit where bits are independent. */
export class StructuralHash {
  private readonly nets = new Map<number, Net>();
  private readonly adders = new Map<number, Cell<'add'>[]>();

  constructor(private readonly module: Module) {}

  /** The cell's outputs, each replaced by an earlier net of the same value where there is one. */
  share(cell: Cell): Bus {
    const layout = LAYOUTS[cell.kind];
    if (!layout) {
      if (cell.output.some(net => isReplaced(this.module, net))) return cell.output;
      return cell.kind === 'add' ? this.shareAdder(cell) : this.shareWhole(cell);
    }
    let common = seed(cell);
    for (const name of layout.controls) common = mixBus(common, inputsOf(cell)[name]);
    return cell.output.map((net, bit) => {
      if (isReplaced(this.module, net)) return net;
      const hash = isGate(cell)
        ? mixPair(common, cell.inputs.a[bit], cell.inputs.b[bit])
        : mixBus(common, column(cell, bit));
      const earlier = this.nets.get(hash);
      if (earlier !== undefined && this.sameBit(cell, bit, earlier)) return earlier;
      this.nets.set(hash, net);
      return net;
    });
  }

  private sameBit(cell: Cell, bit: number, net: Net): boolean {
    const other = this.module.driverOf(net)!;
    if (other.kind !== cell.kind) return false;
    const at = net - other.output[0];
    if (isGate(cell) && isGate(other))
      return samePair(cell.inputs.a[bit], cell.inputs.b[bit], other.inputs.a[at], other.inputs.b[at]);
    return (
      LAYOUTS[cell.kind]!.controls.every(name => sameBus(inputsOf(cell)[name], inputsOf(other)[name])) &&
      sameBus(column(cell, bit), column(other, at))
    );
  }

  private shareWhole(cell: Cell): Bus {
    const names = Object.keys(cell.inputs).sort();
    const hash = names.reduce((sum, name) => mixBus(sum, inputsOf(cell)[name]), mix(seed(cell), cell.output.length));
    const other = this.module.driverOf(this.nets.get(hash) ?? 0);
    const same =
      other?.kind === cell.kind &&
      other.output.length === cell.output.length &&
      names.every(name => sameBus(inputsOf(cell)[name], inputsOf(other)[name])) &&
      JSON.stringify(other.params) === JSON.stringify(cell.params);
    if (same) return other.output;
    this.nets.set(hash, cell.output[0]);
    return cell.output;
  }

  /** The low bits of a sum do not depend on the high ones, so a narrow adder is part of a wider one. */
  private shareAdder(cell: Cell<'add'>): Bus {
    const { a, b, carry } = cell.inputs;
    const hash = mixPair(mix(seed(cell), carry[0]), a[0], b[0]);
    const similar = this.adders.get(hash) ?? [];
    this.adders.set(hash, similar);
    for (const [index, other] of similar.entries()) {
      const agrees = (net: Net, i: number): boolean => i >= a.length || samePair(net, other.inputs.b[i], a[i], b[i]);
      if (other.inputs.carry[0] !== carry[0] || !other.inputs.a.every(agrees)) continue;
      const width = other.output.length;
      if (width >= a.length) return other.output.slice(0, a.length);
      const feeding = coneOf(this.module, [...a.slice(width), ...b.slice(width)], DEPENDENCE_BUDGET);
      if (!feeding || feeding.has(other)) continue;
      this.module.replace(other.output, cell.output.slice(0, width));
      similar[index] = cell;
      return cell.output;
    }
    similar.push(cell);
    return cell.output;
  }
}
