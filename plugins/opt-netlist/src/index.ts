import { libraryOf } from '@gatewright/cell-library';
import { MARKER_KINDS, type Module, type Options, type Pass, type Run, definePlugin } from '@gatewright/kernel';
import { pruneBranches } from './dead-branches.ts';
import { mergeRegisters } from './equivalent-registers.ts';
import { flattenSelections } from './flat-selections.ts';
import { steerCounters } from './loadable-counters.ts';
import { shareOperators } from './operator-sharing.ts';
import { factorPicks } from './pick-factoring.ts';
import { findControls } from './register-controls.ts';
import { codedQuads, pairChains } from './selection-shapes.ts';
import { simplify, simplifyIfChanged } from './simplify.ts';

/** A pass over each module. When `change` says that it did something, the local rules clean up after it. */
function modulePass<O extends Options>(
  about: Pick<Pass<O>, 'name' | 'summary' | 'options'>,
  change: (module: Module, run: Run, options: O) => boolean | void,
): Pass<O> {
  return {
    ...about,
    refuses: MARKER_KINDS,
    run(run, options) {
      for (const module of run.design.bottomUp()) {
        if (!change(module, run, options)) continue;
        module.sweep();
        simplify(module);
      }
    },
  };
}

/** Optimises a netlist while its words, operators and multiplexers can still be seen. */
export default definePlugin({
  name: 'opt-netlist',
  apply({ hooks }) {
    hooks.passes.tap('opt-netlist', passes => {
      passes.add(
        modulePass(
          { name: 'opt-netlist', summary: 'Folds constants, shares equal cells and drops unused bits' },
          simplifyIfChanged,
        ),
      );
      passes.add(
        modulePass({ name: 'prune-branches', summary: 'Removes the branches that can never be taken' }, (module, run) =>
          pruneBranches(module, run.schemas),
        ),
      );
      passes.add(
        modulePass(
          {
            name: 'find-controls',
            summary: 'Moves holding and resetting onto the enable and reset pins of flip-flops',
            options: { fewestEnabled: 3, fewestReset: 3 },
          },
          (module, run, options) => findControls(module, libraryOf(run), options),
        ),
      );
      passes.add(
        modulePass(
          {
            name: 'merge-registers',
            summary: 'Removes the registers that are constant or equal in every reachable state',
          },
          (module, run) => mergeRegisters(module, run.schemas),
        ),
      );
      passes.add(
        modulePass(
          {
            name: 'share-operators',
            summary: 'Lets one operator serve several that are never needed together',
            options: { slowdown: 1 },
          },
          (module, run, { slowdown }) => shareOperators(module, run.schemas, slowdown),
        ),
      );
      passes.add(
        modulePass(
          { name: 'factor-indexing', summary: 'Shares the first stages of reads at neighbouring indices' },
          factorPicks,
        ),
      );
      passes.add(
        modulePass(
          {
            name: 'flatten-selections',
            summary: "Rebuilds trees of multiplexers to suit the target's LUTs",
            options: { longestChain: 3 },
          },
          (module, run, { longestChain }) => {
            const { lut } = libraryOf(run);
            return flattenSelections(
              module,
              lut?.size === 4 || lut?.size === 5 ? pairChains(lut, longestChain) : codedQuads,
            );
          },
        ),
      );
      passes.add(
        modulePass(
          { name: 'steer-counters', summary: "Lets a counter's load share the LUTs of its adder" },
          (module, run) => libraryOf(run).carry?.sumLut !== undefined && steerCounters(module),
        ),
      );
    });
  },
});
