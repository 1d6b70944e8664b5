import { build } from 'esbuild';
import { join } from 'node:path';
import { commonOptions } from './command.ts';
import { reportPage } from './report-page.ts';

/** What the root package exports, by the name of its file in the bundle. */
export const API_ENTRIES = {
  index: 'packages/gatewright/src/index.ts',
  plugin: 'packages/gatewright/src/plugin.ts',
  testing: 'packages/testing/src/index.ts',
};

/** Writes the API as ES modules that share their chunks. Returns the files that went into them. */
export async function bundleApi(root: string, out: string): Promise<string[]> {
  const { metafile } = await build({
    ...commonOptions,
    absWorkingDir: root,
    entryPoints: API_ENTRIES,
    outdir: join(out, 'lib/api'),
    format: 'esm',
    splitting: true,
    metafile: true,
    plugins: [reportPage],
    // Some dependencies are CommonJS, and need a `require` for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
    },
  });
  return Object.keys(metafile?.inputs ?? {});
}
