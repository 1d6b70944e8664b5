/** Whether a literal has the form that the IR gives it. The validator trusts these, as the types vouch for a pass's. */
export type Form = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const text: Form = value => typeof value === 'string';
const flag: Form = value => typeof value === 'boolean';
const number: Form = value => typeof value === 'number';
const count: Form = value => Number.isInteger(value) && Number(value) >= 0 && Number(value) < 2 ** 31;
const positive: Form = value => count(value) && value !== 0;
const bits: Form = value => typeof value === 'string' && !/[^01x]/.test(value);
const among =
  (...choices: unknown[]): Form =>
  value =>
    choices.includes(value);
const either =
  (...forms: Form[]): Form =>
  value =>
    forms.some(form => form(value));
const optional = (form: Form): Form => either(among(undefined), form);
const list =
  (form: Form, least = 0): Form =>
  value =>
    Array.isArray(value) && value.length >= least && value.every(form);
const table =
  (form: Form): Form =>
  value =>
    isObject(value) && Object.values(value).every(form);
const object =
  (fields: Readonly<Record<string, Form>>): Form =>
  value =>
    isObject(value) &&
    Object.keys(value).every(key => Object.hasOwn(fields, key)) &&
    Object.entries(fields).every(([key, form]) => form(value[key]));

export const attributes = table(either(text, flag, number, object({ bits }), object({ real: number })));

export const origin = object({
  language: text,
  standard: text,
  name: text,
  architecture: optional(text),
  context: optional(list(text)),
  genericClause: optional(text),
  portClause: optional(text),
  overrides: optional(table(text)),
  generics: optional(attributes),
});

const kind = (name: string, fields: Readonly<Record<string, Form>>): Form =>
  object({ kind: among(name), typeName: text, ...fields });
const inner: Form = value => shape(value);
const bounded = { width: count, low: number, high: number };

export const shape: Form = either(
  kind('logic', { zero: text, one: text, floating: optional(text) }),
  kind('enumeration', { ...bounded, literals: list(text, 1), codes: list(text, 1) }),
  kind('integer', { ...bounded, unit: optional(text) }),
  kind('array', {
    dimensions: list(object({ left: number, length: count, ascending: flag, indexType: optional(text) }), 1),
    element: inner,
  }),
  kind('record', { fields: list(object({ name: text, shape: inner })) }),
);

const edge = among('rising', 'falling');

/** The parameters of the kernel's own kinds of cell, where there is more to them than their type. */
export const parameters: ReadonlyMap<string, Form> = new Map(
  Object.entries({
    init: bits,
    implicitInit: bits,
    resetValue: bits,
    table: bits,
    depth: positive,
    wordWidth: positive,
    absent: list(count),
    parameters: attributes,
    writes: list(object({ clock: edge })),
    reads: list(
      object({
        clock: optional(edge),
        init: optional(bits),
        resetValue: optional(bits),
        duringWrite: optional(list(among('old', 'new', 'undefined'))),
      }),
    ),
    hints: list(object({ kind: among('async-set-reset', 'sync-set-reset', 'one-hot', 'one-cold'), count })),
    places: list(either(among(null), object({ file: text, line: count, column: count, length: count }))),
  }),
);
