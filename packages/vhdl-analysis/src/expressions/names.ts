import { didYouMean, type Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { declaredHere, fail } from '../faults.ts';
import type { Range, Subtype } from '../model/index.ts';
import { lookUp, usable } from '../scopes/lookup.ts';
import type { Scope } from '../scopes/scope.ts';
import {
  describeMeaning,
  isOverload,
  type Meaning,
  type Overload,
  parametersOf,
  resultType,
} from '../scopes/symbols.ts';
import { libraryMember } from '../units/library-members.ts';
import { argumentsOf } from './associations.ts';
import { attributeName, takesArgument } from './attributes.ts';
import { callReadings, failCall, type Overloads } from './calls.ts';
import { conversion, interpret } from './expressions.ts';
import { describeOverload, type Operand, settled, withReadings } from './operands.ts';
import { failIndexing, indexReadings, selectPart } from './parts.ts';
import { subtypeIndication, typeMark } from './subtypes.ts';

/** What a piece of syntax turns out to be. */
export type Denotation =
  | { readonly kind: 'value'; readonly operand: Operand }
  | { readonly kind: 'meaning'; readonly meaning: Meaning }
  | ({ readonly kind: 'overloads'; readonly scope: Scope } & Overloads)
  | { readonly kind: 'subtype'; readonly subtype: Subtype }
  | { readonly kind: 'range'; readonly range: Range }
  /** `a to b`, whose type may come from its context. */
  | { readonly kind: 'bounds'; readonly syntax: Syntax.ExpressionOf<'range'> };

export const asValue = (operand: Operand): Denotation => ({ kind: 'value', operand });

function fromMeanings(meanings: readonly Meaning[], scope: Scope): Denotation {
  if (meanings.length === 1 && !isOverload(meanings[0])) return { kind: 'meaning', meaning: meanings[0] };
  const overloads = meanings.filter(isOverload);
  return overloads.length
    ? { kind: 'overloads', overloads, receiver: undefined, scope }
    : { kind: 'meaning', meaning: meanings[0] };
}

export function subtypeIn(denotation: Denotation): Subtype | undefined {
  if (denotation.kind === 'subtype') return denotation.subtype;
  if (denotation.kind !== 'meaning') return undefined;
  const { meaning } = denotation;
  if (meaning.kind === 'type') return { kind: 'named', declaration: meaning, type: meaning.type };
  return meaning.kind === 'subtype' ? { kind: 'named', declaration: meaning, type: meaning.subtype.type } : undefined;
}

export function failKind(denotation: Denotation, span: Span, wanted: string): never {
  const meaning =
    denotation.kind === 'meaning'
      ? denotation.meaning
      : denotation.kind === 'overloads'
        ? denotation.overloads[0]
        : undefined;
  if (!meaning)
    return fail(
      'wrong-kind',
      span,
      `expected ${wanted}, but this is a ${denotation.kind === 'bounds' ? 'range' : denotation.kind}`,
    );
  return fail('wrong-kind', span, `expected ${wanted}, but \`${meaning.name}\` is ${describeMeaning(meaning)}`, {
    related: declaredHere(meaning),
  });
}

export function valueOf(denotation: Denotation, { span }: Syntax.Expression): Operand {
  if (denotation.kind === 'value') return denotation.operand;
  if (denotation.kind === 'overloads') {
    const readings = callReadings(denotation, [], span, undefined);
    return readings.length
      ? withReadings(span, readings)
      : failCall(denotation, 'function', [], span, denotation.scope);
  }
  const meaning = denotation.kind === 'meaning' ? denotation.meaning : undefined;
  if (meaning?.kind === 'object')
    return settled({ kind: 'object', object: meaning, type: meaning.subtype.type, span }, meaning.subtype);
  if (meaning?.kind === 'unit') return settled({ kind: 'number', value: meaning.scale, type: meaning.type, span });
  return failKind(denotation, span, 'a value');
}

/** What a region declares under a name, for `package.name`. */
export function member(region: Scope, suffix: Syntax.Identifier): readonly Meaning[] {
  const meanings = region.own(suffix.key);
  if (meanings.length) return usable(meanings, suffix);
  return fail('undeclared', suffix.span, `\`${region.owner?.name}\` declares no \`${suffix.name}\``, {
    help: didYouMean(suffix.name, region.keys()),
  });
}

/** `process.variable`, `entity.port` and the like, written inside the construct that they name. */
function expandedName(
  { prefix, suffix }: Syntax.ExpressionOf<'selected'>,
  scope: Scope,
): readonly Meaning[] | undefined {
  const key = prefix.kind === 'identifier' ? prefix.key : prefix.kind === 'selected' ? prefix.suffix.key : undefined;
  const owns = (region: Scope) => region.owner?.key === key || region.continues?.owner?.key === key;
  if (key === undefined || !scope.enclosing(owns)) return undefined;
  let root = prefix;
  while (root.kind === 'selected') root = root.prefix;
  if (root.kind !== 'identifier') return undefined;
  const [rival] = scope.lookup(root.key);
  if (rival?.kind === 'object' && (rival.subtype.type.kind !== 'array' || root !== prefix)) return undefined;
  const region = scope.enclosing(outer => owns(outer) && outer.own(suffix.key).length);
  return region && member(region, suffix);
}

function selectedMeanings(node: Syntax.ExpressionOf<'selected'>, scope: Scope): readonly Meaning[] | Denotation {
  const expanded = expandedName(node, scope);
  if (expanded) return expanded;
  const prefix = denote(node.prefix, scope);
  const meaning = prefix.kind === 'meaning' ? prefix.meaning : undefined;
  if (meaning?.kind === 'library') return [libraryMember(meaning, node.suffix, scope)];
  if (meaning?.kind === 'package') return member(meaning.scope, node.suffix);
  return selectPart(valueOf(prefix, node.prefix), node, scope);
}

/** All the meanings of a simple or expanded name. */
export function meaningsOf(node: Syntax.Expression, scope: Scope): readonly Meaning[] {
  const found =
    node.kind === 'identifier'
      ? lookUp(node, scope)
      : node.kind === 'selected'
        ? selectedMeanings(node, scope)
        : denote(node, scope);
  if (!('kind' in found)) return found;
  return found.kind === 'overloads'
    ? found.overloads
    : fail('wrong-kind', node.span, 'expected the name of something declared');
}

export const meaningOf = (node: Syntax.Expression, scope: Scope) => meaningsOf(node, scope)[0];

function applied(node: Syntax.ExpressionOf<'apply'>, scope: Scope): Denotation {
  const { span, elements } = node;
  if (node.prefix.kind === 'attribute' && takesArgument(node.prefix.attribute.key) && elements.length === 1) {
    return attributeName(node.prefix, elements[0].value, span, scope);
  }
  const prefix = denote(node.prefix, scope);
  const given = argumentsOf(elements, scope);
  const subtype = subtypeIn(prefix);
  if (subtype) {
    const [{ denotation, formal, actual }] = given;
    if (denotation.kind === 'bounds' || denotation.kind === 'range')
      return { kind: 'subtype', subtype: subtypeIndication(node, scope) };
    if (given.length > 1 || formal)
      fail('wrong-kind', actual.span, 'a type conversion takes one value', {
        help: "an aggregate is qualified with a tick: `type'(...)`",
      });
    return asValue(conversion(subtype, given[0].operand, span, scope));
  }
  if (prefix.kind !== 'overloads') {
    const operand = valueOf(prefix, node.prefix);
    const readings = indexReadings(operand.readings, given, span, scope);
    return readings.length ? asValue(withReadings(span, readings)) : failIndexing(operand, given, span);
  }
  // `f(1)` may also be an element of what `f` returns when it is called with no arguments.
  const results = callReadings(prefix, [], node.prefix.span, undefined);
  const readings = indexReadings(results, given, span, scope);
  const isSlice =
    readings.length > 0 && (given[0].denotation.kind === 'bounds' || given[0].denotation.kind === 'range');
  if (!isSlice) readings.push(...callReadings(prefix, given, span, scope));
  return readings.length ? asValue(withReadings(span, readings)) : failCall(prefix, 'function', given, span, scope);
}

function bySignature({ prefix, signature, span }: Syntax.ExpressionOf<'signed'>, scope: Scope): Overload {
  const parameters = signature.parameters.map(mark => typeMark(mark, scope).type);
  const result = signature.result && typeMark(signature.result, scope).type;
  const overloads = meaningsOf(prefix, scope).filter(isOverload);
  const found = overloads.find(overload => {
    const formals = parametersOf(overload);
    return (
      resultType(overload) === result &&
      formals.length === parameters.length &&
      formals.every(({ subtype }, i) => subtype.type === parameters[i])
    );
  });
  const help = overloads.length ? `there is ${overloads.slice(0, 6).map(describeOverload).join(', ')}` : undefined;
  return found ?? fail('no-overload', span, 'no subprogram or literal of this name has this signature', { help });
}

export function denote(node: Syntax.Expression, scope: Scope): Denotation {
  switch (node.kind) {
    case 'identifier':
      return fromMeanings(lookUp(node, scope), scope);
    case 'selected': {
      const found = selectedMeanings(node, scope);
      return 'kind' in found ? found : fromMeanings(found, scope);
    }
    case 'apply':
      return applied(node, scope);
    case 'attribute':
      return attributeName(node, undefined, node.span, scope);
    case 'signed':
      return fromMeanings([bySignature(node, scope)], scope);
    case 'range':
      return { kind: 'bounds', syntax: node };
    case 'subtype':
      return { kind: 'subtype', subtype: subtypeIndication(node, scope) };
    case 'parenthesized':
      return denote(node.operand, scope);
    default:
      return asValue(interpret(node, scope));
  }
}
