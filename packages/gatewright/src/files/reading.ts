import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { decodeText } from './decoding.ts';
import { type Located, displayPath, reasonOf } from './paths.ts';
import { resolve } from 'node:path';

/** The default for `fileLimit`, and the limit on flow files and cell libraries. */
export const FILE_MEGABYTES = 64;

const CHUNK = 1 << 16;

/** Counts as it reads, because a pipe or a device has no size to ask for. */
export function readLimited(path: string, megabytes: number = FILE_MEGABYTES): Buffer {
  const limit = megabytes * 2 ** 20;
  const descriptor = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    let wanted = fstatSync(descriptor).size || CHUNK;
    for (let total = 0; total + wanted <= limit + CHUNK; wanted = CHUNK) {
      const chunk = Buffer.allocUnsafe(wanted);
      const length = readSync(descriptor, chunk);
      if (!length) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw new Error(`it is larger than the limit of ${megabytes} MB`);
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
): { path: string; text: string } {
  const path = displayPath(field.text(), folder, cwd);
  try {
    return { path, text: decodeText(readLimited(resolve(folder, field.text()))) };
  } catch (thrown) {
    return field.fail(code, `cannot read ${what} \`${path}\`: ${reasonOf(thrown)}`);
  }
}
