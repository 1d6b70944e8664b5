import type { ArrayElement, Choice, Expression, ExpressionOf } from '@gatewright/vhdl-analysis';
import { pinned } from '../control/splitting.ts';
import { STEPS_OF, checkLength } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { baseOf, describeBounds, dimensionOf, rangeOf } from '../scope/subtypes.ts';
import type { ArraySubtype, RuntimeSubtype } from '../values/subtypes.ts';
import { updated } from '../values/updating.ts';
import {
  type Bounds,
  type Value,
  type Wires,
  arrayOf,
  boundsFrom,
  contains,
  highOf,
  isComposite,
  isUnknowable,
  lengthOf,
  lowOf,
  offsetOf,
  recordOf,
} from '../values/values.ts';
import { conform, refuseLength } from './conforming.ts';
import { evaluate, refuseRunTime } from './evaluation.ts';
import { positionOf } from './names.ts';

function contextOf(m: Machine, expression: Expression, wanted: RuntimeSubtype | undefined): ArraySubtype {
  if (wanted?.kind === 'array') return wanted;
  const base = baseOf(m, expression.type);
  if (base.kind !== 'array') throw new Error(`${base.type.name} is not an array type`);
  return dimensionOf(base, expression.kind === 'array-aggregate' ? expression.dimension : base.type.indexes.length - 1);
}

const positional = (elements: Value[], { bounds, index }: ArraySubtype): Value =>
  arrayOf(
    elements,
    bounds && lengthOf(bounds) === elements.length ? bounds : boundsFrom(index.left, elements.length, index.ascending),
  );

export function stringLiteral(
  m: Machine,
  expression: ExpressionOf<'string'>,
  wanted: RuntimeSubtype | undefined,
): Value {
  // Nothing changes an array that it does not own, so the literal's own list can serve.
  return positional(expression.elements as Value[], contextOf(m, expression, wanted));
}

export function recordAggregate(
  m: Machine,
  { type, fields }: ExpressionOf<'record-aggregate'>,
  wanted: RuntimeSubtype | undefined,
): Value {
  const subtype = wanted?.kind === 'record' ? wanted : baseOf(m, type);
  if (subtype.kind !== 'record') throw new Error(`${type.name} is not a record type`);
  return recordOf(
    fields.map((field, i) => conform(m, evaluate(m, field, subtype.fields[i]), subtype.fields[i], field)),
  );
}

/** The indexes that a choice other than `others` covers. */
export function choiceBounds(m: Machine, choice: Exclude<Choice, { kind: 'others' }>): Bounds | Wires {
  if (choice.kind === 'range') return rangeOf(m, choice.range);
  const index = pinned(m, positionOf(m, choice.value));
  return typeof index === 'number' ? { left: index, right: index, ascending: true } : index;
}

interface Named {
  readonly element: ArrayElement;
  readonly choice: Exclude<Choice, { kind: 'others' }>;
  readonly covers: Bounds | Wires;
}

function boundsOfChoices(m: Machine, named: readonly Named[], context: ArraySubtype): Bounds {
  let [low, high] = [Infinity, -Infinity];
  let ascending = (context.bounds ?? context.index).ascending;
  for (const { element, choice, covers } of named) {
    if ('kind' in covers)
      return refuseRunTime(
        m,
        covers,
        choice.kind === 'value' ? choice.value : element.value,
        'the only choice of an aggregate',
      );
    if (named.length > 1 && !lengthOf(covers)) continue;
    [low, high] = [Math.min(low, lowOf(covers)), Math.max(high, highOf(covers))];
    if (element.spread && !context.bounds) ({ ascending } = covers);
  }
  if (low === Infinity) [low, high] = [1, 0];
  return ascending ? { left: low, right: high, ascending } : { left: high, right: low, ascending };
}

export function arrayAggregate(
  m: Machine,
  aggregate: ExpressionOf<'array-aggregate'>,
  wanted: RuntimeSubtype | undefined,
): Value {
  const context = contextOf(m, aggregate, wanted);
  const { span } = aggregate;
  const single = ({ value }: ArrayElement): Value =>
    conform(m, evaluate(m, value, context.element), context.element, value);
  const leading: Value[] = [];
  const named: Named[] = [];
  let others: ArrayElement | undefined;
  for (const element of aggregate.elements) {
    for (const choice of element.choices)
      if (choice.kind === 'others') others = element;
      else named.push({ element, choice, covers: choiceBounds(m, choice) });
    if (element.choices.length) continue;
    const value = element.spread ? evaluate(m, element.value, { ...context, bounds: undefined }) : single(element);
    if (!element.spread) leading.push(value);
    else if (!isComposite(value)) return value;
    else for (const part of value.elements) leading.push(part);
  }
  if (!others && !named.length) return positional(leading, context);

  const bounds = others || leading.length ? context.bounds : boundsOfChoices(m, named, context);
  if (!bounds)
    return m.refuse({
      code: 'unconstrained',
      message: 'nothing here says how many elements `others` stands for',
      span,
      help: "name the range instead, as in `(7 downto 0 => '0')`",
    });
  const length = lengthOf(bounds);
  checkLength(m, 'aggregate', length, span);
  m.elaboration.steps += length * STEPS_OF.element;
  if (leading.length > length) refuseLength(m, leading.length, length, span);
  const elements = new Array<Value | undefined>(length).fill(undefined);
  for (const [i, value] of leading.entries()) elements[i] = value;
  for (const { element, covers } of named) {
    if ('kind' in covers || !lengthOf(covers)) continue;
    if (!contains(bounds, covers.left) || !contains(bounds, covers.right))
      m.refuse({
        code: 'out-of-range',
        message: `a choice of this aggregate is outside the range ${describeBounds(bounds)}`,
        span,
      });
    const slice = { ...context, bounds: covers };
    const value = element.spread
      ? conform(m, evaluate(m, element.value, slice), slice, element.value)
      : single(element);
    for (let index = lowOf(covers); index <= highOf(covers); index++) {
      if (elements[offsetOf(bounds, index)] !== undefined)
        m.refuse({ code: 'aggregate-choices', message: `this aggregate gives index ${index} two values`, span });
      elements[offsetOf(bounds, index)] =
        element.spread && isComposite(value) ? value.elements[offsetOf(covers, index)] : value;
    }
  }
  const gap = elements.indexOf(undefined);
  if (gap >= 0 && !others)
    m.refuse({
      code: 'aggregate-choices',
      message: `this aggregate gives index ${bounds.left + (bounds.ascending ? gap : -gap)} no value`,
      span,
      help: 'add it, or an `others` choice',
    });
  const rest = gap >= 0 && others ? single(others) : 0;
  let result: Value = arrayOf(
    elements.map(value => value ?? rest),
    bounds,
  );
  for (const { element, covers } of named)
    if ('kind' in covers && !isUnknowable(result))
      result = updated(
        m,
        result,
        {},
        context.type,
        [{ at: { index: covers, bounds }, length: undefined }],
        single(element),
      );
  return result;
}
