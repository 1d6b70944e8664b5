import { relative, sep } from 'node:path';
import { isWithin } from './paths.ts';

/** A path as Make and Ninja both read it. */
const escaped = (path: string): string =>
  path
    .replaceAll(sep, '/')
    .replace(/[ #]|:(?!\/)/g, '\\$&')
    .replaceAll('$', '$$$$');

/**
 * A rule that makes `targets` depend on `inputs`, which are absolute paths. Each input also gets an empty rule, so that
 * Make runs again, and does not stop, when one is deleted.
 */
export function depfileText(targets: readonly string[], inputs: readonly string[], cwd: string): string {
  const names = inputs.map(path => escaped(isWithin(cwd, path) ? relative(cwd, path) : path));
  const rule = [`${targets.map(escaped).join(' ')}:`, ...names].join(' \\\n  ');
  return `${rule}\n\n${names.map(name => `${name}:\n`).join('')}`;
}
