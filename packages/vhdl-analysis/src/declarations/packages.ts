import type { Syntax } from '@gatewright/vhdl-syntax';
import { meaningOf } from '../expressions/names.ts';
import { fail } from '../faults.ts';
import type { Declaration } from '../model/index.ts';
import { Scope } from '../scopes/scope.ts';
import { describeMeaning, named, type PackageSymbol, type PackageTemplate } from '../scopes/symbols.ts';
import { deferDeclarations } from '../units/built-in-source.ts';
import type { Unit } from '../units/libraries.ts';
import { declarativePart } from './declarations.ts';
import { bindGenerics } from './interfaces.ts';
import { applyContext } from './use-clauses.ts';

interface Analysed {
  readonly meaning: PackageSymbol | PackageTemplate;
  /** For a package inside another unit, what elaboration must see of it. */
  readonly declarations: Declaration[];
}

function analyseBody(body: Syntax.PackageBody, declared: Scope, outer: Scope): Declaration[] {
  const inner = outer.child('package-body', declared.owner);
  inner.continues = declared;
  inner.home = declared.home;
  return declarativePart(body.declarations, inner);
}

/** Analyses the body that a library has for the package of `unit`, whose declarations are in `declared`. */
function analyseLibraryBody(unit: Unit, declared: Scope): Declaration[] {
  const body = declared.run.libraries.packageBody(unit);
  if (body?.syntax.kind !== 'package-body') return [];
  const outer = new Scope(declared, body.origin, 'context');
  applyContext(body.context, outer);
  return analyseBody(body.syntax, declared, outer);
}

function homeOf({ key }: Syntax.Identifier, outer: Scope, isLibraryUnit: boolean): string | undefined {
  return isLibraryUnit ? `${outer.origin.library}.${key}` : outer.home && `${outer.home}.${key}`;
}

function packageScope(node: Syntax.Package, outer: Scope, unit: Unit | undefined, home: string | undefined): Scope {
  const inner = outer.child('package', named(node.name));
  inner.home = home;
  if (unit) deferDeclarations(unit, inner);
  return inner;
}

/** `unit` is given for a package that is a library's unit. */
export function packageDeclaration(node: Syntax.Package, outer: Scope, unit?: Unit): Analysed {
  const { generics, genericMap } = node.header;
  if (generics.length && !genericMap) {
    return {
      meaning: {
        ...named(node.name),
        kind: 'generic-package',
        syntax: node,
        scope: outer.snapshot(),
        unit,
        body: undefined,
      },
      declarations: [],
    };
  }
  const scope = packageScope(node, outer, unit, homeOf(node.name, outer, unit !== undefined));
  const bound = genericMap ? bindGenerics(node.name, generics, scope, genericMap, outer) : [];
  if (unit) scope.complete = outer.run.faults.lazily(() => analyseLibraryBody(unit, scope));
  if (scope.home === 'std.standard') outer.run.standard.bind(scope);
  const declarations = [...bound, ...declarativePart(node.declarations, scope)];
  return {
    meaning: { ...(scope.owner ?? named(node.name)), kind: 'package', scope, template: undefined },
    declarations,
  };
}

export function packageInstance(node: Syntax.PackageInstance, outer: Scope, isLibraryUnit: boolean): Analysed {
  const template = meaningOf(node.template, outer);
  if (template.kind !== 'generic-package') {
    return fail(
      'wrong-kind',
      node.template.span,
      `expected a generic package, but \`${template.name}\` is ${describeMeaning(template)}`,
    );
  }
  const { syntax, unit } = template;
  if (outer.enclosing(({ owner }) => owner?.span === syntax.name.span))
    fail('circular', node.span, `\`${template.name}\` cannot hold an instance of itself`);
  const scope = packageScope(syntax, template.scope, unit, homeOf(node.name, outer, isLibraryUnit));
  const generics = bindGenerics(
    { name: template.name, span: node.span },
    syntax.header.generics,
    scope,
    node.genericMap,
    outer,
  );
  const declarations = [...generics, ...declarativePart(syntax.declarations, scope)];
  const body = () => {
    if (unit) return analyseLibraryBody(unit, scope);
    if (!template.body) template.scope.complete?.();
    return template.body ? analyseBody(template.body, scope, scope) : [];
  };
  // Elaboration takes a library's packages as it needs them, but must be told all of one that lives in a region.
  if (isLibraryUnit || outer.home) scope.complete = outer.run.faults.lazily(body);
  else declarations.push(...body());
  return { meaning: { ...named(node.name), kind: 'package', scope, template: syntax }, declarations };
}

/** A package, an instance of one or a package body inside another unit. */
export function localPackage(
  node: Syntax.Package | Syntax.PackageInstance | Syntax.PackageBody,
  scope: Scope,
): Declaration[] {
  if (node.kind !== 'package-body') {
    const { meaning, declarations } =
      node.kind === 'package' ? packageDeclaration(node, scope) : packageInstance(node, scope, false);
    if (node.kind === 'package') meaning.scope.complete = () => scope.complete?.();
    scope.declare(node.name, meaning);
    return declarations;
  }
  const [declared] = [...scope.explicit(node.name.key), ...(scope.continues?.explicit(node.name.key) ?? [])];
  if (declared?.kind === 'generic-package') {
    declared.body = node;
    return [];
  }
  if (declared?.kind !== 'package')
    return fail(
      'undeclared',
      node.name.span,
      `this is the body of \`${node.name.name}\`, but no such package is declared before it`,
    );
  const outer = scope.child('context');
  outer.adopt(declared.scope);
  return analyseBody(node, declared.scope, outer);
}
