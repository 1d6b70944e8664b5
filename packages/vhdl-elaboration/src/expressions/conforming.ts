import type { Problem, Span } from '@gatewright/kernel';
import type { Expression } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import { describeBounds } from '../scope/subtypes.ts';
import { mentionsObject } from '../scope/walking.ts';
import { narrowed } from '../values/integers.ts';
import { type RuntimeSubtype, type ScalarSubtype, isHardware, partSubtype } from '../values/subtypes.ts';
import {
  type Value,
  arrayOf,
  contains,
  highOf,
  isComposite,
  lengthOf,
  lowOf,
  recordOf,
  sameBounds,
} from '../values/values.ts';

/** Where a value comes from, for messages. */
export type Source = Expression | { readonly kind?: undefined; readonly span: Span };

/**
 * A static value that simulation would stop at. Under a run-time condition that may never hold, as when a loop counts
 * one too far after its last exit, it is a warning, and the caller goes on with any value.
 */
export function fault(m: Machine, problem: Omit<Problem, 'span'>, source: Source): void {
  const computed =
    !source.kind ||
    mentionsObject(
      source,
      object => object.class !== 'constant' || object.role === 'loop' || object.role === 'parameter',
    );
  if (!computed || m.pins.length || m.flow.certain) m.refuse({ ...problem, span: source.span });
  m.warn({
    ...problem,
    span: source.span,
    help: 'simulation stops if it gets here, so the netlist takes it that it never does',
  });
}

function conformScalar(m: Machine, value: Value, subtype: ScalarSubtype, source: Source): Value {
  const { range, type } = subtype;
  if (typeof value !== 'number')
    return value.kind === 'wires' && type.kind !== 'enumeration' ? narrowed(value, lowOf(range), highOf(range)) : value;
  if (contains(range, value)) return value;
  const message =
    type.kind === 'enumeration'
      ? `${type.literals[value]} is outside the range ${type.literals[lowOf(range)]} to ${type.literals[highOf(range)]}`
      : `the value ${value} is outside the range ${describeBounds(range)}`;
  fault(m, { code: 'out-of-range', message }, source);
  return isHardware(subtype) ? m.codec.undefinedValue(subtype) : range.left;
}

export function refuseLength(m: Machine, length: number, wanted: number, span: Span): never {
  return m.refuse({
    code: 'width-mismatch',
    message: `this has ${length} element${length === 1 ? '' : 's'}, where ${wanted} ${wanted === 1 ? 'is' : 'are'} needed`,
    span,
    help: length > wanted ? 'take a slice of it, or use `resize`' : 'extend it with `&`, or use `resize`',
  });
}

/** Checks a value against a subtype, and gives it the subtype's bounds. */
export function conform(m: Machine, value: Value, subtype: RuntimeSubtype, source: Source): Value {
  if (subtype.kind === 'scalar') return conformScalar(m, value, subtype, source);
  if (subtype.kind === 'other' || !isComposite(value) || value.fits === subtype) return value;
  const bounds = subtype.kind === 'array' ? subtype.bounds : undefined;
  if (bounds && lengthOf(bounds) !== value.elements.length)
    refuseLength(m, value.elements.length, lengthOf(bounds), source.span);
  let { elements } = value;
  if (subtype.kind === 'record' || subtype.element.type.kind !== 'enumeration') {
    const parts = elements.map((part, i) => conform(m, part, partSubtype(subtype, i), source));
    if (parts.some((part, i) => part !== elements[i])) elements = parts;
  }
  let result = value;
  if (value.kind === 'record') result = elements === value.elements ? value : recordOf(elements);
  else if (elements !== value.elements || (bounds && !sameBounds(bounds, value.bounds)))
    result = arrayOf(elements, bounds ?? value.bounds);
  result.fits = subtype;
  return result;
}
