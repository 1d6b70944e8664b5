// What the browser's bundle has in place of Node's other modules, and of the libraries that need them.

function unavailable(): never {
  throw new Error('a browser cannot load it by name, so import it and pass the object in `plugins`');
}

export const fileURLToPath = (url: URL | string): string => decodeURIComponent(new URL(url).pathname);
export const pathToFileURL = (path: string): URL => new URL(`file://${encodeURI(path)}`);
export const availableParallelism = (): number => 1;
export { unavailable as Piscina, unavailable as createRequire, unavailable as importModule, unavailable as resolve };
