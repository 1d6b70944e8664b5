import type { Syntax } from '@gatewright/vhdl-syntax';
import { meaningOf, meaningsOf } from '../expressions/names.ts';
import { fail } from '../faults.ts';
import type { Type } from '../model/index.ts';
import type { Offer, Scope } from '../scopes/scope.ts';
import { describeMeaning, type Meaning, named } from '../scopes/symbols.ts';
import { hasPredefined, predefinedOperations } from '../types/predefined.ts';
import { isAbsent, useLibrary } from '../units/library-members.ts';
import { literalsOf } from './type-declarations.ts';

/**
 * Offers the predefined operations of a type, and its literals unless it is a generic's actual. They are not declared,
 * even for an alias, or the predefined `=` of `unsigned` would hide that of `numeric_std`.
 */
export function useOperationsOf(type: Type, scope: Scope, through: 'generic' | 'use' | 'alias'): void {
  const literals = through === 'generic' ? [] : literalsOf(type);
  const own = (key: string) =>
    hasPredefined(key)
      ? predefinedOperations(type, key, scope.run.standard)
      : literals.filter(literal => literal.key === key);
  scope.use({ own, keys: () => [] }, through === 'alias');
}

const offerOf = (name: string, meanings: readonly Meaning[]): Offer => ({
  own: key => (key === name ? meanings : []),
  keys: () => [name],
});

function useName(name: Syntax.Expression, scope: Scope): void {
  if (name.kind !== 'selected')
    return fail(
      'wrong-kind',
      name.span,
      'a use clause names something in a library or a package, as in `use work.types.all`',
    );
  const prefix = meaningOf(name.prefix, scope);
  if (name.suffix.key !== 'all') {
    const meanings = meaningsOf(name, scope);
    scope.use(offerOf(name.suffix.key, meanings));
    const [first] = meanings;
    const type = first.kind === 'type' ? first.type : first.kind === 'subtype' ? first.subtype.type : undefined;
    if (!type || prefix.kind !== 'package') return;
    useOperationsOf(type, scope, 'use');
    // The package's own operators on the type come too, or the predefined ones that they hide would take their place.
    const onType = (meaning: Meaning) =>
      meaning.kind === 'subprogram' &&
      meaning.parameters.length > 0 &&
      meaning.parameters.every(({ subtype }) => subtype.type === type);
    scope.use({ own: key => (hasPredefined(key) ? prefix.scope.explicit(key).filter(onType) : []), keys: () => [] });
  } else if (prefix.kind === 'package') scope.use(prefix.scope);
  else if (prefix.kind === 'library') useLibrary(prefix, scope);
  else {
    const help =
      prefix.kind === 'generic-package'
        ? `use an instance of it: \`package name is new ${prefix.name} generic map (...)\``
        : undefined;
    fail('wrong-kind', name.prefix.span, `expected a package, but \`${prefix.name}\` is ${describeMeaning(prefix)}`, {
      help,
    });
  }
}

function useContext(name: Syntax.Expression, scope: Scope, within: readonly Meaning[]): void {
  const meaning = meaningOf(name, scope);
  const syntax = meaning.kind === 'design-unit' ? meaning.unit.syntax : undefined;
  if (syntax?.kind !== 'context')
    return fail('wrong-kind', name.span, `expected a context, but \`${meaning.name}\` is ${describeMeaning(meaning)}`);
  if (within.includes(meaning)) fail('circular', name.span, `the context \`${meaning.name}\` includes itself`);
  applyContext(syntax.items, scope, [...within, meaning]);
}

function applyEach(names: readonly Syntax.Expression[], scope: Scope, apply: (name: Syntax.Expression) => void): void {
  for (const name of names) {
    const done = scope.run.faults.attempt(() => {
      if (!isAbsent(name, scope)) apply(name);
      return true;
    });
    if (!done) scope.lacks = true;
  }
}

export function useClause({ names }: Syntax.UseClause, scope: Scope): void {
  applyEach(names, scope, name => useName(name, scope));
}

export function applyContext(
  items: readonly Syntax.ContextItem[],
  scope: Scope,
  within: readonly Meaning[] = [],
): void {
  for (const item of items) {
    if (item.kind === 'use') useClause(item, scope);
    else if (item.kind === 'context') applyEach(item.names, scope, name => useContext(name, scope, within));
    else
      for (const name of item.names)
        if (!scope.explicit(name.key).length) scope.add(name.key, { ...named(name), kind: 'library' });
  }
}
