import { definePlugin } from '@gatewright/kernel';

/** Reads state tables in the KISS2 format. */
export default definePlugin({
  name: 'format-kiss',
  apply({ hooks }) {
    hooks.readers.tap('format-kiss', readers =>
      readers.add({
        name: 'kiss',
        extensions: ['.kiss', '.kiss2'],
        read: async (source, run) => (await import('./reader.ts')).readKiss(source, run),
      }),
    );
  },
});
