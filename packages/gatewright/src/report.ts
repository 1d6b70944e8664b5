import type { Field, Plugin } from '@gatewright/kernel';
import type { Synthesis } from './result.ts';

/** What a run needs in order to write its reports. */
export interface Reporter {
  /** They watch the run for what the finished design no longer shows. */
  readonly plugins: readonly Plugin[];
  write(name: Field, synthesis: Synthesis, target: string): Promise<string>;
}

function jsonReport(synthesis: Synthesis, target: string): string {
  const { design, inferred, timing, diagnostics } = synthesis;
  const passes = synthesis.passes.map(({ name, milliseconds }) => ({ name, milliseconds: Math.round(milliseconds) }));
  const report = { top: design.topName, target, ...synthesis.summary(), inferred, timing, diagnostics, passes };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}

export async function reporterFor(names: readonly Field[]): Promise<Reporter> {
  for (const name of names)
    if (!name.text().toLowerCase().endsWith('.json')) name.fail('bad-output', 'a report must be a .json file');
  return { plugins: [], write: async (_name, synthesis, target) => jsonReport(synthesis, target) };
}
