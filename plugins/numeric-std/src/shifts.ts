import { arrayOf } from '@gatewright/vhdl-elaboration';
import { type Entry, declareFunction, lengthOf, nullVector, shiftElements, shiftsOf } from '@gatewright/vhdl-vectors';
import type { NumericType } from './numeric-type.ts';

/** The shift functions, and those of the shift operators that are named. */
export function* shifts({ type, logic, signed }: NumericType, operators: readonly string[]): Iterable<Entry> {
  for (const { name, count, shift } of shiftsOf(signed))
    if (!name.startsWith('"') || operators.includes(name.slice(1, -1)))
      yield declareFunction(name, `arg : ${type}; count : ${count}`, type, ([arg, amount], call) =>
        lengthOf(arg) ? arrayOf(shiftElements(shift, logic, arg, amount, call)) : nullVector(),
      );
}
