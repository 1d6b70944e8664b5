import type { SynthesisOptions } from './options.ts';
import type { Synthesis } from './result.ts';
import { Session } from './session.ts';

export type { ClockTiming, Design, Diagnostic, Flow, Inferred, Plugin } from '@gatewright/kernel';
export type { Source, SynthesisOptions } from './options.ts';
export { type Synthesis, SynthesisError } from './result.ts';
export type { WarningLevel } from './warnings.ts';
export { type Summary, countCells } from './summary.ts';

/** Does what `gatewright synth` does. Rejects with a `SynthesisError`. */
export const synthesize = (options: SynthesisOptions): Promise<Synthesis> => new Session(options).run('netlist');

/** Does what `gatewright check` does: stops after inference and writes nothing. */
export const check = (options: SynthesisOptions): Promise<Synthesis> => new Session(options).run('inference');
