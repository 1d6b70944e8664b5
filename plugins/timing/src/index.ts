import { libraryOf } from '@gatewright/cell-library';
import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { criticalPaths } from '@gatewright/timing-analysis';
import { timingDiagnostics } from './catalogue.ts';
import { Constraining } from './constraining.ts';
import { missedConstraint } from './messages.ts';
import { readSdc } from './sdc.ts';

type Amounts = Readonly<Record<string, number>>;

/** Takes clocks and IO delays to the mapper, and estimates the slowest path of each clock once the design is mapped. */
export default definePlugin({
  name: 'timing',
  diagnostics: timingDiagnostics,
  apply({ hooks }) {
    hooks.passes.tap('timing', passes => {
      passes.add<{ clocks: Amounts; inputDelays: Amounts; outputDelays: Amounts }>({
        name: 'read-constraints',
        summary: 'Puts clock periods and IO delays, from SDC or XDC files and from its options, on the top module',
        options: { clocks: {}, inputDelays: {}, outputDelays: {} },
        run(run, options) {
          const constraining = new Constraining(run);
          for (const file of run.settings.constraints ?? []) readSdc(file, constraining);
          constraining.fromOptions(options);
        },
      });
      passes.add({
        name: 'analyse-timing',
        summary: 'Estimates the period of each clock, and reports a missed constraint with its path',
        refuses: MARKER_KINDS,
        run(run) {
          const library = libraryOf(run);
          // A library with no register delays counts levels, not nanoseconds.
          if (!library.delays.clockToOutput && !run.settings.constraints?.length) return;
          run.timing.splice(0, Infinity, ...criticalPaths(run.design, library, run.schemas));
          for (const timing of run.timing)
            if (timing.period > (timing.constraint ?? Infinity)) run.warn(missedConstraint(timing));
        },
      });
    });
  },
});
