// The browser's bundle has this in place of `node:fs`, so it offers what the rest of the package uses of that.
import { matchesGlob, relative, resolve } from 'pathe';

type Content = string | Uint8Array;

interface Entry {
  readonly ino: number;
  readonly bytes: Uint8Array;
}

/** By absolute path. A folder exists when it is mounted or has a file under it. */
const entries = new Map<string, Entry>();
/** The text that has been written under each mounted folder, by relative path. */
const mounts = new Map<string, Map<string, string>>();
/** What is still to be read of each open file. */
const unread = new Map<number, Uint8Array>();
let serial = 0;

function fail(code: string): never {
  throw Object.assign(new Error(code), { code });
}

function store(path: string, content: Content): void {
  entries.set(path, {
    ino: ++serial,
    bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content,
  });
}

function pathsUnder(folder: string): string[] {
  const prefix = resolve(folder).replace(/\/?$/, '/');
  return [...entries.keys()].flatMap(path => (path.startsWith(prefix) ? [path.slice(prefix.length)] : []));
}

/** Makes a folder at the root. Returns the map that receives what is written there. */
export function mount(folder: string, files: Readonly<Record<string, Content>>): ReadonlyMap<string, string> {
  for (const [name, content] of Object.entries(files)) store(resolve(folder, name), content);
  const written = new Map<string, string>();
  mounts.set(folder, written);
  return written;
}

export function unmount(folder: string): void {
  for (const name of pathsUnder(folder)) entries.delete(resolve(folder, name));
  mounts.delete(folder);
}

function placeOf(path: string): [written: Map<string, string>, name: string] {
  const [, top, ...rest] = path.split('/');
  return [mounts.get(`/${top}`) ?? fail('EROFS'), rest.join('/')];
}

const isFolder = (path: string): boolean => mounts.has(path) || pathsUnder(path).length > 0;

const bytesOf = (path: string): Uint8Array => entries.get(path)?.bytes ?? fail(isFolder(path) ? 'EISDIR' : 'ENOENT');

export const existsSync = (path: string): boolean => entries.has(path) || isFolder(path);

export function statSync(path: string): object {
  const entry = entries.get(path);
  if (!entry && !isFolder(path)) fail('ENOENT');
  return { ino: entry?.ino, size: entry?.bytes.length, isFile: () => !!entry, isDirectory: () => !entry };
}

export const realpathSync: { native(path: string): string } = { native: path => path };

export const readdirSync = (folder: string): string[] => [
  ...new Set(pathsUnder(folder).map(path => path.split('/')[0])),
];

export const readFileSync = (path: string, _encoding: 'utf8'): string => new TextDecoder().decode(bytesOf(path));

export function openSync(path: string): number {
  unread.set(++serial, bytesOf(path));
  return serial;
}

export const fstatSync = (descriptor: number): object => ({ size: unread.get(descriptor)?.length });

export function readSync(descriptor: number, buffer: Uint8Array): number {
  const rest = unread.get(descriptor) ?? fail('EBADF');
  buffer.set(rest.subarray(0, buffer.length));
  unread.set(descriptor, rest.subarray(buffer.length));
  return Math.min(rest.length, buffer.length);
}

export const closeSync = (descriptor: number): void => void unread.delete(descriptor);

export function writeFileSync(path: string, text: string): void {
  const [written, name] = placeOf(path);
  written.set(name, text);
  store(path, text);
}

export function rmSync(path: string): void {
  const [written, name] = placeOf(path);
  written.delete(name);
  entries.delete(path);
}

export function renameSync(from: string, to: string): void {
  writeFileSync(to, readFileSync(from, 'utf8'));
  rmSync(from);
}

export const mkdirSync = (): void => {};
export const rmdirSync = (): void => {};

/** In place of tinyglobby's, and like it blind to names that begin with a dot. */
export function globSync(pattern: string, { cwd, ignore }: { cwd: string; ignore: readonly string[] }): string[] {
  const root = `/${cwd.split('/')[1]}`;
  return pathsUnder(root)
    .map(path => resolve(root, path))
    .filter(path => matchesGlob(path, resolve(cwd, pattern)))
    .map(path => relative(cwd, path))
    .filter(path => !/(^|\/)\.[^.]/.test(path) && !matchesGlob(path, [...ignore]));
}
