import type { Net } from '@gatewright/kernel';
import type { Expression, ExpressionOf } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import { baseOf, boundsOfPrefix, subtypeOf } from '../scope/subtypes.ts';
import { imageOf, valueOfImage } from '../standard/images.ts';
import { narrowed } from '../values/integers.ts';
import { type Value, highOf, isUnknowable, lengthOf, lowOf, stringOf, textOf } from '../values/values.ts';
import { conform } from './conforming.ts';
import { evaluate } from './evaluation.ts';

export function boundAttribute(m: Machine, { attribute, prefix, dimension }: ExpressionOf<'bound'>): Value {
  const bounds = boundsOfPrefix(m, prefix, dimension);
  switch (attribute) {
    case 'left':
    case 'right':
      return bounds[attribute];
    case 'low':
      return lowOf(bounds);
    case 'high':
      return highOf(bounds);
    case 'length':
      return lengthOf(bounds);
    case 'ascending':
      return Number(bounds.ascending);
  }
}

export function scalarAttribute(m: Machine, expression: ExpressionOf<'scalar-attribute'>): Value {
  const { attribute, span } = expression;
  const subtype = subtypeOf(m, expression.subtype);
  const argument = evaluate(m, expression.argument);
  if (isUnknowable(argument) || subtype.kind !== 'scalar') return argument;
  const { type } = subtype;
  if (attribute === 'value') {
    const text = textOf(argument);
    if (text === undefined) return m.unknowable("`'value` of text that depends on signals has no hardware form", span);
    const value = valueOfImage(text, type);
    return conform(
      m,
      value ?? m.refuse({ code: 'out-of-range', message: `"${text}" is not a value of \`${type.name}\``, span }),
      subtype,
      expression,
    );
  }
  const scalar = m.codec.scalar(argument);
  if (attribute === 'image')
    return typeof scalar === 'number'
      ? stringOf(imageOf(scalar, type))
      : m.unknowable('the image of a signal has no hardware form', span);
  if (attribute === 'pos') return m.codec.position(scalar, type);
  const forward =
    attribute === 'succ' || (attribute !== 'pred' && (attribute === 'rightof') === subtype.range.ascending);
  const step = attribute === 'val' ? 0 : forward ? 1 : -1;
  const start = attribute === 'val' ? scalar : m.codec.position(scalar, type);
  const base = baseOf(m, type);
  const { range } = base.kind === 'scalar' ? base : subtype;
  if (typeof start !== 'number')
    return m.codec.atPosition(narrowed(m.integers.add(start, step), range.left, range.right), type);
  return conform(m, start + step, base, expression);
}

/** The one net of a signal that can be a clock. */
export function clockNet(m: Machine, signal: Expression): Net | undefined {
  const value = evaluate(m, signal);
  const only =
    typeof value !== 'number' && value.kind === 'array' && value.elements.length === 1 ? value.elements[0] : value;
  return typeof only !== 'number' && only.kind === 'wires' && only.bits.length === 1 ? only.bits[0] : undefined;
}

/** True at both edges of a clock, until a condition narrows it to one. */
export function eventOn(m: Machine, clock: Net): Net {
  const net = m.builder.orBit(m.edge(clock, 'rising'), m.edge(clock, 'falling'));
  m.events.push({ net, clock });
  return net;
}

export function signalAttribute(
  m: Machine,
  { attribute, signal, argument, type, span }: ExpressionOf<'signal-attribute'>,
): Value {
  const readsEdge =
    attribute === 'event' ||
    attribute === 'last_value' ||
    (attribute === 'stable' && (!argument || evaluate(m, argument) === 0));
  if (!readsEdge)
    return m.unknowable(`\`'${attribute}\` tells about simulation time, which hardware has no record of`, span);
  const clock = clockNet(m, signal);
  if (clock === undefined || type.kind !== 'enumeration')
    return m.unknowable(
      `\`'${attribute}\` has a hardware meaning only for a clock, which is a signal of one bit`,
      span,
    );
  if (attribute === 'last_value') return m.codec.literal([m.builder.notBit(clock)], type);
  const event = eventOn(m, clock);
  return m.codec.literal([attribute === 'event' ? event : m.builder.notBit(event)], type);
}
