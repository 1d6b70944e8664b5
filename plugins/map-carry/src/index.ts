import { libraryOf } from '@gatewright/cell-library';
import { Builder, MARKER_KINDS, type Run, definePlugin } from '@gatewright/kernel';
import { mapChains } from './chains.ts';
import { quotientAndRemainder } from './dividers.ts';
import { product } from './multipliers.ts';
import { packSums } from './packing.ts';
import { mapPrefixAdders } from './prefix-adders.ts';
import { compressSums } from './sum-trees.ts';

function expandArithmetic(run: Run): void {
  const carry = run.settings.optimize === 'speed' ? undefined : libraryOf(run).carry;
  for (const module of run.design.bottomUp()) {
    const build = new Builder(module);
    const operators = [...module.cellsOf('multiply'), ...module.cellsOf('divide')];
    for (const cell of operators) {
      build.span = cell.span;
      module.replace(
        cell.output,
        cell.kind === 'divide' ? quotientAndRemainder(build, cell) : product(build, cell, carry),
      );
    }
    if (operators.length) module.sweep();
    compressSums(module, carry !== undefined);
  }
}

function mapCarry(run: Run): void {
  const library = libraryOf(run);
  for (const module of run.design.bottomUp())
    if (library.carry) mapChains(module, run.schemas, library, library.carry);
    else if (run.settings.optimize === 'speed' || (library.lut && run.settings.optimize !== 'area'))
      mapPrefixAdders(module);
}

/** Puts arithmetic on the carry cell that the target's library describes. */
export default definePlugin({
  name: 'map-carry',
  apply({ hooks }) {
    hooks.passes.tap('map-carry', passes => {
      passes.add({
        name: 'expand-arithmetic',
        summary: 'Turns multipliers, dividers and long sums into adders and compressor trees',
        refuses: MARKER_KINDS,
        run: expandArithmetic,
      });
      passes.add({
        name: 'map-carry',
        summary: 'Puts wide adders and comparators on carry chains',
        refuses: MARKER_KINDS,
        run: mapCarry,
      });
      passes.add({
        name: 'pack-carry',
        summary: 'Merges logic into the LUTs that share their place with a carry cell',
        run: run => run.design.bottomUp().forEach(module => packSums(module, libraryOf(run))),
      });
    });
  },
});
