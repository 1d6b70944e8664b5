import type { Type } from '../model/index.ts';
import { areCloselyRelated, describeType, isStdULogic, isVector } from '../types/classes.ts';
import type { Operand } from './operands.ts';

type Sort = 'integer' | 'real' | 'boolean' | 'bit' | 'vector' | 'unsigned' | 'signed' | 'other';

function sortOf(type: Type): Sort {
  if (type.kind === 'integer' || type.kind === 'real') return type.kind;
  if (type.key === 'boolean') return 'boolean';
  if (type.key === 'bit' || isStdULogic(type)) return 'bit';
  if (!isVector(type) || sortOf(type.element.type) !== 'bit') return 'other';
  return type.key.endsWith('unsigned') ? 'unsigned' : type.key.endsWith('signed') ? 'signed' : 'vector';
}

const conversions: Partial<Record<`${Sort} ${Sort}`, string>> = {
  'integer vector': 'convert it with `std_logic_vector(to_unsigned(value, width))`',
  'integer unsigned': 'convert it with `to_unsigned(value, width)`',
  'integer signed': 'convert it with `to_signed(value, width)`',
  'integer bit': "a bit is written in single quotes: '0' or '1'",
  'integer real': 'write the number with a point, as in `1.0`, or convert it with `real(...)`',
  'integer boolean': 'compare it, as in `value /= 0`',
  'vector integer': 'convert it with `to_integer(unsigned(...))`',
  'unsigned integer': 'convert it with `to_integer(...)`',
  'signed integer': 'convert it with `to_integer(...)`',
  'boolean bit': "write `'1' when condition else '0'`",
  'bit boolean': "compare it, as in `value = '1'`",
  'bit vector':
    'a vector is written in double quotes, as "1", or as an aggregate: `(0 => value)` or `(others => value)`',
  'vector bit': 'pick one element, as in `value(0)`',
};

/** How designers usually get from the operand to the type wanted. */
export function conversionAdvice(operand: Operand, wanted: Type): string | undefined {
  if (operand.pliant) {
    return operand.pliant.description === 'a string' && sortOf(wanted) === 'bit'
      ? conversions['integer bit']
      : undefined;
  }
  for (const { type } of operand.readings) {
    const advice = conversions[`${sortOf(type)} ${sortOf(wanted)}`];
    if (advice) return advice;
    if (areCloselyRelated(type, wanted))
      return `convert it with ${describeType(wanted).slice(0, -1).replace('ulogic', 'logic')}(...)\``;
  }
  return undefined;
}

export function operatorAdvice(operator: string, operands: readonly Operand[]): string | undefined {
  const sorts = operands.map(({ readings }) => (readings.length ? sortOf(readings[0].type) : 'other'));
  const has = (sort: Sort) => sorts.includes(sort);
  if (has('vector') && (has('integer') || ['+', '-', '*', '/', 'mod', 'rem', 'abs'].includes(operator))) {
    return 'a plain vector is not a number: use `ieee.numeric_std.all`, and convert it with `unsigned(...)` or `signed(...)`';
  }
  if (has('signed') && has('unsigned')) return "give both the same type, as with `signed('0' & value)`";
  if (has('bit') && has('boolean'))
    return "compare the bit, as in `value = '1'`, and put each comparison in parentheses";
  if (has('bit') && has('integer')) return conversions['integer bit'];
  if (has('real') && has('integer')) return 'convert one side with `real(...)` or `integer(...)`';
  if (has('vector') && (has('signed') || has('unsigned')))
    return 'convert the plain vector with `unsigned(...)` or `signed(...)`';
  return undefined;
}
