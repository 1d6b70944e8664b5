import { didYouMean } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { resolve } from '../expressions/expressions.ts';
import { meaningOf, meaningsOf } from '../expressions/names.ts';
import { declaredHere, fail } from '../faults.ts';
import type { AttributeSpecification, Expression, Named } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { addAttribute, describeMeaning, type Meaning } from '../scopes/symbols.ts';
import { rootObject } from '../types/classes.ts';

type Specification = Syntax.DeclarationOf<'attribute-specification'>;

const unitClasses = new Set(['entity', 'architecture', 'configuration', 'package']);

function entityClassOf(meaning: Meaning): string {
  if (meaning.kind === 'object') return meaning.class;
  if (meaning.kind === 'subprogram') return meaning.result ? 'function' : 'procedure';
  return meaning.kind === 'unit' ? 'units' : meaning.kind;
}

function namedTargets(name: Syntax.Expression, wanted: string, scope: Scope): readonly Named[] {
  const key = name.kind === 'identifier' ? name.key : '';
  if (wanted === 'label') {
    const label = scope.enclosing(({ labels }) => labels.has(key))?.labels.get(key);
    const help = didYouMean(key, scope.labels.keys());
    if (label) return [label];
    scope.run.faults.warn({
      code: 'nonstandard',
      span: name.span,
      message: 'no statement of this region has this label, so the attribute is ignored',
      help,
    });
    return [];
  }
  const owner = unitClasses.has(wanted) ? scope.enclosing(outer => outer.owner?.key === key)?.owner : undefined;
  if (owner) return [owner];
  const meanings = meaningsOf(name, scope);
  const matching = meanings.filter(meaning => entityClassOf(meaning) === wanted);
  if (matching.length) return matching.filter(meaning => meaning.kind !== 'subprogram' || !meaning.implicit);
  scope.run.faults.tolerate(
    name.span,
    `\`${meanings[0].name}\` is ${describeMeaning(meanings[0])}, but this specification calls it a \`${wanted}\``,
  );
  return meanings;
}

function targetsOf({ targets, class: wanted, attribute }: Specification, scope: Scope): readonly Named[] {
  if (typeof targets !== 'string') return targets.flatMap(name => namedTargets(name, wanted, scope));
  const all = [...[...scope.keys()].flatMap(key => scope.explicit(key)), ...scope.labels.values()];
  return all.filter(
    meaning => entityClassOf(meaning) === wanted && !meaning.attributes.some(({ key }) => key === attribute.key),
  );
}

/** An attribute of a type belongs to its base type too, and that of an alias to what the alias names. */
function withTwins(target: Named): Named[] {
  const meaning = target as Meaning;
  if (meaning.kind === 'type') return [meaning, meaning.type];
  const whole =
    meaning.kind === 'object' && meaning.role === 'alias' && meaning.value?.kind === 'object'
      ? rootObject(meaning.value)
      : undefined;
  return [whole ?? target];
}

export function attributeSpecification(node: Specification, scope: Scope): AttributeSpecification {
  const declaration = meaningOf(node.attribute, scope);
  if (declaration.kind !== 'attribute') {
    return fail(
      'wrong-kind',
      node.attribute.span,
      `expected an attribute, but \`${declaration.name}\` is ${describeMeaning(declaration)}`,
      { related: declaredHere(declaration) },
    );
  }
  const { subtype } = declaration;
  const operand = resolve(node.value, scope, subtype);
  const value: Expression = { kind: 'qualified', subtype, operand, type: subtype.type, span: operand.span };
  const targets = targetsOf(node, scope).flatMap(withTwins);
  const specification: AttributeSpecification = {
    kind: 'attribute-specification',
    key: declaration.key,
    value,
    targets,
    span: node.span,
  };
  for (const target of targets) addAttribute(target, specification);
  return specification;
}
