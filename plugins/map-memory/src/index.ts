import { MARKER_KINDS, definePlugin } from '@gatewright/kernel';
import { mapMemories } from './mapping.ts';

/** Builds each memory from the target's RAM cells, or from flip-flops and logic where that is cheaper or needed. */
export default definePlugin({
  name: 'map-memory',
  diagnostics: {
    'memory-in-flip-flops': {
      summary: 'A memory fits no RAM cell, and takes a flip-flop for each bit',
      explanation:
        'Block RAM reads on a clock edge, and each of its one or two write ports writes one word a cycle. A memory ' +
        'that needs more is still built, but from flip-flops and multiplexers, which take far more room.',
    },
    'memory-style': {
      summary: 'A ram_style or rom_style attribute cannot be honoured',
      explanation:
        'The attribute is a hint: "block", "distributed", "huge", "registers" or "auto", with "no_rw_check" to waive ' +
        'what a read gives while the same word is written. The memory is built in the cheapest way that works.',
    },
    'unsupported-memory': {
      summary: 'The target cannot hold a memory',
      explanation:
        'No RAM cell of the target has the ports that the memory needs, and flip-flops cannot stand in: the memory ' +
        'is written from two clocks, or has more than half a million bits.',
    },
  },
  apply({ hooks }) {
    hooks.passes.tap('map-memory', passes =>
      passes.add({
        name: 'map-memory',
        summary: "Tiles memories onto the target's RAM cells, or builds them from flip-flops and logic",
        refuses: MARKER_KINDS,
        run: mapMemories,
      }),
    );
  },
});
