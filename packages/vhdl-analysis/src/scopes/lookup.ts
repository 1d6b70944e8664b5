import { nearestName } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { declaredHere, fail, failQuietly } from '../faults.ts';
import { unitMeaning, visibleUnit } from '../units/library-members.ts';
import type { Scope } from './scope.ts';
import { isOverload, type Meaning, named } from './symbols.ts';

/** Unlike the kernel's `didYouMean`, this stays silent when nothing is close: most of what is visible is irrelevant. */
export function closeMatch(name: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestName(name, candidates);
  return nearest && `did you mean \`${nearest}\`?`;
}

function adviceFor({ name, key }: Syntax.Identifier, scope: Scope): string | undefined {
  const { libraries } = scope.run;
  if (libraries.has(key)) return `add \`library ${name};\` before this unit`;
  const home = libraries.packageDeclaring(key, scope.origin.library);
  if (home) {
    const library = home.split('.')[0];
    const clauses = `${scope.lookup(library).length ? '' : `library ${library}; `}use ${home}.all;`;
    return `add \`${clauses}\` before this unit; such clauses hold for one unit, not for the whole file`;
  }
  const lacks = scope.enclosing(outer => outer.lacks)?.lacks;
  return lacks
    ? `it may belong to \`${lacks}\`, which is not among the sources`
    : closeMatch(name, scope.visibleKeys());
}

/** Labels and the names of enclosing units come last, so that they never hide anything. */
function lastResort(key: string, scope: Scope): Meaning | undefined {
  const label = scope.enclosing(outer => outer.labels.has(key))?.labels.get(key);
  const owner = scope.enclosing(outer => outer.owner?.key === key)?.owner;
  return label ?? (owner && { ...named(owner), attributes: owner.attributes, kind: 'label' });
}

/** Fails unless the meanings are usable: overloads, or one thing that is free of errors. */
export function usable(meanings: readonly Meaning[], { name, span }: Syntax.Identifier): readonly Meaning[] {
  if (meanings.length === 1 && meanings[0].kind !== 'faulty') return meanings;
  if (meanings.some(({ kind }) => kind === 'faulty')) failQuietly();
  if (meanings.every(meaning => isOverload(meaning) || meaning.kind === 'generic-subprogram')) return meanings;
  return fail('ambiguous', span, `several use clauses offer a \`${name}\`, so none of them is visible`, {
    related: meanings.slice(0, 4).flatMap(declaredHere),
    help: `remove one of the clauses, or write the name in full, as in \`library.package.${name}\``,
  });
}

/** What a simple name means here: overloads, or one thing. */
export function lookUp(identifier: Syntax.Identifier, scope: Scope): readonly Meaning[] {
  const meanings = scope.lookup(identifier.key);
  if (meanings.length) return usable(meanings, identifier);
  const unit = visibleUnit(identifier.key, scope);
  if (unit) return [unitMeaning(unit, identifier.span)];
  const label = lastResort(identifier.key, scope);
  if (label) return [label];
  if (scope.enclosing(outer => outer.lacks === true)) failQuietly();
  return fail('undeclared', identifier.span, `\`${identifier.name}\` is not declared`, {
    help: adviceFor(identifier, scope),
  });
}
