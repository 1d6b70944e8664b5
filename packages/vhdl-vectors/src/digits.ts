import type { Value } from '@gatewright/vhdl-elaboration';
import { type Logic, isNumber } from './logic.ts';

export interface Radix {
  /** What goes before `read` and `write`. */
  readonly prefix: string;
  readonly name: string;
  readonly digitWidth: number;
}

export const RADIXES: readonly Radix[] = [
  { prefix: '', name: 'binary', digitWidth: 1 },
  { prefix: 'o', name: 'octal', digitWidth: 3 },
  { prefix: 'h', name: 'hex', digitWidth: 4 },
];

/** A signed vector is padded to whole digits with its sign. */
export interface DigitStyle {
  readonly logic: Logic;
  readonly signed: boolean;
}

/** Undefined when an element depends on signals. */
export function spellDigits(
  elements: readonly Value[],
  { logic, signed }: DigitStyle,
  { digitWidth }: Radix,
): string | undefined {
  if (!elements.every(isNumber)) return undefined;
  const literals = elements.map(element => logic.literals[element]).join('');
  if (digitWidth === 1 || literals === '') return literals;
  const padding = signed || literals[0] === 'Z' ? literals[0] : '0';
  return literals
    .padStart(Math.ceil(literals.length / digitWidth) * digitWidth, padding)
    .replaceAll('L', '0')
    .replaceAll('H', '1')
    .replace(new RegExp(`.{${digitWidth}}`, 'g'), group =>
      /^[01]+$/.test(group) ? parseInt(group, 2).toString(16).toUpperCase() : /^Z+$/.test(group) ? 'Z' : 'X',
    );
}

function digitLiterals(digit: string, logic: Logic, { digitWidth }: Radix): string | undefined {
  if (digitWidth === 1) return logic.literals.includes(digit) ? digit : undefined;
  const value = parseInt(digit, 2 ** digitWidth);
  if (!Number.isNaN(value)) return value.toString(2).padStart(digitWidth, '0');
  return 'XZ'.includes(digit) && logic.literals.includes(digit) ? digit.repeat(digitWidth) : undefined;
}

export type Scanned = { readonly rest: string } & ({ readonly elements: Value[] } | { readonly fault: string });

/**
 * Skips blanks, then takes the digits of `length` elements, with single underscores between them. A point may stand
 * after `point` elements.
 */
export function scanDigits(
  text: string,
  length: number,
  { logic, signed }: DigitStyle,
  radix: Radix,
  point?: number,
): Scanned {
  let position = text.search(/[^ \t\u00a0]|$/);
  let literals = '';
  while (literals.length < length) {
    if (text[position] === '.' ? literals.length === point : literals && text[position] === '_') position++;
    const digit = position < text.length ? digitLiterals(text[position], logic, radix) : undefined;
    if (digit === undefined) {
      const fault =
        position < text.length ? `\`${text[position]}\` is no ${radix.name} digit` : 'the line ends too soon';
      return { rest: text.slice(position), fault };
    }
    literals += digit;
    position++;
  }
  const [padding, kept] = [literals.slice(0, literals.length - length), literals.slice(literals.length - length)];
  const rest = text.slice(position);
  if (padding.includes(signed && kept[0] === '1' ? '0' : '1'))
    return { rest, fault: `the value needs more than ${length} bits` };
  return { rest, elements: Array.from(kept, literal => logic.literals.indexOf(literal)) };
}
