import { type BuiltIn, type BuiltInCall, type Value, arrayOf, stringOf } from '@gatewright/vhdl-elaboration';
import { type Entry, declareAliases, declareFunction } from './declarations.ts';
import { type DigitStyle, RADIXES, type Radix, type Scanned, scanDigits, spellDigits } from './digits.ts';
import { type Logic, elementsOf, isNumber, lengthOf } from './logic.ts';

/** How the values of a type are written and read. */
export interface Notation {
  readonly type: string;
  /** Undefined when the value depends on signals. */
  spell(value: Value, radix: Radix): string | undefined;
  /** Reads as many elements as `target` has. */
  scan(text: string, target: Value, radix: Radix): Scanned;
}

export const plainNotation = (vector: DigitStyle & { readonly type: string }): Notation => ({
  type: vector.type,
  spell: (value, radix) => spellDigits(elementsOf(value), vector, radix),
  scan: (text, target, radix) => scanDigits(text, lengthOf(target), vector, radix),
});

export function refuseText(call: BuiltInCall, reason: string): never {
  return call.refuse({ code: 'unreadable-text', message: `\`${call.subprogram.name}\` failed: ${reason}` });
}

const reader =
  (notation: Notation, radix: Radix): BuiltIn =>
  ([line, target, good], call) => {
    const text = call.lineText(line) ?? refuseText(call, 'the line depends on signals');
    const scanned = notation.scan(text, target, radix);
    if ('fault' in scanned && good === undefined) refuseText(call, `in "${text}", ${scanned.fault}`);
    const element = (i: number): Value => ('fault' in scanned ? 0 : scanned.elements[i]);
    const isVector = !isNumber(target) && target.kind === 'array';
    call.setLine(0, scanned.rest);
    call.output(
      1,
      isVector
        ? arrayOf(
            target.elements.map((_, i) => element(i)),
            target.bounds,
          )
        : element(0),
    );
    if (good !== undefined) call.output(2, 'fault' in scanned ? 0 : 1);
    return undefined;
  };

const LEFT_JUSTIFIED = 1;

const writer =
  (notation: Notation, radix: Radix): BuiltIn =>
  ([line, value, side, field], call) => {
    const [before, text] = [call.lineText(line), notation.spell(value, radix)];
    if (before === undefined || text === undefined || !isNumber(side) || !isNumber(field))
      call.output(0, call.unknowable('the text of a signal'));
    else call.setLine(0, before + (side === LEFT_JUSTIFIED ? text.padEnd(field) : text.padStart(field)));
    return undefined;
  };

/** `read` and `write`, in each radix. */
export function* textProcedures(notation: Notation, radixes = RADIXES): Iterable<Entry> {
  for (const radix of radixes) {
    const read = `procedure ${radix.prefix}read (l : inout line; value : out ${notation.type}`;
    const write = `procedure ${radix.prefix}write (l : inout line; value : in ${notation.type}`;
    yield [`${read}; good : out boolean);`, reader(notation, radix)];
    yield [`${read});`, reader(notation, radix)];
    yield [`${write}; justified : in side := right; field : in width := 0);`, writer(notation, radix)];
  }
}

/** `read` and `write` of one element. */
export function scalarTextProcedures(logic: Logic): Iterable<Entry> {
  const style = { logic, signed: false };
  const notation: Notation = {
    type: logic.type,
    spell: (value, radix) => spellDigits([value], style, radix),
    scan: (text, _, radix) => scanDigits(text, 1, style, radix),
  };
  return textProcedures(notation, RADIXES.slice(0, 1));
}

/** `to_string`, `to_ostring` or `to_hstring`. */
export const declareToString = (notation: Notation, radix: Radix): Entry =>
  declareFunction(`to_${radix.prefix}string`, `value : ${notation.type}`, 'string', ([value], call) => {
    const text = notation.spell(value, radix);
    return text === undefined ? call.unknowable('the text of a signal') : stringOf(text);
  });

/** What VHDL-2008 gives a vector type for text, but for `to_string`, which comes with the type. */
export function* vectorText(notation: Notation): Iterable<Entry> {
  const { type } = notation;
  yield* textProcedures(notation);
  for (const radix of RADIXES) {
    const { prefix, name } = radix;
    if (prefix) yield declareToString(notation, radix);
    const names = (long: string, short: string): string[] => (prefix ? [long] : [long, short]);
    yield* declareAliases(names(`to_${name}_string`, 'to_bstring'), `to_${prefix}string`, `${type} return string`);
    for (const signature of [`line, ${type}`, `line, ${type}, boolean`])
      yield* declareAliases(names(`${name}_read`, 'bread'), `${prefix}read`, signature);
    yield* declareAliases(names(`${name}_write`, 'bwrite'), `${prefix}write`, `line, ${type}, side, width`);
  }
}
