import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

/** File contents by relative path. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

const TIME_LIMIT = 300_000;

const isInstalled = (tool: string): boolean =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .some(folder => ['', '.exe'].some(end => existsSync(join(folder, tool + end))));

/**
 * Whether a test that needs these programs can go on. When one is missing it says that the test is skipped, or throws
 * if GATEWRIGHT_NO_SKIPS is set.
 */
export function hasTools(...tools: string[]): boolean {
  const missing = tools.filter(tool => !isInstalled(tool)).join(', ');
  if (missing && process.env.GATEWRIGHT_NO_SKIPS) throw new Error(`not installed: ${missing}; no test may skip here`);
  if (missing) console.warn(`\nSKIPPED a check that needs ${missing}, which is not installed`);
  return !missing;
}

/** Runs a program and returns all that it printed. Throws with that text when the program fails. */
export function runTool(folder: string, tool: string, ...args: string[]): string {
  const result = spawnSync(tool, args, { cwd: folder, encoding: 'latin1', timeout: TIME_LIMIT, maxBuffer: 2 ** 28 });
  const printed = `${result.stdout ?? ''}${result.stderr ?? ''}`;
  if (result.status === 0) return printed;
  throw new Error(`${tool} ${args.join(' ')} failed: ${result.error?.message ?? ''}\n${printed.slice(-3000)}`);
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** Works in a temporary folder that holds `files`. With GATEWRIGHT_KEEP set, the folder stays and its path is printed. */
export async function inFolder<T>(files: Files, work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'gatewright-'));
  try {
    writeFiles(folder, files);
    return await work(folder);
  } finally {
    if (process.env.GATEWRIGHT_KEEP) console.warn(`kept ${folder}`);
    else rmSync(folder, { recursive: true, force: true });
  }
}
