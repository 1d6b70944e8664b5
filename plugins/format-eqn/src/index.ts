import { definePlugin } from '@gatewright/kernel';

/** Reads Boolean equations, as ABC, SIS and Design Compiler write them. */
export default definePlugin({
  name: 'format-eqn',
  apply({ hooks }) {
    hooks.readers.tap('format-eqn', readers =>
      readers.add({
        name: 'eqn',
        extensions: ['.eqn'],
        read: async (source, run) => (await import('./reader.ts')).readEquations(source, run),
      }),
    );
  },
});
