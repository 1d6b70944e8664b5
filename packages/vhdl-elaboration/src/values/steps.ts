import {
  type Attributes,
  type Builder,
  type Bus,
  type Net,
  ONE,
  X,
  bitsFor,
  constant,
  repeat,
} from '@gatewright/kernel';
import type { Type } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import { integerBits, sumOf } from './integers.ts';
import { merge } from './merging.ts';
import { type Bounds, type Value, type Wires, arrayOf, isComposite, lengthOf, offsetOf, partType } from './values.ts';

/**
 * A step from a composite to a part of it: one element or field, or with `length` a slice. `at` is the offset from
 * the left, or an index that is known only at run time.
 */
export interface Step {
  readonly at: number | RunTimeIndex;
  readonly length: number | undefined;
}

export interface RunTimeIndex {
  readonly index: Wires;
  readonly bounds: Bounds;
}

/** The offset that each value of `code` stands for; undefined for a value that simulation would stop at. */
export interface Alternatives {
  readonly code: Bus;
  readonly offsets: readonly (number | undefined)[];
}

/**
 * An index outside its range is an error in simulation, so the low bits of the index tell the elements apart, with no
 * subtraction of the lower bound. An index such as `8 * i + 7` is decoded from `i`.
 */
export function alternativesOf({ index, bounds }: RunTimeIndex, length = 1): Alternatives {
  const sum = sumOf(index);
  const [{ atom, scale }, offset] =
    sum.terms.length === 1 ? [sum.terms[0], sum.offset] : [{ atom: index, scale: 1 }, 0];
  const lastOffset = lengthOf(bounds) - length;
  const ends = [bounds.left, bounds.left + (bounds.ascending ? lastOffset : -lastOffset)].map(
    end => (end - offset) / scale,
  );
  const low = Math.max(atom.low, Math.ceil(Math.min(...ends)));
  const high = lastOffset < 0 ? low - 1 : Math.min(atom.high, Math.floor(Math.max(...ends)));
  const bits = integerBits(atom, bitsFor(high - low + 1));
  const free = [...bits.keys()].filter(i => bits[i] > ONE);
  const offsets: (number | undefined)[] = [];
  for (let value = low; value <= high; value++) {
    if (free.length < bits.length && bits.some((net, i) => net <= ONE && net !== ((value >> i) & 1))) continue;
    const code = free.reduce((partial, bit, i) => partial | (((value >> bit) & 1) << i), 0);
    while (offsets.length < code) offsets.push(undefined);
    offsets[code] = offsetOf(bounds, scale * value + offset);
  }
  return { code: free.map(i => bits[i]), offsets };
}

/** Each offset that a step can take, with the condition on which it does. */
export function conditionalOffsets(builder: Builder, { at, length }: Step): [Net, number][] {
  if (typeof at === 'number') return [[ONE, at]];
  const { code, offsets } = alternativesOf(at, length);
  return offsets.flatMap<[Net, number]>((offset, value) =>
    offset === undefined ? [] : [[builder.equal(code, constant(value, code.length)), offset]],
  );
}

/** Marks a value as shared, so that whoever holds it copies it before changing it. */
export function frozen(value: Value): Value {
  if (typeof value !== 'number' && (value.kind === 'array' || value.kind === 'record')) value.owner = undefined;
  return value;
}

export const typeAfter = (type: Type, step: Step): Type =>
  step.length === undefined ? partType(type, typeof step.at === 'number' ? step.at : 0) : type;

/** The part of a value at a static offset. A slice is numbered down to 0. */
export function partAt(value: Value, offset: number, length: number | undefined): Value {
  if (!isComposite(value)) return value;
  return length === undefined
    ? value.elements[offset]
    : arrayOf(value.elements.slice(offset, offset + length).map(frozen));
}

/** What `partOf` gives at the offset that a run-time index has. `type` is the part's. */
export function selectAmong(
  m: Machine,
  at: RunTimeIndex,
  length: number | undefined,
  type: Type,
  partOf: (offset: number) => Value,
  attributes?: Attributes,
): Value {
  const { code, offsets } = alternativesOf(at, length);
  const valid = offsets.filter(offset => offset !== undefined);
  if (!valid.length) return m.unknowable('this index is outside the array for every value that it can have');
  const selector = (words: Bus[]): Bus => {
    const unreached = repeat(X, words[0].length);
    let next = 0;
    const before = m.module.cells.length;
    const picked = m.builder.pick(
      code,
      offsets.map(offset => (offset === undefined ? unreached : words[next++])),
    );
    if (m.module.cells.length > before) m.module.cells[before].attributes = attributes;
    return picked;
  };
  return merge(
    m,
    selector,
    valid.map(offset => frozen(partOf(offset))),
    type,
  );
}

/** Follows steps into a value of a type. */
export function follow(m: Machine, value: Value, type: Type, steps: readonly Step[], from = 0): Value {
  for (let i = from; i < steps.length; i++) {
    const { at, length } = steps[i];
    const [whole, partsType] = [value, typeAfter(type, steps[i])];
    if (typeof at !== 'number') {
      const rest = steps.slice(i + 1);
      const attributes = isComposite(whole) ? m.elaboration.tableAttributes.get(whole.elements) : undefined;
      // Static steps go below the selection, which is then as narrow as the result.
      if (rest.every(step => typeof step.at === 'number'))
        return selectAmong(
          m,
          at,
          length,
          rest.reduce(typeAfter, partsType),
          offset => follow(m, partAt(whole, offset, length), partsType, rest),
          attributes,
        );
      value = selectAmong(m, at, length, partsType, offset => partAt(whole, offset, length));
    } else value = partAt(whole, at, length);
    type = partsType;
  }
  return value;
}
