/** One bit. The three lowest are constants; every other net is an output of exactly one cell. */
export type Net = number;

/** Nets, least significant first. A bus is never changed in place, so cells may share one. */
export type Bus = readonly Net[];

/** Constant bits as in a literal, most significant first, each `0`, `1` or `x`. */
export type Bits = string;

export const ZERO: Net = 0;
export const ONE: Net = 1;
/** Undefined: a pass may turn it into anything. */
export const X: Net = 2;

export const isConstant = (net: Net): boolean => net <= X;

export const repeat = (net: Net, width: number): Net[] => new Array<Net>(width).fill(net);

export function sameBus(a: Bus, b: Bus): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** The low `width` bits of `value` in two's complement. */
export function constant(value: number | bigint, width: number): Net[] {
  const whole = BigInt(value);
  return Array.from({ length: width }, (_, i) => Number((whole >> BigInt(i)) & 1n));
}

/** The number on a bus of zeros and ones, or undefined for any other bus. */
export function constantValue(bus: Bus, signed = false): bigint | undefined {
  if (bus.some(net => net > ONE)) return undefined;
  const value = bus.reduceRight((sum, bit) => (sum << 1n) | BigInt(bit), 0n);
  return signed ? BigInt.asIntN(bus.length, value) : value;
}

/** Drops high bits, or adds zeros or copies of the sign. */
export function resize(bus: Bus, width: number, signed = false): Bus {
  if (bus.length >= width) return bus.length === width ? bus : bus.slice(0, width);
  return bus.concat(repeat(signed && bus.length ? bus[bus.length - 1] : ZERO, width - bus.length));
}

/** Bit `index`, counted from the least significant; X beyond the end. */
export function bitAt(bits: Bits, index: number): Net {
  const bit = bits[bits.length - 1 - index];
  return bit === '0' ? ZERO : bit === '1' ? ONE : X;
}

export const fromBits = (bits: Bits): Net[] => Array.from({ length: bits.length }, (_, i) => bitAt(bits, i));

/** Spells a bus; a net that is not constant reads as `x`. */
export const toBits = (bus: Bus): Bits =>
  bus
    .map(net => '01'[net] ?? 'x')
    .reverse()
    .join('');

/** Cuts a bus into words of `width` bits, lowest first. */
export function words(bus: Bus, width: number): Bus[] {
  return Array.from({ length: width && bus.length / width }, (_, i) => bus.slice(i * width, (i + 1) * width));
}

/** The fewest bits that can number `count` things. */
export function bitsFor(count: number): number {
  let bits = 0;
  while (2 ** bits < count) bits++;
  return bits;
}
