import { type Host, Refusal } from '@gatewright/kernel';
import { dirname, resolve } from 'node:path';
import type { Inputs } from './inputs.ts';
import { isWithin, realPath, reasonOf, statOf } from './paths.ts';
import { readLimited } from './reading.ts';

/** Lets a design read files in the working folder and `allowed`, since synthesizing a stranger's VHDL must be safe. */
export class FileHost implements Host {
  private roots: string[] | undefined;

  constructor(
    private readonly inputs: Inputs,
    private readonly allowed: readonly string[],
    private readonly megabytes: number,
  ) {}

  readFile(path: string, from: string): Uint8Array | undefined {
    const { cwd } = this.inputs;
    const roots = (this.roots ??= [...new Set([cwd, ...this.allowed])].map(realPath));
    let outside = false;
    for (const folder of [dirname(resolve(cwd, from)), cwd]) {
      const named = resolve(folder, path.replaceAll('\\', '/'));
      const file = realPath(named);
      const exists = statOf(file)?.isFile() === true;
      if (!roots.some(root => isWithin(root, file))) {
        outside ||= exists;
        continue;
      }
      this.inputs.add(named);
      try {
        if (exists) return readLimited(file, this.megabytes);
      } catch (thrown) {
        const message = `cannot read \`${path}\`, which ${from} opens: ${reasonOf(thrown)}`;
        throw new Refusal({ code: 'no-source', message }, 'usage');
      }
    }
    if (!outside) return undefined;
    // To call it missing would let a design that tests the status of `file_open` differ from its simulation.
    throw new Refusal({
      code: 'file-outside',
      message: `${from} opens \`${path}\`, which leads outside the working folder and the folders of the sources`,
      help: 'if you trust the design, name the file or its folder with `--allow-read`',
    });
  }
}
