import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import type { Package } from './packages.ts';

/** A package may import those of earlier layers. */
const LAYERS = ['kernel', 'library', 'plugin', 'gatewright', 'testing', 'tool'] as const;

function layerOf({ folder }: Package): (typeof LAYERS)[number] {
  const [group, name] = folder.split('/');
  if (group !== 'packages') return group === 'tools' ? 'tool' : 'plugin';
  return name === 'kernel' || name === 'gatewright' || name === 'testing' ? name : 'library';
}

const IMPORT =
  /^(?:import|export)\b[^;'"`=]*?\bfrom ['"]([^'"]+)['"]|^import ['"]([^'"]+)['"]|\bimport\(['"]([^'"]+)['"]\)/gm;

const importsIn = (text: string): string[] => [...text.matchAll(IMPORT)].map(match => match[1] ?? match[2] ?? match[3]);

function directionFault(from: Package, to: Package): string | undefined {
  const [source, target] = [layerOf(from), layerOf(to)];
  if (LAYERS.indexOf(target) < LAYERS.indexOf(source) || (source === target && source === 'library')) return undefined;
  return source === target
    ? `a ${source} may not use another, ${to.name}`
    : `imports run toward the kernel, not to ${to.name}`;
}

function importFault(from: Package, path: string, specifier: string): string | undefined {
  if (specifier.startsWith('.'))
    return posix.join(posix.dirname(path), specifier).startsWith('src/') ? undefined : `${specifier} is outside src`;
  if (isBuiltin(specifier))
    return LAYERS.indexOf(layerOf(from)) < LAYERS.indexOf('gatewright')
      ? `${specifier} is not in a browser`
      : undefined;
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  return from.dependencies.includes(name) ? undefined : `${name} is not among the dependencies in package.json`;
}

function dependsOnItself(start: Package, byName: ReadonlyMap<string, Package>): boolean {
  const reached = new Set(start.dependencies);
  for (const name of reached) for (const next of byName.get(name)?.dependencies ?? []) reached.add(next);
  return reached.has(start.name);
}

/** Every import must be a declared dependency, so the directions can be checked on the dependencies alone. */
export function importFaults(packages: readonly Package[]): string[] {
  const byName = new Map(packages.map(each => [each.name, each]));
  return packages.flatMap(from => {
    const at = (path: string, fault: string | undefined): string[] =>
      fault ? [`${from.folder}/${path}: ${fault}`] : [];
    return [
      ...Object.entries(from.sources).flatMap(([path, text]) =>
        importsIn(text).flatMap(specifier => at(path, importFault(from, path, specifier))),
      ),
      ...from.dependencies
        .flatMap(name => byName.get(name) ?? [])
        .flatMap(to => at('package.json', directionFault(from, to))),
      ...at('package.json', dependsOnItself(from, byName) ? 'its dependencies lead back to it' : undefined),
    ];
  });
}
