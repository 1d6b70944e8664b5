import {
  type Bus,
  type Net,
  type Span,
  X,
  constant,
  constantValue,
  fromBits,
  repeat,
  resize,
} from '@gatewright/kernel';
import { MOST_BITS, type Wiring, damaged, unsupported } from '@gatewright/netlist-reading';
import { THROUGH_YOSYS } from './scanner.ts';
import type { Memory, Scope, Vector } from './scope.ts';
import type { Expression } from './syntax.ts';

export type Selection = Extract<Expression, { kind: 'select' }>;

export interface Size {
  readonly width: number;
  readonly signed: boolean;
}

export const checkWidth = (width: number, span: Span): number =>
  width >= 0 && width <= MOST_BITS
    ? width
    : unsupported(span, `a vector has from 1 to ${MOST_BITS} bits, and this has ${width}`);

/** Names, parts of them and literals: what an expression is made of, and what can be assigned. */
export abstract class Operands {
  /** Wires that the present block has assigned with `=`, which it may then not read. */
  readonly stale = new Set<Net>();
  /** How many `z` bits have been read. */
  floats = 0;

  constructor(
    readonly wiring: Wiring,
    readonly scope: Scope,
  ) {}

  abstract sizeOf(expression: Expression): Size;

  /** At its own width. */
  abstract valueOf(expression: Expression): Bus;

  integer(expression: Expression): number {
    const value = constantValue(this.valueOf(expression), this.sizeOf(expression).signed);
    if (value === undefined) unsupported(expression.span, 'this must be a constant', THROUGH_YOSYS);
    return value === BigInt.asIntN(32, value) ? Number(value) : damaged(expression.span, 'this number is too large');
  }

  /** The memory of which this is a word. */
  memoryOf(expression: Expression): Memory | undefined {
    const named =
      expression.kind === 'select' && expression.base.kind === 'name' ? this.scope.lookUp(expression.base) : undefined;
    return named?.kind === 'memory' ? named : undefined;
  }

  /** What a name or a memory's word is declared as. */
  vectorOf(expression: Expression): Vector {
    const memory = this.memoryOf(expression);
    if (memory && expression.kind === 'select' && !expression.form) return memory;
    const named = expression.kind === 'name' ? this.scope.lookUp(expression) : undefined;
    return named && named.kind !== 'memory'
      ? named
      : damaged(expression.span, 'expected a signal, or one word of a memory');
  }

  widthOf({ form, first, second, span }: Selection): number {
    if (!second) return 1;
    return checkWidth(
      form === ':' ? Math.abs(this.integer(first) - this.integer(second)) + 1 : this.integer(second),
      span,
    );
  }

  /** The place of a constant selection's lowest bit. */
  lowOf(selection: Selection): number {
    const { base, form, first, second, span } = selection;
    const { left, right, width } = this.vectorOf(base);
    const start = this.integer(first);
    const end =
      second && form === ':' ? this.integer(second) : start + (this.widthOf(selection) - 1) * (form === '-:' ? -1 : 1);
    const [a, b] = [start, end].map(index => (left < right ? right - index : index - right));
    if (Math.min(a, b) < 0 || Math.max(a, b) >= width || (form === ':' && a < b))
      damaged(span, `[${start}${form ? `:${end}` : ''}] is not within [${left}:${right}]`);
    return Math.min(a, b);
  }

  /** The wires of what is assigned, which must all be of one `kind`. */
  targetOf(expression: Expression, kind: 'wire' | 'reg'): Bus {
    const { span } = expression;
    if (expression.kind === 'join' && !expression.copies) {
      this.sizeOf(expression);
      return expression.parts.toReversed().flatMap(part => this.targetOf(part, kind));
    }
    if (expression.kind === 'select' && !this.memoryOf(expression)) {
      const low = this.lowOf(expression);
      return this.targetOf(expression.base, kind).slice(low, low + this.widthOf(expression));
    }
    const named = expression.kind === 'name' ? this.scope.lookUp(expression) : undefined;
    // Yosys assigns continuously to the bits of a register that are no flip-flop's.
    if (named?.kind === 'reg' || (named?.kind === 'wire' && kind === 'wire')) return named.nets;
    return damaged(span, `only a ${kind} can be assigned here`);
  }

  /** An index that can be subtracted from, and is too high for any vector or memory when it is negative. */
  indexOf(expression: Expression): Bus {
    const { width, signed } = this.sizeOf(expression);
    return signed ? resize(this.valueOf(expression), Math.max(width, 32), true) : this.valueOf(expression);
  }

  protected literal(bits: string): Bus {
    if (!bits.includes('z')) return fromBits(bits);
    this.floats++;
    const floating = this.wiring.floating();
    return fromBits(bits).map((net, i) => (bits[bits.length - 1 - i] === 'z' ? floating : net));
  }

  protected read(expression: Extract<Expression, { kind: 'name' | 'select' }>): Bus {
    const nets = expression.kind === 'select' ? this.select(expression) : this.whole(expression);
    if (this.stale.size && nets.some(net => this.stale.has(net)))
      unsupported(expression.span, 'this block reads what it has assigned with `=`', THROUGH_YOSYS);
    return nets;
  }

  private whole(expression: Extract<Expression, { kind: 'name' }>): Bus {
    const named = this.scope.lookUp(expression);
    return (
      (named.kind !== 'memory' && named.nets) ||
      damaged(expression.span, `\`${expression.name}\` is not a vector of bits`)
    );
  }

  private select(selection: Selection): Bus {
    const { wiring } = this;
    const { base, first, form } = selection;
    const memory = this.memoryOf(selection);
    if (memory) {
      const wires = wiring.wires(this.vectorOf(selection).width);
      memory.reads.push({ address: this.indexOf(first), wires });
      return wires;
    }
    const { left, right } = this.vectorOf(base);
    const width = this.widthOf(selection);
    const index = this.indexOf(first);
    if (constantValue(index) !== undefined) {
      const low = this.lowOf(selection);
      const nets = base.kind === 'name' ? this.whole(base) : this.valueOf(base);
      return nets.slice(low, low + width);
    }
    // Undefined bits go below the vector, for a selection that hangs over its end.
    const { builder } = wiring;
    const below = width - 1;
    const toLowest = (form === '-:') === left < right ? 0 : below;
    const wide = resize(index, Math.max(index.length, 34), this.sizeOf(first).signed);
    const origin = constant(right, wide.length);
    const place = left < right ? builder.subtract(origin, wide) : builder.subtract(wide, origin);
    const amount = builder.add(place, constant(below - toLowest, wide.length));
    return resize(builder.shift('right', [...repeat(X, below), ...this.valueOf(base)], amount, X), width);
  }
}
