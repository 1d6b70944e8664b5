import { type Builder, type Bus, type Net, type Problem, type Span, ZERO, isConstant } from '@gatewright/kernel';
import type { Subprogram, Type } from '@gatewright/vhdl-analysis';
import type { BuiltIn, BuiltInCall } from '../built-ins.ts';
import { refuseOverLimit, stepsThrough } from '../limits.ts';
import type { Machine } from '../machine.ts';
import type { Frame, ObjectBinding } from '../scope/frames.ts';
import { baseOf, subtypeOf, subtypeOfValue } from '../scope/subtypes.ts';
import { assignSignal } from '../statements/assignments.ts';
import { instantiateCall } from '../structure/mapped-calls.ts';
import { integerBits, integerFrom } from '../values/integers.ts';
import { either, merge } from '../values/merging.ts';
import { constrainedBy, defaultValue } from '../values/subtypes.ts';
import {
  type Scalar,
  type Unknowable,
  type Value,
  boundsFrom,
  isComposite,
  isUnknowable,
  stringOf,
  textOf,
} from '../values/values.ts';
import type { CallSite } from './calls.ts';
import { conform } from './conforming.ts';
import { read } from './names.ts';

function unknowableIn(value: Value): Unknowable | undefined {
  if (typeof value === 'number') return undefined;
  if (!isComposite(value)) return isUnknowable(value) ? value : undefined;
  const { elements } = value;
  for (let i = 0; i < elements.length; i++) {
    const element = elements[i];
    if (typeof element !== 'number' && element.kind === 'unknowable') return element;
  }
  return undefined;
}

/** One call of a subprogram whose body is in TypeScript. */
export class BuiltInContext implements BuiltInCall {
  readonly subprogram: Subprogram;
  readonly span: Span;
  readonly builder: Builder;
  private args: readonly Value[] = [];

  constructor(
    readonly machine: Machine,
    call: CallSite,
    readonly bindings: readonly ObjectBinding[],
    private readonly home: Frame,
  ) {
    this.subprogram = call.callee;
    this.span = call.span;
    this.builder = machine.builder;
  }

  run(builtIn: BuiltIn): Value | undefined {
    const { machine: m, subprogram } = this;
    const isOutput = (i: number): boolean => subprogram.parameters[i].mode === 'out';
    this.args = this.bindings.map((binding, i) => {
      if (binding.kind === 'slot') return binding.value;
      return binding.kind === 'reference' && !isOutput(i) ? read(m, binding, this.span) : defaultValue(binding.subtype);
    });
    for (let i = 0; i < this.args.length; i++) {
      m.elaboration.steps += stepsThrough(this.args[i]);
      const unknowable = unknowableIn(this.args[i]);
      if (unknowable && !isOutput(i)) return this.spread(unknowable);
    }
    return builtIn(this.args, this);
  }

  /** Makes all that the call gives unknowable. */
  spread(unknowable: Unknowable): Unknowable {
    for (const [i, { mode }] of this.subprogram.parameters.entries())
      if (mode === 'out' || mode === 'inout') this.output(i, unknowable);
    return unknowable;
  }

  bits(value: Value, type: Type): Bus {
    const { machine: m } = this;
    if (type.kind === 'enumeration') return m.codec.code(m.codec.scalar(value), type);
    const element = type.kind === 'array' && type.indexes.length === 1 ? type.element.type : undefined;
    if (!element || !isComposite(value) || !m.encodings.isLogic(element))
      return m.codec.encode(value, subtypeOfValue(m, value, type));
    const { elements } = value;
    return elements.map((_, i) => m.codec.code(m.codec.scalar(elements[elements.length - 1 - i]), element)[0]);
  }

  literal(bits: Bus, type: Type): Scalar {
    const { codec } = this.machine;
    return type.kind === 'enumeration'
      ? codec.literal(bits, type)
      : codec.scalar(codec.decode(bits, baseOf(this.machine, type)));
  }

  argumentBits(index: number): Bus {
    return this.machine.codec.encode(this.args[index], this.bindings[index].subtype);
  }

  result(bits: Bus): Value {
    const { machine: m, subprogram } = this;
    const { result } = subprogram;
    if (!result) throw new Error(`${subprogram.name} is a procedure`);
    let subtype = m.within(this.home, () => subtypeOf(m, result));
    if (subtype.kind === 'array' && !subtype.bounds) {
      const length = Math.floor(bits.length / m.codec.width(subtype.element));
      const [first] = this.args;
      const isAlike = typeof first === 'object' && first.kind === 'array' && first.elements.length === length;
      subtype = {
        ...subtype,
        bounds: isAlike ? first.bounds : boundsFrom(subtype.index.left, length, subtype.index.ascending),
      };
    }
    const width = m.codec.width(subtype);
    if (width !== bits.length)
      this.refuse({
        code: 'width-mismatch',
        message: `\`${subprogram.name}\` gives ${bits.length} bits, but its result has ${width}`,
      });
    return m.codec.decode(bits, subtype);
  }

  integerBits(value: Scalar, width: number): Bus {
    return integerBits(value, width);
  }

  integer(bits: Bus, signed: boolean): Scalar {
    return integerFrom(bits, signed);
  }

  choose(condition: Net, whenTrue: Value, whenFalse: Value, type: Type): Value {
    if (isConstant(condition)) return condition === 1 ? whenTrue : whenFalse;
    return merge(this.machine, either(this.builder, condition), [whenTrue, whenFalse], type);
  }

  edge(clock: Net, edge: 'rising' | 'falling'): Net {
    return isConstant(clock) ? ZERO : this.machine.edge(clock, edge);
  }

  output(index: number, value: Value): void {
    const { machine: m } = this;
    const binding = this.bindings[index];
    if (binding.kind === 'reference') assignSignal(m, binding, conform(m, value, binding.subtype, this), this.span);
    else if (binding.kind === 'slot') binding.value = conform(m, value, binding.subtype, this);
  }

  lineText(line: Value): string | undefined {
    if (typeof line === 'number' || line.kind !== 'pointer') return undefined;
    return line.slot ? textOf(line.slot.value) : '';
  }

  setLine(index: number, text: string | undefined): void {
    const { machine: m } = this;
    if (text === undefined)
      return this.output(index, this.unknowable('this text depends on signals, and has no hardware form'));
    const { type } = this.bindings[index].subtype;
    if (type.kind !== 'access') throw new Error(`${type.name} is not a line`);
    const value = stringOf(text);
    this.output(index, { kind: 'pointer', slot: m.slot(value, constrainedBy(baseOf(m, type.designated.type), value)) });
  }

  instantiate(entity: string, resultPort: string | undefined): Value | undefined {
    return instantiateCall(this, this.args, entity, resultPort);
  }

  checkWidth(bits: number): number {
    const { machine: m } = this;
    if (bits > m.elaboration.limits.signalWidth)
      refuseOverLimit(m, 'signalWidth', `\`${this.subprogram.name}\` is asked for ${bits} bits`, this.span);
    return bits;
  }

  unknowable(reason: string): Unknowable {
    return this.machine.unknowable(reason, this.span);
  }

  refuse(problem: Omit<Problem, 'span'>): never {
    return this.machine.refuse({ ...problem, span: this.span });
  }

  warn(problem: Omit<Problem, 'span'>): void {
    this.machine.warn({ ...problem, span: this.span });
  }
}
