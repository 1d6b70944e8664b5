import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { API_ENTRIES } from './api.ts';
import { BROWSER_ENTRY } from './browser.ts';

/** The declarations of dependencies that the API's own refer to. */
const VENDORED: Readonly<Record<string, string>> = {
  tapable: 'vendor/tapable/tapable',
  'typescript-parsec': 'vendor/typescript-parsec/lib/index',
  valibot: 'vendor/valibot/dist/index',
};

const SPECIFIER = /(?<=^(?:import|export)\b[^;'"]*\bfrom |\bimport\(|^declare module )['"]([^'"]+)['"]/gm;

/** The module that a specifier names, as a path from the root with no extension. */
function moduleOf(specifier: string, from: string, root: string): string {
  if (specifier.startsWith('.')) return posix.join(posix.dirname(from), specifier).replace(/\.[jt]s$/, '');
  if (specifier in VENDORED) return VENDORED[specifier];
  const name = specifier.replace('@gatewright/', '');
  if (!existsSync(join(root, 'packages', name))) throw new Error(`the types of ${from} need ${specifier}`);
  return `packages/${name}/src/index`;
}

/** Writes the declarations that the API reaches, with package names turned into relative paths. */
export function bundleDeclarations(root: string, out: string): void {
  const emitted = mkdtempSync(join(tmpdir(), 'gatewright-types-'));
  try {
    const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', emitted];
    const tsc = spawnSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', root, ...flags]);
    const modules = new Set([...Object.values(API_ENTRIES), BROWSER_ENTRY].map(path => path.replace(/\.ts$/, '')));
    for (const module of modules) {
      const stem = module.startsWith('vendor/')
        ? join(root, module.replace('vendor', 'node_modules'))
        : join(emitted, module);
      const source = [`${stem}.d.ts`, `${stem}.d.mts`].find(path => existsSync(path));
      if (!source) throw new Error(`tsc wrote no types for ${module}\n${tsc.stdout}${tsc.stderr}`);
      const text = readFileSync(source, 'utf8').replace(SPECIFIER, (_, specifier: string) => {
        const target = moduleOf(specifier, module, root);
        modules.add(target);
        return `'./${posix.relative(posix.dirname(module), target)}.js'`;
      });
      const path = join(out, 'types', `${module}.d.ts`);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}
