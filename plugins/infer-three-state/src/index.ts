import { definePlugin } from '@gatewright/kernel';
import { Floating } from '@gatewright/storage-analysis';
import { inferThreeStates } from './buffers.ts';

/** Splits each value that can be 'Z' into data and an enable, and joins them in a buffer where the value must float. */
export default definePlugin({
  name: 'infer-three-state',
  apply({ hooks, builder }) {
    hooks.passes.tap('infer-three-state', passes =>
      passes.add({
        name: 'infer-three-state',
        summary: 'Turns high-impedance values into three-state buffers',
        removes: ['high-impedance'],
        run(run) {
          const floating = new Floating(run.design, run.schemas, builder);
          for (const module of run.design.bottomUp()) inferThreeStates(run, builder(module), floating);
        },
      }),
    );
  },
});
