import { type Field, type Reader, type SourceFile, nearestName, readerFor } from '@gatewright/kernel';
import { readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { decodeText } from './decoding.ts';
import { type Located, displayPath, realPath, reasonOf, statOf } from './paths.ts';
import { readLimited } from './reading.ts';

export interface SourceEntry extends Located {
  readonly library: string;
}

const VHDL_FILE = /\.vhdl?$/i;
const THROUGH_YOSYS = 'turn it into JSON with Yosys: `read_verilog -sv FILE; prep; write_json FILE.json`';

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

/** The files that a folder or a glob stands for, in path order, and whether it spells out their extension. */
async function expand({ field, folder }: Located): Promise<{ files: string[]; spelled: boolean }> {
  const given = field.text();
  const path = resolve(folder, given);
  if (statOf(path)?.isDirectory())
    return { files: (await glob('**/*', path)).map(file => join(given, file)), spelled: false };
  if (!/[*?[{]/.test(given)) missing(field, path);
  return { files: await glob(given, folder), spelled: !given.endsWith('*') };
}

function read(field: Field, path: string, shown: string, megabytes: number): string {
  try {
    return decodeText(readLimited(path, megabytes));
  } catch (thrown) {
    return field.fail('no-source', `cannot read \`${shown}\`: ${reasonOf(thrown)}`);
  }
}

/** The mark that each writer puts in its first lines. Text IR has none. */
const isOurNetlist = (text: string): boolean =>
  /^(?:--|\/\/|#) [^\n]*\bby Gatewright\b|^\{\s*"creator": "Gatewright"|^\(edif [^]*\(comment "Written by Gatewright/.test(
    text.slice(0, 1000),
  );

/** The text of a netlist that lies in a source folder, unless it is no business of this run. */
function spareText(path: string, megabytes: number): string | undefined {
  // A checkpoint may be stale, so it is only ever read by name.
  if (/\.gwir$/i.test(path) || !statOf(path)?.isFile()) return undefined;
  try {
    const text = decodeText(readLimited(path, megabytes));
    const isOtherJson = /\.json$/i.test(path) && !/^\s*\{\s*"(creator|modules)"/.test(text);
    return isOtherJson || isOurNetlist(text) || !text.trim() ? undefined : text;
  } catch {
    return undefined;
  }
}

/**
 * Reads each file once for each library that it is in. A folder or glob leaves out the netlists that Gatewright wrote,
 * so that a second run sees the same sources as the first. Other netlists in a folder are `spare`.
 */
export async function readSources(
  entries: readonly SourceEntry[],
  cwd: string,
  megabytes: number,
  readers: readonly Reader[] = [],
): Promise<SourceFile[]> {
  const sources = new Map<string, SourceFile>();
  for (const entry of entries) {
    const { field, folder, library } = entry;
    const add = (path: string, text: string, spare = false): void => {
      const key = `${library.toLowerCase()} ${realPath(resolve(cwd, path))}`;
      if (!sources.has(key) || sources.get(key)?.spare)
        sources.set(key, { path, text, library, ...(spare && { spare }) });
    };
    if (typeof field.value === 'object') {
      const text = field.only(['path', 'text']).get('text');
      add(field.get('path').text(), typeof text.value === 'string' ? decodeText(text.value) : text.expected('text'));
      continue;
    }
    const given = field.text();
    const named = statOf(resolve(folder, given))?.isDirectory() === false;
    const { files, spelled } = named ? { files: [given], spelled: true } : await expand(entry);
    let found = false;
    for (const file of files) {
      const isSource = spelled || VHDL_FILE.test(file);
      const isNetlist = readerFor(readers, file) !== undefined;
      if (!isSource && !isNetlist) continue;
      const [path, shown] = [resolve(folder, file), displayPath(file, folder, cwd)];
      if (!isNetlist && /\.sv$/i.test(file))
        field.fail('no-source', `\`${shown}\` is SystemVerilog, which Gatewright does not read`, THROUGH_YOSYS);
      const text = isSource ? read(field, path, shown, megabytes) : spareText(path, megabytes);
      if (text === undefined) continue;
      found = true;
      if (named || !isOurNetlist(text)) add(shown, text, !isSource);
    }
    if (found) continue;
    const isFolder = statOf(resolve(folder, given))?.isDirectory();
    field.fail('no-source', isFolder ? `\`${given}\` holds no .vhd or .vhdl file` : `no file matches \`${given}\``);
  }
  return [...sources.values()];
}
