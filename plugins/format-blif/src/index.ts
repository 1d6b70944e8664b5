import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { writeBlif } from './design.ts';

/** Reads and writes the Berkeley Logic Interchange Format, with the extensions of Yosys for what it lacks. */
export default definePlugin({
  name: 'format-blif',
  diagnostics: {
    'blif-initial-value': {
      summary: "BLIF cannot hold a register's initial value",
      explanation:
        'A BLIF `.latch` has no asynchronous set or clear, so a register with one is written as a `.subckt`, and a ' +
        '`.subckt` has no initial value. The netlist needs its reset to start as the design does. Verilog and JSON ' +
        'keep the value, and so does BLIF for a device, whose cells have their own power-up values.',
    },
  },
  apply({ hooks }) {
    hooks.readers.tap('format-blif', readers =>
      readers.add({
        name: 'blif',
        extensions: ['.blif', '.eblif'],
        read: async (source, run) => (await import('./reader.ts')).readBlif(source, run),
      }),
    );
    hooks.writers.tap('format-blif', writers =>
      writers.add({ name: 'blif', extensions: ['.blif'], refuses: MARKER_KINDS, write: writeBlif }),
    );
  },
});
