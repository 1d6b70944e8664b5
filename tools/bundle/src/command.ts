import { type BuildOptions, build } from 'esbuild';
import { cpSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { reportPage } from './report-page.ts';
import { substitutes } from './substitutes.ts';

/** ASCII is read with no decoding and takes half the memory. esbuild escapes all but regular expressions itself. */
const toAscii = (script: string): string =>
  script.replace(/[\u0080-\uffff]/g, character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const commonOptions: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  conditions: ['gatewright-source'],
  // It starts its threads from files of its own.
  external: ['piscina'],
  logLevel: 'error',
};

/** Copies a folder with its YAML turned into JSON, which is still YAML and needs no parser loaded. */
function copyData(from: string, to: string): void {
  rmSync(to, { recursive: true, force: true });
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) {
    if (['node_modules', 'test', 'CHANGELOG.md'].includes(name)) continue;
    if (!name.endsWith('.yaml')) cpSync(join(from, name), join(to, name), { recursive: true });
    else {
      const data: unknown = parse(readFileSync(join(from, name), 'utf8'), { merge: true, maxAliasCount: -1 });
      writeFileSync(join(to, name), JSON.stringify(data, undefined, 1));
    }
  }
}

/** Lays `out` out as the gatewright package is, with the targets copied in. */
export function bundleData(root: string, out: string): void {
  const home = join(root, 'packages/gatewright');
  copyData(join(home, 'flows'), join(out, 'flows'));
  cpSync(join(home, 'templates'), join(out, 'templates'), { recursive: true });
  const targets = readdirSync(join(root, 'targets'));
  for (const name of targets) copyData(join(root, 'targets', name), join(out, 'targets', name));
  const { version } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
  const dependencies = Object.fromEntries(targets.map(name => [`@gatewright/target-${name}`, version]));
  writeFileSync(join(out, 'package.json'), JSON.stringify({ version, type: 'module', dependencies }));
}

/** Writes the script that bin/gatewright.cjs launches. Returns the files that went into it. */
export async function bundleCommand(root: string, out: string, more: BuildOptions = {}): Promise<string[]> {
  // V8 would take the cached code of an earlier script of the same length for this one's.
  rmSync(join(out, 'lib/command'), { recursive: true, force: true });
  const outfile = join(out, 'lib/command/main.js');
  const { metafile } = await build({
    ...commonOptions,
    absWorkingDir: root,
    entryPoints: ['packages/gatewright/src/command/launch.ts'],
    outfile,
    format: 'cjs',
    // Each `import()` becomes a function that runs its module on first use.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'launcher.url' },
    banner: { js: "(function (module, require, launcher) { 'use strict';" },
    footer: { js: '})' },
    minifyWhitespace: true,
    metafile: true,
    ...more,
    plugins: [...substitutes, reportPage, ...(more.plugins ?? [])],
  });
  const worker = { entryPoints: ['packages/gatewright/src/worker.ts'], outfile: join(out, 'lib/worker.cjs') };
  await build({ ...commonOptions, absWorkingDir: root, ...worker, format: 'cjs', minifyWhitespace: true, ...more });
  writeFileSync(outfile, toAscii(readFileSync(outfile, 'utf8')));
  return Object.keys(metafile?.inputs ?? {});
}
