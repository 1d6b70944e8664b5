import type { Library } from '@gatewright/cell-library';
import { type Cell, type Module, type Net, inputsOf, pinOutputs, words } from '@gatewright/kernel';
import { LUT_DELAY } from './timing.ts';

export interface CellPath {
  readonly from: Net;
  readonly delay: number;
  /** Through plain logic, where a cycle is a fault; not through a latch or a buffer that can be off. */
  readonly logical: boolean;
}

/** The delays of the cells around the logic, in the units of `Timing`. */
export class CellPaths {
  readonly gateDelay: number;
  private readonly unitsPerNanosecond: number;

  constructor(
    private readonly module: Module,
    private readonly library: Library,
  ) {
    this.unitsPerNanosecond = LUT_DELAY / ((library.lut?.delay ?? 1) + library.delays.wire || 1);
    this.gateDelay = Math.round(LUT_DELAY / Math.log2(library.lut?.size ?? 2));
  }

  /** The combinational paths that end at an output of a cell that is not logic. */
  into(net: Net): CellPath[] {
    const cell = this.module.driverOf(net);
    if (!cell) return [];
    const bit = net - cell.output[0];
    const passing = (nets: readonly Net[]): CellPath[] =>
      nets.map(from => ({ from, delay: LUT_DELAY, logical: false }));
    switch (cell.kind) {
      case 'primitive':
        return this.throughPrimitive(cell, net);
      case 'latch':
      case 'three-state':
        return passing([cell.inputs.data[bit], ...cell.inputs.enable]);
      case 'bus':
        return passing(words(cell.inputs.drivers, cell.output.length).map(word => word[bit]));
      case 'memory': {
        const { reads, wordWidth } = cell.params;
        const port = Math.floor(bit / wordWidth);
        const width = cell.inputs.readAddress.length / reads.length;
        return reads[port].clock ? [] : passing(cell.inputs.readAddress.slice(port * width, (port + 1) * width));
      }
      default:
        return [];
    }
  }

  private throughPrimitive(cell: Cell<'primitive'>, net: Net): CellPath[] {
    const { library } = this;
    const { type } = cell.params;
    if (library.rolesOf(type).length === 0) return [];
    const to = [...pinOutputs(cell)].find(([, bus]) => bus.includes(net));
    if (!to) return [];
    const paths: CellPath[] = [];
    for (const [pin, bus] of Object.entries(inputsOf(cell))) {
      const delay = library.delayThrough(type, pin, to[0]);
      if (delay === undefined) continue;
      // In a cell that adds several bits, a sum does not depend on the operands above it.
      const reaching = bus.length === to[1].length ? bus.slice(0, to[1].indexOf(net) + 1) : bus;
      for (const from of reaching) {
        const wire = this.isDedicated(from, pin) ? 0 : library.delays.wire;
        const logical = !cell.attributes?.latch;
        paths.push({ from, delay: Math.round((delay + wire) * this.unitsPerNanosecond), logical });
      }
    }
    return paths;
  }

  /** A carry reaches the next bit without general routing. */
  private isDedicated(net: Net, pin: string): boolean {
    const { carry } = this.library;
    const driver = this.module.driverOf(net);
    if (!carry || driver?.kind !== 'primitive') return false;
    const isCarry = this.library.rolesOf(driver.params.type).at(0)?.kind === 'carry';
    return isCarry && (pin === carry.pins.carryIn || pin === carry.sumLut?.carryIn);
  }
}
