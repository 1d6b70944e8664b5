import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { simplify } from './simplify.ts';

/** Optimises a netlist while its words, operators and multiplexers can still be seen. */
export default definePlugin({
  name: 'opt-netlist',
  apply({ hooks }) {
    hooks.passes.tap('opt-netlist', passes => {
      passes.add({
        name: 'opt-netlist',
        summary: 'Folds constants, shares equal cells and drops unused bits',
        refuses: MARKER_KINDS,
        run: ({ design }) => design.bottomUp().forEach(simplify),
      });
    });
  },
});
