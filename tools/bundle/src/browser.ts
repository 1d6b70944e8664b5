import { type Plugin, build } from 'esbuild';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { API_ENTRIES } from './api.ts';
import { reportPage } from './report-page.ts';

export const BROWSER_ENTRY = 'packages/gatewright/src/browser/index.ts';

/** Where the built-in flows and targets are among the files in memory. */
const HOME = '/gatewright';

/** The data that `bundleData` has written, by relative path. */
function builtInData(out: string): Record<string, string> {
  const under = (folder: string): string[] =>
    readdirSync(join(out, folder), { recursive: true, encoding: 'utf8' }).map(name => join(folder, name));
  const files = ['package.json', ...under('flows'), ...under('targets')].filter(name =>
    statSync(join(out, name)).isFile(),
  );
  return Object.fromEntries(
    files.sort().map(name => [name.replaceAll(sep, '/'), readFileSync(join(out, name), 'utf8')]),
  );
}

const withoutNode = (folder: string, out: string): Plugin => ({
  name: 'without-node',
  setup(bundler) {
    const replace = (filter: RegExp, file: string): void =>
      bundler.onResolve({ filter }, () => ({ path: join(folder, file) }));
    replace(/^(node:fs|tinyglobby)$/, 'memory-files.ts');
    replace(/^(node:(url|module|os)|piscina|import-meta-resolve|\.\/files\/importing\.ts)$/, 'stand-ins.ts');
    bundler.onLoad({ filter: /[/\\]files[/\\]built-in-data\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: `import { mount } from '../browser/memory-files.ts';
        mount('${HOME}', ${JSON.stringify(builtInData(out))});
        ${readFileSync(path, 'utf8')}`,
    }));
  },
});

/** Writes the API as ES modules that need nothing of Node, after `bundleData`. Returns the files that went into them. */
export async function bundleBrowser(root: string, out: string): Promise<string[]> {
  const folder = join(root, BROWSER_ENTRY, '..');
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: { index: BROWSER_ENTRY, plugin: API_ENTRIES.plugin },
    outdir: join(out, 'lib/browser'),
    bundle: true,
    platform: 'browser',
    target: 'es2023',
    conditions: ['gatewright-source'],
    format: 'esm',
    splitting: true,
    minify: true,
    metafile: true,
    logLevel: 'error',
    alias: { 'node:path': 'pathe' },
    inject: [join(folder, 'process.ts')],
    define: { 'import.meta.url': `"file://${HOME}/lib/browser/index.js"` },
    plugins: [withoutNode(folder, out), reportPage],
  });
  return Object.keys(metafile.inputs);
}
