import type { Field } from '@gatewright/kernel';
import { type Stats, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** A setting that may be a path, with the folder that it is relative to. */
export interface Located {
  readonly field: Field;
  readonly folder: string;
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** With symbolic links followed, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** How messages show a path that was given from `folder`: as it was written where that leads to it from `cwd`. */
export const displayPath = (path: string, folder: string, cwd: string): string =>
  isAbsolute(path) || folder === cwd ? path : relative(cwd, resolve(folder, path));

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is larger than the system allows',
  EROFS: 'the file system is read-only',
};

export function reasonOf(thrown: unknown): string {
  const { code, message }: NodeJS.ErrnoException = Object(thrown);
  return REASONS[code ?? ''] ?? message;
}
