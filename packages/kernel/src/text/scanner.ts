import { Refusal, type Span } from '../diagnostics.ts';

export interface Token {
  /** A `word` is a bare name, number or run of bits; a `value` starts with `%`. */
  readonly type: 'word' | 'value' | 'string' | 'symbol' | 'newline' | 'end';
  /** Without the quotes or the `%`. */
  readonly text: string;
  readonly offset: number;
  readonly length: number;
}

const WORD = /[\w$.'-]+/y;
const BLANK = /(?:[ \t\r]+|#[^\n]*)*/y;
const STRING_STOP = /["\\\n]/g;
const DEEPEST = 200;

/** Reads text IR a token at a time. A line break ends a statement, except inside brackets. */
export class Scanner {
  token: Token;
  private offset = 0;
  private depth = 0;
  private spent = 0;

  constructor(
    private readonly text: string,
    private readonly path: string,
  ) {
    this.token = this.scan();
  }

  next(): Token {
    const { token } = this;
    this.token = this.scan();
    return token;
  }

  /** Whether the next token is this symbol or bare word. */
  at(text: string): boolean {
    return this.token.text === text && (this.token.type === 'symbol' || this.token.type === 'word');
  }

  accept(text: string): boolean {
    const found = this.at(text);
    if (found) this.next();
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`\`${text}\``);
  }

  name(what: string): Token {
    if (this.token.type !== 'word' && this.token.type !== 'string') this.unexpected(what);
    return this.next();
  }

  count(what: string): number {
    if (this.token.type !== 'word' || !/^\d{1,8}$/.test(this.token.text)) this.unexpected(what);
    return Number(this.next().text);
  }

  /** Counts the bits that a few characters stand for, so that a small file cannot fill the memory. */
  spend(at: Token, bits: number): void {
    const most = 2 ** 23 + 64 * this.text.length;
    if ((this.spent += bits) > most) this.fail(at, `the cells and buses of this file have more than ${most} bits`);
  }

  atLineEnd(): boolean {
    return this.token.type === 'newline' || this.token.type === 'end';
  }

  endLine(): void {
    if (!this.atLineEnd()) this.unexpected('the end of the line');
    while (this.token.type === 'newline') this.next();
  }

  unexpected(expected: string): never {
    const { type, offset, length } = this.token;
    const found = this.atLineEnd()
      ? `the end of the ${type === 'end' ? 'file' : 'line'}`
      : `\`${this.text.slice(offset, offset + Math.min(length, 40))}\``;
    this.fail(this.token, `expected ${expected}, found ${found}`);
  }

  fail(at: Pick<Token, 'offset' | 'length'>, message: string, help?: string): never {
    const lines = this.text.slice(0, at.offset).split('\n');
    const column = lines[lines.length - 1].length + 1;
    const span: Span = { file: this.path, line: lines.length, column, length: at.length };
    throw new Refusal({ code: 'text-ir', message, span, help });
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const text = pattern.exec(this.text)?.[0] ?? '';
    this.offset += text.length;
    return text;
  }

  private scan(): Token {
    this.match(BLANK);
    while (this.depth > 0 && this.text[this.offset] === '\n') {
      this.offset++;
      this.match(BLANK);
    }
    const { offset } = this;
    const token = (type: Token['type'], text: string): Token => ({ type, text, offset, length: this.offset - offset });
    if (offset >= this.text.length) return token('end', '');
    const word = this.match(WORD);
    if (word) return token('word', word);
    const first = this.text[this.offset++];
    if (first === '\n') return token('newline', '');
    if (first === '%') return token('value', this.match(WORD));
    if (first === '"') return token('string', this.string(offset));
    if ('([{'.includes(first)) this.depth++;
    if (')]}'.includes(first)) this.depth--;
    if (this.depth > DEEPEST) this.fail({ offset, length: 1 }, `brackets nest more than ${DEEPEST} deep`);
    return token('symbol', first);
  }

  /** A loop, because one pattern for the whole string overflows on a memory's contents. */
  private string(start: number): string {
    for (let stop = '\\'; stop === '\\';) {
      STRING_STOP.lastIndex = this.offset;
      const found = STRING_STOP.exec(this.text);
      stop = found?.[0] ?? '';
      this.offset = (found?.index ?? this.text.length) + (stop === '\\' ? 2 : 1);
    }
    try {
      return JSON.parse(this.text.slice(start, this.offset)) as string;
    } catch {
      this.fail({ offset: start, length: 1 }, 'this string is not closed, or has an escape that JSON lacks');
    }
  }
}
