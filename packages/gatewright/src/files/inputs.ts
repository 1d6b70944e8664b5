import type { Reader, SourceFile } from '@gatewright/kernel';
import { resolve } from 'node:path';
import { type Located, statOf } from './paths.ts';
import { readNamed } from './reading.ts';
import { type SourceEntry, readSources } from './sources.ts';

function stampOf(path: string): string | undefined {
  const stats = statOf(path);
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : undefined;
}

const listing = (files: readonly SourceFile[]): string => files.map(({ path }) => path).join('\n');

/** The files that one run has read or looked for, which no output may replace and whose changes call for another run. */
export class Inputs {
  private readonly stamps = new Map<string, string | undefined>();
  private sourcesDiffer = async (): Promise<boolean> => false;

  /** `texts` receives the text of each file that is read here, for the source lines of messages. */
  constructor(
    readonly cwd: string,
    private readonly texts: Map<string, string>,
  ) {}

  /** The absolute paths of those that exist. */
  get paths(): string[] {
    return [...this.stamps].flatMap(([path, stamp]) => (stamp ? [path] : []));
  }

  add(path: string): void {
    const absolute = resolve(this.cwd, path);
    if (!this.stamps.has(absolute)) this.stamps.set(absolute, stampOf(absolute));
  }

  read(name: Located, code: string, what: string, megabytes: number): { path: string; text: string } {
    this.add(resolve(name.folder, name.field.text()));
    const file = readNamed(name, this.cwd, code, what, megabytes);
    this.texts.set(file.path, file.text);
    return file;
  }

  async readSources(
    entries: readonly SourceEntry[],
    megabytes: number,
    readers: readonly Reader[],
  ): Promise<SourceFile[]> {
    const read = (): Promise<SourceFile[]> => readSources(entries, this.cwd, megabytes, readers);
    const reading = read();
    const found = reading.then(listing, String);
    this.sourcesDiffer = async () => (await read().then(listing, String)) !== (await found);
    const files = await reading;
    for (const { path, text } of files) {
      this.add(path);
      this.texts.set(path, text);
    }
    return files;
  }

  /** Whether a file has changed, gone or appeared, or a folder or glob now stands for other sources. */
  async changed(): Promise<boolean> {
    return [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp) || this.sourcesDiffer();
  }
}
