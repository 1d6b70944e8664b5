import {
  type Attributes,
  type Bits,
  type Bus,
  type CellOf,
  type Net,
  type Span,
  X,
  bitAt,
  repeat,
} from '@gatewright/kernel';
import type { ObjectDeclaration } from '@gatewright/vhdl-analysis';
import { checkWidth } from '../limits.ts';
import type { Machine } from '../machine.ts';
import type { Frame } from '../scope/frames.ts';
import { type Step, conditionalOffsets } from '../values/steps.ts';
import { type RuntimeSubtype, boundsOf, defaultValue, isHardware, partSubtype } from '../values/subtypes.ts';
import { type Slot, type Value, boundsFrom, lengthOf } from '../values/values.ts';

/** What one process or port gives some bits of a signal. */
export interface Driver {
  readonly bits: readonly number[];
  readonly nets: Bus;
  readonly span: Span | undefined;
}

/** How storage powers up. See the kernel's `driver` cell. */
export interface PowerUp {
  readonly init: Bits;
  readonly implicitInit: Bits;
}

export interface Signal {
  readonly kind: 'signal';
  readonly name: string;
  readonly declaration: ObjectDeclaration;
  readonly subtype: RuntimeSubtype;
  readonly explicit: Value | undefined;
  readonly frame: Frame;
  /** What its drivers give, once they are all known. */
  readonly driven: CellOf<'wire'>;
  /** What reading it gives: the same, except on a port that something outside drives too. */
  nets: Bus;
  readonly drivers: Driver[];
  /** `nets` as a value, once it has been read. */
  value: Value | undefined;
  powerUp: PowerUp | undefined;
  attributes: Attributes | undefined;
  /** False for the ports of a component or a block, which only pass values on. */
  labelled: boolean;
}

export function newSignal(
  m: Machine,
  declaration: ObjectDeclaration,
  subtype: RuntimeSubtype,
  explicit: Value | undefined,
): Signal {
  m.builder.span = declaration.span;
  const width = m.codec.width(subtype);
  checkWidth(m, 'signalWidth', declaration.name, width);
  const driven = m.module.add('wire', { value: repeat(X, width) }, {}, width, declaration.span);
  const name = m.prefix + declaration.name;
  const signal: Signal = {
    kind: 'signal',
    name,
    declaration,
    subtype,
    explicit,
    frame: m.frame,
    driven,
    nets: driven.output,
    drivers: [],
    value: undefined,
    powerUp: undefined,
    attributes: undefined,
    labelled: true,
  };
  m.signals.set(driven, signal);
  return signal;
}

/** A signal of a type with no hardware form may still serve logging: it is an error only where it drives something. */
export function declareSignal(
  m: Machine,
  declaration: ObjectDeclaration,
  subtype: RuntimeSubtype,
  explicit: Value | undefined,
): Signal | Slot {
  if (isHardware(subtype)) return newSignal(m, declaration, subtype, explicit);
  return m.slot(
    m.unknowable(
      `\`${declaration.name}\` is a signal of type \`${subtype.type.name}\`, which has no hardware form`,
      declaration.span,
    ),
    subtype,
  );
}

export function readSignal(m: Machine, signal: Signal, span: Span): Value {
  if (!m.process) return signal.explicit ?? defaultValue(signal.subtype);
  m.process.noteRead(signal, span);
  return (signal.value ??= m.codec.decode(signal.nets, signal.subtype));
}

export function powerUpOf(m: Machine, subtype: RuntimeSubtype, explicit: Value | undefined): PowerUp {
  const honoured = explicit !== undefined && m.elaboration.initialValues;
  const implicitInit =
    honoured || !m.elaboration.initialValues ? undefined : m.codec.spell(defaultValue(subtype), subtype);
  const unknown = 'x'.repeat(m.codec.width(subtype));
  return { init: honoured ? m.codec.spell(explicit, subtype) : unknown, implicitInit: implicitInit ?? unknown };
}

/** Some of the constant bits, by ascending position. */
export const someBits = (bits: Bits, positions: readonly number[]): Bits =>
  positions.length === bits.length
    ? bits
    : positions
        .map(position => '01x'[bitAt(bits, position)])
        .reverse()
        .join('');

/** Where a part of an object lies among its bits, and when. */
export interface Place {
  readonly condition: Net;
  readonly lowest: number;
}

export function placesOf(m: Machine, whole: RuntimeSubtype, steps: readonly Step[]): Place[] {
  let places: Place[] = [{ condition: 1, lowest: 0 }];
  let subtype = whole;
  for (const step of steps) {
    const outer = subtype;
    const below = (offset: number): number => {
      if (outer.kind === 'record')
        return outer.fields.slice(offset + 1).reduce((sum, field) => sum + m.codec.width(field), 0);
      return outer.kind === 'array'
        ? (lengthOf(boundsOf(outer)) - offset - (step.length ?? 1)) * m.codec.width(outer.element)
        : 0;
    };
    const choices = conditionalOffsets(m.builder, step);
    places = places.flatMap(place =>
      choices.map(([condition, offset]) => ({
        condition: m.builder.andBit(place.condition, condition),
        lowest: place.lowest + below(offset),
      })),
    );
    subtype = subtypeAfter(outer, step);
  }
  return places;
}

/** The subtype of the part at a step. A slice is numbered down to 0. */
export function subtypeAfter(subtype: RuntimeSubtype, { at, length }: Step): RuntimeSubtype {
  if (length !== undefined && subtype.kind === 'array')
    return { ...subtype, bounds: boundsFrom(length - 1, length, false) };
  return partSubtype(subtype, typeof at === 'number' ? at : 0);
}
