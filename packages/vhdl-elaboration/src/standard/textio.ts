import type { ScalarType, Subprogram, Type } from '@gatewright/vhdl-analysis';
import { type Value, arrayOf, isComposite, isStatic, stringOf, textOf } from '../values/values.ts';
import { type StandardBuiltIn, reading, take } from './files.ts';
import { toDigits, toText, valueOfImage } from './images.ts';

const DIGIT_GROUPS: Readonly<Record<string, number>> = { o: 3, h: 4 };
const WORDS = {
  integer: /^\s*([+-]?\d[\d_]*(?:#[\da-f_]+#|e\+?\d+)?)/i,
  real: /^\s*([+-]?\d[\d_]*(?:\.\d[\d_]*)?(?:e[+-]?\d+)?)/i,
  physical: /^\s*([+-]?[\d_.]+\s*[a-z]+)/i,
};

/** A value read from the start of some text, and how many characters it took. */
type Parsed = readonly [Value, number] | undefined;

function parseBits(text: string, length: number, group: number): Parsed {
  const count = Math.ceil(length / group);
  const digit = ['', '[01]', '', '[0-7]', '[\\da-f]'][group];
  const [whole, digits = ''] =
    (count ? new RegExp(`^\\s*(${digit}(?:_?${digit}){${count - 1}})`, 'i').exec(text) : ['', '']) ?? [];
  if (whole === undefined) return undefined;
  const bits = [...digits.replaceAll('_', '')]
    .map(each => parseInt(each, 16).toString(2).padStart(group, '0'))
    .join('');
  const excess = bits.length - length;
  return bits.slice(0, excess).includes('1')
    ? undefined
    : [arrayOf(Array.from(bits.slice(excess), Number)), whole.length];
}

function parseValue(text: string, type: Type, current: Value, group: number): Parsed {
  if (isComposite(current) && type.kind === 'array') {
    const { length } = current.elements;
    if (type.element.type.key === 'bit') return parseBits(text, length, group);
    return text.length < length ? undefined : [stringOf(text.slice(0, length)), length];
  }
  if (type.key === 'character') return text ? [text.charCodeAt(0), 1] : undefined;
  const pattern =
    type.key === 'bit' ? /^\s*([01])/ : type.kind in WORDS ? WORDS[type.kind as keyof typeof WORDS] : /^\s*(\w+)/;
  const [whole, word = ''] = pattern.exec(text) ?? [];
  const value = type.key === 'bit' ? Number(word) : valueOfImage(word, type as ScalarType);
  return whole === undefined || value === undefined ? undefined : [value, whole.length];
}

const read =
  (group: number): StandardBuiltIn =>
  ([line, current], call) => {
    const text = call.lineText(line);
    if (text === undefined) return call.spread(call.unknowable('this line depends on signals'));
    const { parameters } = call.subprogram;
    const { type } = parameters[1].subtype;
    const parsed = parseValue(text, type, current, group);
    if (parameters.length > 2) call.output(2, Number(parsed !== undefined));
    else if (!parsed)
      call.refuse({
        code: 'file',
        message: `"${text.slice(0, 60)}" does not start with a value of type \`${type.name}\` that fits here`,
      });
    if (!parsed) return undefined;
    call.output(1, parsed[0]);
    call.setLine(0, text.slice(parsed[1]));
    return undefined;
  };

const readWord: StandardBuiltIn = ([line, current], call) => {
  const text = call.lineText(line);
  if (text === undefined || !isComposite(current)) return call.spread(call.unknowable('this line depends on signals'));
  const [whole, word] = new RegExp(`^\\s*(\\S{0,${current.elements.length}})`).exec(text) ?? ['', ''];
  call.output(1, stringOf(word.padEnd(current.elements.length)));
  call.output(2, word.length);
  call.setLine(0, text.slice(whole.length));
  return undefined;
};

const justified = (text: string, side: Value, field: Value): string =>
  side === 1 ? text.padEnd(Number(field)) : text.padStart(Number(field));

const write =
  (group: number): StandardBuiltIn =>
  (args, call) => {
    const [line, value, ...layout] = args;
    const before = call.lineText(line);
    if (before === undefined || !args.every(isStatic)) return void call.setLine(0, undefined);
    const { type } = call.subprogram.parameters[1].subtype;
    const [side, field, style] = layout.length === 1 ? [0, 0, layout[0]] : layout;
    const text = toText(value, type, style);
    call.setLine(
      0,
      before +
        justified(group > 1 ? toDigits(text, group) : type.key === 'boolean' ? text.toUpperCase() : text, side, field),
    );
    return undefined;
  };

const readLine = reading((file, call) => {
  const newline = file.data.indexOf(10, file.position);
  const bytes = take(file, Math.max(1, (newline < 0 ? file.data.length : newline + 1) - file.position), call);
  call.setLine(
    1,
    Array.from(bytes, byte => String.fromCharCode(byte))
      .join('')
      .replace(/\r?\n$/, ''),
  );
  return undefined;
});

const writeLine: StandardBuiltIn = (_, call) => void call.setLine(1, '');

const textio: Readonly<Record<string, StandardBuiltIn>> = {
  readline: readLine,
  writeline: writeLine,
  tee: writeLine,
  read: read(1),
  oread: read(DIGIT_GROUPS.o),
  hread: read(DIGIT_GROUPS.h),
  sread: readWord,
  write: write(1),
  owrite: write(DIGIT_GROUPS.o),
  hwrite: write(DIGIT_GROUPS.h),
  justify: ([value, side, field], call) => {
    const text = textOf(value);
    return text === undefined
      ? call.unknowable('this text depends on signals')
      : stringOf(justified(text, side, field));
  },
};

/** The body of a subprogram of `std.textio` or `std.env`. */
export function standardSubprogram({ home, key, result }: Subprogram): StandardBuiltIn | undefined {
  if (home === 'std.env') return () => (result ? 1 : undefined);
  return home === 'std.textio' ? textio[key] : undefined;
}
