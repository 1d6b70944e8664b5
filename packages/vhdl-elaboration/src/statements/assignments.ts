import { ONE, type Span } from '@gatewright/kernel';
import type { Expression, StatementOf } from '@gatewright/vhdl-analysis';
import { choiceBounds } from '../expressions/aggregates.ts';
import { conform, refuseLength } from '../expressions/conforming.ts';
import { evaluate } from '../expressions/evaluation.ts';
import { referenceTo } from '../expressions/names.ts';
import type { Machine } from '../machine.ts';
import type { Reference } from '../scope/frames.ts';
import { baseOf } from '../scope/subtypes.ts';
import { placesOf, subtypeAfter } from '../storage/signals.ts';
import { writeStored } from '../storage/stored-arrays.ts';
import { partAt } from '../values/steps.ts';
import { type RuntimeSubtype, boundsOf } from '../values/subtypes.ts';
import { updated } from '../values/updating.ts';
import { type Value, boundsFrom, highOf, isComposite, isUnknowable, lengthOf, lowOf } from '../values/values.ts';

/** A target taken apart: the subtype that a value for it must have, and how to store one. */
interface Target {
  readonly subtype: RuntimeSubtype;
  store(value: Value, source: Expression): void;
}

export function assignSignal(m: Machine, { root, steps }: Reference, value: Value, span: Span): void {
  if (root.kind === 'stored') return writeStored(m, root, steps, value, span);
  if (root.kind === 'slot')
    return isUnknowable(root.value)
      ? undefined
      : m.flow.write(root, m.unknowable('this signal cannot be assigned here', span));
  const { builder, flow } = m;
  builder.span = m.elaboration.userSpan(span);
  m.process?.noteWrite(root, span);
  const nets = m.codec.encode(value, steps.reduce(subtypeAfter, root.subtype));
  for (const { condition, lowest } of placesOf(m, root.subtype, steps)) {
    const bits = root.driven.output.slice(lowest, lowest + nets.length);
    const given =
      condition === ONE
        ? nets
        : builder.mux(
            condition,
            nets,
            flow.signals.orHeld(
              bits,
              bits.map(bit => flow.signals.values.get(bit)),
            ),
          );
    for (let i = 0; i < bits.length; i++) flow.drive(bits[i], given[i]);
  }
}

function assignVariable(m: Machine, { root, steps }: Reference, value: Value, span: Span): void {
  if (root.kind === 'stored') return writeStored(m, root, steps, value, span);
  if (root.kind !== 'slot') return;
  m.flow.log(root);
  // An alias may have other bounds than the object, which keeps its own.
  const part = conform(
    m,
    value,
    steps.at(-1)?.length === undefined
      ? steps.reduce(subtypeAfter, root.subtype)
      : baseOf(m, steps.reduce(subtypeAfter, root.subtype).type),
    { span },
  );
  root.value = updated(m, root.value, root, root.subtype.type, steps, part);
}

function isSignalName(name: Expression): boolean {
  while (name.kind === 'index' || name.kind === 'slice' || name.kind === 'field') name = name.prefix;
  return name.kind === 'object' && name.object.class === 'signal';
}

function arrayTarget(m: Machine, target: Extract<Expression, { kind: 'array-aggregate' }>): Target {
  const base = baseOf(m, target.type);
  if (base.kind !== 'array') throw new Error(`${target.type.name} is not an array type`);
  const { ascending } = base.index;
  const parts = target.elements.map(({ choices: [choice], value, spread }, position) => {
    const inner = targetOf(m, value);
    const covers = choice && choice.kind !== 'others' ? choiceBounds(m, choice) : undefined;
    const length = spread && inner.subtype.kind === 'array' ? lengthOf(boundsOf(inner.subtype)) : undefined;
    return { inner, length, covers: covers && !('kind' in covers) ? covers : undefined, position };
  });
  const direction = parts.find(part => part.length !== undefined && part.covers)?.covers?.ascending ?? ascending;
  const order = (part: (typeof parts)[number]): number =>
    part.covers ? (direction ? lowOf(part.covers) : -highOf(part.covers)) : part.position;
  parts.sort((a, b) => order(a) - order(b));
  const total = parts.reduce((sum, part) => sum + (part.length ?? 1), 0);
  return {
    subtype: {
      ...base,
      bounds: boundsFrom(parts[0].covers ? Math.abs(order(parts[0])) : base.index.left, total, direction),
    },
    store(value, source) {
      if (isComposite(value) && value.elements.length !== total)
        refuseLength(m, value.elements.length, total, source.span);
      let offset = 0;
      for (const { inner, length } of parts) {
        inner.store(partAt(value, offset, length), source);
        offset += length ?? 1;
      }
    },
  };
}

function targetOf(m: Machine, target: Expression): Target {
  if (target.kind === 'array-aggregate') return arrayTarget(m, target);
  if (target.kind === 'record-aggregate' && target.type.kind === 'record') {
    const fields = target.fields.map(field => targetOf(m, field));
    return {
      subtype: { kind: 'record', type: target.type, fields: fields.map(field => field.subtype) },
      store: (value, source) => fields.forEach((field, i) => field.store(partAt(value, i, undefined), source)),
    };
  }
  const reference = referenceTo(m, target);
  const assign = isSignalName(target) ? assignSignal : assignVariable;
  return {
    subtype: reference.subtype,
    store: (value, source) => assign(m, reference, conform(m, value, reference.subtype, source), target.span),
  };
}

/** Gives a value that comes out of a port or a parameter to a name. */
export const assignValue = (m: Machine, target: Expression, value: Value): void =>
  targetOf(m, target).store(value, target);

export function executeVariableAssignment(m: Machine, { target, value }: StatementOf<'variable-assignment'>): void {
  const binding = target.kind === 'object' ? m.frame.find(target.object) : undefined;
  if (binding?.kind === 'slot')
    return m.flow.write(binding, conform(m, evaluate(m, value, binding.subtype), binding.subtype, value));
  const { subtype, store } = targetOf(m, target);
  store(evaluate(m, value, subtype), value);
}

function floatingValue(m: Machine, subtype: RuntimeSubtype): Value {
  return m.codec.decode(new Array<number>(m.codec.width(subtype)).fill(m.codec.floating), subtype);
}

export function executeSignalAssignment(
  m: Machine,
  { target, waveform, span }: StatementOf<'signal-assignment'>,
): void {
  if (waveform.length > 1)
    m.refuse({
      code: 'unsupported',
      message: 'this waveform has several values, one after another in time, which hardware cannot give',
      span,
      help: 'assign one value; delays are ignored',
    });
  const { subtype, store } = targetOf(m, target);
  const [value] = waveform;
  store(value ? evaluate(m, value, subtype) : floatingValue(m, subtype), value ?? target);
}
