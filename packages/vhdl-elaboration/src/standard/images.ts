import type { ScalarType, Type } from '@gatewright/vhdl-analysis';
import { type Value, isComposite, textOf } from '../values/values.ts';

const exponential = (value: number, digits?: number): string =>
  value.toExponential(digits).replace(/e([+-])(\d)$/, (_, sign: string, digit: string) => `e${sign}0${digit}`);

/** `'image` */
export function imageOf(value: number, type: ScalarType): string {
  switch (type.kind) {
    case 'enumeration':
      return /^['\\]/.test(type.literals[value]) ? type.literals[value] : type.literals[value].toLowerCase();
    case 'integer':
      return String(value);
    case 'real':
      return value
        .toExponential()
        .replace(/^(-?\d)e/, '$1.0e')
        .replace('e+', 'e')
        .replace(/e0$/, '');
    case 'physical':
      return `${BigInt(value)} ${type.units[0].name.toLowerCase()}`;
  }
}

/** An integer or real literal, decimal or based. */
export function parseNumber(text: string): number | undefined {
  const plain = text.replaceAll('_', '');
  if (/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(plain)) return Number(plain);
  const [, sign, base, digits] = /^([+-]?)(\d+)#([\da-f]+)#$/i.exec(plain) ?? [];
  const value =
    digits && [...digits].every(digit => parseInt(digit, 16) < Number(base))
      ? parseInt(sign + digits, Number(base))
      : NaN;
  return Number.isNaN(value) ? undefined : value;
}

/** `'value` */
export function valueOfImage(given: string, type: ScalarType): number | undefined {
  const text = given.trim();
  if (type.kind === 'enumeration') {
    const position = type.literals.findIndex(literal =>
      /^['\\]/.test(literal) ? literal === text : literal.toLowerCase() === text.toLowerCase(),
    );
    return position < 0 ? undefined : position;
  }
  if (type.kind !== 'physical') {
    const value = parseNumber(text);
    return type.kind === 'real' || Number.isInteger(value) ? value : undefined;
  }
  const [, amount, name = ''] = /^(\S*?)\s*([a-z]\w*)$/i.exec(text) ?? [];
  const [count, unit] = [
    amount ? parseNumber(amount) : 1,
    type.units.find(each => each.name.toLowerCase() === name.toLowerCase()),
  ];
  return count === undefined || !unit ? undefined : Math.round(count * unit.scale);
}

function formatReal(value: number, format: string): string {
  return format.replace(
    /%(-?)(\d*)(?:\.(\d+))?([efg])/i,
    (_, flush: string, width: string, precision: string | undefined, style: string) => {
      const digits = Number(precision ?? 6);
      const text =
        style === 'f'
          ? value.toFixed(digits)
          : /e/i.test(style)
            ? exponential(value, digits)
            : String(Number(value.toPrecision(digits || 1)));
      return flush ? text.padEnd(Number(width)) : text.padStart(Number(width));
    },
  );
}

/** `to_string` of a static value. `style` is a real's digits or format, or a time's unit. */
export function toText(value: Value, type: Type, style?: Value): string {
  if (isComposite(value) && type.kind === 'array')
    return value.elements.map(element => toText(element, type.element.type)).join('');
  if (typeof value !== 'number') throw new Error('only a static value has text');
  if (type.kind === 'real' && style !== undefined)
    return typeof style !== 'number'
      ? formatReal(value, textOf(style) ?? '')
      : style
        ? value.toFixed(style)
        : exponential(value, 6);
  if (type.kind === 'physical' && typeof style === 'number')
    return `${value / style} ${type.units.find(unit => unit.scale === style)?.name.toLowerCase()}`;
  if (type.kind === 'enumeration' && type.literals.length >= 128 && type.key === 'character')
    return String.fromCharCode(value);
  return imageOf(value, type as ScalarType).replace(/^'(.)'$/s, '$1');
}

/** Bits in groups of three or four, as digits. */
export function toDigits(bits: string, group: number): string {
  const padded = bits.padStart(group * Math.ceil(bits.length / group), '0');
  return padded.replace(new RegExp(`.{${group}}`, 'g'), digit => parseInt(digit, 2).toString(16).toUpperCase());
}
