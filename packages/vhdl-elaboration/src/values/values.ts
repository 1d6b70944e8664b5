import type { Bus, Problem } from '@gatewright/kernel';
import type { ArrayType, Type } from '@gatewright/vhdl-analysis';
import type { Frame } from '../scope/frames.ts';
import type { RuntimeSubtype } from './subtypes.ts';

/** A number is a static scalar: an integer, a real, a physical value or the position of an enumeration literal. */
export type Value = number | Wires | ArrayValue | RecordValue | Pointer | FileValue | ProtectedValue | Unknowable;

export type Scalar = number | Wires;

/** A scalar made of nets: an enumeration's code, or an integer in the fewest bits that hold its interval. */
export interface Wires {
  readonly kind: 'wires';
  readonly bits: Bus;
  /** The interval of an integer, or of an enumeration's position. The bits are signed when `low` is negative. */
  readonly low: number;
  readonly high: number;
  /** The same integer as a sum, which tells how long a run-time slice is and spares the adder of a run-time index. */
  readonly sum?: LinearSum | undefined;
}

export interface LinearSum {
  readonly terms: readonly { readonly atom: Wires; readonly scale: number }[];
  readonly offset: number;
}

export interface Bounds {
  readonly left: number;
  readonly right: number;
  readonly ascending: boolean;
}

/** Composites are shared, and never changed in place except by their `owner`: see `updating.ts`. */
interface Composite {
  /** Left to right, or in the order of the fields. An array of several dimensions is an array of rows. */
  readonly elements: Value[];
  owner: object | undefined;
  /** The subtype that it was last checked against. */
  fits: RuntimeSubtype | undefined;
}

export interface ArrayValue extends Composite {
  readonly kind: 'array';
  readonly bounds: Bounds;
}

export interface RecordValue extends Composite {
  readonly kind: 'record';
}

/** Holds a constant or a variable. */
export interface Slot {
  readonly kind: 'slot';
  value: Value;
  readonly subtype: RuntimeSubtype;
  /** When it was made, in the numbering of control scopes. Later scopes log its changes. */
  readonly birth: number;
}

/** The birth of a slot that outlives the processes that see it, and so cannot follow what they do at run time. */
export const BEFORE_PROCESSES = -1;

export interface Pointer {
  readonly kind: 'pointer';
  readonly slot: Slot | undefined;
}

export interface FileValue {
  readonly kind: 'file';
  state: 'closed' | 'reading' | 'writing';
  data: Uint8Array;
  position: number;
  /** As on a slot. Reading cannot be taken back, so it is refused under a later run-time condition. */
  readonly birth: number;
}

export interface ProtectedValue {
  readonly kind: 'protected';
  readonly frame: Frame;
}

/** A value that no hardware can compute, such as the image of a signal. It is an error only if it drives something. */
export interface Unknowable {
  readonly kind: 'unknowable';
  readonly problem: Problem;
}

export const NULL: Pointer = { kind: 'pointer', slot: undefined };

export const isUnknowable = (value: Value): value is Unknowable =>
  typeof value !== 'number' && value.kind === 'unknowable';

export const isComposite = (value: Value): value is ArrayValue | RecordValue =>
  typeof value !== 'number' && (value.kind === 'array' || value.kind === 'record');

export const lowOf = (bounds: Bounds): number => (bounds.ascending ? bounds.left : bounds.right);
export const highOf = (bounds: Bounds): number => (bounds.ascending ? bounds.right : bounds.left);
export const lengthOf = (bounds: Bounds): number => Math.max(0, highOf(bounds) - lowOf(bounds) + 1);
export const contains = (bounds: Bounds, value: number): boolean => value >= lowOf(bounds) && value <= highOf(bounds);
export const offsetOf = (bounds: Bounds, index: number): number =>
  bounds.ascending ? index - bounds.left : bounds.left - index;

export const boundsFrom = (left: number, length: number, ascending: boolean): Bounds => ({
  left,
  right: ascending ? left + length - 1 : left - length + 1,
  ascending,
});

export const sameBounds = (a: Bounds, b: Bounds): boolean =>
  a.left === b.left && a.right === b.right && a.ascending === b.ascending;

/** An array of `elements`, left to right. Without bounds it is numbered from its length minus one down to 0. */
export function arrayOf(
  elements: Value[],
  bounds: Bounds = { left: elements.length - 1, right: 0, ascending: false },
): ArrayValue {
  return { kind: 'array', elements, owner: undefined, fits: undefined, bounds };
}

export const recordOf = (elements: Value[]): RecordValue => ({
  kind: 'record',
  elements,
  owner: undefined,
  fits: undefined,
});

export function stringOf(text: string): ArrayValue {
  const codes = Array.from({ length: text.length }, (_, i) => (text.charCodeAt(i) < 256 ? text.charCodeAt(i) : 63));
  return arrayOf(codes, boundsFrom(1, text.length, true));
}

/** The text of a static string. */
export function textOf(value: Value): string | undefined {
  if (!isComposite(value)) return undefined;
  let text = '';
  for (const element of value.elements) {
    if (typeof element !== 'number') return undefined;
    text += String.fromCharCode(element);
  }
  return text;
}

/** Whether a value is known at elaboration, through and through. */
export function isStatic(value: Value): boolean {
  if (typeof value === 'number') return true;
  return isComposite(value) ? value.elements.every(isStatic) : value.kind !== 'wires' && value.kind !== 'unknowable';
}

const rowTypes = new WeakMap<ArrayType, ArrayType>();

/** The type of an array's `elements`: a row when it has several dimensions. */
export function elementType(type: ArrayType): Type {
  if (type.indexes.length === 1) return type.element.type;
  let row = rowTypes.get(type);
  if (!row) rowTypes.set(type, (row = { ...type, indexes: type.indexes.slice(1) }));
  return row;
}

/** The type of part number `position` of a composite type. */
export function partType(type: Type, position: number): Type {
  if (type.kind === 'array') return elementType(type);
  if (type.kind === 'record') return type.fields[position].subtype.type;
  throw new Error(`${type.name} has no parts`);
}
