import { libraryOf } from '@gatewright/cell-library';
import { MARKER_KINDS, Refusal, definePlugin } from '@gatewright/kernel';
import { ModuleLogic, chosenOption, logicDiagnostics, warnOfLoops } from '@gatewright/logic';
import { writeLuts } from './cells.ts';
import { findLuts } from './strategy.ts';

/** Truth tables are 64 bits wide. A larger LUT is used for up to this many inputs. */
const MOST_INPUTS = 6;
const MOST_CUTS = 64;

function checkedCuts(cuts: number): number {
  if (Number.isInteger(cuts) && cuts >= 1 && cuts <= MOST_CUTS) return cuts;
  const message = `option \`cuts\` of \`map-lut\` cannot be ${cuts}`;
  throw new Refusal({ code: 'logic-option', message, help: `use a whole number from 1 to ${MOST_CUTS}` }, 'usage');
}

/** Covers each module's combinational cells with the target's LUTs. Does nothing for a target that has none. */
export default definePlugin({
  name: 'map-lut',
  diagnostics: logicDiagnostics,
  apply({ hooks, settings, builder }) {
    hooks.passes.tap('map-lut', passes =>
      passes.add<{ effort: string; optimize: string; cuts: number }>({
        name: 'map-lut',
        summary: 'Covers combinational logic with look-up tables',
        options: {
          effort: settings.effort,
          optimize: settings.optimize ?? 'balanced',
          cuts: settings.effort === 'high' ? 10 : 6,
        },
        refuses: MARKER_KINDS,
        run(run, options) {
          const effort = chosenOption('map-lut', 'effort', options.effort, ['fast', 'normal', 'high']);
          const optimize = chosenOption('map-lut', 'optimize', options.optimize, ['balanced', 'area', 'speed']);
          const cuts = checkedCuts(options.cuts);
          const library = libraryOf(run);
          if (!library.lut) return;
          const goal = { effort, optimize, cuts, lutSize: Math.min(library.lut.size, MOST_INPUTS) };
          for (const module of run.design.bottomUp()) {
            const logic = new ModuleLogic(module, run.schemas, library);
            warnOfLoops(run, module, logic.loops);
            run.progress(`${module.name}: ${logic.circuit.andCount} gates`);
            writeLuts(builder(module), library.lut, logic, findLuts(logic.circuit, goal));
          }
        },
      }),
    );
  },
});
