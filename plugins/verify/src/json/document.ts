import { type Constant, Refusal, type Span } from '@gatewright/kernel';
import * as v from 'valibot';

const direction = v.picklist(['input', 'output', 'inout']);
const bits = v.array(
  v.union(
    [v.pipe(v.number(), v.integer()), v.picklist(['0', '1', 'x', 'z'])],
    'expected a net number, or "0", "1", "x" or "z"',
  ),
);
const table = <Item extends v.GenericSchema>(item: Item) => v.optional(v.record(v.string(), item), {});
const constants = table(v.union([v.number(), v.string()]));

const cell = v.object({
  type: v.string(),
  parameters: constants,
  port_directions: table(direction),
  connections: table(bits),
});
const module = v.object({
  attributes: constants,
  ports: table(v.object({ direction, bits })),
  cells: table(cell),
  netnames: table(v.object({ bits, attributes: constants })),
});
const document = v.object({ modules: v.record(v.string(), module) });

export type JsonBit = v.InferOutput<typeof bits>[number];
export type JsonCell = v.InferOutput<typeof cell>;
export type JsonModule = v.InferOutput<typeof module>;

/** A string of 0, 1, x and z is a bit vector; text that looks like one has a space after it. */
export function constantOf(value: number | string): Constant {
  if (typeof value === 'number') return value;
  return /^[01xz]+$/.test(value) ? { bits: value.replaceAll('z', 'x') } : value.replace(/^([01xz]* *) $/, '$1');
}

/** A netlist in Yosys's JSON format, checked for its form. */
export class JsonDocument {
  readonly modules: ReadonlyMap<string, JsonModule>;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    const parsed = v.safeParse(document, this.parse(), { abortEarly: true });
    if (!parsed.success) {
      const [{ path = [], message, input }] = parsed.issues;
      const keys = path.map(({ key }) => key).filter(key => typeof key === 'string');
      const where = keys.length ? `\`${keys.at(-1)}\`` : 'the file';
      this.fail(
        keys,
        input === undefined ? `${where} is missing` : `${where} is not as in a Yosys netlist: ${message}`,
      );
    }
    this.modules = new Map(Object.entries(parsed.output.modules));
  }

  /** Refuses the netlist at a member, or at its nearest ancestor that is written out. */
  fail(keys: readonly string[], message: string, help?: string): never {
    let [start, length] = [0, 1];
    for (const key of keys) {
      const quoted = JSON.stringify(key);
      let at = this.text.indexOf(quoted, start + 1);
      while (at >= 0 && !/^\s*:/.test(this.text.slice(at + quoted.length, at + quoted.length + 80)))
        at = this.text.indexOf(quoted, at + 1);
      if (at < 0) break;
      [start, length] = [at, quoted.length];
    }
    throw new Refusal({ code: 'bad-netlist', message, help, span: this.spanAt(start, length) }, 'usage');
  }

  private parse(): unknown {
    try {
      return JSON.parse(this.text);
    } catch (thrown) {
      const [, reason = 'it ends early or holds a stray word', at] =
        /^(.*) (?:in|after) JSON at position (\d+)/.exec((thrown as SyntaxError).message) ?? [];
      const span = this.spanAt(at ? Number(at) : this.strayAt(), 1);
      throw new Refusal({ code: 'bad-netlist', message: `this is not valid JSON: ${reason}`, span }, 'usage');
    }
  }

  /** Where the first thing that is no token of JSON is, or the end. */
  private strayAt(): number {
    const token = /\s+|"(?:[^"\\]|\\.)*"|[-+\d.eE]+|true|false|null|[{}[\]:]|,(?!\s*[,\]}])/y;
    let at = 0;
    while (token.test(this.text)) at = token.lastIndex;
    return Math.min(at, this.text.trimEnd().length);
  }

  private spanAt(offset: number, length: number): Span {
    const lines = this.text.slice(0, offset).split('\n');
    return { file: this.file, line: lines.length, column: lines[lines.length - 1].length + 1, length };
  }
}
