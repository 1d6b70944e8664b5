import type { Bus } from '@gatewright/kernel';
import type { BuiltInCall, Value } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  type Logic,
  declareFunction,
  integerBus,
  integerOperand,
  integerWidth,
} from '@gatewright/vhdl-vectors';

/** A vector type that is read as a number. */
export interface NumericType {
  readonly type: string;
  readonly logic: Logic;
  readonly signed: boolean;
}

export const integerTypeOf = ({ signed }: NumericType): string => (signed ? 'integer' : 'natural');

/** Which operand of a binary operation is an integer. */
export type IntegerSide = 'left' | 'right' | 'neither';

export interface Binary {
  readonly name: string;
  readonly result: string;
  /**
   * What becomes of an integer operand: it is `cut` to the vector's width, with a warning unless the result `wraps`
   * there anyway, or it keeps its `exact` value in at least that width.
   */
  readonly integers: 'wraps' | 'cut' | 'exact';
  /** An integer beside a null vector is null too. */
  apply(a: Bus, b: Bus, call: BuiltInCall, integer: IntegerSide, args: readonly Value[]): Value;
}

/** Declares an operation on two vectors, and on a vector with an integer on either side. */
export function declareBinary(numeric: NumericType, { name, result, integers, apply }: Binary): Entry[] {
  const { type, logic, signed } = numeric;
  const integer = integerTypeOf(numeric);
  const beside = (value: Value, vector: Bus, call: BuiltInCall): Bus => {
    if (integers === 'wraps' || vector.length === 0) return integerBus(value, vector.length, call);
    if (integers === 'cut') return integerOperand(value, vector.length, signed, vector, call);
    return integerBus(value, Math.max(vector.length, integerWidth(value, signed)), call);
  };
  return [
    declareFunction(name, `l, r : ${type}`, result, (args, call) =>
      apply(logic.bus(args[0]), logic.bus(args[1]), call, 'neither', args),
    ),
    declareFunction(name, `l : ${type}; r : ${integer}`, result, (args, call) => {
      const a = logic.bus(args[0]);
      return apply(a, beside(args[1], a, call), call, 'right', args);
    }),
    declareFunction(name, `l : ${integer}; r : ${type}`, result, (args, call) => {
      const b = logic.bus(args[1]);
      return apply(beside(args[0], b, call), b, call, 'left', args);
    }),
  ];
}

export const eitherNull = (a: Bus, b: Bus): boolean => a.length === 0 || b.length === 0;
