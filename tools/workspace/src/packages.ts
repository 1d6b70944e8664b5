import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export interface Package {
  readonly name: string;
  /** From the root, such as `plugins/map-lut`. */
  readonly folder: string;
  readonly dependencies: readonly string[];
  /** The text of each TypeScript file under `src`, by its path from `folder`. */
  readonly sources: Readonly<Record<string, string>>;
  readonly hasTests: boolean;
}

const filesUnder = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort() : [];

function readPackage(root: string, folder: string): Package {
  const read = (path: string): string => readFileSync(join(root, folder, path), 'utf8');
  const { name, dependencies = {} } = JSON.parse(read('package.json'));
  const paths = filesUnder(join(root, folder, 'src')).map(path => `src/${path.replaceAll('\\', '/')}`);
  return {
    name,
    folder,
    dependencies: Object.keys(dependencies),
    sources: Object.fromEntries(paths.filter(path => path.endsWith('.ts')).map(path => [path, read(path)])),
    hasTests: filesUnder(join(root, folder, 'test')).some(path => path.endsWith('.test.ts')),
  };
}

export const readPackages = (root: string): Package[] =>
  ['packages', 'plugins', 'targets', 'tools']
    .flatMap(group => readdirSync(join(root, group)).map(name => `${group}/${name}`))
    .filter(folder => existsSync(join(root, folder, 'package.json')))
    .map(folder => readPackage(root, folder));
