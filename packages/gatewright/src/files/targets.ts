import { type Target, type YamlLimits, didYouMean } from '@gatewright/kernel';
import { dirname, join, resolve } from 'node:path';
import { builtInTargetFolder, builtInTargets } from './built-in-data.ts';
import { decodeText } from './decoding.ts';
import type { Inputs } from './inputs.ts';
import { type Located, reasonOf, statOf } from './paths.ts';
import { readLimited, yamlMegabytes } from './reading.ts';

export function installedPackage(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    const candidate = join(folder, 'node_modules', name);
    if (statOf(join(candidate, 'package.json'))) return candidate;
    if (dirname(folder) === folder) return undefined;
  }
}

/** A package's manifest names its library file. A plain folder holds `library.yaml`. */
function libraryIn(folder: string): string {
  const manifest = join(folder, 'package.json');
  const named: unknown = statOf(manifest) && JSON.parse(decodeText(readLimited(manifest))).gatewright?.library;
  return join(folder, typeof named === 'string' ? named : 'library.yaml');
}

interface Reading {
  readonly fileLimit?: number;
  readonly yamlLimits?: YamlLimits;
  /** Learns of the files of a target that is not built in. */
  readonly inputs?: Inputs;
}

/** Finds a target by built-in name, else by path, else as an npm package. */
export function loadTarget(
  { field, folder }: Located,
  device: string | undefined,
  { fileLimit, yamlLimits, inputs }: Reading = {},
): Target {
  const name = field.optionalText() ?? 'generic';
  const builtIn = builtInTargets();
  const local = resolve(folder, name);
  const place =
    (builtIn.includes(name) ? builtInTargetFolder(name) : undefined) ??
    (statOf(local) ? local : installedPackage(name, folder)) ??
    field.fail(
      'unknown-target',
      `\`${name}\` is not a built-in target, a path or an installed package`,
      didYouMean(name, builtIn),
    );
  let path = place;
  try {
    if (statOf(place)?.isDirectory()) path = libraryIn(place);
    const readFile = (file: string): string => {
      const absolute = resolve(dirname(path), file);
      if (!builtIn.includes(name)) inputs?.add(absolute);
      return decodeText(readLimited(absolute, yamlMegabytes(fileLimit)));
    };
    return { name, path, text: readFile(path), device, readFile, yamlLimits };
  } catch (thrown) {
    const help = 'a target\'s package.json names its library, as in `"gatewright": { "library": "library.yaml" }`';
    return field.fail('unknown-target', `cannot read the cell library \`${path}\`: ${reasonOf(thrown)}`, help);
  }
}
