import { definePlugin } from '@gatewright/kernel';
import { diagnostics } from './diagnostics.ts';
import { inferLatches } from './latches.ts';

/** Gives a latch to every bit that a process can leave unassigned. */
export default definePlugin({
  name: 'infer-latch',
  diagnostics,
  apply({ hooks, builder }) {
    hooks.passes.tap('infer-latch', passes =>
      passes.add({
        name: 'infer-latch',
        summary: 'Gives a latch to each bit that can keep its value without a clock',
        removes: ['hold', 'driver'],
        refuses: ['resume-points', 'high-impedance', 'array-write', 'array-read', 'array', 'edge'],
        run(run) {
          for (const module of run.design.bottomUp()) inferLatches(run, builder(module));
        },
      }),
    );
  },
});
