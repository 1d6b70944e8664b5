import { Field } from '@gatewright/kernel';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** This package's folder. A bundle is laid out to match, and holds copies of the targets as well. */
const root = fileURLToPath(new URL('../..', import.meta.url));

const TARGET_PACKAGE = '@gatewright/target-';

export function manifest(): { version: string; dependencies: Record<string, string> } {
  return JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
}

/** The built-in targets are the target packages that this one depends on. */
export const builtInTargets = (): string[] =>
  Object.keys(manifest().dependencies)
    .filter(name => name.startsWith(TARGET_PACKAGE))
    .map(name => name.slice(TARGET_PACKAGE.length));

export function builtInTargetFolder(name: string): string {
  const copy = join(root, 'targets', name);
  if (existsSync(copy)) return copy;
  return dirname(createRequire(import.meta.url).resolve(`${TARGET_PACKAGE}${name}/package.json`));
}

export const builtInFlows = (): string[] => readdirSync(join(root, 'flows')).map(file => file.replace(/\.yaml$/, ''));

export function readBuiltInFlow(name: string): Promise<Field> {
  const path = join(root, 'flows', `${name}.yaml`);
  const text = readFileSync(path, 'utf8');
  // A bundle holds its flows as JSON.
  return Field.parse(text, path, text.startsWith('{') ? 'json' : 'yaml');
}

export const templateFolder = (kind: string): string => join(root, 'templates', kind);

/** The worker threads' module, bundled or compiled. There is none when running from source. */
export const workerScript = (): string | undefined =>
  [join(root, 'lib/worker.cjs'), fileURLToPath(new URL('../worker.js', import.meta.url))].find(path =>
    existsSync(path),
  );
