import type { ClockTiming, Design, Diagnostic, Inferred } from '@gatewright/kernel';
import type { Summary } from './summary.ts';

export interface Synthesis {
  readonly design: Design;
  /** The warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
  readonly inferred: readonly Inferred[];
  /** An estimate for each clock, where the target has delays. */
  readonly timing: readonly ClockTiming[];
  /** Each pass that ran, in order. */
  readonly passes: readonly { readonly name: string; readonly milliseconds: number }[];
  summary(): Summary;
  /** The netlist in the format that an extension such as `.v` stands for. */
  write(extension: string): string;
}

/** A run that failed. The message holds its errors as the command prints them. */
export class SynthesisError extends Error {
  override readonly name = 'SynthesisError';

  constructor(
    message: string,
    /** The command's exit status: 1 for the design, 2 for the call or what it loads, 3 for an open proof, 70 for our bug. */
    readonly status: 1 | 2 | 3 | 70,
    readonly diagnostics: readonly Diagnostic[],
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}
