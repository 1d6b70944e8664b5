import type { Field } from '@gatewright/kernel';
import { mkdirSync, readdirSync, renameSync, rmSync, rmdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type Located, isWithin, realPath, reasonOf, statOf } from './paths.ts';

export interface OutputFile {
  readonly field: Field;
  /** With symbolic links followed, so that a link is written through and not replaced. */
  readonly path: string;
}

export const outputFile = ({ field, folder }: Located): OutputFile => ({
  field,
  path: realPath(resolve(folder, field.text())),
});

const refuse = ({ field }: OutputFile, reason: string, help?: string): never =>
  field.fail('bad-output', `cannot write \`${field.text()}\`: ${reason}`, help);

/** Files are compared by identity, which sees through hard links and through letter case where that is ignored. */
export function checkOutputs(outputs: readonly OutputFile[], inputs: Iterable<string>): void {
  for (const output of outputs) {
    if (outputs.some(({ path, field }) => path === output.path && field !== output.field))
      refuse(output, 'it is named as an output twice');
    const existing = statOf(output.path);
    if (!existing) continue;
    if (!existing.isFile()) refuse(output, existing.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
    for (const input of inputs) {
      const other = statOf(input);
      if (other?.ino === existing.ino && other.dev === existing.dev)
        refuse(output, 'it is one of the sources', 'give the output another name or folder');
    }
  }
}

/** Tidying up must not hide the outcome of the run. */
function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // What is left does no harm.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return Object(thrown).code !== 'ESRCH';
  }
}

const draftPrefix = (path: string): string => `.${basename(path)}.gatewright-`;

/** Removes the drafts of runs that were killed outright while they wrote this file. */
function removeOldDrafts(path: string): void {
  const [folder, prefix] = [dirname(path), draftPrefix(path)];
  for (const name of readdirSync(folder))
    if (name.startsWith(prefix) && !isRunning(Number(name.slice(prefix.length)))) rmSync(join(folder, name));
}

/** VHDL's character set is Latin-1, and simulators refuse an accented name in UTF-8. */
const encodingOf = (path: string, text: string): BufferEncoding =>
  /\.vhdl?$/i.test(path) && !/[\u0100-\uffff]/.test(text) ? 'latin1' : 'utf8';

/** Writes every file beside its place first, and moves them in only when all are whole. */
export function writeOutputs(outputs: readonly (OutputFile & { readonly text: string })[]): void {
  const undo: (() => void)[] = [];
  const attempt = (action: (output: (typeof outputs)[number], draft: string) => void): void =>
    outputs.forEach(output => {
      try {
        action(output, join(dirname(output.path), draftPrefix(output.path) + process.pid));
      } catch (thrown) {
        undo.toReversed().forEach(quietly);
        refuse(output, reasonOf(thrown));
      }
    });
  attempt(({ path, text }, draft) => {
    const made = mkdirSync(dirname(path), { recursive: true });
    if (made)
      undo.push(() => {
        for (let folder = dirname(path); isWithin(made, folder); folder = dirname(folder)) rmdirSync(folder);
      });
    quietly(() => removeOldDrafts(path));
    undo.push(() => rmSync(draft));
    writeFileSync(draft, text, encodingOf(path, text));
  });
  attempt(({ path }, draft) => renameSync(draft, path));
}
