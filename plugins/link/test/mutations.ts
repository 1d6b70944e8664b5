import { diagnose, synthesize } from '@gatewright/testing';
import { MIXTURE } from './designs.ts';
import { EXAMPLES } from './examples.ts';

/** The examples, and our own netlists of a design in each format. */
export async function seeds(): Promise<Record<string, string>> {
  const netlist = await synthesize(MIXTURE, { stopAfter: 'fold-read-registers' });
  const written = ['.edif', '.v', '.json', '.blif', '.gwir'].map(format => [`mixture${format}`, netlist.write(format)]);
  return { ...EXAMPLES, ...Object.fromEntries(written) };
}

const STRANGERS = [
  '0',
  '1',
  '-1',
  '65',
  '99999999',
  '4294967296',
  '1e400',
  '__proto__',
  'constructor',
  'null',
  '""',
  '[]',
  '{}',
  '(',
  ')',
  '\n',
  '\\',
  '\0',
  'é',
];

/** Drops, repeats, swaps or replaces a few tokens or lines, or cuts the text short. */
export function mutate(text: string, seed: number): string {
  let state = Math.imul(seed + 1, 2654435761);
  const random = (limit: number): number => {
    state = Math.imul(state ^ (state >>> 15), 2246822519) + 374761393;
    return (state >>> 8) % limit;
  };
  const pieces = text.match(random(4) ? /\d+|[\w$]+|\s+|[^]/g : /.*\n?/g) ?? [];
  const somewhere = (like = /\S/): number => {
    const places = [...pieces.keys()].filter(i => like.test(pieces[i]));
    return places[random(places.length || 1)] ?? 0;
  };
  const alike = (like: RegExp): void => void (pieces[somewhere(like)] = pieces[somewhere(like)]);
  const changes = [
    () => pieces.splice(somewhere(), 1),
    () => pieces.splice(somewhere(), 0, pieces[somewhere()]),
    () => (pieces[somewhere()] = STRANGERS[random(STRANGERS.length)]),
    () => (pieces[somewhere(/^\d/)] = STRANGERS[random(7)]),
    () => alike(/^\d/),
    () => alike(/^[a-z]/i),
    () => alike(/^[a-z]/i),
    () => random(4) || (pieces.length = somewhere()),
  ];
  for (let count = 1 + Number(!random(4)); count; count--) changes[random(changes.length)]();
  return pieces.join('');
}

/** Whether the text gives a netlist. Throws unless it does that or gives an error with a place. */
export async function isRead(
  path: string,
  text: string,
  options: Parameters<typeof diagnose>[1] = {},
): Promise<boolean> {
  const errors = (await diagnose({ [path]: text }, options)).filter(({ severity }) => severity === 'error');
  const placeless = errors.find(({ span, code }) => !span && code !== 'top');
  if (placeless) throw new Error(`an error has no place: ${placeless.message}`);
  return !errors.length;
}
