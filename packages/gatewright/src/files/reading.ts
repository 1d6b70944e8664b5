import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText } from './decoding.ts';
import { type Located, displayPath, reasonOf } from './paths.ts';

/** The default for `fileLimit`. */
export const FILE_MEGABYTES = 64;

/** The limit for YAML, which takes far more memory to read than VHDL of the same size. */
export const yamlMegabytes = (fileLimit: number = FILE_MEGABYTES): number => fileLimit / 64;

const CHUNK = 1 << 16;

/** Counts as it reads, because a pipe or a device has no size to ask for. */
export function readLimited(path: string, megabytes: number = FILE_MEGABYTES): Uint8Array {
  const limit = Math.floor(megabytes * 2 ** 20);
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    let bytes = new Uint8Array(size > limit ? 0 : size + CHUNK);
    for (let total = 0; Math.max(size, total) <= limit;) {
      if (total === bytes.length) {
        const earlier = bytes;
        (bytes = new Uint8Array(Math.min(2 * total, limit + 1))).set(earlier);
      }
      const length = readSync(descriptor, bytes.subarray(total));
      if (!length) return bytes.subarray(0, total);
      total += length;
    }
    throw new Error(`it is larger than the limit of ${Number(megabytes.toFixed(2))} MB, which \`--file-limit\` raises`);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads the file that a setting names, or refuses with `code`. `path` is as messages should show it. */
export function readNamed(
  { field, folder }: Located,
  cwd: string,
  code: string,
  what: string,
  megabytes?: number,
): { path: string; text: string } {
  const path = displayPath(field.text(), folder, cwd);
  try {
    return { path, text: decodeText(readLimited(resolve(folder, field.text()), megabytes)) };
  } catch (thrown) {
    return field.fail(code, `cannot read ${what} \`${path}\`: ${reasonOf(thrown)}`);
  }
}
