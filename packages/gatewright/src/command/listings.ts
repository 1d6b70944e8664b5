import { libraryOf } from '@gatewright/cell-library';
import { type Catalogue, Field, type Step, didYouMean } from '@gatewright/kernel';
import { builtInTargets } from '../files/built-in-data.ts';
import { loadTarget } from '../files/targets.ts';
import { table } from './tables.ts';

/** The passes that will run. */
export const listPasses = (steps: readonly Step[]): string =>
  table(
    steps
      .filter(step => !step.disabled)
      .map(({ item, options }) => {
        const values = Object.entries(options).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
        return [item.name, `${item.summary ?? ''}${values.length ? ` { ${values.join(', ')} }` : ''}`.trim()];
      }),
  );

export function listTargets(asked: string | undefined, cwd: string): string {
  const rows = (asked ? [asked] : builtInTargets()).flatMap(name => {
    const library = libraryOf({ target: loadTarget({ field: new Field(name), folder: cwd }, undefined) });
    const devices = library.deviceNames();
    return [[name, library.description], ...(devices.length ? [['', `devices: ${devices.join(', ')}`]] : [])];
  });
  return table(rows);
}

const wrap = (text: string): string => text.replace(/(?![^\n]{1,100}$)([^\n]{1,100}) /gm, '$1\n');

/** One code at length, or every code in a line when none is given. */
export function explain(catalogue: Catalogue, asked: string | undefined): string {
  const codes = Object.keys(catalogue).sort();
  if (asked === undefined) return table(codes.map(code => [code, catalogue[code].summary]));
  const code = asked.replace(/^\w*\[(.*)\]:?$/, '$1').toLowerCase();
  const help = didYouMean(code, codes) ?? '`gatewright explain` lists them all';
  if (!codes.includes(code)) new Field(code).fail('usage', `no diagnostic has the code \`${code}\``, help);
  const { summary, explanation, example } = catalogue[code];
  const shown = example ? `\nThis design gives it:\n\n${example.trim().replace(/^(?=.)/gm, '    ')}\n` : '';
  return `${code}: ${summary}\n\n${wrap(explanation.trim())}\n${shown}`;
}
