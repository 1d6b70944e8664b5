import { Field } from '@gatewright/kernel';
import { resolve } from 'pathe';
import { isWithin } from '../files/paths.ts';
import { Messages } from '../messages.ts';
import type { SynthesisOptions } from '../options.ts';
import type { Synthesis } from '../result.ts';
import { type Goal, Session } from '../session.ts';
import { mount, unmount } from './memory-files.ts';

export type { ClockTiming, Design, Diagnostic, Flow, Inferred, Plugin } from '@gatewright/kernel';
export type { Source } from '../options.ts';
export { SynthesisError } from '../result.ts';
export type { Summary } from '../summary.ts';
export type { WarningLevel } from '../warnings.ts';

export interface BrowserOptions extends Omit<SynthesisOptions, 'cwd' | 'jobs' | 'allowRead'> {
  /** The working folder: sources, data files, constraints, flow files and cell libraries, by relative path. */
  readonly files?: Readonly<Record<string, string | Uint8Array>> | undefined;
}

export interface BrowserSynthesis extends Synthesis {
  /** The files that the run wrote, by relative path. */
  readonly files: Readonly<Record<string, string>>;
}

let runs = 0;

function checkFiles(files: BrowserOptions['files'], cwd: string): void {
  for (const [name, field] of new Field({ files }).get('files').entries()) {
    if (typeof field.value !== 'string' && !ArrayBuffer.isView(field.value)) field.expected('text or a Uint8Array');
    if (!isWithin(cwd, resolve(cwd, name)))
      field.fail('bad-value', `\`${name}\` in \`files\` must be a relative path that stays in the folder`);
  }
}

async function run(goal: Goal, { files = {}, ...options }: BrowserOptions): Promise<BrowserSynthesis> {
  // A folder for each run keeps those that overlap apart.
  const cwd = `/run-${++runs}`;
  try {
    checkFiles(files, cwd);
  } catch (thrown) {
    throw new Messages(options.onDiagnostic).failure(thrown);
  }
  const written = mount(cwd, files);
  try {
    const synthesis = await new Session({ ...options, cwd, jobs: 1 }).run(goal);
    return { ...synthesis, files: Object.fromEntries(written) };
  } finally {
    unmount(cwd);
  }
}

/** Does what `gatewright synth` does, on files in memory. Rejects with a `SynthesisError`. */
export const synthesize = (options: BrowserOptions): Promise<BrowserSynthesis> => run('netlist', options);

/** Does what `gatewright check` does, on files in memory. */
export const check = (options: BrowserOptions): Promise<BrowserSynthesis> => run('inference', options);
