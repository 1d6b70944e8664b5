import { type Edition, arrayOf } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  SHIFT_OPERATORS,
  type Shift,
  declareFunction,
  declareOperator,
  gatesOf,
  invertAll,
  lengthOf,
  nullVector,
  reduction,
  shiftElements,
  vectorGate,
} from '@gatewright/vhdl-vectors';
import type { NumericType } from './numeric-type.ts';

export function* logicalOperators({ type, logic }: NumericType, edition: Edition): Iterable<Entry> {
  yield declareOperator('not', [type], type, ([l], call) => arrayOf(invertAll(logic, l, call)));
  for (const gate of gatesOf(edition)) {
    const { vectors, scalarLeft, scalarRight } = vectorGate(gate, logic, arrayOf);
    yield declareOperator(gate.symbol, [type, type], type, vectors);
    if (edition !== '08') continue;
    yield declareOperator(gate.symbol, [type, logic.type], type, scalarRight);
    yield declareOperator(gate.symbol, [logic.type, type], type, scalarLeft);
    yield declareOperator(gate.symbol, [type], logic.type, reduction(gate, logic));
  }
}

/** The shift functions, and those of the shift operators that are named. */
export function* shifts({ type, logic, signed }: NumericType, operators: readonly string[]): Iterable<Entry> {
  const declare = (name: string, count: string, shift: Shift): Entry =>
    declareFunction(name, `arg : ${type}; count : ${count}`, type, ([arg, amount], call) =>
      lengthOf(arg) ? arrayOf(shiftElements(shift, logic, arg, amount, call)) : nullVector(),
    );
  const style = signed ? 'arithmetic' : 'logical';
  for (const direction of ['left', 'right'] as const) {
    yield declare(`shift_${direction}`, 'natural', { direction, style });
    yield declare(`rotate_${direction}`, 'natural', { direction, style: 'rotate' });
  }
  for (const symbol of operators)
    yield declare(
      `"${symbol}"`,
      'integer',
      SHIFT_OPERATORS[symbol] ?? { direction: symbol === 'sla' ? 'left' : 'right', style },
    );
}
