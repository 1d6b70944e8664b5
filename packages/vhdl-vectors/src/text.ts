import { type BuiltIn, type BuiltInCall, type Value, arrayOf, stringOf } from '@gatewright/vhdl-elaboration';
import { type Entry, declareAliases, declareFunction } from './declarations.ts';
import { type Logic, asArray, elementsOf, isNumber } from './logic.ts';

/** A vector type as text sees it. A signed one is padded to whole digits with its sign. */
export interface TextualVector {
  readonly type: string;
  readonly logic: Logic;
  readonly signed: boolean;
}

interface Radix {
  /** What goes before `read` and `write`. */
  readonly prefix: string;
  readonly name: string;
  readonly digitWidth: number;
}

const BINARY: Radix = { prefix: '', name: 'binary', digitWidth: 1 };
const RADIXES: readonly Radix[] = [
  BINARY,
  { prefix: 'o', name: 'octal', digitWidth: 3 },
  { prefix: 'h', name: 'hex', digitWidth: 4 },
];

/** Undefined when an element depends on signals. */
function spell(
  elements: readonly Value[],
  { logic, signed }: TextualVector,
  { digitWidth }: Radix,
): string | undefined {
  if (!elements.every(isNumber)) return undefined;
  const literals = elements.map(element => logic.literals[element]).join('');
  if (digitWidth === 1 || literals === '') return literals;
  const padding = signed || literals[0] === 'Z' ? literals[0] : '0';
  const padded = literals.padStart(Math.ceil(literals.length / digitWidth) * digitWidth, padding);
  return padded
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

type Scanned = { readonly rest: string } & ({ readonly elements: number[] } | { readonly fault: string });

/** Skips blanks, then takes the digits of `length` elements, with single underscores between them. */
function scan(text: string, length: number, { logic, signed }: TextualVector, radix: Radix): Scanned {
  let position = text.search(/[^ \t\u00a0]|$/);
  let literals = '';
  while (literals.length < length) {
    if (literals && text[position] === '_') position++;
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

const reader =
  (vector: TextualVector, radix: Radix, scalar: boolean): BuiltIn =>
  ([line, target, good], call) => {
    const text = call.lineText(line) ?? refuseText(call, 'the line depends on signals');
    const length = scalar ? 1 : elementsOf(target).length;
    const scanned = scan(text, length, vector, radix);
    if ('fault' in scanned && good === undefined) refuseText(call, `in "${text}", ${scanned.fault}`);
    const elements = 'fault' in scanned ? new Array<number>(length).fill(0) : scanned.elements;
    call.setLine(0, scanned.rest);
    call.output(1, scalar ? elements[0] : arrayOf(elements, asArray(target).bounds));
    if (good !== undefined) call.output(2, 'fault' in scanned ? 0 : 1);
    return undefined;
  };

function refuseText(call: BuiltInCall, reason: string): never {
  return call.refuse({ code: 'unreadable-text', message: `\`${call.subprogram.name}\` failed: ${reason}` });
}

const LEFT_JUSTIFIED = 1;

const writer =
  (vector: TextualVector, radix: Radix, scalar: boolean): BuiltIn =>
  ([line, value, side, field], call) => {
    const [before, text] = [call.lineText(line), spell(scalar ? [value] : elementsOf(value), vector, radix)];
    if (before === undefined || text === undefined || !isNumber(side) || !isNumber(field)) call.setLine(0, undefined);
    else call.setLine(0, before + (side === LEFT_JUSTIFIED ? text.padEnd(field) : text.padStart(field)));
    return undefined;
  };

function procedures(vector: TextualVector, radix: Radix, scalar: boolean): Entry[] {
  const type = scalar ? vector.logic.type : vector.type;
  const read = `procedure ${radix.prefix}read (l : inout line; value : out ${type}`;
  return [
    [`${read}; good : out boolean);`, reader(vector, radix, scalar)],
    [`${read});`, reader(vector, radix, scalar)],
    [
      `procedure ${radix.prefix}write (l : inout line; value : in ${type}; justified : in side := right; field : in width := 0);`,
      writer(vector, radix, scalar),
    ],
  ];
}

/** `read` and `write` of one element. */
export const scalarTextProcedures = (logic: Logic): Entry[] =>
  procedures({ type: logic.type, logic, signed: false }, BINARY, true);

/** `read` and `write` of a vector, in each radix. */
export const vectorTextProcedures = (vector: TextualVector): Entry[] =>
  RADIXES.flatMap(radix => procedures(vector, radix, false));

/** All that VHDL-2008 gives a vector type for text: those procedures, `to_ostring`, `to_hstring`, and their aliases. */
export function* vectorText(vector: TextualVector): Iterable<Entry> {
  const { type } = vector;
  yield* vectorTextProcedures(vector);
  for (const radix of RADIXES) {
    const { prefix, name } = radix;
    if (radix !== BINARY)
      yield declareFunction(`to_${prefix}string`, `value : ${type}`, 'string', ([value], call) => {
        const text = spell(elementsOf(value), vector, radix);
        return text === undefined ? call.unknowable('the text of a signal') : stringOf(text);
      });
    const names = (long: string, short: string): string[] => (radix === BINARY ? [long, short] : [long]);
    yield* declareAliases(names(`to_${name}_string`, 'to_bstring'), `to_${prefix}string`, `${type} return string`);
    for (const signature of [`line, ${type}`, `line, ${type}, boolean`])
      yield* declareAliases(names(`${name}_read`, 'bread'), `${prefix}read`, signature);
    yield* declareAliases(names(`${name}_write`, 'bwrite'), `${prefix}write`, `line, ${type}, side, width`);
  }
}
