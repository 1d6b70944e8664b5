// After a change to the library format, run this test with GATEWRIGHT_UPDATE=1 to write library.schema.json anew.
import { toJsonSchema } from '@valibot/to-json-schema';
import { Ajv } from 'ajv';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type * as v from 'valibot';
import { parse } from 'yaml';
import { librarySchema, sections } from '../src/schema.ts';
import { constant, flag, indices, name, names, setting, variant } from '../src/values.ts';

const SCHEMA_FILE = fileURLToPath(new URL('../library.schema.json', import.meta.url));
const TARGETS = new URL('../../../targets/', import.meta.url);

/** A lazy schema stands for a section that may be in a file of its own, and gives the section for anything but a name. */
function sectionOrFile(schema: object) {
  if (!('getter' in schema)) return undefined;
  const section = (schema as v.LazySchema<v.GenericSchema>).getter({});
  const key = Object.entries(sections).find(([, each]) => each === section)?.[0];
  return { anyOf: [{ $ref: '#/$defs/name' }, { $ref: `#/$defs/${key}` }] };
}

const generated = {
  title: 'Gatewright cell library',
  ...toJsonSchema(librarySchema, {
    typeMode: 'input',
    // Rules that span several keys are left to Gatewright's own messages.
    ignoreActions: ['check'],
    definitions: { name, names, indices, flag, constant, ...setting, variant, ...sections },
    overrideSchema: ({ valibotSchema }) => sectionOrFile(valibotSchema),
  }),
};

if (process.env.GATEWRIGHT_UPDATE)
  writeFileSync(
    SCHEMA_FILE,
    await format(JSON.stringify(generated), { ...(await resolveConfig(SCHEMA_FILE)), parser: 'json' }),
  );

const published = JSON.parse(readFileSync(SCHEMA_FILE, 'utf8'));
const validate = new Ajv().compile(published);

test('the published JSON Schema is that of the library format', () => {
  assert.equal(published, JSON.parse(JSON.stringify(generated)));
});

for (const target of readdirSync(TARGETS))
  test(`the library of ${target} is valid by it, with its sections in files or in place`, () => {
    const read = (file: string) => parse(readFileSync(new URL(`${target}/${file}`, TARGETS), 'utf8'), { merge: true });
    const library = read('library.yaml');
    assert.ok(validate(library), JSON.stringify(validate.errors));
    for (const key in sections) if (typeof library[key] === 'string') library[key] = read(library[key]);
    assert.ok(validate(library), JSON.stringify(validate.errors));
  });

test('a misspelled key or a wrong value is not', () => {
  assert.ok(validate({ version: 1, lut: { size: 4 } }));
  assert.not.ok(validate({ version: 1, lut: { size: 4, cell: [] } }));
  assert.not.ok(validate({ version: 1, lut: { size: 9 } }));
  assert.not.ok(validate({ version: 1, lut: { size: 4 }, multipliers: [{ cell: 'M' }] }));
});

test.run();
