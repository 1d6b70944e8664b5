import { arrayOf } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  declareFunction,
  isNumber,
  lengthOf,
  nullVector,
  shiftElements,
  shiftsOf,
} from '@gatewright/vhdl-vectors';
import type { NumericType } from './numeric-type.ts';

/** The shift functions, and those of the shift operators that are named. */
export function* shifts({ type, logic, signed }: NumericType, operators: readonly string[]): Iterable<Entry> {
  for (const { name, count, shift } of shiftsOf(signed))
    if (!name.startsWith('"') || operators.includes(name.slice(1, -1)))
      yield declareFunction(name, `arg : ${type}; count : ${count}`, type, ([arg, amount], call) => {
        if (lengthOf(arg) === 0) return nullVector();
        // An arithmetic shift to the right that has nothing to do gives back its operand, bounds and all.
        const goesRight = isNumber(amount) && amount >= 0 === (shift.direction === 'right');
        if (shift.style === 'arithmetic' && goesRight && (amount === 0 || lengthOf(arg) === 1)) return arg;
        return arrayOf(shiftElements(shift, logic, arg, amount, call));
      });
}
