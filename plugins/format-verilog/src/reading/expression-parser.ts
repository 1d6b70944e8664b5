import { damaged, readSizedNumber, unsupported } from '@gatewright/netlist-reading';
import { KEYWORDS } from './keywords.ts';
import { Scanner, THROUGH_YOSYS } from './scanner.ts';
import type { Expression, Named, Settings } from './syntax.ts';

const LOOSEST_FIRST = [
  '||',
  '&&',
  '|',
  '^ ~^ ^~',
  '&',
  '== != === !==',
  '< <= > >=',
  '<< >> <<< >>>',
  '+ -',
  '* / %',
  '**',
];
const PRECEDENCE = new Map(
  LOOSEST_FIRST.flatMap((operators, level) => operators.split(' ').map(each => [each, level])),
);
const ASSOCIATIVE = ['||', '&&', '|', '^', '&'];
const UNARY = ['!', '~', '-', '+', '&', '|', '^', '~&', '~|', '~^', '^~'];
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t' };
const DEEPEST = 500;

const unescaped = (text: string): string =>
  text
    .slice(1, -1)
    .replace(/\\([0-7]{1,3}|.)/g, (_, code: string) =>
      /[0-7]/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );

/** A sum of a thousand products must not be a thousand deep. */
function balanced(operator: string, operands: readonly Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  const half = operands.length >> 1;
  const [left, right] = [balanced(operator, operands.slice(0, half)), balanced(operator, operands.slice(half))];
  return { kind: 'binary', operator, left, right, span: left.span };
}

export class ExpressionParser extends Scanner {
  private depth = 0;

  /** Counts the levels of what `parse` reads. Whatever walks the tree later may then recurse. */
  protected nested<T>(parse: () => T): T {
    const { depth } = this;
    this.descend();
    const result = parse();
    this.depth = depth;
    return result;
  }

  protected get atName(): boolean {
    const { kind, text } = this.token;
    return kind === 'name' || (kind === 'word' && !text.startsWith('$') && !KEYWORDS.has(text));
  }

  protected name(): Named {
    if (!this.atName) this.unexpected('a name');
    const { text, span } = this.next();
    return { name: text, span };
  }

  /** Refuses a keyword or a system task as behavioural, and anything else as a mistake. */
  protected refuse(expected: string): never {
    const { kind, text, span } = this.token;
    if (kind !== 'word' || this.atName || /^(end|else|module$)/.test(text)) this.unexpected(expected);
    return unsupported(span, `\`${text}\` is not part of the structural Verilog that can be read here`, THROUGH_YOSYS);
  }

  protected attributes(): Settings {
    let all: Settings = [];
    while (this.accept('(*')) {
      all = all.concat(
        this.list(() => ({
          name: this.token.text,
          span: this.next().span,
          value: this.accept('=') ? this.unary() : undefined,
        })),
      );
      this.expect('*');
      this.expect(')');
    }
    return all;
  }

  protected expression(): Expression {
    return this.nested(() => {
      const condition = this.binary(0);
      if (!this.accept('?')) return condition;
      const whenTrue = this.expression();
      this.expect(':');
      return { kind: 'choice', condition, whenTrue, whenFalse: this.expression(), span: condition.span };
    });
  }

  protected primary(): Expression {
    const { kind, text, span } = this.token;
    if (kind === 'number') return this.number();
    if (kind === 'string') return { kind, text: unescaped(this.next().text), span };
    if (this.accept('$signed', '$unsigned')) return { kind: 'unary', operator: text, operand: this.group(), span };
    if (this.at('(')) return this.group();
    if (this.accept('{')) return this.join(span);
    if (!this.atName) this.refuse('an expression');
    let base: Expression = { kind: 'name', ...this.name() };
    if (this.at('(', '.'))
      unsupported(span, 'a call of a function or a hierarchical name cannot be read', THROUGH_YOSYS);
    for (let selects = 0; selects < 2 && this.accept('['); selects++) {
      const first = this.expression();
      const form = this.accept(':', '+:', '-:');
      base = { kind: 'select', base, first, form, second: form ? this.expression() : undefined, span };
      this.expect(']');
    }
    return base;
  }

  private descend(): void {
    if (++this.depth > DEEPEST) unsupported(this.token.span, `this nests more than ${DEEPEST} deep`);
  }

  private group(): Expression {
    this.expect('(');
    const inner = this.expression();
    this.expect(')');
    return inner;
  }

  private join(span: Expression['span']): Expression {
    const parts = this.list(() => this.expression());
    const repeated = parts.length === 1 && this.accept('{') ? this.nested(() => this.join(span)) : undefined;
    this.expect('}');
    return repeated ? { kind: 'join', parts: [repeated], copies: parts[0], span } : { kind: 'join', parts, span };
  }

  private number(): Expression {
    const { text, span } = this.next();
    const value = Number(text.replaceAll('_', ''));
    if (/[.eE]/.test(text) && Number.isFinite(value)) return { kind: 'real', value, span };
    const number =
      readSizedNumber(text.includes("'") ? text : `'sd${text}`) ??
      damaged(span, 'this is not a number that can be read');
    // A plain integer that needs all its bits is still positive.
    return { kind: 'number', ...number, bits: value >= 2 ** 31 ? `0${number.bits}` : number.bits, span };
  }

  private unary(): Expression {
    const { span } = this.token;
    const operator = this.accept(...UNARY);
    if (!operator) return this.primary();
    return this.nested(() => {
      this.attributes();
      return { kind: 'unary', operator, operand: this.unary(), span };
    });
  }

  private binary(loosest: number): Expression {
    const { depth } = this;
    let left = this.unary();
    for (;;) {
      const { kind, text: operator } = this.token;
      const level = (kind === 'symbol' ? PRECEDENCE.get(operator) : undefined) ?? -1;
      if (level < loosest) break;
      this.descend();
      const operands = [left];
      do {
        this.next();
        this.attributes();
        operands.push(this.binary(level + 1));
      } while (ASSOCIATIVE.includes(operator) && this.at(operator));
      left = balanced(operator, operands);
    }
    this.depth = depth;
    return left;
  }
}
