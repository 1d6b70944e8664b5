import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { parse } from 'yaml';

export interface BenchDesign {
  readonly name: string;
  readonly files: readonly string[];
  readonly top: string;
  readonly std: string | undefined;
  readonly generics: readonly string[];
}

/** Takes `sources`, `top`, `std` and `generics` from the folder's flow file. The top defaults to the folder's name. */
function readDesign(folder: string): BenchDesign {
  const flowFile = join(folder, 'gatewright.yaml');
  const flow = existsSync(flowFile) ? parse(readFileSync(flowFile, 'utf8'), { schema: 'failsafe' }) : undefined;
  const patterns: string[] = [flow?.sources ?? '*.{vhd,vhdl}'].flat();
  const files = patterns.flatMap(pattern => globSync(pattern, { cwd: folder, absolute: true }).sort());
  return {
    name: basename(folder),
    files: files.filter(file => /\.vhdl?$/i.test(file)),
    top: flow?.top ?? basename(folder),
    std: flow?.std,
    generics: Object.entries(flow?.generics ?? {}).map(([name, value]) => `-g${name}=${value}`),
  };
}

/** The design in a folder, or else one for each folder inside it. */
export function findDesigns(folder: string): BenchDesign[] {
  const own = readDesign(resolve(folder));
  if (own.files.length) return [own];
  const inner = readdirSync(folder, { withFileTypes: true }).filter(entry => entry.isDirectory());
  return inner.map(entry => readDesign(resolve(folder, entry.name))).filter(design => design.files.length);
}
