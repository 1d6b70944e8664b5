import type { Expression, ExpressionOf } from '@gatewright/vhdl-analysis';
import { pinned } from '../control/splitting.ts';
import { checkSize, stepsThrough } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { subtypeOf } from '../scope/subtypes.ts';
import { frozen } from '../values/steps.ts';
import { type RuntimeSubtype, constrainedBy, defaultValue } from '../values/subtypes.ts';
import { NULL, type Value, isUnknowable, textOf } from '../values/values.ts';
import { arrayAggregate, recordAggregate, stringLiteral } from './aggregates.ts';
import { boundAttribute, scalarAttribute, signalAttribute } from './attributes.ts';
import { callFunction } from './calls.ts';
import { conform } from './conforming.ts';
import { convert } from './conversions.ts';
import { peek } from './names.ts';

function allocate(m: Machine, { subtype, value }: ExpressionOf<'allocator'>): Value {
  const declared = subtypeOf(m, subtype);
  checkSize(m, 'new', declared);
  const initial = value ? conform(m, evaluate(m, value, declared), declared, value) : defaultValue(declared);
  return { kind: 'pointer', slot: m.slot(initial, constrainedBy(declared, initial)) };
}

/** The value of an expression, static or made of nets. `wanted` gives an aggregate its bounds, and is not checked. */
export function evaluate(m: Machine, expression: Expression, wanted?: RuntimeSubtype): Value {
  switch (expression.kind) {
    case 'number':
      return expression.value;
    case 'object':
    case 'index':
    case 'field':
    case 'dereference':
      return frozen(peek(m, expression));
    case 'slice': {
      const slice = frozen(peek(m, expression));
      m.elaboration.steps += stepsThrough(slice);
      return slice;
    }
    case 'call':
      return callFunction(m, expression);
    case 'string':
      return stringLiteral(m, expression, wanted);
    case 'null':
      return NULL;
    case 'array-aggregate':
      return arrayAggregate(m, expression, wanted);
    case 'record-aggregate':
      return recordAggregate(m, expression, wanted);
    case 'qualified': {
      const subtype = subtypeOf(m, expression.subtype);
      // Vendor tools let `unsigned'(others => '0')` take its bounds from the target.
      const context = subtype.kind === 'array' && !subtype.bounds && hasOthers(expression.operand) ? wanted : subtype;
      return conform(m, evaluate(m, expression.operand, context), subtype, expression);
    }
    case 'conversion':
      return convert(
        m,
        evaluate(m, expression.operand),
        expression.operand.type,
        subtypeOf(m, expression.subtype),
        expression,
      );
    case 'allocator':
      return allocate(m, expression);
    case 'bound':
      return boundAttribute(m, expression);
    case 'scalar-attribute':
      return scalarAttribute(m, expression);
    case 'signal-attribute':
      return signalAttribute(m, expression);
    case 'unsupported':
      return m.unknowable(`${expression.construct} has no meaning in synthesis`, expression.span);
  }
}

const hasOthers = (expression: Expression): boolean =>
  expression.kind === 'array-aggregate' && expression.elements.some(({ choices }) => choices[0]?.kind === 'others');

/** Refuses a value that depends on signals. `role` says what it is for, as in "a bound". */
export function refuseRunTime(m: Machine, value: Value, expression: Expression, role: string): never {
  if (isUnknowable(value)) m.refuse(value.problem);
  return m.refuse({
    code: 'not-static',
    message: `${role} must be known at synthesis, but this depends on signals`,
    span: expression.span,
    help: 'compute it from constants and generics only',
  });
}

export function staticNumber(m: Machine, expression: Expression, role: string): number {
  const given = evaluate(m, expression);
  const value =
    typeof given === 'object' && given.kind === 'wires' && expression.type.kind === 'integer'
      ? pinned(m, given)
      : given;
  return typeof value === 'number' ? value : refuseRunTime(m, value, expression, role);
}

export function staticText(m: Machine, expression: Expression, role: string): string {
  const value = evaluate(m, expression);
  return textOf(value) ?? refuseRunTime(m, value, expression, role);
}
