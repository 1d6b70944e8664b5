import type { Syntax } from '@gatewright/vhdl-syntax';
import { fail } from '../faults.ts';
import type { Choice, Range, Subtype, Type } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { baseOf, describeType, isDiscrete, isScalar } from '../types/classes.ts';
import { interpret } from './expressions.ts';
import { type Denotation, denote, failKind, subtypeIn, valueOf } from './names.ts';
import { buildAs, cheapest, costAs, describeOperand, IMPOSSIBLE } from './operands.ts';

export const isRange = (denotation: Denotation) =>
  denotation.kind === 'range' || denotation.kind === 'bounds' || subtypeIn(denotation) !== undefined;

function explicitRange(
  { left, right, ascending, span }: Syntax.ExpressionOf<'range'>,
  scope: Scope,
  wanted: Type | undefined,
): Range {
  const bounds = [interpret(left, scope), interpret(right, scope)];
  let type = wanted;
  if (!type) {
    const candidates = new Set(bounds.flatMap(({ readings }) => readings.map(reading => reading.type)));
    const best = cheapest([...candidates], option =>
      isScalar(option) ? costAs(bounds[0], option) + costAs(bounds[1], option) : IMPOSSIBLE,
    );
    if (best.length === 0)
      fail(
        'type-mismatch',
        span,
        `the bounds of a range need one scalar type, but these are ${bounds.map(describeOperand).join(' and ')}`,
      );
    if (best.length > 1)
      fail('ambiguous', span, `this range could be of ${best.map(describeType).join(' or ')}`, {
        help: 'write the type before it: `type range a to b`',
      });
    type = best[0] === scope.run.standard.universalInteger ? scope.run.standard.get('integer') : best[0];
  }
  return { kind: 'bounds', left: buildAs(bounds[0], type), right: buildAs(bounds[1], type), ascending, type, span };
}

export function rangeIn(denotation: Denotation, { span }: Syntax.Expression, scope: Scope, wanted?: Type): Range {
  if (denotation.kind === 'bounds') return explicitRange(denotation.syntax, scope, wanted);
  const subtype = subtypeIn(denotation);
  if (subtype && !isScalar(subtype.type))
    fail('wrong-kind', span, `${describeType(subtype)} is not a range`, { help: "its `'range` attribute is" });
  const range = subtype
    ? ({ kind: 'subtype', subtype, type: subtype.type, span } as const)
    : denotation.kind === 'range'
      ? denotation.range
      : failKind(denotation, span, 'a range');
  if (wanted && range.type !== wanted)
    fail(
      'type-mismatch',
      span,
      `expected a range of ${describeType(wanted)}, but this is one of ${describeType(range.type)}`,
    );
  return range;
}

export const rangeOf = (node: Syntax.Expression, scope: Scope, wanted?: Type) =>
  rangeIn(denote(node, scope), node, scope, wanted);

export function discreteRange(node: Syntax.Expression, scope: Scope): Range {
  const range = rangeOf(node, scope);
  return isDiscrete(range.type)
    ? range
    : fail(
        'type-mismatch',
        node.span,
        `expected a range of integers or of an enumeration, but this is one of ${describeType(range.type)}`,
      );
}

export function subtypeFromRange(range: Range): Subtype {
  if (range.kind === 'subtype') return range.subtype;
  const { type, span } = range;
  return {
    kind: 'constrained',
    type,
    parent: baseOf(type),
    constraint: { kind: 'range', range },
    resolution: undefined,
    span,
  };
}

export function choiceOf(node: Syntax.Expression, scope: Scope, type: Type): Choice {
  if (node.kind === 'others') return { kind: 'others' };
  const denotation = denote(node, scope);
  if (isRange(denotation)) return { kind: 'range', range: rangeIn(denotation, node, scope, type) };
  return { kind: 'value', value: buildAs(valueOf(denotation, node), type) };
}

/** `others` must stand alone and last. */
export function checkOthers(lists: readonly (readonly Syntax.Expression[])[]): void {
  lists.forEach((choices, position) => {
    const others = choices.find(({ kind }) => kind === 'others');
    if (others && (choices.length > 1 || position < lists.length - 1))
      fail('choice', others.span, '`others` must be the last choice, and stand alone');
  });
}
