// Arithmetic on buses, for static and run-time operands alike. The builder folds constants too, but by a BigInt
// operation for each bit, which is too slow for the loops that fill tables.
import { type Builder, type Bus, type Net, ONE, X, ZERO, bitsFor, repeat, resize } from '@gatewright/kernel';
import type { BuiltInCall, Scalar, Value } from '@gatewright/vhdl-elaboration';
import { asScalar } from './declarations.ts';

function highestNet(bus: Bus): Net {
  let highest = ZERO;
  for (const net of bus) if (net > highest) highest = net;
  return highest;
}

/** Whether both buses are all zeros and ones. */
const areKnown = (a: Bus, b: Bus = []): boolean => highestNet(a) <= ONE && highestNet(b) <= ONE;

/** Whether the operands are static and hold a metavalue, which makes the whole of a static result 'X'. */
export const areSpoilt = (a: Bus, b: Bus = []): boolean => Math.max(highestNet(a), highestNet(b)) === X;

export const signOf = (bus: Bus): Net => bus[bus.length - 1] ?? ZERO;

function toNumber(bus: Bus, signed: boolean): number {
  const fill = signed ? signOf(bus) : ZERO;
  let value = 0 - fill;
  for (let i = bus.length - 1; i >= 0; i--) value = 2 * value + bus[i];
  return value;
}

function fromNumber(value: number, width: number): Bus {
  const bus = new Array<Net>(width);
  for (let i = 0; i < width; i++, value = Math.floor(value / 2)) bus[i] = value & 1;
  return bus;
}

const CHUNK = 48;

export function toBigInt(bus: Bus, signed: boolean): bigint {
  let value = 0n;
  for (let low = 0; low < bus.length; low += CHUNK)
    value |= BigInt(toNumber(bus.slice(low, low + CHUNK), false)) << BigInt(low);
  return signed ? BigInt.asIntN(bus.length, value) : value;
}

export function fromBigInt(value: bigint, width: number): Bus {
  const bus: Net[] = [];
  for (let low = 0; low < width; low += CHUNK)
    bus.push(...fromNumber(Number(BigInt.asUintN(CHUNK, value >> BigInt(low))), Math.min(CHUNK, width - low)));
  return bus;
}

/** The low `width` bits of an integer in two's complement. */
export const integerBus = (value: Value, width: number, call: BuiltInCall): Bus =>
  typeof value === 'number' ? fromNumber(value, width) : call.integerBits(asScalar(value), width);

/** The fewest bits that hold every value that an integer can take. */
export function integerWidth(value: Value, signed: boolean): number {
  const scalar = asScalar(value);
  const [low, high] = typeof scalar === 'number' ? [scalar, scalar] : [scalar.low, scalar.high];
  return signed ? 1 + bitsFor(Math.max(-low, high + 1)) : Math.max(1, bitsFor(high + 1));
}

/** An integer cut to `width` bits, with a warning where that changes a constant that meets a signal. */
export function integerOperand(value: Value, width: number, signed: boolean, other: Bus, call: BuiltInCall): Bus {
  const bus = integerBus(value, width, call);
  if (typeof value === 'number' && highestNet(other) > X && integerWidth(value, signed) > width)
    call.warn({
      code: 'integer-truncated',
      message: `\`${call.subprogram.name}\` cuts ${value} to ${width} bits, which makes it ${toNumber(bus, signed)}`,
      help: 'widen the vector operand',
    });
  return bus;
}

const INTEGER_BITS = 32;

/** The integer that a bus spells. Simulation stops on one that is too large, so run-time bits beyond are dropped. */
export function toInteger(bus: Bus, signed: boolean, call: BuiltInCall): Scalar {
  if (!areKnown(bus)) return call.integer(bus.slice(0, signed ? INTEGER_BITS : INTEGER_BITS - 1), signed);
  const value = toNumber(bus, signed);
  if (value === (value | 0)) return value;
  return call.refuse({
    code: 'vector-overflow',
    message: `this vector holds ${toBigInt(bus, signed)}, which no integer can`,
    help: 'keep the value in a vector',
  });
}

/** Keeps the sign bit of a signed number even when it narrows. */
export const resizeKeepingSign = (bus: Bus, width: number, signed: boolean): Bus =>
  signed && width > 0 && width < bus.length ? [...bus.slice(0, width - 1), signOf(bus)] : resize(bus, width, signed);

/** The sum or difference of two equally wide buses. */
export function sum(builder: Builder, operator: '+' | '-', a: Bus, b: Bus): Bus {
  if (!areKnown(a, b))
    return areSpoilt(a, b) ? repeat(X, a.length) : operator === '+' ? builder.add(a, b) : builder.subtract(a, b);
  const flip = operator === '-' ? 1 : 0;
  const result = new Array<Net>(a.length);
  for (let i = 0, carry = flip; i < a.length; i++, carry >>= 1) result[i] = (carry += a[i] + (b[i] ^ flip)) & 1;
  return result;
}

export function negateIf(builder: Builder, condition: Net, a: Bus): Bus {
  if (areSpoilt(a) && condition <= X) return repeat(X, a.length);
  if (condition > ONE) return builder.negateIf(condition, a);
  return condition === ONE ? sum(builder, '-', repeat(ZERO, a.length), a) : a;
}

/** The magnitude of a signed number, as an unsigned one of the same width. */
export const magnitude = (builder: Builder, a: Bus): Bus => negateIf(builder, signOf(a), a);

/** As wide as both operands together. */
export function product(builder: Builder, a: Bus, b: Bus, signed: boolean): Bus {
  const width = a.length + b.length;
  if (!areKnown(a, b)) return areSpoilt(a, b) ? repeat(X, width) : builder.multiply(a, b, width, signed);
  if (width <= CHUNK) return fromNumber(toNumber(a, signed) * toNumber(b, signed), width);
  return fromBigInt(toBigInt(a, signed) * toBigInt(b, signed), width);
}

export type Division = '/' | 'rem' | 'mod';

/** A quotient is as wide as `a`, and a remainder or modulus as wide as `b`. */
export function divide(call: BuiltInCall, operator: Division, a: Bus, b: Bus, signed: boolean): Bus {
  const { builder } = call;
  const width = operator === '/' ? a.length : b.length;
  if (areSpoilt(a, b)) return repeat(X, width);
  if (highestNet(b) === ZERO) {
    call.warn({ code: 'zero-divisor', message: `the right operand of \`${operator}\` is always zero` });
    return repeat(X, width);
  }
  if (areKnown(a, b)) {
    const [x, y] = [toBigInt(a, signed), toBigInt(b, signed)];
    return fromBigInt(operator === '/' ? x / y : operator === 'rem' ? x % y : ((x % y) + y) % y, width);
  }
  const [signA, signB] = signed ? [signOf(a), signOf(b)] : [ZERO, ZERO];
  if (operator === 'mod' && signB === ZERO && areKnown(b) && b.indexOf(ONE) === b.lastIndexOf(ONE))
    return resize(resize(a, b.indexOf(ONE), signed), width);
  const { quotient, remainder } = builder.divide(negateIf(builder, signA, a), negateIf(builder, signB, b));
  if (operator === '/') return negateIf(builder, builder.xorBit(signA, signB), quotient);
  const signedRemainder = negateIf(builder, signA, remainder);
  if (operator === 'rem' || !signed) return signedRemainder;
  const wraps = builder.andBit(builder.xorBit(signA, signB), builder.reduce('or', remainder));
  return builder.add(signedRemainder, builder.and(b, repeat(wraps, width)));
}

export type Relation = '=' | '/=' | '<' | '<=' | '>' | '>=';

export const RELATIONS: readonly Relation[] = ['=', '/=', '<', '<=', '>', '>='];

function less(builder: Builder, a: Bus, b: Bus, signed: boolean): Net {
  if (!areKnown(a, b)) return builder.less(a, b, signed);
  for (let i = a.length - 1; i >= 0; i--) if (a[i] !== b[i]) return signed && i === a.length - 1 ? a[i] : b[i];
  return ZERO;
}

function equal(builder: Builder, a: Bus, b: Bus): Net {
  return areKnown(a, b) ? Number(a.every((net, i) => net === b[i])) : builder.equal(a, b);
}

/** Compares two numbers of any widths. With a metavalue in either, only `/=` holds. */
export function compare(call: BuiltInCall, relation: Relation, left: Bus, right: Bus, signed: boolean): Net {
  if (left.includes(X) || right.includes(X)) {
    if (!areSpoilt(left, right)) warnOfMetavalue(call);
    return relation === '/=' ? ONE : ZERO;
  }
  const width = Math.max(left.length, right.length);
  const [a, b] = [resize(left, width, signed), resize(right, width, signed)];
  const { builder } = call;
  const holds =
    relation === '=' || relation === '/='
      ? equal(builder, a, b)
      : relation === '<' || relation === '>='
        ? less(builder, a, b, signed)
        : less(builder, b, a, signed);
  if (relation === '=' || relation === '<' || relation === '>') return holds;
  return holds <= ONE ? holds ^ 1 : builder.notBit(holds);
}

export function warnOfMetavalue(call: BuiltInCall): void {
  call.warn({
    code: 'metavalue-comparison',
    message: `an operand of \`${call.subprogram.name}\` holds a value other than 0 and 1, which no signal in hardware ever equals`,
    help: "to ignore some bits, write them as '-' and compare with `std_match` or `?=`",
  });
}
