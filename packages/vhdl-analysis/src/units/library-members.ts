import type { Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { packageDeclaration, packageInstance } from '../declarations/packages.ts';
import { fail, failQuietly } from '../faults.ts';
import type { Named } from '../model/index.ts';
import { closeMatch } from '../scopes/lookup.ts';
import type { Scope } from '../scopes/scope.ts';
import { type Meaning, named } from '../scopes/symbols.ts';
import { contextScope } from './entities.ts';
import type { Unit } from './libraries.ts';

const meanings = new WeakMap<Unit, Meaning | 'under-way' | 'faulty'>();
const LONGEST_CHAIN = 100;
let chain = 0;

function analyse(unit: Unit, parent?: Scope): Meaning {
  const { syntax } = unit;
  if (syntax.kind === 'package') return packageDeclaration(syntax, contextScope(unit, parent), unit).meaning;
  if (syntax.kind === 'package-instance') return packageInstance(syntax, contextScope(unit), true).meaning;
  return { ...named(syntax.name), kind: 'design-unit', unit };
}

/** What the name of a primary unit means. A package is analysed the first time. */
export function unitMeaning(unit: Unit, span: Span, parent?: Scope): Meaning {
  const known = meanings.get(unit);
  const { name } = unit.syntax.name;
  if (known === 'under-way') fail('circular', span, `\`${name}\` depends on itself, through this name`);
  if (known) return known === 'faulty' ? failQuietly() : known;
  if (chain >= LONGEST_CHAIN)
    fail('circular', span, `\`${name}\` is at the end of a chain of more than ${LONGEST_CHAIN} packages`);
  meanings.set(unit, 'under-way');
  let meaning: Meaning | undefined;
  chain++;
  try {
    return (meaning = analyse(unit, parent));
  } finally {
    chain--;
    meanings.set(unit, meaning ?? 'faulty');
  }
}

const logicalName = ({ key }: { key: string }, scope: Scope) => (key === 'work' ? scope.origin.library : key);

/** A project is often given as one folder, though its files name a library of their own. */
function unitOrStandIn(library: Named, key: string, span: Span, scope: Scope): Unit | undefined {
  const { libraries, faults } = scope.run;
  const name = logicalName(library, scope);
  const unit = libraries.primary(name, key);
  if (unit || libraries.hasSources(name)) return unit;
  const standIn = libraries.primary(libraries.work, key);
  if (standIn && libraries.isFirstStandIn(name)) {
    const message = `no source is in library \`${library.name}\`, so its units are taken from \`${libraries.work}\``;
    faults.warn({
      code: 'unknown-library',
      span,
      message,
      help: `say where it is with \`--work ${name}\` or \`--library ${name}=SOURCE\``,
    });
  }
  return standIn;
}

export function libraryMember(library: Named, { name, key, span }: Syntax.Identifier, scope: Scope): Meaning {
  const unit = unitOrStandIn(library, key, span, scope);
  if (unit) return unitMeaning(unit, span);
  const { libraries } = scope.run;
  const logical = logicalName(library, scope);
  const elsewhere = libraries.names().find(other => libraries.keysIn(other).includes(key));
  const help = elsewhere
    ? `there is one in library \`${elsewhere}\``
    : (closeMatch(name, libraries.keysIn(logical)) ??
      (libraries.has(logical)
        ? 'add the file that declares it to the sources'
        : `give its sources with \`--library ${logical}=SOURCE\``));
  return fail('unknown-unit', span, `there is no \`${name}\` in library \`${logical}\``, { help });
}

/** `use library.all` */
export function useLibrary(library: Named, scope: Scope): void {
  const name = logicalName(library, scope);
  scope.usedLibraries.push(scope.run.libraries.has(name) ? name : scope.run.libraries.work);
}

/** A unit that `use library.all` makes visible. It is looked for last, so it clashes with nothing. */
export function visibleUnit(key: string, scope: Scope): Unit | undefined {
  const { libraries } = scope.run;
  for (let at: Scope | undefined = scope; at; at = at.parent) {
    const library = at.usedLibraries.find(name => libraries.peek(name, key));
    if (library) return libraries.primary(library, key);
  }
  return scope.offeredUnder(key).find(meaning => meaning.kind === 'design-unit')?.unit;
}

/**
 * Whether a use clause names a package of a library that this run knows nothing of. Templates from vendors' tools
 * have such clauses and often use nothing from them, so it is only a warning.
 */
export function isAbsent(name: Syntax.Expression, scope: Scope): boolean {
  let unit = name;
  while (unit.kind === 'selected' && unit.prefix.kind === 'selected') unit = unit.prefix;
  if (unit.kind !== 'selected' || unit.prefix.kind !== 'identifier' || unit.suffix.key === 'all') return false;
  const { libraries, faults } = scope.run;
  const [library] = scope.lookup(unit.prefix.key);
  if (library?.kind !== 'library') return false;
  const logical = logicalName(library, scope);
  if (
    libraries.hasSources(logical) ||
    logical === 'ieee' ||
    logical === 'std' ||
    unitOrStandIn(library, unit.suffix.key, unit.span, scope)
  )
    return false;
  const full = `${library.name}.${unit.suffix.name}`;
  faults.warn({
    code: 'unknown-library',
    span: unit.span,
    message: `\`${full}\` is not among the sources, so this clause is skipped`,
    help: `if it is needed, add \`--library ${logical}=SOURCE\``,
  });
  scope.lacks ??= full;
  return true;
}
