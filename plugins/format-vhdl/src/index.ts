import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { writeVhdl } from './design.ts';

/** Writes one VHDL file that stands in for the design in its own test bench. */
export default definePlugin({
  name: 'format-vhdl',
  apply({ hooks }) {
    hooks.writers.tap('format-vhdl', writers =>
      writers.add({ name: 'vhdl', extensions: ['.vhd', '.vhdl'], refuses: MARKER_KINDS, write: writeVhdl }),
    );
  },
});
