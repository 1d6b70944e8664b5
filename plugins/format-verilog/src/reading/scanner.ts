import type { Span } from '@gatewright/kernel';
import { type SourceText, damaged, unsupported } from '@gatewright/netlist-reading';

export interface Token {
  /** A `word` may be a keyword, and a `name` is an escaped identifier. */
  readonly kind: 'word' | 'name' | 'number' | 'string' | 'symbol' | 'directive' | 'end';
  readonly text: string;
  readonly span: Span;
}

export const THROUGH_YOSYS =
  'for behavioural Verilog, run `read_verilog FILE; prep; write_json FILE.json` in Yosys, and give the JSON as a source';

const PATTERNS = [
  ['word', /[A-Za-z_$][\w$]*/y],
  ['number', /(?:\d[\d_]*[ \t]*)?'[sS]?[bodhBODH][ \t]*[\w?]*|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d+)?/y],
  ['name', /\\\S+/y],
  ['string', /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y],
  ['directive', /`\w+/y],
  ['symbol', /\(\*(?!\s*\))|<<<|>>>|[=!]==|[=!<>]=|&&|\|\||<<|>>|\*\*|~[&|^]|\^~|[+-]:|\S/y],
] as const;
const BLANK = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const HIDING = /^\/[/*]\s*(?:synopsys|synthesis|pragma)\s+translate[_ ](off|on)\b/;

const ALONE = ['celldefine', 'endcelldefine', 'resetall', 'nounconnected_drive'];
const TO_LINE_END = ['timescale', 'default_nettype', 'line', 'begin_keywords', 'end_keywords'];
const LONGEST_MACRO = 10_000;

/** Reads Verilog a token at a time, obeying conditional compilation, macros without arguments and `translate_off`. */
export class Scanner {
  token: Token;
  private offset = 0;
  private hidden: Span | undefined;
  /** In reverse. */
  private pending: Token[] = [];
  private readonly macros = new Map<string, Token[]>([['SYNTHESIS', []]]);
  private readonly conditions: { state: 'taken' | 'waiting' | 'over'; span: Span }[] = [];

  constructor(private readonly source: SourceText) {
    this.token = this.scan();
  }

  next(): Token {
    const { token } = this;
    this.token = this.scan();
    return token;
  }

  /** Whether the next token is one of these symbols or keywords. */
  at(...texts: readonly string[]): boolean {
    return (this.token.kind === 'word' || this.token.kind === 'symbol') && texts.includes(this.token.text);
  }

  accept(...texts: readonly string[]): string | undefined {
    return this.at(...texts) ? this.next().text : undefined;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`\`${text}\``);
  }

  unexpected(expected: string): never {
    const { kind, text, span } = this.token;
    return damaged(
      span,
      `expected ${expected}, found ${kind === 'end' ? 'the end of the file' : `\`${text.slice(0, 40)}\``}`,
    );
  }

  /** Items with commas between them. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  private get isSkipping(): boolean {
    return this.conditions.length > 0 && this.conditions[this.conditions.length - 1].state !== 'taken';
  }

  private scan(): Token {
    for (;;) {
      const token = this.pending.pop() ?? this.raw();
      const open = this.hidden ?? this.conditions.at(-1)?.span;
      if (token.kind === 'end') return open ? damaged(open, 'this is never ended') : token;
      if (this.hidden) continue;
      if (token.kind === 'directive') this.obey(token);
      else if (!this.isSkipping) return token;
    }
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const text = pattern.exec(this.source.text)?.[0];
    this.offset += text?.length ?? 0;
    return text;
  }

  private raw(): Token {
    const { source } = this;
    for (let blank = this.match(BLANK); blank; blank = this.match(BLANK)) {
      const [, state] = HIDING.exec(blank) ?? [];
      if (state) this.hidden = state === 'off' ? source.span(this.offset - blank.length, blank.length) : undefined;
    }
    const { offset } = this;
    if (source.text.startsWith('/*', offset)) damaged(source.span(offset, 2), 'this comment is not closed');
    for (const [kind, pattern] of PATTERNS) {
      const text = this.match(pattern);
      if (text) return { kind, text: kind === 'name' ? text.slice(1) : text, span: source.span(offset, text.length) };
    }
    return { kind: 'end', text: '', span: source.end };
  }

  private obey({ text, span }: Token): void {
    const { conditions, macros } = this;
    const name = text.slice(1);
    if (name === 'ifdef' || name === 'ifndef') {
      const holds = macros.has(this.raw().text) === (name === 'ifdef');
      conditions.push({ state: this.isSkipping ? 'over' : holds ? 'taken' : 'waiting', span });
    } else if (name === 'else' || name === 'elsif' || name === 'endif') {
      const innermost = conditions.pop() ?? damaged(span, `this ${text} has no \`ifdef`);
      const holds = name !== 'elsif' || macros.has(this.raw().text);
      if (name !== 'endif')
        conditions.push({ ...innermost, state: innermost.state !== 'waiting' ? 'over' : holds ? 'taken' : 'waiting' });
    } else if (this.isSkipping || ALONE.includes(name)) return;
    else if (TO_LINE_END.includes(name)) this.match(/(?:[^\n/]|\/(?![/*])){0,999}/y);
    else if (name === 'undef') macros.delete(this.raw().text);
    else if (name === 'define') this.define(span);
    else this.pending = this.expansion({ text, span }).toReversed();
  }

  private expansion({ text, span }: Pick<Token, 'text' | 'span'>): Token[] {
    const tokens =
      this.macros.get(text.slice(1)) ??
      unsupported(span, `${text} is not a macro of this file, or a directive that can be read`, THROUGH_YOSYS);
    return tokens.map(token => ({ ...token, span }));
  }

  private define(span: Span): void {
    const { text } = this.raw();
    if (this.source.text[this.offset] === '(')
      unsupported(span, 'a macro with arguments cannot be read', THROUGH_YOSYS);
    let tokens: Token[] = [];
    while (this.match(/(?:[ \t]|\/\*.*?\*\/)*(?:\/\/.*)?(?=\n|$)/y) === undefined) {
      const token = this.raw();
      tokens = tokens.concat(token.kind === 'directive' ? this.expansion(token) : token);
      if (tokens.length > LONGEST_MACRO) unsupported(span, `this macro has more than ${LONGEST_MACRO} tokens`);
    }
    this.macros.set(text, tokens);
  }
}
