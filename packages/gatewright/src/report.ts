import type { Field } from '@gatewright/kernel';
import type { Synthesis } from './result.ts';

export function checkReportName(field: Field): void {
  if (!field.text().toLowerCase().endsWith('.json')) field.fail('bad-output', 'a report must be a .json file');
}

export function jsonReport(synthesis: Synthesis, target: string): string {
  const { design, inferred, timing, diagnostics } = synthesis;
  const passes = synthesis.passes.map(({ name, milliseconds }) => ({ name, milliseconds: Math.round(milliseconds) }));
  const report = { top: design.topName, target, ...synthesis.summary(), inferred, timing, diagnostics, passes };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}
