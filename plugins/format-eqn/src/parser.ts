import { type SourceText, type Word, damaged, unsupported } from '@gatewright/netlist-reading';

export type Expression =
  | { readonly kind: 'name'; readonly word: Word }
  | { readonly kind: 'not'; readonly operand: Expression }
  | { readonly kind: 'and' | 'or' | 'xor'; readonly operands: readonly Expression[] };

const TOKEN = /#.*|\/\*[^]*?\*\/|\n|[^\s#=;!~'*&+|^()]+|\S/g;
const SYMBOL = /^[=;!~'*&+|^()]$/;
const DEEPEST = 500;

/** A file of `name = expression;` statements, and the lists of its ports. */
export class Equations {
  name: string | undefined;
  /** Undefined where the file has no such list. */
  inputs: Word[] | undefined;
  outputs: Word[] | undefined;
  readonly equations: { readonly target: Word; readonly value: Expression }[] = [];
  private readonly tokens: Word[] = [];
  private at = 0;

  constructor(private readonly source: SourceText) {
    let header: Word[] | undefined;
    for (const { 0: text, index } of `${source.text}\n`.matchAll(TOKEN)) {
      const word = { text, span: source.span(index, text.length) };
      if (text === '\n' && header) this.readHeader(header);
      if (text === '\n') header = undefined;
      else if (/^\.[a-z_]+$/.test(text) && !header) header = [word];
      else if (!/^(#|\/\*[^]*\*\/$)/.test(text)) (header ?? this.tokens).push(word);
    }
    while (this.at < this.tokens.length) this.readStatement();
  }

  /** Design Compiler's lists are lines such as `.inputnames a b`. */
  private readHeader([{ text, span }, ...rest]: readonly Word[]): void {
    const stray = rest.find(word => SYMBOL.test(word.text));
    if (stray) damaged(stray.span, `expected a name, found \`${stray.text}\``);
    if (text === '.inputnames') this.inputs = (this.inputs ?? []).concat(rest);
    else if (text === '.outputnames') this.outputs = (this.outputs ?? []).concat(rest);
    else if (text === '.design_name') this.name = rest.at(0)?.text;
    else damaged(span, `expected \`.design_name\`, \`.inputnames\` or \`.outputnames\`, found \`${text}\``);
  }

  private get next(): string {
    return this.tokens[this.at]?.text ?? '';
  }

  private accept(...symbols: string[]): boolean {
    return symbols.includes(this.next) && ++this.at > 0;
  }

  private unexpected(expected: string): never {
    const found = this.tokens.at(this.at);
    return damaged(
      found?.span ?? this.source.end,
      `expected ${expected}, found ${found ? `\`${found.text.slice(0, 40)}\`` : 'the end of the file'}`,
    );
  }

  private get atName(): boolean {
    return this.next !== '' && !SYMBOL.test(this.next);
  }

  private word(): Word {
    return this.atName ? this.tokens[this.at++] : this.unexpected('a name');
  }

  private readStatement(): void {
    const target = this.word();
    if (!this.accept('=')) this.unexpected('`=`');
    const list: Word[] | undefined = ['INORDER', 'OUTORDER', 'NAME'].includes(target.text) ? [] : undefined;
    while (list && this.atName) list.push(this.word());
    if (!list) this.equations.push({ target, value: this.sum(0) });
    else if (target.text === 'NAME') this.name = list.at(0)?.text;
    else if (target.text === 'INORDER') this.inputs = (this.inputs ?? []).concat(list);
    else this.outputs = (this.outputs ?? []).concat(list);
    if (!this.accept(';')) this.unexpected('`;`');
  }

  /** Tools disagree on how tightly `^` binds, so it mixes with the others only through parentheses. */
  private sum(depth: number): Expression {
    const terms = [[this.factor(depth)]];
    const operators = new Set<string>();
    for (;;) {
      const { span } = this.tokens[this.at] ?? {};
      const operator = this.accept('^')
        ? 'xor'
        : this.accept('+', '|')
          ? 'or'
          : this.accept('*', '&') || this.startsFactor()
            ? 'and'
            : undefined;
      if (!operator) break;
      if (operators.add(operator).size > 1 && operators.has('xor'))
        unsupported(
          span,
          '`^` is mixed with another operator, and tools differ on which comes first',
          'add parentheses',
        );
      if (operator === 'or') terms.push([]);
      terms[terms.length - 1].push(this.factor(depth));
    }
    if (!operators.size) return terms[0][0];
    if (operators.has('xor')) return { kind: 'xor', operands: terms[0] };
    return { kind: 'or', operands: terms.map(operands => ({ kind: 'and', operands })) };
  }

  /** Factors side by side are a product. A name before `=` starts the next statement, after a missing `;`. */
  private startsFactor(): boolean {
    return this.atName ? this.tokens[this.at + 1]?.text !== '=' : ['(', '!', '~'].includes(this.next);
  }

  private factor(depth: number): Expression {
    let inverted = false;
    while (this.accept('!', '~')) inverted = !inverted;
    if (depth > DEEPEST) unsupported(this.tokens[this.at - 1].span, `parentheses nest more than ${DEEPEST} deep`);
    const isGroup = this.accept('(');
    const operand: Expression = isGroup ? this.sum(depth + 1) : { kind: 'name', word: this.word() };
    if (isGroup && !this.accept(')')) this.unexpected('`)`');
    while (this.accept("'")) inverted = !inverted;
    return inverted ? { kind: 'not', operand } : operand;
  }
}
