import { Refusal, type Span } from '../diagnostics.ts';
import { didYouMean } from '../suggestions.ts';
import type { YamlLimits } from './yaml-document.ts';

type Path = readonly (string | number)[];
type Locate = (path: Path, part: 'key' | 'value') => { span: Span; text: string } | undefined;

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  return Array.isArray(value) ? 'a list' : isMapping(value) ? 'a mapping' : `\`${String(value)}\``;
}

/** A value in a flow file or in a call's options. Reading it as the wrong thing throws a located `Refusal`. */
export class Field {
  /** Undefined when the key is absent or has no value. */
  readonly value: unknown;

  constructor(
    value: unknown,
    private readonly path: Path = [],
    private readonly locate: Locate = () => undefined,
  ) {
    this.value = value ?? undefined;
  }

  /** JSON is read without the YAML parser, which takes longer to load than a small design takes to synthesize. */
  static async parse(
    text: string,
    file: string,
    format: 'yaml' | 'json' = 'yaml',
    limits?: YamlLimits,
  ): Promise<Field> {
    if (format === 'json') return new Field(JSON.parse(text));
    const { value, locate } = (await import('./yaml-document.ts')).parseYaml(text, file, limits);
    return new Field(value, [], locate);
  }

  get present(): boolean {
    return this.value !== undefined;
  }

  /** A value as text. A number keeps the digits it was written with, since `1.0` and `0011` mean more than 1 and 11. */
  get spelling(): string {
    const written = typeof this.value === 'number' ? this.locate(this.path, 'value')?.text : undefined;
    return written !== undefined && /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(written) ? written : String(this.value);
  }

  fail(code: string, message: string, help?: string, part: 'key' | 'value' = 'value'): never {
    throw new Refusal({ code, message, span: this.locate(this.path, part)?.span, help }, 'usage');
  }

  expected(what: string, help?: string): never {
    const key = this.path.findLast(each => typeof each === 'string');
    const entry = typeof this.path.at(-1) === 'number' ? 'each entry of ' : '';
    const subject = key === undefined ? 'a flow file' : `${entry}\`${key}\``;
    this.fail('bad-value', `${subject} must be ${what}, not ${describe(this.value)}`, help);
  }

  get(key: string): Field {
    const value = isMapping(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined;
    return new Field(value, [...this.path, key], this.locate);
  }

  entries(): [string, Field][] {
    if (!this.present) return [];
    if (!isMapping(this.value)) this.expected('a mapping');
    return Object.keys(this.value).map(key => [key, this.get(key)]);
  }

  /** Checks that this is a mapping with no other keys. */
  only(keys: readonly string[]): this {
    for (const [key, field] of this.entries())
      if (!keys.includes(key)) field.fail('unknown-key', `unknown key \`${key}\``, didYouMean(key, keys), 'key');
    return this;
  }

  /** A value that is not a list stands for a list of one. */
  items(): Field[] {
    if (!Array.isArray(this.value)) return this.present ? [this] : [];
    return this.value.map((item, i) => new Field(item, [...this.path, i], this.locate));
  }

  text(): string {
    return typeof this.value === 'string' && this.value ? this.value : this.expected('a name');
  }

  optionalText(): string | undefined {
    return this.present ? this.text() : undefined;
  }

  count(most: number): number {
    const { value } = this;
    if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= most) return value;
    this.expected(`a whole number from 1 to ${most}`);
  }

  oneOf<T extends string>(choices: readonly T[]): T | undefined {
    if (!this.present) return undefined;
    return (
      choices.find(choice => choice === this.value) ?? this.expected(choices.map(each => `\`${each}\``).join(' or '))
    );
  }
}
