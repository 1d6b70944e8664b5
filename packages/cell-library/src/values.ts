import type { Constant } from '@gatewright/kernel';
import * as v from 'valibot';

const NAME_RANGE = /<([\dA-F]+)\.\.([\dA-F]+)>/;
const SIZED_LITERAL = /^(\d+)'(?:b([01x_]+)|h([\dA-Fa-f_]+))$/;
const MOST_NAMES = 4096;

/** `AD<0..2>` is AD0, AD1 and AD2. A range with a letter in it is hexadecimal, and leading zeros are kept. */
export function expandName(pattern: string): string[] {
  const range = NAME_RANGE.exec(pattern);
  if (!range) return [pattern];
  const [written, first, last] = range;
  const radix = /[A-F]/.test(written) ? 16 : 10;
  const [from, to] = [parseInt(first, radix), parseInt(last, radix)];
  return Array.from({ length: Math.min(Math.abs(to - from) + 1, MOST_NAMES) }, (_, i) => {
    const digits = (from + Math.sign(to - from) * i).toString(radix).toUpperCase();
    return pattern.replace(written, digits.padStart(Math.min(first.length, last.length), '0'));
  }).flatMap(expandName);
}

function readLiteral(text: string): Constant {
  const literal = SIZED_LITERAL.exec(text.includes("'") ? text : '');
  if (!literal) return text;
  const [, width, binary, hexadecimal] = literal;
  const digits = binary?.replaceAll('_', '') ?? BigInt(`0x0${hexadecimal.replaceAll('_', '')}`).toString(2);
  return { bits: digits.padStart(Number(width), '0').slice(-Number(width)) };
}

export const name = v.pipe(v.string(), v.nonEmpty('expected a name'));
export const count = v.pipe(v.number(), v.integer(), v.minValue(1));
export const amount = v.pipe(v.number(), v.minValue(0));
export const bit = v.picklist([0, 1]);
export const flag = v.optional(v.boolean(), false);

/** One name or a list of them, with ranges expanded. */
export const names = v.pipe(
  v.union([name, v.array(name)]),
  v.transform(given => [given].flat().flatMap(expandName)),
);

/** Numbers, as a list or as ranges such as `<0..7>`. */
export const indices = v.pipe(
  v.union([v.number(), name, v.array(v.union([v.number(), name]))]),
  v.transform(given => [given].flat().flatMap(each => expandName(String(each)).map(Number))),
  v.check(
    list => list.every(each => Number.isInteger(each) && each >= 0),
    'expected numbers, or ranges such as <0..7>',
  ),
);

export const nanoseconds = (otherwise: number) => v.optional(amount, otherwise);
export const activeLow = <const Purpose extends string>(...purposes: Purpose[]) =>
  v.optional(v.array(v.picklist(purposes)), []);

/** A map whose keys may hold ranges. */
export const table = <Output>(
  value: v.GenericSchema<unknown, Output>,
): v.GenericSchema<unknown, Record<string, Output>> =>
  v.pipe(
    v.record(name, value),
    v.transform((entries): Record<string, Output> =>
      Object.fromEntries(Object.entries(entries).flatMap(([key, each]) => expandName(key).map(one => [one, each]))),
    ),
  );

/** An integer, a Boolean, text, bits written as `16'h96AA` or `2'b01`, or `{ real: 1.5 }`. */
export const constant = v.pipe(
  v.union([v.pipe(v.number(), v.integer()), v.boolean(), v.string(), v.strictObject({ real: v.number() })]),
  v.transform((given): Constant => (typeof given === 'string' ? readLiteral(given) : given)),
);

/** What sets a cell up for one use: its parameters, and the inputs that are held at a constant. */
export const setting = {
  parameters: v.optional(table(constant), {}),
  ties: v.optional(table(v.pipe(v.number(), v.integer(), v.minValue(0))), {}),
};

export const use = { cell: name, ...setting };

/** Changes to a use: another cell, or further parameters and ties. */
export const variant = v.strictObject({ cell: v.optional(name), ...setting });

export type Use = v.InferOutput<v.StrictObjectSchema<typeof use, undefined>>;
export type Variant = v.InferOutput<typeof variant>;

export const withVariant = <U extends Use>(base: U, changes: Variant): U => ({
  ...base,
  cell: changes.cell ?? base.cell,
  parameters: { ...base.parameters, ...changes.parameters },
  ties: { ...base.ties, ...changes.ties },
});
