import { didYouMean } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { declaredHere, fail } from '../faults.ts';
import type { Constraint, RecordType, Resolution, Subtype, Type } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { describeType, isScalar, isVector, parentOf, positionOfField } from '../types/classes.ts';
import { denote, failKind, meaningsOf, subtypeIn } from './names.ts';
import { rangeOf } from './ranges.ts';

export function typeMark(node: Syntax.Expression, scope: Scope): Subtype {
  const denotation = denote(node, scope);
  return subtypeIn(denotation) ?? failKind(denotation, node.span, 'a type');
}

export function fieldPosition(type: RecordType, name: Syntax.Expression): number {
  if (name.kind !== 'identifier')
    return fail('wrong-kind', name.span, `expected the name of a field of ${describeType(type)}`);
  const position = positionOfField(type, name.key);
  if (position !== undefined) return position;
  const help = didYouMean(
    name.name,
    type.fields.map(field => field.name),
  );
  return fail('undeclared', name.span, `${describeType(type)} has no field \`${name.name}\``, {
    help,
    related: declaredHere(type),
  });
}

/** A name, and the parenthesised lists after it from left to right. */
function splitConstraints(node: Syntax.Expression): [Syntax.Expression, Syntax.ExpressionOf<'apply'>[]] {
  const lists: Syntax.ExpressionOf<'apply'>[] = [];
  let mark = node;
  for (; mark.kind === 'apply'; mark = mark.prefix) lists.unshift(mark);
  return [mark, lists];
}

function compositeConstraint(
  type: Type,
  [list, ...inner]: readonly Syntax.ExpressionOf<'apply'>[],
  scope: Scope,
): Constraint | undefined {
  if (!list) return undefined;
  const { elements, span } = list;
  if (type.kind === 'access') return compositeConstraint(type.designated.type, [list, ...inner], scope);
  if (elements.some(({ choices }) => choices.length)) fail('constraint', span, 'a constraint has no `=>`');
  if (type.kind === 'record' && inner.length === 0) {
    const fields = type.fields.map((): Constraint | undefined => undefined);
    for (const { value } of elements) {
      const [name, lists] = splitConstraints(value);
      const position = fieldPosition(type, name);
      fields[position] = compositeConstraint(type.fields[position].subtype.type, lists, scope);
    }
    return { kind: 'record', fields };
  }
  if (type.kind !== 'array') {
    const help = isScalar(type) ? 'a scalar is narrowed with `range`, as in `integer range 0 to 7`' : undefined;
    return fail('constraint', span, `${describeType(type)} is not an array, so it takes no index range`, { help });
  }
  const open = elements.length === 1 && elements[0].value.kind === 'open';
  if (!open && elements.length !== type.indexes.length) {
    fail(
      'constraint',
      span,
      `${describeType(type)} has ${type.indexes.length} dimensions, but ${elements.length} are given`,
    );
  }
  const indexes = open ? undefined : elements.map(({ value }, i) => rangeOf(value, scope, type.indexes[i].type));
  return { kind: 'array', indexes, element: compositeConstraint(type.element.type, inner, scope) };
}

function resolutionOf(node: Syntax.Resolution, type: Type, written: Syntax.Expression, scope: Scope): Resolution {
  if (node.kind === 'function') {
    for (const meaning of meaningsOf(node.name, scope)) {
      if (meaning.kind !== 'subprogram' || meaning.result?.type !== type || meaning.parameters.length !== 1) continue;
      const drivers = meaning.parameters[0].subtype.type;
      if (isVector(drivers) && drivers.element.type === type) return { kind: 'function', subprogram: meaning };
    }
    return fail(
      'no-overload',
      node.name.span,
      `a resolution function must take an array of ${describeType(type)} and return one of them`,
    );
  }
  if (node.kind === 'array' && type.kind === 'array')
    return { kind: 'array', element: resolutionOf(node.element, type.element.type, written, scope) };
  if (node.kind !== 'record' || type.kind !== 'record')
    return fail('constraint', written.span, `this resolution does not have the shape of ${describeType(type)}`);
  const fields = type.fields.map((): Resolution | undefined => undefined);
  for (const { name, resolution } of node.fields) {
    const position = fieldPosition(type, name);
    fields[position] = resolutionOf(resolution, type.fields[position].subtype.type, written, scope);
  }
  return { kind: 'record', fields };
}

/** Whether an array subtype is sure to have its index ranges. */
function hasIndexRanges(subtype: Subtype): boolean {
  for (let at: Subtype | undefined = subtype; at; at = parentOf(at)) {
    if (at.kind === 'constrained' && at.constraint?.kind === 'array' && at.constraint.indexes) return true;
    if (at.kind === 'named' && at.declaration.kind === 'type') return at.declaration.constrained;
  }
  return false;
}

export function subtypeIndication(node: Syntax.Expression, scope: Scope): Subtype {
  const full = node.kind === 'subtype' ? node : undefined;
  const [mark, lists] = splitConstraints(full?.mark ?? node);
  const parent = typeMark(mark, scope);
  if (!full && lists.length === 0) return parent;
  const { type } = parent;
  let constraint = compositeConstraint(type, lists, scope);
  if (constraint?.kind === 'array' && constraint.indexes && hasIndexRanges(parent)) {
    fail('constraint', node.span, `${describeType(parent)} has its index range already`, {
      help: 'to constrain only its elements, write `(open)` first',
    });
  }
  if (full?.range) {
    if (!isScalar(type))
      fail('constraint', node.span, `${describeType(parent)} is not a scalar, so it takes no \`range\``, {
        help: 'an index range goes in parentheses',
      });
    constraint = { kind: 'range', range: rangeOf(full.range, scope, type) };
  }
  const resolution = full?.resolution && resolutionOf(full.resolution, type, node, scope);
  return { kind: 'constrained', type, parent, constraint, resolution, span: node.span };
}
