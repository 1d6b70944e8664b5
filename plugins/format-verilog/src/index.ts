import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { writeVerilog } from './design.ts';

/** Reads and writes Verilog-2005: library cells as instances, and everything else in the forms that synthesis tools infer. */
export default definePlugin({
  name: 'format-verilog',
  apply({ hooks }) {
    hooks.readers.tap('format-verilog', readers =>
      readers.add({
        name: 'verilog',
        extensions: ['.v', '.vg'],
        read: async (source, run) => (await import('./reading/index.ts')).readVerilog(source, run),
      }),
    );
    hooks.writers.tap('format-verilog', writers =>
      writers.add({ name: 'verilog', extensions: ['.v'], refuses: MARKER_KINDS, write: writeVerilog }),
    );
  },
});
