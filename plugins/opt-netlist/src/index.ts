import { libraryOf } from '@gatewright/cell-library';
import { MARKER_KINDS, type Module, type Options, type Pass, type Run, definePlugin } from '@gatewright/kernel';
import { pruneBranches } from './dead-branches.ts';
import { mergeRegisters } from './equivalent-registers.ts';
import { flattenSelections } from './flat-selections.ts';
import { steerCounters } from './loadable-counters.ts';
import { shareOperators } from './operator-sharing.ts';
import { factorPicks } from './pick-factoring.ts';
import { findControls } from './register-controls.ts';
import { type Shape, codedQuads, pairChains } from './selection-shapes.ts';
import { simplify, simplifyIfChanged } from './simplify.ts';

/** A pass over each module. When `change` says that it did something, the local rules clean up after it. */
function modulePass<O extends Options>(
  name: string,
  summary: string,
  defaults: O,
  change: (module: Module, run: Run, options: O) => boolean | void,
): Pass<O> {
  return {
    name,
    summary,
    options: defaults,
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

function shapeFor(run: Run, longestChain: number): Shape {
  const { lut } = libraryOf(run);
  return lut?.size === 4 || lut?.size === 5 ? pairChains(lut, Math.max(1, Math.floor(longestChain) || 1)) : codedQuads;
}

const PASSES: readonly Pass[] = [
  modulePass('opt-netlist', 'Folds constants, shares equal cells and drops unused bits', {}, simplifyIfChanged),
  modulePass('prune-branches', 'Removes the branches that can never be taken', {}, (module, run) =>
    pruneBranches(module, run.schemas),
  ),
  modulePass(
    'find-controls',
    'Moves holding and resetting onto the enable and reset pins of flip-flops',
    { fewestEnabled: 3, fewestReset: 3 },
    (module, run, limits) => findControls(module, libraryOf(run), limits),
  ),
  modulePass('merge-registers', 'Removes the registers that are always constant or equal', {}, (module, run) =>
    mergeRegisters(module, run.schemas),
  ),
  modulePass('factor-indexing', 'Shares the first stages of reads at neighbouring indices', {}, factorPicks),
  modulePass(
    'share-operators',
    'Lets one operator serve several that are never needed together',
    { slowdown: 1 },
    (module, run, { slowdown }) => shareOperators(module, run.schemas, slowdown),
  ),
  modulePass(
    'flatten-selections',
    "Rebuilds trees of multiplexers to suit the target's LUTs",
    { longestChain: 3 },
    (module, run, { longestChain }) => flattenSelections(module, shapeFor(run, longestChain)),
  ),
  modulePass(
    'steer-counters',
    "Lets a counter's load share the LUTs of its adder",
    {},
    (module, run) => libraryOf(run).carry?.sumLut !== undefined && steerCounters(module),
  ),
];

/** Optimises a netlist while its words, operators and multiplexers can still be seen. */
export default definePlugin({
  name: 'opt-netlist',
  apply({ hooks }) {
    hooks.passes.tap('opt-netlist', passes => PASSES.forEach(pass => passes.add(pass)));
  },
});
