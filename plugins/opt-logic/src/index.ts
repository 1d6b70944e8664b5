import { MARKER_KINDS, type Settings, definePlugin } from '@gatewright/kernel';
import {
  type Circuit,
  type LogicTask,
  chosenOption,
  logicDiagnostics,
  revived,
  transformLogic,
} from '@gatewright/logic';
import { writeGates } from './gates.ts';
import { optimize } from './scripts.ts';

const optimizing: LogicTask<Settings['effort'], Circuit> = {
  name: 'opt-logic',
  run: ({ circuit, goal }) => optimize(revived(circuit), goal),
};

/** Replaces each module's combinational cells by a smaller and shallower graph of `and` and `not` cells. */
export default definePlugin({
  name: 'opt-logic',
  diagnostics: logicDiagnostics,
  tasks: [optimizing],
  apply({ hooks, settings, builder }) {
    hooks.passes.tap('opt-logic', passes =>
      passes.add<{ effort: string }>({
        name: 'opt-logic',
        summary: 'Simplifies combinational logic bit by bit',
        options: { effort: settings.effort },
        refuses: MARKER_KINDS,
        run(run, options) {
          const effort = chosenOption('opt-logic', 'effort', options.effort, ['fast', 'normal', 'high']);
          return transformLogic(run, optimizing, effort, (module, logic, circuit) =>
            writeGates(builder(module), logic, revived(circuit)),
          );
        },
      }),
    );
  },
});
