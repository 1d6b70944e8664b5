import {
  type Builder,
  type Bus,
  type Cell,
  ONE,
  X,
  ZERO,
  constantValue,
  isConstant,
  repeat,
  resize,
} from '@gatewright/kernel';
import { type Rule, defined, rule, significant } from './rule.ts';

const lowZeros = (bus: Bus): number => bus.findIndex(net => net !== ZERO);

function narrowerProduct({ inputs, params, output }: Cell<'multiply'>, build: Builder): Bus | undefined {
  const width = output.length;
  const operands = [inputs.a, inputs.b].map(bus => resize(defined(bus), width, params.signed));
  const [zerosOfA, zerosOfB] = operands.map(lowZeros);
  const zeros = zerosOfA + zerosOfB;
  if (zerosOfA < 0 || zerosOfB < 0 || zeros >= width) return repeat(ZERO, width);

  // Once both are as wide as the product, either reading of them gives the same bits.
  const shifted = [zerosOfA, zerosOfB].map((count, i) => operands[i].slice(count, count + width - zeros));
  const size = (signed: boolean): number => shifted.reduce((sum, bus) => sum + significant(bus, signed).length, 0);
  const signed = size(true) < size(false);
  const [a, b] = shifted.map(bus => significant(bus, signed));
  const needed = Math.min(width - zeros, a.length + b.length);
  const isPlain = (bus: Bus): boolean => constantValue(bus, signed) === 1n;
  const unchanged = needed === width && a.length + b.length >= inputs.a.length + inputs.b.length;
  if (unchanged && !isPlain(a) && !isPlain(b) && ![...a, ...b].every(isConstant)) return undefined;
  return [...repeat(ZERO, zeros), ...resize(build.multiply(a, b, needed, signed), width - zeros, signed)];
}

function narrowerQuotient({ inputs }: Cell<'divide'>, build: Builder): Bus | undefined {
  const [a, b] = [inputs.a, inputs.b].map(bus => significant(defined(bus), false));
  const divisor = constantValue(b);
  const folds = divisor !== undefined && ((divisor & (divisor - 1n)) === 0n || a.every(isConstant));
  if (a.length === 0) return repeat(ZERO, inputs.a.length + inputs.b.length);
  if (!folds && a.length === inputs.a.length && b.length === inputs.b.length) return undefined;
  const { quotient, remainder } = build.divide(a, b);
  return [...resize(quotient, inputs.a.length), ...resize(remainder, inputs.b.length)];
}

/** Does the constant part of a shift by wiring, and leaves out the bits that can only be the fill. */
function narrowerShift({ inputs, params: { direction } }: Cell<'shift'>, build: Builder): Bus | undefined {
  const { value } = inputs;
  const [fill] = inputs.fill;
  const amount = significant(defined(inputs.amount), false);
  if (amount.length === 0 || amount.length < inputs.amount.length || amount.includes(ONE)) {
    const fixed = amount.map(net => (net === ONE ? ONE : ZERO));
    const varying = amount.map(net => (net === ONE ? ZERO : net));
    return build.shift(direction, build.shift(direction, value, fixed, fill), varying, fill);
  }
  const first = value.findIndex(net => net !== fill && net !== X);
  if (first < 0) return repeat(fill, value.length);
  const last = value.findLastIndex(net => net !== fill && net !== X);
  const reach = 2 ** amount.length - 1;
  const from = direction === 'left' ? first : Math.max(0, first - reach);
  const to = direction === 'left' ? Math.min(value.length, last + 1 + reach) : last + 1;
  if (to - from === value.length) return undefined;
  const moved = build.shift(direction, value.slice(from, to), amount, fill);
  return [...repeat(fill, from), ...moved, ...repeat(fill, value.length - to)];
}

export const operatorRules: readonly Rule[] = [
  rule('multiply', narrowerProduct),
  rule('divide', narrowerQuotient),
  rule('shift', narrowerShift),
];
