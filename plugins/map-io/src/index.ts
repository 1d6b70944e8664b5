import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { insertBuffers } from './buffers.ts';
import { checkCapacity } from './capacity.ts';
import { mapThreeState } from './three-state.ts';

/** Fits a design into its package: three-state pins and buses, IO and clock buffers, and the device's capacity. */
export default definePlugin({
  name: 'map-io',
  diagnostics: {
    'internal-three-state': {
      summary: 'A three-state signal inside the chip becomes logic',
      explanation:
        'Most FPGAs have three-state buffers only at their pins. Inside, the signal takes the value of whichever ' +
        "driver is enabled. It never reads 'Z': with no driver enabled its value is undefined, except that a signal " +
        "that is only ever driven to '0' reads '1', as if pulled up.",
    },
    'unsupported-bus': {
      summary: 'A bus inside the chip has a driver that cannot become logic',
      explanation:
        'The target has no internal three-state buffers, so a bus must become logic, which needs the data and enable ' +
        'of every driver. An inout pin of a black box or a primitive shows neither.',
    },
    utilisation: {
      summary: 'How much of the device the design takes',
      explanation:
        'Cells are counted against the capacities of the device that --device names. Packing and routing may need more.',
    },
    'does-not-fit': {
      summary: 'The design needs more of a resource than the device has',
      explanation: 'Choose a larger device or shrink the design. Without --device, no capacity is checked.',
    },
  },
  apply({ hooks }) {
    hooks.passes.tap('map-io', passes => {
      passes.add({
        name: 'map-io',
        summary: 'Gives three-state pins their pad cells, and turns inner buses into logic where the target has none',
        refuses: MARKER_KINDS,
        run: mapThreeState,
      });
      passes.add({
        name: 'insert-buffers',
        summary: 'Buffers plain pins and clocks where the target asks for it',
        run: insertBuffers,
      });
      passes.add({
        name: 'check-capacity',
        summary: 'Checks that the design fits the named device',
        run: checkCapacity,
      });
    });
  },
});
