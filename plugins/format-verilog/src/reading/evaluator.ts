import {
  type Builder,
  type Bus,
  type Constant,
  type Net,
  ZERO,
  constant,
  isConstant,
  repeat,
  resize,
  toBits,
} from '@gatewright/kernel';
import { divideSigned, unsupported } from '@gatewright/netlist-reading';
import { Operands, type Size, checkWidth } from './operands.ts';
import { THROUGH_YOSYS } from './scanner.ts';
import type { Expression } from './syntax.ts';

type Operation<Result> = (builder: Builder, a: Bus, b: Bus, signed: boolean) => Result;

const division: Operation<{ quotient: Bus; remainder: Bus }> = (builder, a, b, signed) =>
  signed ? divideSigned(builder, a, b) : builder.divide(a, b);

/** These work at the width of their context. */
const WIDE: Readonly<Record<string, Operation<Bus> | undefined>> = {
  '&': (builder, a, b) => builder.and(a, b),
  '|': (builder, a, b) => builder.or(a, b),
  '^': (builder, a, b) => builder.xor(a, b),
  '~^': (builder, a, b) => builder.not(builder.xor(a, b)),
  '^~': (builder, a, b) => builder.not(builder.xor(a, b)),
  '+': (builder, a, b) => builder.add(a, b),
  '-': (builder, a, b) => builder.subtract(a, b),
  '*': (builder, a, b, signed) => builder.multiply(a, b, a.length, signed),
  '/': (...operands) => division(...operands).quotient,
  '%': (...operands) => division(...operands).remainder,
};

const COMPARISONS: Readonly<Record<string, Operation<Net> | undefined>> = {
  '==': (builder, a, b) => builder.equal(a, b),
  '===': (builder, a, b) => builder.equal(a, b),
  '!=': (builder, a, b) => builder.notBit(builder.equal(a, b)),
  '!==': (builder, a, b) => builder.notBit(builder.equal(a, b)),
  '<': (builder, a, b, signed) => builder.less(a, b, signed),
  '>': (builder, a, b, signed) => builder.less(b, a, signed),
  '<=': (builder, a, b, signed) => builder.notBit(builder.less(b, a, signed)),
  '>=': (builder, a, b, signed) => builder.notBit(builder.less(a, b, signed)),
};

const BIT: Size = { width: 1, signed: false };
const both = (a: Size, b: Size): Size => ({ width: Math.max(a.width, b.width), signed: a.signed && b.signed });
const isShift = (operator: string): boolean => /^(<<|>>)/.test(operator);

/** Turns expressions into logic, by Verilog's rules for widths and signs. */
export class Evaluator extends Operands {
  private readonly sizes = new WeakMap<Expression, Size>();

  sizeOf(expression: Expression): Size {
    const size = this.sizes.get(expression) ?? this.measure(expression);
    this.sizes.set(expression, size);
    return size;
  }

  valueOf(expression: Expression): Bus {
    return this.within(expression, this.sizeOf(expression));
  }

  /** As the right side of an assignment to `width` bits. */
  assigned(expression: Expression, width: number): Bus {
    return this.within(expression, both(this.sizeOf(expression), { width, signed: true })).slice(0, width);
  }

  isTrue(expression: Expression): Net {
    return this.wiring.builder.reduce('or', this.valueOf(expression));
  }

  /** The value of a parameter or an attribute. */
  constantOf(expression: Expression): Constant {
    if (expression.kind === 'string') return expression.text;
    if (expression.kind === 'real') return { real: expression.value };
    if (expression.kind === 'unary' && expression.operator === '-' && expression.operand.kind === 'real')
      return { real: -expression.operand.value };
    if (expression.kind === 'number' && expression.sized) return { bits: expression.bits.replaceAll('z', 'x') };
    const named = expression.kind === 'name' ? this.scope.lookUp(expression) : undefined;
    if (named?.kind === 'parameter') return named.constant;
    const nets = this.valueOf(expression);
    if (!nets.every(isConstant)) unsupported(expression.span, 'this must be a constant');
    const bits = toBits(nets);
    return /^[01]{32}$/.test(bits) && this.sizeOf(expression).signed ? parseInt(bits, 2) | 0 : { bits };
  }

  private measure(expression: Expression): Size {
    const { span } = expression;
    switch (expression.kind) {
      case 'number':
        return { width: checkWidth(expression.bits.length, span), signed: expression.signed };
      case 'string':
        return { width: checkWidth(8 * Math.max(1, expression.text.length), span), signed: false };
      case 'real':
        return unsupported(span, 'a real number has no hardware form');
      case 'name':
        return this.vectorOf(expression);
      case 'select':
        return this.memoryOf(expression)
          ? this.vectorOf(expression)
          : { width: this.widthOf(expression), signed: false };
      case 'join': {
        const width = expression.parts.reduce((sum, part) => sum + this.sizeOf(part).width, 0);
        const copies = expression.copies ? checkWidth(this.integer(expression.copies), span) : 1;
        return { width: checkWidth(width * copies, span), signed: false };
      }
      case 'unary': {
        const { operator, operand } = expression;
        if (operator.startsWith('$')) return { width: this.sizeOf(operand).width, signed: operator === '$signed' };
        return ['~', '-', '+'].includes(operator) ? this.sizeOf(operand) : BIT;
      }
      case 'binary': {
        const { operator, left, right } = expression;
        return WIDE[operator]
          ? both(this.sizeOf(left), this.sizeOf(right))
          : isShift(operator) || operator === '**'
            ? this.sizeOf(left)
            : BIT;
      }
      case 'choice':
        return both(this.sizeOf(expression.whenTrue), this.sizeOf(expression.whenFalse));
    }
  }

  private within(expression: Expression, size: Size): Bus {
    this.wiring.checkSize(size.width, expression.span);
    return size.width ? resize(this.evaluate(expression, size), size.width, size.signed) : [];
  }

  private evaluate(expression: Expression, size: Size): Bus {
    const { builder } = this.wiring;
    switch (expression.kind) {
      case 'number': {
        const { bits, sized } = expression;
        return this.literal(!sized && /^[xz]/.test(bits) ? bits.padStart(size.width, bits[0]) : bits);
      }
      case 'string':
        return [...expression.text].reverse().flatMap(character => constant(character.charCodeAt(0), 8));
      case 'real':
        return unsupported(expression.span, 'a real number has no hardware form');
      case 'name':
      case 'select':
        return this.read(expression);
      case 'join': {
        const once = expression.parts.toReversed().flatMap(part => this.valueOf(part));
        return expression.copies ? new Array<Bus>(this.integer(expression.copies)).fill(once).flat() : once;
      }
      case 'unary':
        return this.unary(expression.operator, expression.operand, size);
      case 'binary':
        return this.binary(expression, size);
      case 'choice':
        return builder.mux(
          this.isTrue(expression.condition),
          this.within(expression.whenTrue, size),
          this.within(expression.whenFalse, size),
        );
    }
  }

  private unary(operator: string, operand: Expression, size: Size): Bus {
    const { builder } = this.wiring;
    if (operator.startsWith('$')) return this.valueOf(operand);
    if (operator === '+') return this.within(operand, size);
    if (operator === '-') return builder.negate(this.within(operand, size));
    if (operator === '~') return builder.not(this.within(operand, size));
    const reduced = builder.reduce(
      operator.includes('&') ? 'and' : operator.includes('^') ? 'xor' : 'or',
      this.valueOf(operand),
    );
    return [/[~!]/.test(operator) ? builder.notBit(reduced) : reduced];
  }

  private binary({ operator, left, right, span }: Extract<Expression, { kind: 'binary' }>, size: Size): Bus {
    const { builder } = this.wiring;
    const [wide, comparison] = [WIDE[operator], COMPARISONS[operator]];
    if (wide) return wide(builder, this.within(left, size), this.within(right, size), size.signed);
    if (comparison) {
      const common = both(this.sizeOf(left), this.sizeOf(right));
      const { floats } = this;
      const [a, b] = [this.within(left, common), this.within(right, common)];
      if (this.floats > floats || (operator.length === 3 && [...a, ...b].some(net => isConstant(net) && net > 1)))
        unsupported(span, 'a comparison with `x` or `z` has no hardware form');
      return [comparison(builder, a, b, common.signed)];
    }
    if (operator === '&&') return [builder.andBit(this.isTrue(left), this.isTrue(right))];
    if (operator === '||') return [builder.orBit(this.isTrue(left), this.isTrue(right))];
    const value = this.within(left, size);
    if (operator === '**') return this.power(value, right, span);
    const fill = operator === '>>>' && size.signed ? value[value.length - 1] : ZERO;
    return builder.shift(operator.startsWith('<') ? 'left' : 'right', value, this.valueOf(right), fill);
  }

  private power(base: Bus, exponent: Expression, span: Expression['span']): Bus {
    const bits = this.integer(exponent);
    if (!/^0*10$/.test(toBits(base)) || bits < 0)
      unsupported(span, 'only a constant power of 2 can be read', THROUGH_YOSYS);
    return [...repeat(ZERO, Math.min(bits, base.length)), 1]
      .slice(0, base.length)
      .concat(repeat(ZERO, Math.max(0, base.length - bits - 1)));
  }
}
