import type { Span } from '@gatewright/kernel';
import { refuse } from './constraining.ts';

export interface Command {
  readonly words: readonly Word[];
  readonly span: Span;
}

/** Literal text, variables and nested commands, whose values are joined. */
export type Word = readonly (string | { readonly variable: string } | Command)[];

const MOST_NESTING = 50;

/** A backslash continues a comment, unless it may be the second byte of a Shift-JIS character. */
const SPACE_OR_COMMENT = /[\s;]+|#[^\n]*(?:(?<=[ -~\t]\\)\n[^\n]*)*/y;

/** Splits Tcl into commands and words, which is all of the language that constraint files need. */
export class TclReader {
  private at = 0;
  private line = 1;
  private lineStart = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {}

  *commands(): Generator<Command> {
    for (;;) {
      while (this.skip(SPACE_OR_COMMENT));
      if (this.at >= this.text.length) return;
      yield this.command(0);
    }
  }

  private skip(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.text)?.[0] ?? '';
    for (let i = taken.indexOf('\n'); i >= 0; i = taken.indexOf('\n', i + 1))
      [this.line, this.lineStart] = [this.line + 1, this.at + i + 1];
    this.at += taken.length;
    return taken;
  }

  private here(): Span {
    const length = /^\S*/.exec(this.text.slice(this.at, this.at + 80))?.[0].length ?? 1;
    return { file: this.file, line: this.line, column: this.at - this.lineStart + 1, length };
  }

  private command(depth: number): Command {
    const span = this.here();
    if (depth > MOST_NESTING) refuse(`brackets nest more than ${MOST_NESTING} deep`, span);
    const words: Word[] = [];
    for (;;) {
      this.skip(depth ? /(?:\s|\\\n)*/y : /(?:[^\S\n]|\\\n)*/y);
      const next = this.text[this.at] as string | undefined;
      if (depth && next === undefined) refuse('this `[` is never closed', span);
      if (depth ? this.skip(/\]/y) : next === undefined || next === '\n' || next === ';') return { words, span };
      words.push(next === '{' ? [this.braced()] : this.word(depth));
    }
  }

  private braced(): string {
    const [span, start] = [this.here(), this.at];
    let open = 0;
    do {
      const piece = this.skip(/\\.|[{}]|[^{}\\]+/sy) || refuse('this `{` is never closed', span);
      open += piece === '{' ? 1 : piece === '}' ? -1 : 0;
    } while (open);
    return this.text.slice(start + 1, this.at - 1);
  }

  private word(depth: number): Word {
    const span = this.here();
    const first = this.text[this.at];
    if ('‘’“”„'.includes(first)) refuse(`${first} is a typographic quote; Tcl needs the plain " or braces`, span);
    if ('–—−'.includes(first)) refuse(`${first} is a typographic dash; Tcl needs the plain -`, span);
    const quoted = this.skip(/"/y) !== '';
    const plain = quoted ? /[^"[$\\]+/y : depth ? /[^\s[\]$\\]+/y : /[^\s;[$\\]+/y;
    const parts: Word[number][] = [];
    for (;;) {
      // Vivado takes `d[3]` without braces as a name.
      const text = this.skip(plain) || this.skip(/\[[\d*]+\]/y) || this.skip(/\\[^\n]/y).slice(1);
      const variable = text ? '' : this.skip(/\$(?:\{[^}]*\}|\w*)/y);
      if (text) parts.push(text);
      else if (variable) parts.push({ variable: variable.replace(/[${}]/g, '') });
      else if (this.skip(/\[/y)) parts.push(this.command(depth + 1));
      else break;
    }
    if (quoted ? !this.skip(/"/y) : !parts.length)
      refuse(quoted ? 'this `"` is never closed' : 'this is not a word of Tcl', span);
    return parts;
  }
}

/** The value of an arithmetic expression of numbers, `+ - * /` and parentheses; NaN for anything else. */
export function arithmetic(text: string): number {
  const tokens = text.match(/\d*\.?\d+(?:e[+-]?\d+)?\.?|\S/gi) ?? [];
  if (tokens.length > 10 * MOST_NESTING) return NaN;
  const take = (...symbols: string[]): string | undefined =>
    symbols.includes(tokens[0] ?? '') ? tokens.shift() : undefined;
  const factor = (): number => {
    if (take('-')) return -factor();
    if (!take('(')) return Number(tokens.shift());
    const inner = sum();
    return take(')') ? inner : NaN;
  };
  const product = (): number => {
    let value = factor();
    for (let symbol; (symbol = take('*', '/'));) value = symbol === '*' ? value * factor() : value / factor();
    return value;
  };
  const sum = (): number => {
    let value = product();
    for (let symbol; (symbol = take('+', '-'));) value += symbol === '+' ? product() : -product();
    return value;
  };
  const value = sum();
  return tokens.length ? NaN : value;
}
