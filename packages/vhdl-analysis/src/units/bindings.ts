import { didYouMean, type Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { hasOnlyConstants, namesIn } from '../declarations/interfaces.ts';
import { argumentsOf, associate } from '../expressions/associations.ts';
import { meaningOf } from '../expressions/names.ts';
import { declaredHere, fail } from '../faults.ts';
import type { Binding, Entity } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { describeMeaning } from '../scopes/symbols.ts';
import type { ComponentUse } from '../statements/instances.ts';
import { configure, configuredEntity } from './configurations.ts';
import { entityFor } from './entities.ts';
import type { Unit } from './libraries.ts';
import { visibleUnit } from './library-members.ts';
import { describeType } from '../types/classes.ts';

export interface Indication {
  readonly syntax: Syntax.BindingIndication;
  readonly scope: Scope;
}

/** A design entity as it is named, before it is given its generics. */
export interface Chosen {
  readonly entity: Unit;
  readonly architecture: Syntax.Identifier | undefined;
  readonly configuration: Unit | undefined;
}

export const chosenUnit = (unit: Unit, architecture?: Syntax.Identifier): Chosen =>
  unit.syntax.kind === 'configuration'
    ? { entity: configuredEntity(unit), architecture, configuration: unit }
    : { entity: unit, architecture, configuration: undefined };

function designUnit(name: Syntax.Expression, scope: Scope): Unit {
  if (name.kind === 'identifier') {
    const visible = visibleUnit(name.key, scope);
    const unit = visible ?? scope.run.libraries.primary(scope.origin.library, name.key);
    if (unit && !visible)
      scope.run.faults.tolerate(
        name.span,
        `\`${name.name}\` is not visible without its library`,
        `write \`work.${name.name}\``,
      );
    if (unit) return unit;
  }
  const meaning = meaningOf(name, scope);
  if (meaning.kind === 'design-unit') return meaning.unit;
  return fail(
    'wrong-kind',
    name.span,
    `expected the name of a design unit, but \`${meaning.name}\` is ${describeMeaning(meaning)}`,
  );
}

function chosenBy(aspect: Syntax.EntityAspect, scope: Scope): Chosen | undefined {
  if (aspect.kind === 'open') return undefined;
  const { name, kind } = aspect;
  const unit = designUnit(name, scope);
  if (unit.syntax.kind !== kind)
    fail('wrong-kind', name.span, `\`${unit.syntax.name.name}\` is not ${kind === 'entity' ? 'an' : 'a'} ${kind}`);
  return chosenUnit(unit, aspect.kind === 'entity' ? aspect.architecture : undefined);
}

/** Binds an analysed entity, with no maps as yet. */
export function bindEntity(chosen: Chosen, entity: Entity, span: Span): Binding {
  const { architecture } = chosen;
  if (architecture) {
    const names = chosen.entity.origin.run.libraries.architectures(chosen.entity).map(({ syntax }) => syntax.name);
    if (!names.some(({ key }) => key === architecture.key)) {
      const help = didYouMean(
        architecture.name,
        names.map(({ name }) => name),
      );
      fail('unknown-unit', architecture.span, `\`${entity.name}\` has no architecture \`${architecture.name}\``, {
        help,
      });
    }
  }
  const configured = chosen.configuration && configure(chosen.configuration, entity);
  return {
    entity,
    architecture: configured?.architecture ?? architecture?.key,
    configuration: configured?.configuration,
    generics: [],
    ports: [],
    span,
  };
}

function associateMaps(chosen: Chosen, { genericMap, portMap }: Syntax.Maps, span: Span, scope: Scope) {
  const { entity, rest } = entityFor(chosen.entity, genericMap ?? [], span, scope);
  const formals = entity.generics.filter(generic => generic.kind === 'object');
  return {
    generics: associate({ owner: entity, role: 'generic', formals }, argumentsOf(rest, scope), span, scope),
    ports: associate({ owner: entity, role: 'port', formals: entity.ports }, argumentsOf(portMap, scope), span, scope),
    binding: bindEntity(chosen, entity, span),
  };
}

export function bindDirectly(node: Syntax.StatementOf<'instance'>, scope: Scope) {
  return associateMaps(chosenBy(node.unit, scope) as Chosen, node, node.span, scope);
}

/** The entity of a component's name: one that is visible, or in the component's library, or this one, or any. */
function defaultChoice({ declared, scope }: ComponentUse, seenFrom: Scope): Chosen | undefined {
  const { libraries } = scope.run;
  const offered = visibleUnit(declared.key, seenFrom);
  const library = [declared.outer.origin.library, scope.origin.library, ...libraries.names()].find(name =>
    libraries.hasEntity(name, declared.key),
  );
  const unit =
    offered?.syntax.kind === 'entity'
      ? offered
      : library === undefined
        ? undefined
        : libraries.primary(library, declared.key);
  return unit && chosenUnit(unit);
}

/** `name => name` for each generic or port of a component. */
function defaultMap(
  role: 'generics' | 'ports',
  { declared, scope }: ComponentUse,
  { entity }: Chosen,
): Syntax.Element[] {
  const formals = new Set(
    entity.syntax.kind === 'entity' ? namesIn(entity.syntax.header[role]).map(({ key }) => key) : [],
  );
  return namesIn(declared.syntax[role]).flatMap(name => {
    if (formals.has(name.key)) return [{ choices: [name], value: name }];
    const message = `the component \`${declared.name}\` has a ${role.slice(0, -1)} \`${name.name}\`, but its entity does not`;
    if (role === 'ports')
      fail('binding', name.span, message, {
        related: declaredHere(entity.syntax.name),
        help: didYouMean(name.name, formals),
      });
    scope.run.faults.tolerate(name.span, message);
    return [];
  });
}

/** The default maps would find this too, but could not say that two declarations disagree. */
function checkAgreement({ instance, declared }: ComponentUse, { entity: unit }: Chosen, scope: Scope): void {
  if (!declared.scope || !hasOnlyConstants((unit.syntax as Syntax.UnitOf<'entity'>).header.generics)) return;
  const ports = new Map(entityFor(unit, [], instance.span, scope).entity.ports.map(port => [port.key, port]));
  for (const { key, name, span, subtype, mode } of declared.ports) {
    const port = ports.get(key);
    if (!port) continue;
    const differ = (local: string, formal: string) =>
      fail(
        'binding',
        span,
        `the port \`${name}\` is ${local} in the component \`${declared.name}\`, but ${formal} in its entity`,
        { related: declaredHere(port) },
      );
    if (port.subtype.type !== subtype.type) {
      const [local, formal] = [describeType(subtype), describeType(port.subtype)];
      differ(local, local === formal ? 'another type of that name' : formal);
    }
    if (mode === 'in' && port.mode !== 'in' && port.mode !== 'linkage') differ('`in`', `\`${port.mode}\``);
    if (mode === 'out' && port.mode === 'in') differ('`out`', '`in`');
  }
}

function withIncrement(
  primary: readonly Syntax.Element[],
  added: readonly Syntax.Element[] | undefined,
): readonly Syntax.Element[] {
  const keyOf = ({ choices: [formal] }: Syntax.Element) => (formal?.kind === 'identifier' ? formal.key : undefined);
  if (added?.some(({ choices }) => choices.length === 0)) return added;
  return [...primary.filter(element => !added?.some(other => keyOf(other) === keyOf(element))), ...(added ?? [])];
}

/** Binds a component instance by what a configuration says, what a specification says, or the defaults. */
export function bindComponent(use: ComponentUse, configured: Indication | undefined): Binding | undefined {
  const { specification } = use;
  const primary = configured?.syntax.aspect || !specification ? configured : specification;
  const increment = primary === configured ? undefined : configured?.syntax;
  const aspect = primary?.syntax.aspect;
  const outer = primary?.scope ?? use.scope;
  const chosen = aspect ? chosenBy(aspect, outer) : defaultChoice(use, outer);
  if (!chosen) return undefined;
  const scope = (configured?.scope ?? outer).child('interface');
  scope.adopt(use.locals);
  if (!primary?.syntax.portMap && !increment?.portMap) checkAgreement(use, chosen, scope);
  const genericMap = withIncrement(
    primary?.syntax.genericMap ?? defaultMap('generics', use, chosen),
    increment?.genericMap,
  );
  const portMap = withIncrement(primary?.syntax.portMap ?? defaultMap('ports', use, chosen), increment?.portMap);
  const { binding, generics, ports } = associateMaps(chosen, { genericMap, portMap }, use.instance.span, scope);
  return { ...binding, generics, ports };
}
