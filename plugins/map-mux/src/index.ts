import { libraryOf } from '@gatewright/cell-library';
import { type Run, definePlugin } from '@gatewright/kernel';
import { MuxPacker } from './packing.ts';

function packMuxes(run: Run): void {
  const library = libraryOf(run);
  const { lut } = library;
  if (lut?.muxes.length) for (const module of run.design.modules.values()) new MuxPacker(module, library, lut).pack();
}

/** After LUT mapping, saves LUTs by using the multiplexers that a target has between them. */
export default definePlugin({
  name: 'map-mux',
  apply({ hooks }) {
    hooks.passes.tap('map-mux', passes =>
      passes.add({
        name: 'map-mux',
        summary: "Replaces LUTs that choose between LUTs with the target's wide multiplexers",
        run: packMuxes,
      }),
    );
  },
});
