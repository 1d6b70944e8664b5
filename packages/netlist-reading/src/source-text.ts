import { Refusal, type SourceFile, type Span } from '@gatewright/kernel';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** Never empty. */
export type Line = readonly Word[];

export function damaged(span: Span | undefined, message: string, help?: string): never {
  throw new Refusal({ code: 'netlist-syntax', message, span, help });
}

export function unsupported(span: Span | undefined, message: string, help?: string): never {
  throw new Refusal({ code: 'netlist-unsupported', message, span, help });
}

/** A file's text, and the places in it. */
export class SourceText {
  readonly path: string;
  readonly text: string;
  private readonly lineStarts = [0];

  constructor({ path, text }: Pick<SourceFile, 'path' | 'text'>) {
    this.path = path;
    this.text = text;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  /** The file's name without its folder or extension, which names a design in a format that does not. */
  get stem(): string {
    return this.path.replace(/^.*[/\\]/, '').replace(/\.[^.]*$/, '') || 'design';
  }

  get end(): Span {
    return this.span(this.text.trimEnd().length, 1);
  }

  span(offset: number, length: number): Span {
    const { lineStarts } = this;
    let [low, high] = [0, lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { file: this.path, line: low + 1, column: offset - lineStarts[low] + 1, length };
  }

  /** The words of each line, in the manner of the Berkeley formats: `#` starts a comment, and a backslash joins lines. */
  *lines(): Generator<Line> {
    let words: Word[] = [];
    for (const { 0: text, index } of this.text.matchAll(
      /#.*|\\[^\S\n]*(?:\n|$)|\n|(?:[^\s#\\]|\\(?![^\S\n]*(?:\n|$))){1,9999}/g,
    )) {
      if (text === '\n' && words.length) {
        yield words;
        words = [];
      }
      if (/^(?:[#\n]|\\\s*$)/.test(text)) continue;
      // The pattern takes a long word in pieces, since one repetition without a bound overflows the stack.
      const last = words.at(-1);
      if (last && !/\s/.test(this.text[index - 1]))
        words[words.length - 1] = { text: last.text + text, span: last.span };
      else words.push({ text, span: this.span(index, text.length) });
    }
    if (words.length) yield words;
  }
}
