import {
  type Builder,
  type Bus,
  type Net,
  ONE,
  X,
  ZERO,
  bitsFor,
  constant,
  repeat,
  resize,
  sameBus,
} from '@gatewright/kernel';
import type { LinearSum, Scalar, Wires } from './values.ts';

/** The fewest bits that hold an interval, in two's complement when it reaches below zero. */
export function intervalWidth(low: number, high: number): number {
  return low < 0 ? 1 + bitsFor(Math.max(-low, high + 1)) : Math.max(1, bitsFor(high + 1));
}

const lowest = (value: Scalar): number => (typeof value === 'number' ? value : value.low);
const highest = (value: Scalar): number => (typeof value === 'number' ? value : value.high);
const magnitude = (value: Scalar): number => Math.max(-lowest(value), highest(value));
const isPowerOfTwo = (value: Scalar): value is number =>
  typeof value === 'number' && value > 0 && 2 ** bitsFor(value) === value;

/** An integer in `width` bits, extended by its sign. */
export function integerBits(value: Scalar, width: number): Bus {
  return typeof value === 'number' ? constant(value, width) : resize(value.bits, width, value.low < 0);
}

/** The integer that some bits spell. Constant and repeated high bits narrow its interval. */
export function integerFrom(bits: Bus, signed: boolean): Scalar {
  let width = bits.length;
  if (signed) while (width > 1 && bits[width - 1] === bits[width - 2] && bits[width - 1] !== X) width--;
  let [low, high] = [0, 0];
  for (let i = 0; i < width; i++) {
    if (bits[i] === ZERO) continue;
    const weight = signed && i === width - 1 ? -(2 ** i) : 2 ** i;
    if (bits[i] === ONE || weight < 0) low += weight;
    if (bits[i] === ONE || weight > 0) high += weight;
  }
  return low === high ? low : { kind: 'wires', bits: resize(bits, intervalWidth(low, high), signed), low, high };
}

/** An integer on the promise that it lies within an interval. What breaks the promise keeps its low bits. */
export function narrowed(value: Scalar, low: number, high: number): Scalar {
  if (typeof value === 'number' || (value.low >= low && value.high <= high)) return value;
  if (value.high >= low && value.low <= high) [low, high] = [Math.max(low, value.low), Math.min(high, value.high)];
  return low === high
    ? low
    : { kind: 'wires', bits: integerBits(value, intervalWidth(low, high)), low, high, sum: value.sum };
}

export function sumOf(value: Scalar): LinearSum {
  return typeof value === 'number'
    ? { terms: [], offset: value }
    : (value.sum ?? { terms: [{ atom: value, scale: 1 }], offset: 0 });
}

/** `a` plus `scale` times `b`. */
export function combineSums(a: LinearSum, b: LinearSum, scale: number): LinearSum {
  const terms = a.terms.map(term => ({ ...term }));
  for (const term of b.terms) {
    const same = terms.find(({ atom }) => atom.low < 0 === term.atom.low < 0 && sameBus(atom.bits, term.atom.bits));
    if (same) same.scale += scale * term.scale;
    else terms.push({ atom: term.atom, scale: scale * term.scale });
  }
  return { terms: terms.filter(term => term.scale !== 0), offset: a.offset + scale * b.offset };
}

const MOST_TERMS = 4;

/** Arithmetic on integers of which at least one is made of nets. Each operator is as wide as its result's interval. */
export class Integers {
  /** No result lies outside plus or minus this: overflow is an error in simulation. */
  constructor(
    private readonly builder: Builder,
    private readonly limit: number = 2 ** 31,
  ) {}

  add(a: Scalar, b: Scalar): Scalar {
    const build = (width: number): Bus => this.builder.add(integerBits(a, width), integerBits(b, width));
    return this.result(lowest(a) + lowest(b), highest(a) + highest(b), build, combineSums(sumOf(a), sumOf(b), 1));
  }

  subtract(a: Scalar, b: Scalar): Scalar {
    const build = (width: number): Bus => this.builder.subtract(integerBits(a, width), integerBits(b, width));
    return this.result(lowest(a) - highest(b), highest(a) - lowest(b), build, combineSums(sumOf(a), sumOf(b), -1));
  }

  multiply(a: Scalar, b: Scalar): Scalar {
    if (typeof a === 'number' && typeof b !== 'number') return this.multiply(b, a);
    const corners = [lowest(a), highest(a)].flatMap(x => [x * lowest(b), x * highest(b)]);
    const signed = lowest(a) < 0 || lowest(b) < 0;
    const operand = (value: Scalar): Bus =>
      integerBits(value, intervalWidth(Math.min(lowest(value), signed ? -1 : 0), highest(value)));
    const sum = typeof b === 'number' ? combineSums(sumOf(0), sumOf(a), b) : undefined;
    return this.result(
      Math.min(...corners),
      Math.max(...corners),
      width => this.builder.multiply(operand(a), operand(b), width, signed),
      sum,
    );
  }

  absolute(a: Scalar): Scalar {
    if (lowest(a) >= 0) return a;
    return this.result(Math.max(0, -highest(a)), magnitude(a), width => this.magnitudeBits(a, width));
  }

  divide(a: Scalar, b: Scalar): Scalar {
    const divisors = [lowest(b), highest(b), -1, 1].filter(
      each => each !== 0 && each >= lowest(b) && each <= highest(b),
    );
    const corners = divisors.flatMap(each => [Math.trunc(lowest(a) / each), Math.trunc(highest(a) / each)]);
    return this.result(Math.min(...corners), Math.max(...corners), width => {
      if (!isPowerOfTwo(b))
        return this.builder.negateIf(this.signsDiffer(a, b), resize(this.divideMagnitudes(a, b).quotient, width));
      // VHDL rounds toward zero and an arithmetic shift rounds down, so a negative dividend that loses bits gains one.
      const bits = integerBits(a, bitsFor(b) + width);
      const lost = this.builder.reduce('or', lowest(a) < 0 ? bits.slice(0, bitsFor(b)) : []);
      return this.builder.add(bits.slice(bitsFor(b)), repeat(ZERO, width), this.builder.andBit(this.sign(a), lost));
    });
  }

  /** Has the sign of `a`. */
  remainder(a: Scalar, b: Scalar): Scalar {
    const most = magnitude(b) - 1;
    return this.result(Math.max(-most, Math.min(0, lowest(a))), Math.min(most, Math.max(0, highest(a))), width => {
      if (!isPowerOfTwo(b))
        return this.builder.negateIf(this.sign(a), resize(this.divideMagnitudes(a, b).remainder, width));
      const low = integerBits(a, bitsFor(b));
      return resize(
        lowest(a) < 0 ? [...low, this.builder.andBit(this.sign(a), this.builder.reduce('or', low))] : low,
        width,
        lowest(a) < 0,
      );
    });
  }

  /** Has the sign of `b`. */
  modulo(a: Scalar, b: Scalar): Scalar {
    if (lowest(a) >= 0 && highest(a) < lowest(b)) return a;
    if (isPowerOfTwo(b)) return integerFrom(integerBits(a, bitsFor(b)), false);
    if (lowest(a) >= 0 && lowest(b) >= 0) return this.remainder(a, b);
    return this.result(Math.min(0, lowest(b) + 1), Math.max(0, highest(b) - 1), width => {
      const { remainder } = this.divideMagnitudes(a, b);
      const signed = this.builder.negateIf(this.sign(a), resize(remainder, width));
      const wraps = this.builder.andBit(this.signsDiffer(a, b), this.builder.reduce('or', remainder));
      return this.builder.add(signed, this.builder.and(integerBits(b, width), repeat(wraps, width)));
    });
  }

  /** By repeated squaring. A negative exponent is an error in simulation. */
  power(base: Scalar, exponent: Scalar): Scalar {
    if (typeof exponent === 'number') {
      if (exponent <= 1) return exponent === 1 ? base : 1;
      const root = this.power(base, Math.floor(exponent / 2));
      const square = this.multiply(root, root);
      return exponent % 2 ? this.multiply(square, base) : square;
    }
    const grows = typeof base === 'number' && Math.abs(base) > 1;
    const count = narrowed(
      exponent,
      0,
      grows ? Math.floor(Math.log2(this.limit) / Math.log2(Math.abs(base))) : this.limit,
    );
    if (typeof count === 'number') return this.power(base, count);
    if (typeof base === 'number' && grows) {
      const powers = Array.from({ length: count.high + 1 }, (_, each) => base ** each);
      return this.select(powers, words => this.builder.pick(count.bits, words));
    }
    let [product, square]: Scalar[] = [1, base];
    for (const bit of count.bits) {
      product = this.select([this.multiply(product, square), product], ([yes, no]) => this.builder.mux(bit, yes, no));
      square = this.multiply(square, square);
    }
    return product;
  }

  less(a: Scalar, b: Scalar): Net {
    if (highest(a) < lowest(b)) return ONE;
    if (lowest(a) >= highest(b)) return ZERO;
    const [x, y] = this.aligned([a, b]);
    return this.builder.less(x, y, Math.min(lowest(a), lowest(b)) < 0);
  }

  equal(a: Scalar, b: Scalar): Net {
    if (highest(a) < lowest(b) || lowest(a) > highest(b)) return ZERO;
    const [x, y] = this.aligned([a, b]);
    return this.builder.equal(x, y);
  }

  /** One of several integers, chosen among their bits by `selector`. */
  select(values: readonly Scalar[], selector: (words: Bus[]) => Bus): Scalar {
    const [low, high] = this.hull(values);
    return narrowed(integerFrom(selector(this.aligned(values)), low < 0), low, high);
  }

  private hull(values: readonly Scalar[]): [number, number] {
    let [low, high] = [Infinity, -Infinity];
    for (const value of values) [low, high] = [Math.min(low, lowest(value)), Math.max(high, highest(value))];
    return [low, high];
  }

  private aligned(values: readonly Scalar[]): Bus[] {
    const width = intervalWidth(...this.hull(values));
    return values.map(value => integerBits(value, width));
  }

  private sign(value: Scalar): Net {
    return highest(value) < 0
      ? ONE
      : lowest(value) >= 0
        ? ZERO
        : (value as Wires).bits[(value as Wires).bits.length - 1];
  }

  private signsDiffer(a: Scalar, b: Scalar): Net {
    return this.builder.xorBit(this.sign(a), this.sign(b));
  }

  private magnitudeBits(value: Scalar, width: number = intervalWidth(0, magnitude(value))): Bus {
    return this.builder.negateIf(this.sign(value), integerBits(value, width));
  }

  private divideMagnitudes(a: Scalar, b: Scalar): { quotient: Bus; remainder: Bus } {
    return this.builder.divide(this.magnitudeBits(a), this.magnitudeBits(b));
  }

  private result(low: number, high: number, build: (width: number) => Bus, sum?: LinearSum): Scalar {
    const clamp = (value: number): number => Math.min(Math.max(value, -this.limit), this.limit - 1) + 0;
    [low, high] = [clamp(low), clamp(high)];
    if (sum?.terms.length === 0) return clamp(sum.offset);
    if (low >= high) return low;
    const value = narrowed(integerFrom(build(intervalWidth(low, high)), low < 0), low, high);
    return typeof value === 'number' || !sum || sum.terms.length > MOST_TERMS ? value : { ...value, sum };
  }
}
