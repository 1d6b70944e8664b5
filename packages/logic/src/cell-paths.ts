import type { Library, Memory, Multiplier } from '@gatewright/cell-library';
import { type Cell, type Module, type Net, inputsOf, pinOutputs, words } from '@gatewright/kernel';
import type { Budget } from '@gatewright/timing-analysis';
import { type End, LUT_DELAY } from './timing.ts';

/** The share of a clock period to plan with: wires to many readers are slower than the one delay known here. */
const TRUSTED = 0.85;

export interface CellPath {
  readonly from: Net;
  readonly delay: number;
  /** Through plain logic, where a cycle is a fault; not through a latch or a buffer that can be off. */
  readonly logical: boolean;
}

/** The delays of the cells around the logic, in the units of `Timing`. */
export class CellPaths {
  readonly gateDelay: number;
  readonly allowance: number;
  private readonly unitsPerNanosecond: number;
  private memories: Memory[] | undefined;
  private multipliers: Multiplier[] | undefined;

  constructor(
    private readonly module: Module,
    private readonly library: Library,
    private readonly budget: Budget | undefined,
  ) {
    this.unitsPerNanosecond = LUT_DELAY / ((library.lut?.delay ?? 1) + library.delays.wire || 1);
    this.gateDelay = Math.round(LUT_DELAY / Math.log2(library.lut?.size ?? 2));
    this.allowance = 0;
    for (const deadline of budget?.deadlines.values() ?? [])
      this.allowance = Math.max(this.allowance, this.units(TRUSTED * deadline));
  }

  /** When an output of a cell that is not logic changes, after the clock's edge or the module's inputs. */
  start(net: Net): number {
    const { library } = this;
    const cell = this.module.driverOf(net);
    const launch = this.budget?.launches.get(net);
    if (launch !== undefined) return this.units(launch);
    if (cell?.kind === 'flip-flop') return this.units(library.delays.clockToOutput);
    if (cell?.kind !== 'primitive' || library.rolesOf(cell.params.type).length) return 0;
    this.memories ??= library.memories();
    return this.units(this.memories.find(memory => memory.cell === cell.params.type)?.delay ?? 0);
  }

  /** What a path into a pin of a cell that is not logic still takes, apart from any path through the cell. */
  end(cell: Cell, pin: string): End {
    const { wire, setup } = this.library.delays;
    // A LUT is placed with the flip-flop whose data it makes.
    if (cell.kind === 'flip-flop') return { delay: this.units(pin === 'data' ? setup : setup + wire), clocked: true };
    const isBlock = cell.kind === 'primitive' && this.library.rolesOf(cell.params.type).length === 0;
    if (cell.kind === 'memory' || (isBlock && !this.multiplierOf(cell)))
      return { delay: this.units(setup + wire), clocked: true };
    return { delay: 0, clocked: false };
  }

  /** The same under constraints, where an earlier deadline counts as a longer way to go. */
  constrainedEnd(net: Net, free: End): End {
    if (!this.budget) return free;
    const deadline = this.budget.deadlines.get(net);
    if (deadline === undefined) return { delay: free.delay, clocked: false };
    const wire = Math.max(0, free.delay - this.units(this.library.delays.setup));
    return { delay: wire + this.allowance - this.units(TRUSTED * deadline), clocked: true };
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
    if (library.rolesOf(type).length === 0) {
      const multiplier = this.multiplierOf(cell);
      if (!multiplier) return [];
      const delay = this.units(multiplier.delay + library.delays.wire);
      return Object.values(inputsOf(cell)).flatMap(bus => bus.map(from => ({ from, delay, logical: true })));
    }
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
        paths.push({ from, delay: this.units(delay + wire), logical });
      }
    }
    return paths;
  }

  /** One that a design instantiates may have its registers switched on, so only those of the mapper count. */
  private multiplierOf({ params }: Cell<'primitive'>): Multiplier | undefined {
    if (!params.removable) return undefined;
    this.multipliers ??= this.library.multipliers();
    return this.multipliers.find(each => each.cell === params.type);
  }

  private units(nanoseconds: number): number {
    return Math.round(nanoseconds * this.unitsPerNanosecond);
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
