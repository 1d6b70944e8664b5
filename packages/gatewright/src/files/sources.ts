import { type Field, type SourceFile, nearestName } from '@gatewright/kernel';
import { readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { decodeText } from './decoding.ts';
import { type Located, displayPath, realPath, reasonOf, statOf } from './paths.ts';
import { readLimited } from './reading.ts';

export interface SourceEntry extends Located {
  readonly library: string;
}

const VHDL_FILE = /\.vhdl?$/i;
const OTHER_LANGUAGE = /\.s?v$/i;

async function glob(pattern: string, cwd: string): Promise<string[]> {
  const { globSync } = await import('tinyglobby');
  const ignore = pattern.includes('node_modules') ? [] : ['**/node_modules/**'];
  return globSync(pattern, { cwd, ignore, absolute: isAbsolute(pattern), expandDirectories: false }).sort();
}

function missing(field: Field, path: string): never {
  const siblings = statOf(dirname(path))?.isDirectory() ? readdirSync(dirname(path)) : [];
  const nearest = nearestName(basename(path), siblings);
  const help = nearest && `did you mean \`${join(dirname(field.text()), nearest)}\`?`;
  return field.fail('no-source', `cannot read \`${field.text()}\`: there is no such file or folder`, help);
}

/** The files that a folder or a glob stands for, in path order. */
async function expand({ field, folder }: Located): Promise<string[]> {
  const given = field.text();
  const path = resolve(folder, given);
  const isFolder = statOf(path)?.isDirectory();
  if (!isFolder && !/[*?[{]/.test(given)) missing(field, path);
  const found = isFolder ? (await glob('**/*', path)).map(file => join(given, file)) : await glob(given, folder);
  // A glob that spells out its extension is taken at its word.
  const files = isFolder || given.endsWith('*') ? found.filter(file => VHDL_FILE.test(file)) : found;
  if (files.length) return files;
  return field.fail(
    'no-source',
    isFolder ? `\`${given}\` holds no .vhd or .vhdl file` : `no file matches \`${given}\``,
  );
}

function read(field: Field, path: string, shown: string, megabytes: number): string {
  if (OTHER_LANGUAGE.test(path)) field.fail('no-source', `\`${shown}\` is Verilog, and Gatewright reads only VHDL`);
  try {
    return decodeText(readLimited(path, megabytes));
  } catch (thrown) {
    return field.fail('no-source', `cannot read \`${shown}\`: ${reasonOf(thrown)}`);
  }
}

const isOurNetlist = (text: string): boolean => /^-- [^\n]*\bby Gatewright\b/.test(text);

/**
 * Reads each file once for each library that it is in. A folder or glob leaves out the netlists that Gatewright wrote,
 * so that a second run sees the same sources as the first.
 */
export async function readSources(
  entries: readonly SourceEntry[],
  cwd: string,
  megabytes: number,
): Promise<SourceFile[]> {
  const sources = new Map<string, SourceFile>();
  for (const entry of entries) {
    const { field, folder, library } = entry;
    const add = (path: string, text: string): void => {
      const key = `${library.toLowerCase()} ${realPath(resolve(cwd, path))}`;
      if (!sources.has(key)) sources.set(key, { path, text, library });
    };
    if (typeof field.value === 'object') {
      const text = field.only(['path', 'text']).get('text');
      add(field.get('path').text(), typeof text.value === 'string' ? decodeText(text.value) : text.expected('text'));
      continue;
    }
    const named = statOf(resolve(folder, field.text()))?.isDirectory() === false;
    for (const file of named ? [field.text()] : await expand(entry)) {
      const shown = displayPath(file, folder, cwd);
      const text = read(field, resolve(folder, file), shown, megabytes);
      if (named || !isOurNetlist(text)) add(shown, text);
    }
  }
  return [...sources.values()];
}
