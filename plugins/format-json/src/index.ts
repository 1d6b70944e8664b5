import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { writeJson } from './design.ts';

/** Reads and writes the JSON netlist format of Yosys, which nextpnr reads. */
export default definePlugin({
  name: 'format-json',
  apply({ hooks }) {
    hooks.readers.tap('format-json', readers =>
      readers.add({
        name: 'json',
        extensions: ['.json'],
        read: async (source, run) => (await import('@gatewright/netlist-reading')).readYosysJson(source, run),
      }),
    );
    hooks.writers.tap('format-json', writers =>
      writers.add({ name: 'json', extensions: ['.json'], refuses: MARKER_KINDS, write: writeJson }),
    );
  },
});
