import type { Type } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import type { RuntimeSubtype } from '../values/subtypes.ts';
import { type Value, arrayOf, elementType } from '../values/values.ts';
import { type Source, conform } from './conforming.ts';

/** A half rounds away from zero. */
export const roundToInteger = (value: number): number => Math.sign(value) * Math.round(Math.abs(value)) + 0;

/** A type conversion. */
export function convert(m: Machine, value: Value, from: Type, to: RuntimeSubtype, source: Source): Value {
  if (typeof value === 'number')
    return conform(m, from.kind === 'real' && to.type.kind === 'integer' ? roundToInteger(value) : value, to, source);
  if (value.kind === 'wires' && to.type.kind === 'real')
    return m.unknowable('this real number depends on signals, and reals have no hardware form', source.span);
  if (value.kind !== 'array' || from.kind !== 'array' || to.kind !== 'array' || elementType(from) === to.element.type)
    return conform(m, value, to, source);
  return conform(
    m,
    arrayOf(
      value.elements.map(element => convert(m, element, elementType(from), to.element, source)),
      value.bounds,
    ),
    to,
    source,
  );
}
