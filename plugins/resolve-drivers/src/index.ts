import { definePlugin } from '@gatewright/kernel';
import { diagnostics } from './diagnostics.ts';
import { resolveDrivers } from './resolution.ts';

/** Joins the drivers of a signal into a three-state bus or wired logic, or says why they cannot be joined. */
export default definePlugin({
  name: 'resolve-drivers',
  diagnostics,
  apply({ hooks, builder }) {
    hooks.passes.tap('resolve-drivers', passes =>
      passes.add({
        name: 'resolve-drivers',
        summary: 'Joins several drivers of a signal into a bus or wired logic',
        removes: ['resolve'],
        refuses: ['high-impedance', 'driver'],
        run: run => resolveDrivers(run, builder),
      }),
    );
  },
});
