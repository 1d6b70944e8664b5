import type { Field } from '@gatewright/kernel';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type Located, realPath, reasonOf, statOf } from './paths.ts';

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
        refuse(output, 'it is one of the sources', 'give the netlist another name or folder');
    }
  }
}

/** Writes every file beside its place first, and moves them in only when all are whole. */
export function writeOutputs(outputs: readonly (OutputFile & { readonly text: string })[]): void {
  const drafts = outputs.map(({ path }, i) => join(dirname(path), `.${basename(path)}.${process.pid}.${i}.tmp`));
  const started: string[] = [];
  const attempt = (action: (output: (typeof outputs)[number], draft: string) => void): void =>
    outputs.forEach((output, i) => {
      try {
        action(output, drafts[i]);
      } catch (thrown) {
        for (const draft of started) if (statOf(draft)) rmSync(draft);
        refuse(output, reasonOf(thrown));
      }
    });
  attempt(({ path, text }, draft) => {
    mkdirSync(dirname(path), { recursive: true });
    started.push(draft);
    writeFileSync(draft, text);
  });
  attempt(({ path }, draft) => renameSync(draft, path));
}
