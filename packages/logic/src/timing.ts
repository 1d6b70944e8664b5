import type { Literal } from './aig.ts';

/** Times are whole numbers, and a LUT with the wire that leads to it takes this long. */
export const LUT_DELAY = 100;

export const NEVER = 0x3fffffff;

/** A path through a cell outside the logic, such as a carry cell, from an output of the logic back to an input. */
export interface Arc {
  readonly output: number;
  readonly delay: number;
}

/** What follows an output of the logic. */
export interface End {
  readonly delay: number;
  /** Whether the path ends in storage, and so limits the clock rate. */
  readonly clocked: boolean;
}

/** The lengths of the longest paths. A slow path to a port gives those between registers no licence to be slow. */
export interface Periods {
  readonly overall: number;
  readonly clocked: number;
}

/** When the inputs of some logic arrive and its outputs are needed. Inputs are nodes 1 to `inputCount`. */
export class Timing {
  constructor(
    /** By input node, with an unused entry for the constant. */
    private readonly starts: readonly number[],
    readonly arcs: readonly (readonly Arc[])[],
    private readonly ends: readonly End[],
    /** What one AND is expected to add once mapped. */
    readonly gateDelay: number,
    /** How long constraints allow any path to be. Without them it is 0, and paths should be as short as they can. */
    readonly allowance = 0,
  ) {}

  get inputCount(): number {
    return this.starts.length - 1;
  }

  /** For each input, the nodes that its arcs come from. */
  precedence(outputs: readonly Literal[]): (number[] | undefined)[] {
    return this.arcs.map(arcs => (arcs.length ? arcs.map(arc => outputs[arc.output] >> 1) : undefined));
  }

  arrival(input: number, arrivalOfOutput: (output: number) => number): number {
    let latest = this.starts[input];
    for (const { output, delay } of this.arcs[input]) latest = Math.max(latest, arrivalOfOutput(output) + delay);
    return latest;
  }

  /** Never less than the allowance, since nothing is gained below it. */
  periods(outputs: readonly Literal[], arrivals: Int32Array): Periods {
    let overall = this.allowance;
    let clocked = this.allowance;
    for (let i = 0; i < outputs.length; i++) {
      const time = arrivals[outputs[i] >> 1] + this.ends[i].delay;
      overall = Math.max(overall, time);
      if (this.ends[i].clocked) clocked = Math.max(clocked, time);
    }
    return { overall, clocked };
  }

  /** Starts `required` afresh from the outputs. The caller then goes backward, with `requireThrough` at inputs. */
  requireOutputs(outputs: readonly Literal[], required: Int32Array, periods: Periods): void {
    required.fill(NEVER);
    for (let i = 0; i < outputs.length; i++) {
      const { delay, clocked } = this.ends[i];
      const time = (clocked ? periods.clocked : periods.overall) - delay;
      required[outputs[i] >> 1] = Math.min(required[outputs[i] >> 1], time);
    }
  }

  requireThrough(input: number, outputs: readonly Literal[], required: Int32Array): void {
    for (const { output, delay } of this.arcs[input])
      required[outputs[output] >> 1] = Math.min(required[outputs[output] >> 1], required[input] - delay);
  }
}
