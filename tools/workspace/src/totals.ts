import { stripVTControlCharacters } from 'node:util';

export interface Totals {
  readonly passed: number;
  readonly failed: number;
  /** Checks that wanted an oracle that is not installed, and tests marked `skip`. */
  readonly skipped: number;
}

/** Adds up uvu's summaries. Each of `suites` that printed none has crashed, and counts as a failure. */
export function totalsOf(output: string, suites: number): Totals {
  const text = stripVTControlCharacters(output);
  const summaries = [...text.matchAll(/^ +Total: +(\d+)\s+Passed: +(\d+)\s+Skipped: +(\d+)/gm)];
  const sum = (column: number): number => summaries.reduce((total, match) => total + Number(match[column]), 0);
  return {
    passed: sum(2),
    failed: sum(1) - sum(2) + Math.max(0, suites - summaries.length),
    skipped: sum(3) + (text.match(/^SKIPPED /gm)?.length ?? 0),
  };
}
