import type { Edition } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  STD_ULOGIC,
  STRIPPERS,
  asArray,
  declareFunction,
  elementsOf,
  inRangeOf,
  isMetavalue,
  logicalOperators,
  shiftElements,
  shiftsOf,
  toZeroOne,
} from '@gatewright/vhdl-vectors';
import { type FixedType, placed } from './fixed.ts';

/** The operations that leave the binary point where it is, and do not read a vector as a number. */
export function* elementwise({ type, signed }: FixedType, edition: Edition): Iterable<Entry> {
  yield* logicalOperators(type, STD_ULOGIC, edition, inRangeOf);
  for (const { name, count, shift } of shiftsOf(signed))
    if (!name.startsWith('rotate'))
      yield declareFunction(name, `arg : ${type}; count : ${count}`, type, ([arg, amount], call) =>
        inRangeOf(shiftElements(shift, STD_ULOGIC, arg, amount, call), arg),
      );
  yield declareFunction('to_01', `s : ${type}; xmap : std_ulogic := '0'`, type, ([s, xmap]) =>
    placed(toZeroOne(s, xmap), asArray(s).bounds.right),
  );
  for (const { name, strip } of STRIPPERS)
    yield declareFunction(name, `arg : ${type}`, type, ([arg]) =>
      placed(elementsOf(arg).map(strip), asArray(arg).bounds.right),
    );
  yield declareFunction('is_x', `arg : ${type}`, 'boolean', ([arg]) => Number(elementsOf(arg).some(isMetavalue)));
}
