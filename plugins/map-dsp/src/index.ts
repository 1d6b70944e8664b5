import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { mapMultipliers } from './mapping.ts';

/** Puts products on the target's multiplier cells, in parts where they are too wide for one. */
export default definePlugin({
  name: 'map-dsp',
  diagnostics: {
    'multipliers-exhausted': {
      summary: 'The device has too few multiplier cells for all the products',
      explanation:
        'The products that would take the most logic get the cells, and the rest are built from adders. To choose ' +
        'for yourself, give the signal that takes a product the attribute `use_dsp` with the value "no".',
    },
  },
  apply({ hooks }) {
    hooks.passes.tap('map-dsp', passes =>
      passes.add({
        name: 'map-dsp',
        summary: "Puts products on the target's multiplier cells",
        refuses: MARKER_KINDS,
        run: mapMultipliers,
      }),
    );
  },
});
