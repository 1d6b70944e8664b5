import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { writeJson } from './design.ts';

/** Writes the JSON netlist format of Yosys, which nextpnr reads. */
export default definePlugin({
  name: 'format-json',
  apply({ hooks }) {
    hooks.writers.tap('format-json', writers =>
      writers.add({ name: 'json', extensions: ['.json'], refuses: MARKER_KINDS, write: writeJson }),
    );
  },
});
