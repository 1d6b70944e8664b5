import type {
  AccessType,
  ArrayType,
  ProtectedType,
  RecordType,
  ScalarType,
  Subprogram,
} from '@gatewright/vhdl-analysis';
import { type Bounds, NULL, type Value, arrayOf, isComposite, lengthOf, recordOf, sameBounds } from './values.ts';

interface Resolvable {
  readonly resolution?: Subprogram | undefined;
}

export interface ScalarSubtype extends Resolvable {
  readonly kind: 'scalar';
  readonly type: ScalarType;
  readonly range: Bounds;
}

/** One dimension; further ones are in `element`. */
export interface ArraySubtype extends Resolvable {
  readonly kind: 'array';
  readonly type: ArrayType;
  /** Undefined while unconstrained. */
  readonly bounds: Bounds | undefined;
  /** The range of the index subtype. */
  readonly index: Bounds;
  readonly element: RuntimeSubtype;
}

export interface RecordSubtype extends Resolvable {
  readonly kind: 'record';
  readonly type: RecordType;
  readonly fields: readonly RuntimeSubtype[];
}

/** A subtype with its bounds evaluated. */
export type RuntimeSubtype =
  | ScalarSubtype
  | ArraySubtype
  | RecordSubtype
  | (Resolvable & { readonly kind: 'other'; readonly type: AccessType | ProtectedType });

export function isConstrained(subtype: RuntimeSubtype): boolean {
  if (subtype.kind === 'array') return subtype.bounds !== undefined && isConstrained(subtype.element);
  return subtype.kind !== 'record' || subtype.fields.every(isConstrained);
}

/** Whether values of the subtype can be spelled in bits. */
export function isHardware(subtype: RuntimeSubtype): boolean {
  if (subtype.kind === 'array') return isHardware(subtype.element);
  if (subtype.kind === 'record') return subtype.fields.every(isHardware);
  return subtype.kind === 'scalar' && subtype.type.kind !== 'real';
}

/** The bounds of an array subtype that an object has. Only the elements of a null array can lack them. */
export const boundsOf = (subtype: ArraySubtype): Bounds => subtype.bounds ?? { left: 1, right: 0, ascending: true };

export const partSubtype = (subtype: RuntimeSubtype, position: number): RuntimeSubtype =>
  subtype.kind === 'array' ? subtype.element : subtype.kind === 'record' ? subtype.fields[position] : subtype;

/** Fills the bounds that `subtype` leaves open from those of a value. */
export function constrainedBy(subtype: RuntimeSubtype, value: Value): RuntimeSubtype {
  if (!isComposite(value) || isConstrained(subtype)) return subtype;
  if (subtype.kind === 'record')
    return { ...subtype, fields: subtype.fields.map((field, i) => constrainedBy(field, value.elements[i])) };
  if (subtype.kind !== 'array' || value.kind !== 'array') return subtype;
  const element = value.elements.length ? constrainedBy(subtype.element, value.elements[0]) : subtype.element;
  return { ...subtype, bounds: subtype.bounds ?? value.bounds, element };
}

/** Fills the bounds that `subtype` leaves open from another subtype of the same shape. */
export function constrainedLike(subtype: RuntimeSubtype, model: RuntimeSubtype): RuntimeSubtype {
  if (isConstrained(subtype)) return subtype;
  if (subtype.kind === 'record' && model.kind === 'record')
    return { ...subtype, fields: subtype.fields.map((field, i) => constrainedLike(field, model.fields[i])) };
  if (subtype.kind !== 'array' || model.kind !== 'array') return subtype;
  return {
    ...subtype,
    bounds: subtype.bounds ?? model.bounds,
    element: constrainedLike(subtype.element, model.element),
  };
}

/** The same value with the index ranges of `subtype`, whose lengths it must already have. */
export function renumbered(value: Value, subtype: RuntimeSubtype): Value {
  if (!isComposite(value) || subtype.kind === 'scalar' || subtype.kind === 'other') return value;
  const flat = subtype.kind === 'array' && subtype.element.kind === 'scalar';
  const parts = flat ? value.elements : value.elements.map((part, i) => renumbered(part, partSubtype(subtype, i)));
  const same = flat || parts.every((part, i) => part === value.elements[i]);
  if (value.kind === 'record') return same ? value : recordOf(parts);
  const bounds = (subtype.kind === 'array' && subtype.bounds) || value.bounds;
  return same && sameBounds(bounds, value.bounds) ? value : arrayOf(parts, bounds);
}

/** Where an object starts when it has no initial value: every scalar at its leftmost. */
export function defaultValue(subtype: RuntimeSubtype): Value {
  switch (subtype.kind) {
    case 'scalar':
      return subtype.range.left;
    case 'array':
      return arrayOf(
        new Array<Value>(lengthOf(boundsOf(subtype))).fill(defaultValue(subtype.element)),
        boundsOf(subtype),
      );
    case 'record':
      return recordOf(subtype.fields.map(defaultValue));
    case 'other':
      return NULL;
  }
}
