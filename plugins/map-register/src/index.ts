import { libraryOf } from '@gatewright/cell-library';
import { Builder, MARKER_KINDS, Refusal, type Run, definePlugin } from '@gatewright/kernel';
import { Fitter, addStorageCell, isExact } from './fitting.ts';
import { Legaliser } from './legaliser.ts';
import { mapShiftRegisters } from './shift-registers.ts';
import { type StorageBit, type StorageCell, bitOf } from './storage-bit.ts';

/** Visits every flip-flop and latch, unless the target leaves them as kernel cells. */
function forEachStorage(run: Run, visit: (cell: StorageCell, bits: StorageBit[], builder: Builder) => void): void {
  if (!libraryOf(run).flipFlops.length) return;
  for (const module of run.design.modules.values()) {
    const builder = new Builder(module);
    for (const cell of [...module.cellsOf('flip-flop'), ...module.cellsOf('latch')]) {
      builder.span = cell.span;
      visit(
        cell,
        cell.output.map((_, i) => bitOf(cell, i)),
        builder,
      );
    }
  }
}

function legalise(run: Run): void {
  const library = libraryOf(run);
  const fitter = new Fitter(library);
  const warned = new Set<string>();
  forEachStorage(run, (cell, bits, builder) => {
    const legaliser = new Legaliser(builder, library, fitter, cell);
    builder.module.replace(
      cell.output,
      bits.map(bit => legaliser.build(bit)),
    );
    const place = JSON.stringify(cell.span ?? cell.params.name);
    if (legaliser.loops === 'none' || warned.has(place)) return;
    warned.add(place);
    const need = cell.kind === 'latch' ? 'is a latch' : 'has more than a plain asynchronous set or reset';
    const powerUp = legaliser.loops === 'initialised' ? ', whose power-up value the device does not promise' : '';
    run.warn({
      code: 'emulated-latch',
      message: `\`${cell.params.name}\` ${need}, which on ${run.target.name} takes a LUT that feeds itself${powerUp}`,
      span: cell.span,
      help: 'timing analysis cannot follow the loop (nextpnr needs --ignore-loops); a plain flip-flop avoids it',
    });
  });
}

function bind(run: Run): void {
  const fitter = new Fitter(libraryOf(run));
  forEachStorage(run, (cell, bits, builder) => {
    const outputs = bits.map(bit => {
      const fit = fitter.fit(bit);
      if (!fit || !isExact(fit))
        throw new Refusal({
          code: 'unsupported-register',
          message: `no cell of ${run.target.name} has the controls and power-up value of \`${cell.params.name}\``,
          span: cell.span,
          help: 'the pass map-register fits registers to the target: run it before the logic is mapped',
        });
      const bound = addStorageCell(builder, fit.type, bit);
      bound.attributes = cell.attributes;
      return bound.output[0];
    });
    builder.module.replace(cell.output, outputs);
  });
}

/** Rewrites flip-flops and latches into the forms that the target has, and after logic mapping into its cells. */
export default definePlugin({
  name: 'map-register',
  diagnostics: {
    'emulated-latch': {
      summary: 'Storage that the device lacks is built from a loop through a LUT',
      explanation:
        'A latch, and a flip-flop with an asynchronous load or with both an asynchronous set and reset, must remember ' +
        'a value without a clock. Where the device has no latch, a LUT that reads its own output does that. It works, ' +
        'but timing tools cannot analyse it, and its value at power-up is not guaranteed.',
    },
    'unsupported-register': {
      summary: 'The target has no cell for a register',
      explanation:
        "The target's library has no flip-flop or latch with these controls and this power-up value, and none of the " +
        'cells that it has can imitate one; or the pass map-register did not run before bind-registers.',
    },
  },
  apply({ hooks }) {
    hooks.passes.tap('map-register', passes => {
      passes.add({
        name: 'map-shift-registers',
        summary: "Puts chains of flip-flops into the target's shift register cells",
        refuses: MARKER_KINDS,
        run: mapShiftRegisters,
      });
      passes.add({
        name: 'map-register',
        summary: 'Fits flip-flops and latches to the controls and power-up values that the target has',
        refuses: MARKER_KINDS,
        run: legalise,
      });
      passes.add({
        name: 'bind-registers',
        summary: "Turns fitted flip-flops and latches into the target's cells",
        refuses: MARKER_KINDS,
        run: bind,
      });
    });
  },
});
