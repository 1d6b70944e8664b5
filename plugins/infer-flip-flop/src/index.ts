import { definePlugin } from '@gatewright/kernel';
import { diagnostics } from './diagnostics.ts';
import { inferFlipFlops } from './flip-flops.ts';

/** Gives a flip-flop to every bit that takes a value at a clock's edge and keeps it until the next. */
export default definePlugin({
  name: 'infer-flip-flop',
  diagnostics,
  apply({ hooks, builder }) {
    hooks.passes.tap('infer-flip-flop', passes =>
      passes.add({
        name: 'infer-flip-flop',
        summary: 'Turns clock edges into flip-flops',
        removes: ['edge'],
        refuses: ['resume-points', 'high-impedance', 'array-write', 'array-read', 'array'],
        run(run) {
          for (const module of run.design.bottomUp()) inferFlipFlops(run, builder(module));
        },
      }),
    );
  },
});
