import { definePlugin } from '@gatewright/kernel';

/** Reads two-level logic in the PLA format of Espresso. */
export default definePlugin({
  name: 'format-pla',
  apply({ hooks }) {
    hooks.readers.tap('format-pla', readers =>
      readers.add({
        name: 'pla',
        extensions: ['.pla'],
        read: async (source, run) => (await import('./reader.ts')).readPla(source, run),
      }),
    );
  },
});
