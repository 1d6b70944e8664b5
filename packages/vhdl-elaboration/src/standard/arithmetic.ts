import type { Type } from '@gatewright/vhdl-analysis';
import { type Source, fault } from '../expressions/conforming.ts';
import { roundToInteger } from '../expressions/conversions.ts';
import type { Machine } from '../machine.ts';
import { baseOf } from '../scope/subtypes.ts';
import type { Integers } from '../values/integers.ts';
import type { Scalar, Value } from '../values/values.ts';

interface Operator {
  exact(a: number, b: number): number;
  build(integers: Integers, a: Scalar, b: Scalar): Scalar;
  readonly divides?: true;
}

function modulo(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

export const arithmeticOperators: Readonly<Record<string, Operator>> = {
  '+': { exact: (a, b) => a + b, build: (integers, a, b) => integers.add(a, b) },
  '-': { exact: (a, b) => a - b, build: (integers, a, b) => integers.subtract(a, b) },
  '*': { exact: (a, b) => a * b, build: (integers, a, b) => integers.multiply(a, b) },
  '/': { exact: (a, b) => a / b, build: (integers, a, b) => integers.divide(a, b), divides: true },
  mod: { exact: modulo, build: (integers, a, b) => integers.modulo(a, b), divides: true },
  rem: { exact: (a, b) => a % b, build: (integers, a, b) => integers.remainder(a, b), divides: true },
  '**': { exact: (a, b) => a ** b, build: (integers, a, b) => integers.power(a, b) },
  abs: { exact: (_, b) => Math.abs(b), build: (integers, _, b) => integers.absolute(b) },
};

/** A unary operator has 0 for `a`. `scaled` says that an operand is real, so that a physical result is rounded. */
export function calculate(
  m: Machine,
  key: string,
  a: Scalar,
  b: Scalar,
  type: Type,
  scaled: boolean,
  source: Source,
): Value {
  const operator = arithmeticOperators[key];
  const isReal = type.kind === 'real';
  let flaw: string | undefined;
  if (operator.divides && b === 0) flaw = 'this divides by zero';
  else if (key === '**' && !isReal && typeof b === 'number' && b < 0)
    flaw = `an integer cannot be raised to the power ${b}`;
  else if (typeof a === 'number' && typeof b === 'number') {
    const exact = operator.exact(a, b);
    const result = isReal ? exact : scaled ? roundToInteger(exact) : Math.trunc(exact) + 0;
    // A bound such as 2 ** 31 - 1 passes through a value that no integer holds, which vendor tools accept.
    const mustBeExact = type.kind === 'integer' && (!type.universal || key === '*');
    if (mustBeExact ? Math.abs(result) <= 2 ** 53 : Number.isFinite(result)) return result;
    flaw = 'this overflows';
  } else {
    const integers = isReal || scaled ? undefined : m.integersFor(type);
    return integers
      ? operator.build(integers, a, b)
      : m.unknowable(`arithmetic of type \`${type.name}\` on signals has no hardware form`, source.span);
  }
  fault(m, { code: 'out-of-range', message: flaw }, source);
  return type.kind === 'integer' && !type.universal ? m.codec.undefinedValue(baseOf(m, type)) : 0;
}
