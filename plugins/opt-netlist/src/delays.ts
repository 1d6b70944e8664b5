import { type Bus, type Cell, type Module, forEachInputNet } from '@gatewright/kernel';

const CARRY_DELAY = 0.12;

/** In levels of LUTs, roughly. */
export function delayOf(cell: Cell): number {
  const width = cell.output.length;
  switch (cell.kind) {
    case 'and':
    case 'or':
    case 'xor':
      return 0.4;
    case 'mux':
      return 0.6;
    case 'lut':
      return 1;
    case 'choose':
      return 0.5 + Math.log2(cell.inputs.selects.length + 1) / 2;
    case 'pick':
      return 0.7 * cell.inputs.index.length;
    case 'shift':
      return Math.min(cell.inputs.amount.length, Math.log2(width) + 1);
    case 'equal':
      return Math.log2(cell.inputs.a.length + 1) / 2;
    case 'add':
    case 'less':
      return 1 + CARRY_DELAY * cell.inputs.a.length;
    case 'multiply':
      return 2 * Math.log2(width) + CARRY_DELAY * width;
    case 'divide':
      return cell.inputs.a.length * (1 + CARRY_DELAY * cell.inputs.b.length);
    default:
      return 0;
  }
}

const isTimed = (cell: Cell): boolean => cell.kind === 'not' || delayOf(cell) > 0;

/** A rough timing analysis of a swept module, to tell the paths that matter from those that have time to spare. */
export class Delays {
  /** The longest path. */
  readonly critical: number;

  /** Both by a cell's first output: the time from the last register to its outputs, and from there to the next. */
  private readonly arrivals: Float32Array;
  private readonly tails: Float32Array;

  constructor(private readonly module: Module) {
    this.arrivals = new Float32Array(module.netCount);
    this.tails = new Float32Array(module.netCount);
    const cells = module.cells.filter(isTimed);
    let critical = 0;
    for (const cell of cells) {
      let latest = 0;
      forEachInputNet(cell, net => (latest = Math.max(latest, this.arrivals[this.keyOf(net)])));
      critical = Math.max(critical, (this.arrivals[cell.output[0]] = latest + delayOf(cell)));
    }
    for (const cell of cells.reverse()) {
      const tail = this.tail(cell) + delayOf(cell);
      forEachInputNet(cell, net => (this.tails[this.keyOf(net)] = Math.max(this.tails[this.keyOf(net)], tail)));
    }
    this.critical = critical;
  }

  /** When the last of these nets settles. Nets that are newer than the analysis count as early. */
  arrival(nets: Bus): number {
    return nets.reduce((latest, net) => Math.max(latest, this.arrivals[this.keyOf(net)] ?? 0), 0);
  }

  tail(cell: Cell): number {
    return this.tails[cell.output[0]] ?? 0;
  }

  private keyOf(net: number): number {
    return this.module.driverOf(net)?.output[0] ?? 0;
  }
}
