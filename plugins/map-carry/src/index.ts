import { libraryOf } from '@gatewright/cell-library';
import { Builder, MARKER_KINDS, type Run, definePlugin } from '@gatewright/kernel';
import { mapChains } from './chains.ts';
import { quotientAndRemainder } from './dividers.ts';
import { product } from './multipliers.ts';
import { packSums } from './packing.ts';

function expandArithmetic(run: Run): void {
  const carry = run.settings.optimize === 'speed' ? undefined : libraryOf(run).carry;
  for (const module of run.design.bottomUp()) {
    const build = new Builder(module);
    for (const cell of [...module.cellsOf('multiply'), ...module.cellsOf('divide')]) {
      build.span = cell.span;
      module.replace(
        cell.output,
        cell.kind === 'divide' ? quotientAndRemainder(build, cell) : product(build, cell, carry),
      );
    }
  }
}

/** Puts arithmetic on the carry cell that the target's library describes. */
export default definePlugin({
  name: 'map-carry',
  apply({ hooks }) {
    hooks.passes.tap('map-carry', passes => {
      passes.add({
        name: 'expand-arithmetic',
        summary: 'Turns multipliers and dividers into adders and compressor trees',
        refuses: MARKER_KINDS,
        run: expandArithmetic,
      });
      passes.add({
        name: 'map-carry',
        summary: 'Puts wide adders and comparators on carry chains',
        refuses: MARKER_KINDS,
        run: run => run.design.bottomUp().forEach(module => mapChains(module, run.schemas, libraryOf(run))),
      });
      passes.add({
        name: 'pack-carry',
        summary: 'Merges logic into the LUTs that share their place with a carry cell',
        run: run => run.design.bottomUp().forEach(module => packSums(module, libraryOf(run))),
      });
    });
  },
});
