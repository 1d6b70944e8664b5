import { type Host, Refusal } from '@gatewright/kernel';
import { dirname, resolve } from 'node:path';
import { isWithin, realPath, reasonOf, statOf } from './paths.ts';
import { readLimited } from './reading.ts';

/** Lets a design read files in `folders` and nowhere else, since synthesizing a stranger's VHDL must be safe. */
export class FileHost implements Host {
  /** The files that the design has read. */
  readonly opened = new Set<string>();
  private roots: string[] | undefined;

  constructor(
    private readonly cwd: string,
    private readonly folders: readonly string[],
    private readonly megabytes?: number,
  ) {}

  readFile(path: string, from: string): Uint8Array | undefined {
    const roots = (this.roots ??= [...new Set([this.cwd, ...this.folders])].map(realPath));
    for (const folder of [dirname(resolve(this.cwd, from)), this.cwd]) {
      const file = realPath(resolve(folder, path.replaceAll('\\', '/')));
      if (!roots.some(root => isWithin(root, file)) || !statOf(file)?.isFile()) continue;
      this.opened.add(file);
      try {
        return readLimited(file, this.megabytes);
      } catch (thrown) {
        const message = `cannot read \`${path}\`, which ${from} opens: ${reasonOf(thrown)}`;
        throw new Refusal({ code: 'no-source', message }, 'usage');
      }
    }
    return undefined;
  }
}
