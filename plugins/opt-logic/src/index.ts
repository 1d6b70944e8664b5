import { libraryOf } from '@gatewright/cell-library';
import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { ModuleLogic, chosenOption, logicDiagnostics, warnOfLoops } from '@gatewright/logic';
import { writeGates } from './gates.ts';
import { optimize } from './scripts.ts';

/** Replaces each module's combinational cells by a smaller and shallower graph of `and` and `not` cells. */
export default definePlugin({
  name: 'opt-logic',
  diagnostics: logicDiagnostics,
  apply({ hooks, settings, builder }) {
    hooks.passes.tap('opt-logic', passes =>
      passes.add<{ effort: string }>({
        name: 'opt-logic',
        summary: 'Simplifies combinational logic bit by bit',
        options: { effort: settings.effort },
        refuses: MARKER_KINDS,
        run(run, options) {
          const effort = chosenOption('opt-logic', 'effort', options.effort, ['fast', 'normal', 'high']);
          for (const module of run.design.bottomUp()) {
            const logic = new ModuleLogic(module, run.schemas, libraryOf(run));
            warnOfLoops(run, module, logic.loops);
            run.progress(`${module.name}: ${logic.circuit.andCount} gates`);
            writeGates(builder(module), logic, optimize(logic.circuit, effort));
          }
        },
      }),
    );
  },
});
