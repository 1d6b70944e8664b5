import { libraryOf } from '@gatewright/cell-library';
import { definePlugin } from '@gatewright/kernel';
import { inferArrays } from './arrays.ts';
import { diagnostics } from './diagnostics.ts';
import { Folder } from './folding/fold.ts';
import { inferTables } from './tables.ts';

/** Finds RAMs and ROMs, and later moves the registers around their read ports into them. */
export default definePlugin({
  name: 'infer-memory',
  diagnostics,
  apply({ hooks, builder }) {
    hooks.passes.tap('infer-memory', passes => {
      passes.add({
        name: 'infer-memory',
        summary: 'Turns arrays and tables of constants into RAMs and ROMs',
        refuses: ['high-impedance'],
        run(run) {
          for (const module of run.design.bottomUp()) {
            inferTables(run, builder(module));
            inferArrays(run, builder(module));
          }
        },
      });
      passes.add({
        name: 'fold-read-registers',
        summary: "Moves the register at a memory's output or address into its read port",
        refuses: ['edge', 'driver'],
        run(run) {
          for (const module of run.design.bottomUp())
            if (module.cells.some(cell => cell.kind === 'memory'))
              new Folder(builder(module), run.schemas, libraryOf(run)).run();
        },
      });
    });
  },
});
