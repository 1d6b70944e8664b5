import { libraryOf } from '@gatewright/cell-library';
import { MARKER_KINDS, Refusal, definePlugin } from '@gatewright/kernel';
import { type LogicTask, chosenOption, logicDiagnostics, revived, transformLogic } from '@gatewright/logic';
import { writeLuts } from './cells.ts';
import { LutNetwork } from './network.ts';
import { type Goal, findLuts } from './strategy.ts';

/** Truth tables are 64 bits wide. A larger LUT is used for up to this many inputs. */
const MOST_INPUTS = 6;
const MOST_CUTS = 64;

function checkedCuts(cuts: number): number {
  if (Number.isInteger(cuts) && cuts >= 1 && cuts <= MOST_CUTS) return cuts;
  const message = `option \`cuts\` of \`map-lut\` cannot be ${cuts}`;
  throw new Refusal({ code: 'logic-option', message, help: `use a whole number from 1 to ${MOST_CUTS}` }, 'usage');
}

const mapping: LogicTask<Goal, LutNetwork> = {
  name: 'map-lut',
  run: ({ circuit, goal }) => findLuts(revived(circuit), goal),
};

function revivedNetwork(copy: LutNetwork): LutNetwork {
  const circuit = revived(copy.circuit);
  return Object.assign(new LutNetwork(circuit), copy, { circuit, timing: circuit.timing });
}

/** Covers each module's combinational cells with the target's LUTs. Does nothing for a target that has none. */
export default definePlugin({
  name: 'map-lut',
  diagnostics: logicDiagnostics,
  tasks: [mapping],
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
          const { lut } = libraryOf(run);
          if (!lut) return;
          const goal = { effort, optimize, cuts, lutSize: Math.min(lut.size, MOST_INPUTS) };
          return transformLogic(run, mapping, goal, (module, logic, network) =>
            writeLuts(builder(module), lut, logic, revivedNetwork(network)),
          );
        },
      }),
    );
  },
});
