import {
  type Builder,
  type Bus,
  type Net,
  ONE,
  type Problem,
  Refusal,
  X,
  ZERO,
  constant,
  isConstant,
  repeat,
  toBits,
} from '@gatewright/kernel';
import type { EnumerationType, Type } from '@gatewright/vhdl-analysis';
import { type Encodings, isPlainCode } from './encodings.ts';
import { integerBits, integerFrom, intervalWidth, narrowed } from './integers.ts';
import { type RuntimeSubtype, type ScalarSubtype, boundsOf, partSubtype } from './subtypes.ts';
import {
  type Scalar,
  type Unknowable,
  type Value,
  type Wires,
  isUnknowable,
  arrayOf,
  highOf,
  isComposite,
  lengthOf,
  lowOf,
  recordOf,
} from './values.ts';

const [LOW, HIGH]: Bus[] = [[ZERO], [ONE]];

/** Spells values in nets, and reads them back. The first element or field is in the highest bits. */
export class Codec {
  /** Cells that stand for unknowable values. Each is an error if it is still there when the module is swept. */
  readonly placeholders: { readonly net: Net; readonly problem: Problem }[] = [];
  private floatingNet: Net | undefined;

  constructor(
    private readonly builder: Builder,
    private readonly encodings: Encodings,
  ) {}

  /** The marker for 'Z'. */
  get floating(): Net {
    // Each source line gets its own, so that a message about one can point to it.
    const cell = this.floatingNet === undefined ? undefined : this.builder.module.driverOf(this.floatingNet);
    if (this.floatingNet === undefined || cell?.span?.line !== this.builder.span?.line)
      this.floatingNet = this.builder.cell('high-impedance', {}, {}, 1)[0];
    return this.floatingNet;
  }

  /** A net for a value that has no hardware, which lets logging code vanish with the other logic that drives nothing. */
  placeholder({ problem }: Unknowable): Net {
    const params = {
      type: 'unknowable',
      pins: [{ name: 'value', direction: 'out', width: 1 } as const],
      parameters: {},
      removable: true,
    };
    const [net] = this.builder.module.add('primitive', {}, params, 1, problem.span).output;
    this.placeholders.push({ net, problem });
    return net;
  }

  width(subtype: RuntimeSubtype): number {
    switch (subtype.kind) {
      case 'scalar':
        if (subtype.type.kind === 'enumeration') return this.encodings.of(subtype.type).width;
        if (subtype.type.kind === 'real') return this.refuseType(subtype.type);
        return intervalWidth(lowOf(subtype.range), highOf(subtype.range));
      case 'array':
        return lengthOf(boundsOf(subtype)) * this.width(subtype.element);
      case 'record':
        return subtype.fields.reduce((sum, field) => sum + this.width(field), 0);
      case 'other':
        return this.refuseType(subtype.type);
    }
  }

  encode(value: Value, subtype: RuntimeSubtype): Bus {
    if (subtype.kind === 'scalar' && !isUnknowable(value)) return this.scalarBits(this.scalar(value), subtype);
    const nets: Net[] = [];
    this.append(value, subtype, nets);
    return nets;
  }

  /** A static value as constant bits, with `x` for whatever is not 0 or 1. Repeated parts are spelled once. */
  spell(value: Value, subtype: RuntimeSubtype): string {
    if (typeof value === 'number' && subtype.kind === 'scalar')
      return subtype.type.kind === 'enumeration'
        ? this.encodings.of(subtype.type).constants[value]
        : toBits(constant(value, this.width(subtype)));
    if (isUnknowable(value)) throw new Refusal(value.problem);
    if (!isComposite(value)) return 'x'.repeat(this.width(subtype));
    if (subtype.kind === 'array' && subtype.element.type.kind === 'enumeration') {
      const { constants } = this.encodings.of(subtype.element.type);
      return value.elements
        .map(part => (typeof part === 'number' ? constants[part] : this.spell(part, subtype.element)))
        .join('');
    }
    let last = '';
    const repeats = (i: number): boolean =>
      value.kind === 'array' && i > 0 && value.elements[i] === value.elements[i - 1];
    return value.elements
      .map((part, i) => (repeats(i) ? last : (last = this.spell(part, partSubtype(subtype, i)))))
      .join('');
  }

  decode(bits: Bus, subtype: RuntimeSubtype): Value {
    let end = bits.length;
    const read = (part: RuntimeSubtype): Value => {
      if (part.kind === 'record') return recordOf(part.fields.map(read));
      if (part.kind === 'array')
        return arrayOf(
          Array.from({ length: lengthOf(boundsOf(part)) }, () => read(part.element)),
          boundsOf(part),
        );
      if (part.kind === 'other') return this.refuseType(part.type);
      const width = this.width(part);
      const own = width === bits.length ? bits : bits.slice(end - width, end);
      end -= width;
      if (part.type.kind === 'enumeration') return this.literal(own, part.type);
      return narrowed(integerFrom(own, lowOf(part.range) < 0), lowOf(part.range), highOf(part.range));
    };
    return read(subtype);
  }

  /** A value that simulation never reaches. */
  undefinedValue(subtype: RuntimeSubtype): Value {
    return this.decode(repeat(X, this.width(subtype)), subtype);
  }

  /** The code of an enumeration value. */
  code(value: Scalar, type: EnumerationType): Bus {
    if (typeof value !== 'number') return value.bits;
    const code = this.encodings.of(type).codes[value];
    if (code.includes('u'))
      throw new Refusal({
        code: 'enum-encoding',
        message: `\`${type.literals[value]}\` is encoded with U (unknown), so hardware cannot be given this value`,
        span: this.builder.span,
        help: 'encode it with D if any value will do',
      });
    if (code === '0' || code === '1') return code === '0' ? LOW : HIGH;
    return Array.from(code, bit =>
      bit === '0' ? ZERO : bit === '1' ? ONE : bit === 'z' ? this.floating : X,
    ).reverse();
  }

  /** The enumeration value with a code. */
  literal(bits: Bus, type: EnumerationType): Scalar {
    if (isConstant(bits[0]) && bits.every(isConstant)) {
      const { positions, style } = this.encodings.of(type);
      const position =
        style === 'nine-valued' && bits[0] === X ? 1 : positions.get(bits.length === 1 ? '01x'[bits[0]] : toBits(bits));
      if (position !== undefined) return position;
    }
    return { kind: 'wires', bits, low: 0, high: type.literals.length - 1 };
  }

  /** A discrete value as an integer: itself, or its position. */
  position(value: Scalar, type: Type): Scalar {
    if (typeof value === 'number' || type.kind !== 'enumeration') return value;
    const { style, positions } = this.encodings.of(type);
    if (style === 'binary') return narrowed(integerFrom(value.bits, false), value.low, value.high);
    if (style === 'nine-valued') return integerFrom([value.bits[0], ONE], false);
    const known = [...positions.values()];
    const width = intervalWidth(0, value.high);
    const selects = known.map(position => this.builder.equal(value.bits, this.code(position, type)));
    const bits = this.builder.choose(
      selects,
      known.map(position => constant(position, width)),
      repeat(X, width),
    );
    return narrowed(integerFrom(bits, false), 0, value.high);
  }

  /** The inverse of `position`. */
  atPosition(position: Scalar, type: Type): Scalar {
    if (typeof position === 'number' || type.kind !== 'enumeration') return position;
    const { style, width, codes } = this.encodings.of(type);
    if (style === 'binary') return this.literal(integerBits(position, width), type);
    const words = codes.map((code, each) => (isPlainCode(code) ? this.code(each, type) : repeat(X, width)));
    return this.literal(this.builder.pick(integerBits(position, intervalWidth(0, codes.length - 1)), words), type);
  }

  /** Refuses a value that is not a number or nets. */
  scalar(value: Value): Scalar {
    if (typeof value === 'number' || value.kind === 'wires') return value;
    if (value.kind === 'unknowable') throw new Refusal(value.problem);
    throw new Error(`a ${value.kind} stands where a scalar is wanted`);
  }

  private scalarBits(value: number | Wires, subtype: ScalarSubtype): Bus {
    return subtype.type.kind === 'enumeration'
      ? this.code(value, subtype.type)
      : integerBits(value, this.width(subtype));
  }

  private append(value: Value, subtype: RuntimeSubtype, nets: Net[]): void {
    if (subtype.kind === 'other') this.refuseType(subtype.type);
    else if (isUnknowable(value))
      for (const net of repeat(this.placeholder(value), this.width(subtype))) nets.push(net);
    else if (subtype.kind === 'scalar') for (const net of this.scalarBits(this.scalar(value), subtype)) nets.push(net);
    else if (isComposite(value))
      for (let i = value.elements.length - 1; i >= 0; i--)
        this.append(value.elements[i], partSubtype(subtype, i), nets);
  }

  private refuseType(type: Type): never {
    throw new Refusal({
      code: 'no-hardware',
      message: `a value of type \`${type.name}\` has no hardware form`,
      span: this.builder.span,
      help: 'use this type only for what is computed before synthesis, such as constants and generics',
    });
  }
}
