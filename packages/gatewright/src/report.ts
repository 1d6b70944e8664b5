import type { Field, Plugin } from '@gatewright/kernel';
import type { Report } from '@gatewright/report';
import type { Synthesis } from './result.ts';
import { countCells, weightOf } from './summary.ts';

/** What a run needs in order to write its reports. */
export interface Reporter {
  /** They watch the run for what the finished design no longer shows. */
  readonly plugins: readonly Plugin[];
  write(name: Field, synthesis: Synthesis): Promise<string>;
}

export async function reporterFor(names: readonly Field[]): Promise<Reporter> {
  for (const name of names)
    if (!/\.(json|html?)$/i.test(name.text())) name.fail('bad-output', 'a report must be a .html or a .json file');
  if (!names.length) return { plugins: [], write: () => Promise.reject(new Error('no report was asked for')) };
  const { Recorder, htmlReport, jsonReport } = await import('@gatewright/report');
  const recorder = new Recorder({ weigh: weightOf, count: countCells });
  let report: Report | undefined;
  return {
    plugins: [recorder],
    async write(name: Field, synthesis) {
      report ??= recorder.report(synthesis.summary().depth, synthesis.diagnostics);
      if (!report) name.fail('bad-output', 'the run stopped before there was a netlist to report on');
      if (/\.json$/i.test(name.text())) return jsonReport(report);
      return htmlReport(report, (await import('@gatewright/report/page')).default);
    },
  };
}
