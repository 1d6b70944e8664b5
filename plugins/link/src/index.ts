import { type Run, definePlugin, readerFor } from '@gatewright/kernel';
import type { Linker } from '@gatewright/linking';
import { diagnostics } from './diagnostics.ts';

const hasNetlists = ({ sources, readers }: Run): boolean => sources.some(({ path }) => readerFor(readers, path));

/** Brings the netlists and checkpoints among the sources into the design. */
export default definePlugin({
  name: 'link',
  diagnostics,
  apply({ hooks, shared }) {
    hooks.readers.tap('link', readers =>
      readers.add({
        name: 'text IR',
        extensions: ['.gwir'],
        read: async (source, run) => (await import('@gatewright/linking')).readTextIr(source, run),
      }),
    );
    hooks.passes.tap('link', passes =>
      passes.add({
        name: 'link',
        summary: 'Binds components to netlists and checkpoints, and their cells to entities',
        async run(run) {
          const isResumed = !run.sources.length && Object.keys(run.settings.generics).length > 0;
          if (!isResumed && !hasNetlists(run)) return;
          const linking = await import('@gatewright/linking');
          if (isResumed) return linking.checkTopGenerics(run);
          // A front end opens it first, to learn which components are netlists.
          const linker = await shared<Promise<Linker>>('linker', () => linking.Linker.open(run));
          await linker.link();
        },
      }),
    );
  },
});
