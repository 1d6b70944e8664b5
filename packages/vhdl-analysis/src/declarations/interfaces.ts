import { didYouMean, type Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { resolve } from '../expressions/expressions.ts';
import { meaningOf, meaningsOf } from '../expressions/names.ts';
import { describeOverload } from '../expressions/operands.ts';
import { subtypeIndication } from '../expressions/subtypes.ts';
import { fail, failQuietly } from '../faults.ts';
import type { ObjectDeclaration, SubtypeDeclaration } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { isOverload, named, parametersOf, resultType, type SubtypeSymbol } from '../scopes/symbols.ts';
import { declareFaulty, interfaceObjects } from './objects.ts';
import { specify } from './subprograms.ts';
import { useOperationsOf } from './use-clauses.ts';

type Generic = ObjectDeclaration | SubtypeDeclaration;
type Owner = { readonly name: string; readonly span: Span };

export const hasOnlyConstants = (generics: readonly Syntax.Interface[]) =>
  generics.every(({ kind }) => kind === 'object');

export const namesIn = (list: readonly Syntax.Interface[]) =>
  list.flatMap(item => (item.kind === 'object' ? item.names : [item.name]));

/** Declares ports, parameters or generic constants. */
export function declareInterface(
  list: readonly Syntax.Interface[],
  role: 'generic' | 'port' | 'parameter',
  scope: Scope,
) {
  const objects: ObjectDeclaration[] = [];
  let faulty = false;
  for (const item of list) {
    const declared = scope.run.faults.attempt(() => {
      if (item.kind !== 'object')
        return fail(
          'misplaced',
          item.span,
          `only a generic can be a type, a subprogram or a package, and not a ${role}`,
        );
      const made = interfaceObjects(item, role, scope);
      made.forEach((object, i) => scope.declare(item.names[i], object));
      return objects.push(...made);
    });
    if (declared === undefined) {
      faulty = true;
      declareFaulty(namesIn([item]), scope);
    }
  }
  return { objects, faulty };
}

/** A generic map with every association named. */
function byName(owner: Owner, list: readonly Syntax.Interface[], map: readonly Syntax.Element[]): Syntax.Element[] {
  const names = namesIn(list);
  return map.map(({ choices, value }, position) => {
    if (!choices.length && !names[position])
      fail('association', value.span, `this is one too many: \`${owner.name}\` has ${names.length} generics`);
    const formal = asName(choices[0] ?? { ...names[position], span: value.span });
    if (formal.kind === 'identifier' && !names.some(({ key }) => key === formal.key)) {
      fail('association', formal.span, `\`${owner.name}\` has no generic \`${formal.name}\``, {
        help: didYouMean(
          formal.name,
          names.map(({ name }) => name),
        ),
      });
    }
    return { choices: [formal], value };
  });
}

/** An operator given as an actual is read as a string. */
const asName = (node: Syntax.Expression): Syntax.Expression =>
  node.kind === 'string'
    ? { kind: 'identifier', name: node.value, key: `"${node.value.toLowerCase()}"`, span: node.span }
    : node;

function failMissing(owner: Owner, name: Syntax.Identifier): never {
  return fail('association', owner.span, `nothing is given for the generic \`${name.name}\` of \`${owner.name}\``, {
    related: [{ span: name.span, message: 'it is declared here' }],
  });
}

function bindSubprogram(
  item: Syntax.Interface & { kind: 'subprogram' },
  given: Syntax.Expression | undefined,
  owner: Owner,
  inner: Scope,
  outer: Scope,
): void {
  const [formal] = specify(item, inner);
  const fallback = item.default?.kind === 'box' ? { ...item.name, span: owner.span } : item.default;
  const written = given ?? fallback ?? failMissing(owner, item.name);
  const candidates = meaningsOf(asName(written), given || item.default?.kind === 'box' ? outer : inner).filter(
    isOverload,
  );
  formal.actual = candidates.find(candidate => {
    const parameters = parametersOf(candidate);
    const sameParameters =
      parameters.length === formal.parameters.length &&
      parameters.every(({ subtype }, i) => subtype.type === formal.parameters[i].subtype.type);
    return sameParameters && resultType(candidate) === formal.result?.type;
  });
  if (!formal.actual)
    fail('no-overload', written.span, `nothing of this name has the types of the generic ${describeOverload(formal)}`);
  inner.declare(item.name, formal);
}

/**
 * Declares the generics of one instance in `inner`, binding types, subprograms and packages to their actuals in
 * `outer`. The associations of the constants are given back in `rest`.
 */
export function specialise(
  owner: Owner,
  list: readonly Syntax.Interface[],
  inner: Scope,
  map: readonly Syntax.Element[],
  outer: Scope,
) {
  let rest = byName(owner, list, map);
  function take({ key }: Syntax.Identifier): Syntax.Expression | undefined {
    const found = rest.find(({ choices: [formal] }) => formal.kind === 'identifier' && formal.key === key);
    rest = rest.filter(element => element !== found);
    return found?.value.kind === 'open' ? undefined : found?.value;
  }
  const generics: Generic[] = [];
  for (const item of list) {
    if (item.kind === 'object') {
      const { objects, faulty } = declareInterface([item], 'generic', inner);
      if (faulty) failQuietly();
      generics.push(...objects);
    } else if (item.kind === 'subprogram') bindSubprogram(item, take(item.name), owner, inner, outer);
    else if (item.kind === 'type') {
      const subtype = subtypeIndication(take(item.name) ?? failMissing(owner, item.name), outer);
      const declaration: SubtypeSymbol = { ...named(item.name), kind: 'subtype', subtype, formal: true };
      inner.declare(item.name, declaration);
      useOperationsOf(subtype.type, inner, 'generic');
      generics.push(declaration);
    } else {
      const written = take(item.name) ?? failMissing(owner, item.name);
      const [actual, template] = [meaningOf(written, outer), meaningOf(item.template, inner)];
      if (actual.kind !== 'package' || template.kind !== 'generic-package' || actual.template !== template.syntax) {
        fail('wrong-kind', written.span, `expected an instance of the package \`${template.name}\``);
      }
      inner.declare(item.name, actual);
    }
  }
  return { generics, rest };
}

/** The generics of a package or subprogram instance, each constant with its actual as its value. */
export function bindGenerics(
  owner: Owner,
  list: readonly Syntax.Interface[],
  inner: Scope,
  map: readonly Syntax.Element[],
  outer: Scope,
): Generic[] {
  const { generics, rest } = specialise(owner, list, inner, map, outer);
  const actuals = new Map(
    rest.map(({ choices: [formal], value }) =>
      formal.kind === 'identifier'
        ? [formal.key, value]
        : fail('association', formal.span, `a generic of \`${owner.name}\` must be associated whole`),
    ),
  );
  for (const generic of generics) {
    if (generic.kind !== 'object') continue;
    const written = actuals.get(generic.key);
    const value = written && written.kind !== 'open' ? resolve(written, outer, generic.subtype) : generic.value;
    Object.assign(generic, {
      role: 'declared',
      mode: undefined,
      value: value ?? failMissing(owner, { ...generic, kind: 'identifier' }),
    });
  }
  return generics;
}
