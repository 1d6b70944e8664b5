import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { writeEdif } from './design.ts';

/** Reads and writes EDIF 2 0 0 in the dialect that Vivado reads. */
export default definePlugin({
  name: 'format-edif',
  diagnostics: {
    'edif-unmapped': {
      summary: 'An EDIF netlist has cells that no vendor library defines',
      explanation:
        'EDIF only names cells and wires them together. Logic or storage that was not mapped onto a device is ' +
        'written under the names of the cells inside Yosys, which vendor tools take for missing modules. Choose a ' +
        'device family with `--target`, and leave its mapping passes enabled.',
    },
  },
  apply({ hooks }) {
    hooks.readers.tap('format-edif', readers =>
      readers.add({
        name: 'edif',
        extensions: ['.edif', '.edf', '.edn'],
        read: async (source, run) => (await import('./reading/index.ts')).readEdif(source, run),
      }),
    );
    hooks.writers.tap('format-edif', writers =>
      writers.add({ name: 'edif', extensions: ['.edif', '.edf', '.edn'], refuses: MARKER_KINDS, write: writeEdif }),
    );
  },
});
