import type { Builder, Bus, Net } from '@gatewright/kernel';
import type { Type } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import {
  type ArrayValue,
  type RecordValue,
  type Scalar,
  type Unknowable,
  type Value,
  arrayOf,
  elementType,
  isComposite,
  isUnknowable,
  partType,
  recordOf,
} from './values.ts';

/** Builds the hardware that gives one of several equally wide words. */
export type Selector = (words: Bus[]) => Bus;

/** Stands where any of the other values will do: a function's result before it returns, say. */
export const ABSENT: Unknowable = {
  kind: 'unknowable',
  problem: { code: 'missing-return', message: 'a function ends without a return statement' },
};

export const either =
  (builder: Builder, condition: Net): Selector =>
  words =>
    builder.mux(condition, words[0], words[1]);

/** The word whose condition is 1, or else the one more word. The conditions exclude each other. */
export const exclusive =
  (builder: Builder, conditions: Bus): Selector =>
  words =>
    builder.choose(conditions, words.slice(0, -1), words[conditions.length]);

/**
 * The word of the first condition that is 1, or else the one more word. A run of words that agree in a bit shares one
 * multiplexer there, so a loop that sets bit i after its exit number i stays linear in size.
 */
export function prioritised(builder: Builder, conditions: Bus): Selector {
  const prefixes: Net[] = [conditions[0]];
  const anyUpTo = (last: number): Net => {
    while (prefixes.length <= last)
      prefixes.push(builder.orBit(prefixes[prefixes.length - 1], conditions[prefixes.length]));
    return prefixes[last];
  };
  return words => {
    const result = [...words[conditions.length]];
    for (let k = conditions.length - 1; k >= 0; k--) {
      const ending = [...result.keys()].filter(bit => words[k][bit] !== words[k + 1][bit]);
      for (const run of [false, true]) {
        const bits = ending.filter(bit => run === (k > 0 && words[k - 1][bit] === words[k][bit]));
        if (!bits.length) continue;
        const merged = builder.mux(
          run ? anyUpTo(k) : conditions[k],
          bits.map(bit => words[k][bit]),
          bits.map(bit => result[bit]),
        );
        for (const [i, bit] of bits.entries()) result[bit] = merged[i];
      }
    }
    return result;
  };
}

/** One of several values of a type. Parts on which they agree stay as they are, static if they were. */
export function merge(m: Machine, selector: Selector, given: readonly Value[], type: Type): Value {
  const first = given.find(value => value !== ABSENT) ?? ABSENT;
  if (given.every(value => value === first || value === ABSENT)) return first;
  const values = given.includes(ABSENT) ? given.map(value => (value === ABSENT ? first : value)) : given;
  const unknowable = values.find(isUnknowable);
  if (unknowable) return unknowable;
  if (isComposite(first)) return mergeComposites(m, selector, values as (ArrayValue | RecordValue)[], type);
  if (type.kind === 'enumeration')
    return m.codec.literal(selector(values.map(value => m.codec.code(value as Scalar, type))), type);
  if (type.kind === 'integer' || (type.kind === 'physical' && m.integersFor(type)))
    return m.integers.select(values as Scalar[], selector);
  return m.unknowable(`this value of type \`${type.name}\` depends on signals, and the type has no hardware form`);
}

function mergeComposites(
  m: Machine,
  selector: Selector,
  values: readonly (ArrayValue | RecordValue)[],
  type: Type,
): Value {
  const [first] = values;
  if (values.some(value => value.elements.length !== first.elements.length))
    return m.unknowable('the length of this array depends on signals, but hardware has a fixed number of wires');
  const column = (i: number): Value[] => values.map(value => value.elements[i]);
  const mergeEach = (): Value[] => first.elements.map((_, i) => merge(m, selector, column(i), partType(type, i)));
  if (first.kind === 'record' || type.kind !== 'array') return recordOf(mergeEach());
  const element = elementType(type);
  if (!m.encodings.isLogic(element)) return arrayOf(mergeEach(), first.bounds);
  const elements = [...first.elements];
  const differing = [...elements.keys()].filter(i => values.some(value => value.elements[i] !== elements[i])).reverse();
  const unknowable = differing.length
    ? values.find(value => value.elements.some(isUnknowable))?.elements.find(isUnknowable)
    : undefined;
  if (unknowable) return unknowable;
  const bits = selector(values.map(value => differing.map(i => m.codec.code(value.elements[i] as Scalar, element)[0])));
  for (const [bit, i] of differing.entries()) elements[i] = m.codec.literal([bits[bit]], element);
  return arrayOf(elements, first.bounds);
}
