import type { Bits } from '@gatewright/kernel';

/** Bits with no `x` in hexadecimal; the first digit may stand for fewer than four. */
export const hexadecimal = (bits: Bits): string =>
  BigInt(`0b0${bits}`)
    .toString(16)
    .padStart(Math.ceil(bits.length / 4), '0');

/** As Verilog spells them, such as `4'h8`. */
export const sizedBits = (bits: Bits): string =>
  bits.length < 4 || bits.includes('x') ? `${bits.length}'b${bits}` : `${bits.length}'h${hexadecimal(bits)}`;

/** With a decimal point, even when it is whole. */
export const realText = (value: number): string => String(value).replace(/^(-?\d+)(?=e|$)/, '$1.0');
