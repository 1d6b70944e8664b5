import type { Literal } from './aig.ts';

/** Times are whole numbers, and a LUT with the wire that leads to it takes this long. */
export const LUT_DELAY = 100;

export const NEVER = 0x3fffffff;

/** A path through a cell outside the logic, such as a carry cell, from an output of the logic back to an input. */
export interface Arc {
  readonly output: number;
  readonly delay: number;
}

/** When the inputs of some logic arrive and its outputs are needed. Inputs are nodes 1 to `inputCount`. */
export class Timing {
  constructor(
    /** By input node, with an unused entry for the constant. */
    private readonly starts: readonly number[],
    readonly arcs: readonly (readonly Arc[])[],
    /** By output: the time that it still takes after the logic. */
    private readonly ends: readonly number[],
    /** What one AND is expected to add once mapped. */
    readonly gateDelay: number,
  ) {}

  static plain(inputCount: number, outputCount: number): Timing {
    const starts = new Array<number>(inputCount + 1).fill(0);
    const arcs = starts.map(() => []);
    return new Timing(starts, arcs, new Array<number>(outputCount).fill(0), LUT_DELAY / 2);
  }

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

  /** The length of the longest path. */
  period(outputs: readonly Literal[], arrivals: Int32Array): number {
    return outputs.reduce((longest, output, i) => Math.max(longest, arrivals[output >> 1] + this.ends[i]), 0);
  }

  /** Starts `required` afresh from the outputs. The caller then goes backward, with `requireThrough` at inputs. */
  requireOutputs(outputs: readonly Literal[], required: Int32Array, period: number): void {
    required.fill(NEVER);
    for (let i = 0; i < outputs.length; i++)
      required[outputs[i] >> 1] = Math.min(required[outputs[i] >> 1], period - this.ends[i]);
  }

  requireThrough(input: number, outputs: readonly Literal[], required: Int32Array): void {
    for (const { output, delay } of this.arcs[input])
      required[outputs[output] >> 1] = Math.min(required[outputs[output] >> 1], required[input] - delay);
  }
}
