/** The value of a literal, or what is wrong with it. */
export type Reading<T> = { readonly value: T } | { readonly problem: string };

const LONGEST_BIT_STRING = 1 << 24;

export function readNumber(text: string): Reading<number> {
  if (/^\d+$/.test(text)) return { value: Number(text) };
  if (/__|_(?![\da-f])/i.test(text)) return { problem: 'an underscore in a number must stand between two digits' };
  const plain = text.replaceAll('_', '').toLowerCase();
  if (!plain.includes('.') && plain.replace(/#.*#/, '').includes('e-')) {
    return { problem: 'an integer cannot have a negative exponent; write a real number, with a point' };
  }
  if (!plain.includes('#')) return finite(Number(plain));
  const [baseText, digits, exponent] = plain.split('#');
  const base = Number(baseText);
  if (base < 2 || base > 16) return { problem: `the base of a number must be from 2 to 16, not ${base}` };
  if (!/^[^.]+(\.[^.]+)?$/.test(digits)) return { problem: 'this number lacks digits' };
  const [whole, fraction = ''] = digits.split('.');
  let value = 0;
  for (const digit of whole + fraction) {
    if (!(parseInt(digit, 36) < base)) return { problem: `\`${digit}\` is not a digit in base ${base}` };
    value = value * base + parseInt(digit, 36);
  }
  const scale = Number(exponent.slice(1)) - fraction.length;
  return finite(scale < 0 ? value / base ** -scale : value * base ** scale);
}

function finite(value: number): Reading<number> {
  return Number.isFinite(value) ? { value } : { problem: 'this number is too large' };
}

function expandDigits(digits: string, base: string): Reading<string> {
  if (base === 'd') {
    if (!/^\d*$/.test(digits)) return { problem: 'a decimal bit string can hold only the digits 0 to 9' };
    return { value: digits && BigInt(digits).toString(2) };
  }
  const width = base === 'x' ? 4 : base === 'o' ? 3 : 1;
  let value = '';
  for (const digit of digits) {
    const number = parseInt(digit, base === 'x' ? 16 : 10);
    if (number >= 1 << width) return { problem: `\`${digit}\` is not a digit in base ${1 << width}` };
    value += Number.isNaN(number) ? digit.repeat(width) : number.toString(2).padStart(width, '0');
  }
  return { value };
}

/** The string that a bit string such as `x"F0"` or `6sx"F"` stands for. */
export function readBitString(text: string): Reading<string> {
  const quote = text.indexOf('"');
  const prefix = text.slice(0, quote).toLowerCase();
  const expanded = expandDigits(text.slice(quote + 1, -1).replaceAll('_', ''), prefix[quote - 1]);
  const length = parseInt(prefix, 10);
  if ('problem' in expanded || Number.isNaN(length)) return expanded;
  if (length > LONGEST_BIT_STRING) return { problem: `a bit string can be at most ${LONGEST_BIT_STRING} bits long` };
  const bits = expanded.value;
  const signed = prefix.includes('s') && bits !== '';
  if (length >= bits.length) return { value: bits.padStart(length, signed ? bits[0] : '0') };
  const value = bits.slice(bits.length - length);
  if (value.padStart(bits.length, signed ? (value[0] ?? bits[0]) : '0') === bits) return { value };
  return { problem: `${text.slice(quote)} does not fit in ${length} bits` };
}
