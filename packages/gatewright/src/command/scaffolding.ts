import { Field } from '@gatewright/kernel';
import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { manifest, templateFolder } from '../files/built-in-data.ts';
import { reasonOf, statOf } from '../files/paths.ts';
import { installedPackage } from '../files/targets.ts';

/** The `gatewright` package that holds a file, when it is inside one. */
function enclosingPackage(path: string): string | undefined {
  for (let folder = path; dirname(folder) !== folder; folder = dirname(folder)) {
    const file = join(folder, 'package.json');
    if (statOf(file) && JSON.parse(readFileSync(file, 'utf8')).name === 'gatewright') return folder;
  }
  return undefined;
}

/** Lets the new package's test import this very Gatewright when no other is installed in reach. */
function linkGatewright(folder: string, template: string): void {
  const home = enclosingPackage(template);
  if (!home || installedPackage('gatewright', folder)) return;
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(home, join(folder, 'node_modules/gatewright'), 'junction');
}

/** The `new` command. Returns what to tell the user. */
export function scaffold(kind: string, given: string, cwd: string): string {
  const folder = resolve(cwd, given);
  const refuse = (reason: string): never => new Field(given).fail('bad-output', `cannot write \`${given}\`: ${reason}`);
  const existing = statOf(folder);
  if (existing && !(existing.isDirectory() && !readdirSync(folder).length))
    refuse('it exists, and is not an empty folder');
  const name =
    basename(folder)
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-') ?? kind;
  const template = templateFolder(kind);
  const files = readdirSync(template).sort();
  try {
    mkdirSync(folder, { recursive: true });
    for (const file of files) {
      const text = readFileSync(join(template, file), 'utf8');
      writeFileSync(
        join(folder, file),
        text.replaceAll('__NAME__', name).replaceAll('__VERSION__', manifest().version),
      );
    }
    linkGatewright(folder, template);
  } catch (thrown) {
    refuse(reasonOf(thrown));
  }
  return `wrote the ${kind} \`${name}\` to ${given}: ${files.join(', ')}\nrun \`npm test\` there to check it\n`;
}
