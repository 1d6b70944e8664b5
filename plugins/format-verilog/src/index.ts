import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { writeVerilog } from './design.ts';

/** Writes Verilog-2005: library cells as instances, and everything else in the forms that synthesis tools infer. */
export default definePlugin({
  name: 'format-verilog',
  apply({ hooks }) {
    hooks.writers.tap('format-verilog', writers =>
      writers.add({ name: 'verilog', extensions: ['.v'], refuses: MARKER_KINDS, write: writeVerilog }),
    );
  },
});
