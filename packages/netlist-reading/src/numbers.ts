import type { Bits } from '@gatewright/kernel';

const SIZED = /^(\d[\d_]*)?\s*'(s?)([bodh])\s*([\da-fxz?][\da-fxz?_]*)$/i;
const DIGIT_WIDTHS: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };
const LONGEST = 2 ** 24;

function digitsOf(base: string, digits: string): string | undefined {
  if (base === 'd') {
    if (/^[xz]$/.test(digits)) return digits;
    return /^\d{1,2000}$/.test(digits) ? BigInt(digits).toString(2) : undefined;
  }
  const width = DIGIT_WIDTHS[base];
  let bits = '';
  for (const digit of digits) {
    if (parseInt(digit, 16) >= 2 ** width) return undefined;
    bits += /[xz]/.test(digit) ? digit.repeat(width) : parseInt(digit, 16).toString(2).padStart(width, '0');
  }
  return bits;
}

/** A number as Verilog spells it, such as `4'h8`. Its bits may hold `z`. Undefined for any other text. */
export function readSizedNumber(text: string): { bits: Bits; signed: boolean; sized: boolean } | undefined {
  const [, size, signed, base, digits] = SIZED.exec(text) ?? [];
  const bits = base && digitsOf(base.toLowerCase(), digits.toLowerCase().replaceAll('_', '').replaceAll('?', 'z'));
  if (!bits) return undefined;
  const width = size ? Number(size.replaceAll('_', '')) : Math.max(32, bits.length);
  if (width < 1 || width > LONGEST) return undefined;
  const padded = bits.padStart(width, /^[xz]/.test(bits) ? bits[0] : '0');
  return { bits: padded.slice(-width), signed: signed !== '', sized: size !== undefined };
}
