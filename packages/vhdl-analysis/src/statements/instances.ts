import { didYouMean } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { declareInterface, specialise } from '../declarations/interfaces.ts';
import { argumentsOf, associate } from '../expressions/associations.ts';
import { meaningOf } from '../expressions/names.ts';
import { declaredHere, fail, failQuietly } from '../faults.ts';
import type { Instance, Named } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { type ComponentSymbol, describeMeaning } from '../scopes/symbols.ts';
import { bindComponent, bindDirectly, type Indication } from '../units/bindings.ts';

type InstanceSyntax = Syntax.StatementOf<'instance'>;

/** What a configuration needs to know of a component instance. */
export interface ComponentUse {
  readonly instance: Instance;
  /** As it is declared. */
  readonly declared: ComponentSymbol;
  /** Holds the generics and ports as this instance has them. */
  readonly locals: Scope;
  readonly scope: Scope;
  readonly specification: Indication | undefined;
}

const componentUses = new WeakMap<Instance, ComponentUse>();

export const componentUseOf = (statement: Instance) => componentUses.get(statement);

export function componentNamed(name: Syntax.Expression, scope: Scope): ComponentSymbol {
  const entity =
    name.kind === 'identifier' &&
    !scope.lookup(name.key).length &&
    scope.run.libraries.hasEntity(scope.origin.library, name.key);
  if (entity && !scope.enclosing(outer => outer.lacks === true)) {
    fail('undeclared', name.span, `no component \`${name.name}\` is declared`, {
      help: `declare it, or instantiate the entity directly with \`entity work.${name.name}\``,
    });
  }
  const meaning = meaningOf(name, scope);
  if (meaning.kind === 'component') return meaning;
  const help = meaning.kind === 'design-unit' ? `write \`${meaning.unit.syntax.kind}\` before its name` : undefined;
  return fail('wrong-kind', name.span, `expected a component, but \`${meaning.name}\` is ${describeMeaning(meaning)}`, {
    help,
    related: declaredHere(meaning),
  });
}

/** By label, and under `all` those that list none. Netlists have a specification for each of thousands of instances. */
const indexes = new WeakMap<object, Map<string, Syntax.ComponentSpecification[]>>();

function listing<T extends Syntax.ComponentSpecification>(list: readonly T[], label: string): T[] {
  let index = indexes.get(list);
  if (!index) {
    indexes.set(list, (index = new Map()));
    for (const item of list) {
      for (const key of typeof item.instances === 'string' ? ['all'] : item.instances.map(name => name.key))
        index.set(key, [...(index.get(key) ?? []), item]);
    }
  }
  return (index.get(label) ?? []) as T[];
}

/** Of specifications or component configurations, the one that covers an instance. */
export function covering<T extends Syntax.ComponentSpecification>(
  list: readonly T[],
  label: Named,
  component: ComponentSymbol,
  scope: Scope,
): T | undefined {
  const [byLabel] = listing(list, label.key);
  if (byLabel && componentNamed(byLabel.component, scope) !== component) {
    fail(
      'binding',
      byLabel.component.span,
      `\`${label.name}\` is an instance of \`${component.name}\`, not of this component`,
    );
  }
  return byLabel ?? listing(list, 'all').find(item => componentNamed(item.component, scope) === component);
}

export function checkLabels({ instances }: Syntax.ComponentSpecification, labels: ReadonlyMap<string, Named>): void {
  const unknown = typeof instances === 'string' ? undefined : instances.find(({ key }) => !labels.has(key));
  if (unknown)
    fail('binding', unknown.span, `no instance here is labelled \`${unknown.name}\``, {
      help: didYouMean(unknown.name, labels.keys()),
    });
}

export function checkSpecifications(scope: Scope): void {
  for (const specification of scope.specifications)
    scope.run.faults.attempt(() => checkLabels(specification, scope.labels));
}

function componentInstance(node: InstanceSyntax, name: Syntax.Expression, label: Named, scope: Scope): Instance {
  const { span } = node;
  const declared = componentNamed(name, scope);
  let [component, locals, genericMap] = [declared, declared.scope, node.genericMap];
  if (!locals) {
    locals = declared.outer.child('interface', declared);
    const { generics, rest } = specialise(
      { name: declared.name, span },
      declared.syntax.generics,
      locals,
      genericMap ?? [],
      scope,
    );
    const { objects: ports, faulty } = declareInterface(declared.syntax.ports, 'port', locals);
    if (faulty) failQuietly();
    [component, genericMap] = [
      { ...declared, generics: generics.filter(generic => generic.kind === 'object'), ports },
      rest,
    ];
  }
  const indication = covering(scope.specifications, label, declared, scope)?.binding;
  const made: Instance = {
    kind: 'instance',
    label,
    span,
    component,
    generics: associate(
      { owner: component, role: 'generic', formals: component.generics },
      argumentsOf(genericMap, scope),
      span,
      scope,
      true,
    ),
    ports: associate(
      { owner: component, role: 'port', formals: component.ports },
      argumentsOf(node.portMap, scope),
      span,
      scope,
    ),
    binding: scope.run.faults.lazily(() => bindComponent(use, undefined)),
  };
  const use: ComponentUse = {
    instance: made,
    declared,
    locals,
    scope,
    specification: indication && { syntax: indication, scope },
  };
  componentUses.set(made, use);
  return made;
}

export function instance(node: InstanceSyntax, label: Named, scope: Scope, conditional: boolean): Instance {
  const { unit, span } = node;
  if (unit.kind === 'component') {
    const meaning = unit.name.kind === 'selected' ? meaningOf(unit.name, scope) : undefined;
    if (meaning?.kind !== 'design-unit' || meaning.unit.syntax.kind !== 'entity')
      return componentInstance(node, unit.name, label, scope);
    scope.run.faults.tolerate(
      unit.name.span,
      `\`${meaning.name}\` is an entity and not a component`,
      'write `entity` before its name',
    );
    return instance(
      { ...node, unit: { kind: 'entity', name: unit.name, architecture: undefined } },
      label,
      scope,
      conditional,
    );
  }
  const bound = scope.run.faults.lazily(() => bindDirectly(node, scope));
  // A branch that is not taken may name a vendor's entity that this run does not have.
  if (!conditional) bound();
  return {
    kind: 'instance',
    label,
    span,
    component: undefined,
    get generics() {
      return bound().generics;
    },
    get ports() {
      return bound().ports;
    },
    binding: () => bound().binding,
  };
}
