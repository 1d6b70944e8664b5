import { type Catalogue, Refusal, type YamlLimits, nearestName, parseYaml } from '@gatewright/kernel';
import * as v from 'valibot';

export const libraryDiagnostics: Catalogue = {
  'cell-library': {
    summary: "A target's cell library is wrong",
    explanation:
      'The YAML file that describes the target has a syntax error, an unknown or missing key, or a value that does ' +
      'not fit. The message gives the file, the line and the key. docs/writing-a-target.md lists every key.',
  },
  'unknown-device': {
    summary: 'The target has no device of that name',
    explanation: '`gatewright targets` lists the devices of each target. Without --device, no capacity is checked.',
  },
};

export type KeyPath = readonly (string | number)[];

/** One YAML file of a library, which can say where each of its keys is. */
export class LibraryFile {
  private parsed: ReturnType<typeof parseYaml> | undefined;

  constructor(
    private readonly path: string,
    private readonly text: string,
    private readonly limits: YamlLimits | undefined,
  ) {}

  read<Schema extends v.GenericSchema>(schema: Schema): v.InferOutput<Schema> {
    const result = v.safeParse(schema, this.contents(), { abortPipeEarly: true });
    if (result.success) return result.output;
    // A misspelt key is also a missing one, and the spelling is the more useful thing to hear about.
    const issue = result.issues.find(each => each.expected === 'never') ?? result.issues[0];
    const path = issue.path?.map(step => step.key as string | number) ?? [];
    if (issue.type !== 'strict_object' || issue.path?.at(-1)?.origin !== 'key')
      throw this.refusal(path, issue.message.replace(/^Invalid \w+: E/, 'e').replace('but received', 'but found'));
    if (issue.expected !== 'never') throw this.refusal(path, 'this key is missing');
    const known = keysAt(schema, path.slice(0, -1));
    const nearest = nearestName(String(path.at(-1)), known);
    throw this.refusal(
      path,
      'unknown key',
      nearest ? `did you mean \`${nearest}\`?` : `the keys here are ${known.join(', ')}`,
    );
  }

  refusal(path: KeyPath, message: string, help?: string): Refusal {
    const key = path.map((step, i) => (typeof step === 'number' ? `[${step}]` : i ? `.${step}` : step)).join('');
    return new Refusal(
      {
        code: 'cell-library',
        message: key ? `\`${key}\`: ${message}` : message,
        span: this.document.locate(path, 'key').span,
        help,
      },
      'usage',
    );
  }

  private get document(): ReturnType<typeof parseYaml> {
    return (this.parsed ??= parseYaml(this.text, this.path, this.limits, 'cell-library'));
  }

  /** JSON is YAML too, and far quicker to read; the bundled command holds its targets in that form. */
  private contents(): unknown {
    try {
      return JSON.parse(this.text);
    } catch {
      return this.document.value;
    }
  }
}

interface Nested {
  readonly entries?: Record<string, Nested>;
  readonly wrapped?: Nested;
  readonly item?: Nested;
  readonly value?: Nested;
  getter?(input: unknown): Nested;
}

function keysAt(schema: object, path: KeyPath): string[] {
  const { entries, wrapped, item, value, getter } = schema as Nested;
  const inner = wrapped ?? getter?.(undefined);
  if (inner) return keysAt(inner, path);
  if (!path.length) return Object.keys(entries ?? {});
  return keysAt(entries?.[path[0]] ?? item ?? value ?? {}, path.slice(1));
}
