import type { Attributes, Constant, Span } from '@gatewright/kernel';
import { type SourceText, damaged } from '../source-text.ts';

export type JsonBit = number | '0' | '1' | 'x' | 'z';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;

/** How many keys lead to a cell. Places below that are looked up only for a message. */
const CELL_DEPTH = 4;

/** A string of 0, 1, x and z is a bit vector; text that looks like one has a space after it. */
function constantOf(value: number | string): Constant {
  if (typeof value === 'number') return Number.isInteger(value) ? value : { real: value };
  return /^[01xz]+$/.test(value) ? { bits: value.replaceAll('z', 'x') } : value.replace(/^([01xz]* *) $/, '$1');
}

/** Where the first thing that is no token of JSON is, or the end. */
function strayAt(text: string): number {
  const token = new RegExp(String.raw`\s+|${STRING}|[-+\d.eE]+|true|false|null|[{}[\]:]|,(?!\s*[,\]}])`, 'y');
  let at = 0;
  while (token.test(text)) at = token.lastIndex;
  return Math.min(at, text.trimEnd().length);
}

/** `JSON.parse` keeps no places, so the keys are found in a pass of their own. */
class Places {
  private offsets = new Map<string, number>();
  private depth = 0;

  constructor(private readonly source: SourceText) {}

  /** Of a member, or of its nearest ancestor that is written out. */
  span(keys: readonly string[]): Span {
    if (keys.length > this.depth) this.index(keys.length > CELL_DEPTH ? CELL_DEPTH + 2 : CELL_DEPTH);
    for (let length = keys.length; length; length--) {
      const offset = this.offsets.get(keys.slice(0, length).join('\n'));
      if (offset !== undefined) return this.source.span(offset, keys[length - 1].length + 2);
    }
    return this.source.span(0, 1);
  }

  private index(deepest: number): void {
    const path: string[] = [];
    this.depth = deepest;
    for (const { 0: token, 1: key, 2: colon, index } of this.source.text.matchAll(
      new RegExp(`(${STRING})(\\s*:)?|[{}]`, 'g'),
    )) {
      if (token === '{') path.push('');
      else if (token === '}') path.pop();
      else if (colon && path.length <= deepest) {
        path[path.length - 1] = JSON.parse(key) as string;
        this.offsets.set(path.join('\n'), index);
      }
    }
  }
}

/** A value in a JSON file. Asking for it as something that it is not refuses the file at its place. */
export class Member {
  private constructor(
    private readonly value: unknown,
    private readonly keys: readonly string[],
    private readonly places: Places,
  ) {}

  static parse(source: SourceText): Member {
    try {
      return new Member(JSON.parse(source.text), [], new Places(source));
    } catch (thrown) {
      const [, reason = 'it ends early or holds a stray word', at] =
        /^(.*) (?:in|after) JSON at position (\d+)/.exec((thrown as SyntaxError).message) ?? [];
      return damaged(source.span(at ? Number(at) : strayAt(source.text), 1), `this is not valid JSON: ${reason}`);
    }
  }

  get present(): boolean {
    return this.value !== undefined;
  }

  get span(): Span {
    return this.places.span(this.keys);
  }

  expected(what: string): never {
    const subject = this.keys.length ? `\`${this.keys.at(-1)}\`` : 'the file';
    return damaged(
      this.span,
      this.present ? `${subject} is not as in a Yosys netlist: expected ${what}` : `${subject} is missing`,
    );
  }

  get(key: string): Member {
    const object = this.object();
    return new Member(Object.hasOwn(object, key) ? object[key] : undefined, [...this.keys, key], this.places);
  }

  entries(): [string, Member][] {
    return Object.keys(this.object()).map(key => [key, this.get(key)]);
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.expected('a string');
  }

  integer(otherwise?: number): number {
    const value = this.value ?? otherwise;
    return typeof value === 'number' && value === (value | 0) ? value : this.expected('an integer');
  }

  bits(): JsonBit[] {
    const isBit = (bit: unknown): bit is JsonBit =>
      Number.isInteger(bit) || bit === '0' || bit === '1' || bit === 'x' || bit === 'z';
    const { value } = this;
    return Array.isArray(value) && value.every(isBit)
      ? value
      : this.expected('a net number, or "0", "1", "x" or "z", for each bit');
  }

  constants(): Attributes {
    return Object.fromEntries(
      this.entries().map(([key, member]) => {
        const { value } = member;
        return [
          key,
          typeof value === 'number' || typeof value === 'string'
            ? constantOf(value)
            : member.expected('a number or a string'),
        ];
      }),
    );
  }

  private object(): Readonly<Record<string, unknown>> {
    const { value = {} } = this;
    return typeof value === 'object' && value && !Array.isArray(value)
      ? (value as Record<string, unknown>)
      : this.expected('an object');
  }
}
