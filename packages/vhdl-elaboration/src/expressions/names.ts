import type { Span } from '@gatewright/kernel';
import type { Expression, ExpressionOf, Range } from '@gatewright/vhdl-analysis';
import { NeedsValue, pinned } from '../control/splitting.ts';
import type { Machine } from '../machine.ts';
import { bindingOf } from '../scope/declarations.ts';
import type { ObjectBinding, Reference } from '../scope/frames.ts';
import { describeBounds, rangeOf, subtypeOfValue } from '../scope/subtypes.ts';
import { readSignal } from '../storage/signals.ts';
import { readStored } from '../storage/stored-arrays.ts';
import { combineSums, sumOf } from '../values/integers.ts';
import { type Step, follow, frozen, partAt } from '../values/steps.ts';
import { type RuntimeSubtype, boundsOf, constrainedLike, partSubtype, renumbered } from '../values/subtypes.ts';
import {
  type Bounds,
  type Scalar,
  type Value,
  arrayOf,
  boundsFrom,
  contains,
  elementType,
  isUnknowable,
  lengthOf,
  offsetOf,
} from '../values/values.ts';
import { fault, refuseLength } from './conforming.ts';
import { evaluate } from './evaluation.ts';

type Name = ExpressionOf<'object' | 'index' | 'slice' | 'field' | 'dereference'>;

export const isName = (expression: Expression): expression is Name =>
  expression.kind === 'object' ||
  expression.kind === 'index' ||
  expression.kind === 'slice' ||
  expression.kind === 'field' ||
  expression.kind === 'dereference';

/** A discrete value as an integer. */
export const positionOf = (m: Machine, expression: Expression): Scalar =>
  m.codec.position(m.codec.scalar(evaluate(m, expression)), expression.type);

function indexStep(m: Machine, bounds: Bounds, expression: Expression): Step {
  const index = positionOf(m, expression);
  if (typeof index !== 'number') return { at: { index, bounds }, length: undefined };
  if (contains(bounds, index)) return { at: offsetOf(bounds, index), length: undefined };
  const problem = {
    code: 'out-of-range',
    message: `the index ${index} is outside the range ${describeBounds(bounds)}`,
  };
  if (!lengthOf(bounds)) m.refuse({ ...problem, span: expression.span });
  fault(m, problem, expression);
  return { at: 0, length: undefined };
}

function sliceEnds(m: Machine, range: Range): { left: Scalar; right: Scalar; ascending: boolean } {
  if (range.kind !== 'bounds') return rangeOf(m, range);
  const outer = m.builder.shared;
  m.builder.shared ??= new Map();
  try {
    return {
      left: pinned(m, positionOf(m, range.left)),
      right: pinned(m, positionOf(m, range.right)),
      ascending: range.ascending,
    };
  } finally {
    m.builder.shared = outer;
  }
}

function sliceStep(m: Machine, whole: Bounds, range: Range): Step & { readonly bounds: Bounds } {
  const { left, right, ascending } = sliceEnds(m, range);
  const { span } = range;
  const difference =
    typeof left === 'number' && typeof right === 'number'
      ? sumOf(right - left)
      : combineSums(sumOf(right), sumOf(left), -1);
  if (difference.terms.length) {
    m.elaboration.observe?.({ kind: 'slice', span, length: lengthOf(whole), runTime: true });
    const message = 'the length of this slice depends on signals, and each length needs wires of its own';
    const help = 'narrow the range of its bounds, or give both the same run-time part, as in `v(i + 7 downto i)`';
    throw new NeedsValue(
      { code: 'not-static', message, span: m.elaboration.userSpan(span), help },
      difference.terms[0].atom,
    );
  }
  const length = Math.max(0, 1 + (ascending ? difference.offset : -difference.offset));
  const bounds = boundsFrom(typeof left === 'number' ? left : ascending ? 0 : length - 1, length, ascending);
  m.elaboration.observe?.({ kind: 'slice', span, length, runTime: typeof left !== 'number' });
  if (!length)
    return {
      at: 0,
      length,
      bounds: typeof left === 'number' && typeof right === 'number' ? { left, right, ascending } : bounds,
    };
  if (ascending !== whole.ascending)
    m.refuse({
      code: 'out-of-range',
      message: `this slice runs the other way from the array's range, ${describeBounds(whole)}`,
      span,
    });
  if (typeof left !== 'number') return { at: { index: left, bounds: whole }, length, bounds };
  if (contains(whole, left) && contains(whole, bounds.right)) return { at: offsetOf(whole, left), length, bounds };
  const problem = {
    code: 'out-of-range',
    message: `the slice ${describeBounds(bounds)} is outside the range ${describeBounds(whole)}`,
  };
  if (length > lengthOf(whole) || range.kind !== 'bounds') m.refuse({ ...problem, span });
  fault(m, problem, contains(whole, left) ? range.right : range.left);
  return { at: 0, length, bounds };
}

const referenceOf = (binding: ObjectBinding): Reference =>
  binding.kind === 'reference' ? binding : { kind: 'reference', root: binding, steps: [], subtype: binding.subtype };

const extended = ({ root, steps }: Reference, step: Step, subtype: RuntimeSubtype): Reference => ({
  kind: 'reference',
  root,
  steps: [...steps, step],
  subtype,
});

function boundsIn(m: Machine, { root, subtype }: Reference): Bounds {
  if (root.kind === 'slot' && isUnknowable(root.value) && subtype.kind === 'array' && !subtype.bounds)
    m.refuse(root.value.problem);
  if (subtype.kind !== 'array') throw new Error(`${subtype.type.name} is not an array type`);
  return boundsOf(subtype);
}

/** The part of an object that a name denotes. Any other expression is held in a slot of its own. */
export function referenceTo(m: Machine, name: Expression): Reference {
  switch (name.kind) {
    case 'object':
      return referenceOf(bindingOf(m, name.object) as ObjectBinding);
    case 'field': {
      const record = referenceTo(m, name.prefix);
      return extended(record, { at: name.field, length: undefined }, partSubtype(record.subtype, name.field));
    }
    case 'index':
      return name.indexes.reduce(
        (array, index) => extended(array, indexStep(m, boundsIn(m, array), index), partSubtype(array.subtype, 0)),
        referenceTo(m, name.prefix),
      );
    case 'slice': {
      const array = referenceTo(m, name.prefix);
      const step = sliceStep(m, boundsIn(m, array), name.range);
      return extended(
        array,
        step,
        array.subtype.kind === 'array' ? { ...array.subtype, bounds: step.bounds } : array.subtype,
      );
    }
    case 'dereference': {
      const pointer = evaluate(m, name.prefix);
      if (isUnknowable(pointer)) return referenceOf(m.slot(pointer, subtypeOfValue(m, pointer, name.type)));
      const slot = typeof pointer !== 'number' && pointer.kind === 'pointer' ? pointer.slot : undefined;
      return referenceOf(
        slot ?? m.refuse({ code: 'null-access', message: 'this access value is null', span: name.prefix.span }),
      );
    }
    default: {
      const value = evaluate(m, name);
      return referenceOf(m.slot(value, subtypeOfValue(m, value, name.type)));
    }
  }
}

/** The same part of an object under the bounds of an alias or a formal. */
export function viewedAs(m: Machine, reference: Reference, declared: RuntimeSubtype, span: Span): Reference {
  const actual = reference.subtype;
  if (declared.kind === 'scalar') return reference;
  const subtype = constrainedLike(declared, actual);
  if (subtype.kind === 'array' && actual.kind === 'array' && lengthOf(boundsOf(subtype)) !== lengthOf(boundsOf(actual)))
    refuseLength(m, lengthOf(boundsOf(actual)), lengthOf(boundsOf(subtype)), span);
  return { ...reference, subtype };
}

export function read(m: Machine, { root, steps, subtype }: Reference, span: Span): Value {
  if (root.kind === 'stored') return renumbered(frozen(readStored(m, root, steps, span)), subtype);
  const whole = root.kind === 'slot' ? root.value : readSignal(m, root, span);
  return renumbered(frozen(follow(m, whole, root.subtype.type, steps)), subtype);
}

/** Whether a name starts at an object that is best read through a reference, a part at a time. */
function isIndirect(m: Machine, name: Expression): boolean {
  while (name.kind === 'index' || name.kind === 'slice' || name.kind === 'field') name = name.prefix;
  if (name.kind !== 'object') return false;
  const binding = bindingOf(m, name.object);
  return binding.kind === 'stored' || (binding.kind === 'reference' && binding.root.kind === 'stored');
}

/** The value of a name, which may still belong to a variable: freeze it before keeping it. */
export function peek(m: Machine, name: Expression): Value {
  if (name.kind === 'object') {
    const binding = bindingOf(m, name.object) as ObjectBinding;
    if (binding.kind === 'slot') return binding.value;
    return binding.kind === 'signal' ? readSignal(m, binding, name.span) : read(m, referenceOf(binding), name.span);
  }
  if (!isName(name)) return evaluate(m, name);
  if (name.kind === 'dereference' || (m.hasStoredArrays && isIndirect(m, name)))
    return read(m, referenceTo(m, name), name.span);
  let value = peek(m, name.prefix);
  if (name.kind === 'field') return partAt(value, name.field, undefined);
  let { type } = name.prefix;
  for (let dimension = 0; typeof value !== 'number' && value.kind === 'array' && type.kind === 'array';) {
    if (name.kind === 'slice') {
      const step = sliceStep(m, value.bounds, name.range);
      const slice = follow(m, value, type, [step]);
      return typeof slice !== 'number' && slice.kind === 'array' ? arrayOf(slice.elements, step.bounds) : slice;
    }
    const step = indexStep(m, value.bounds, name.indexes[dimension]);
    value = typeof step.at === 'number' ? value.elements[step.at] : follow(m, value, type, [step]);
    if (++dimension === name.indexes.length) break;
    type = elementType(type);
  }
  return value;
}
