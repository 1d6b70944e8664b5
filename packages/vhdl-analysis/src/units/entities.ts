import type { Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { declareInterface, hasOnlyConstants, specialise } from '../declarations/interfaces.ts';
import { applyContext } from '../declarations/use-clauses.ts';
import { failQuietly } from '../faults.ts';
import type { Architecture, Entity } from '../model/index.ts';
import { Scope } from '../scopes/scope.ts';
import { named } from '../scopes/symbols.ts';
import { region } from '../statements/concurrent.ts';
import type { Unit } from './libraries.ts';

const plainEntities = new WeakMap<Unit, Entity | undefined>();
const entityScopes = new WeakMap<Entity, Scope>();

export const scopeOfEntity = (entity: Entity) => entityScopes.get(entity) as Scope;

/** The scope of a unit's library and use clauses. */
export function contextScope(unit: Unit, parent = unit.origin.run.libraries.rootScope()): Scope {
  const scope = new Scope(parent, unit.origin, 'context');
  applyContext(unit.context, scope);
  return scope;
}

function analyseArchitecture(unit: Unit, entity: Entity): Architecture {
  const syntax = unit.syntax as Syntax.UnitOf<'architecture'>;
  const identity = named(syntax.name);
  const scope = contextScope(unit, scopeOfEntity(entity)).child('concurrent', identity);
  scope.continues = scopeOfEntity(entity);
  return { ...identity, kind: 'architecture', entity, ...region(syntax, scope) };
}

function analyseEntity(
  unit: Unit,
  declareGenerics: (scope: Scope) => Entity['generics'] | undefined,
): Entity | undefined {
  const { run, library, file } = unit.origin;
  const syntax = unit.syntax as Syntax.UnitOf<'entity'>;
  const identity = named(syntax.name);
  const scope = contextScope(unit).child('concurrent', identity);
  const generics = declareGenerics(scope);
  const { objects: ports, faulty } = declareInterface(syntax.header.ports, 'port', scope);
  const architectures = new Map<string | undefined, Architecture | undefined>();
  const entity: Entity = {
    ...identity,
    kind: 'entity',
    library,
    generics: generics ?? [],
    ports,
    specialised: !hasOnlyConstants(syntax.header.generics),
    text: { context: unit.context.map(({ text }) => text), ...syntax.header.text },
    standard: file.standard,
    ...region(syntax, scope),
    architecture(key) {
      const all = run.libraries.architectures(unit);
      const wanted = key ?? all.at(-1)?.syntax.name.key;
      if (!architectures.has(wanted)) {
        const analyse = () => {
          const found = run.libraries.take(all.filter(({ syntax: { name } }) => name.key === wanted));
          return found && analyseArchitecture(found, entity);
        };
        architectures.set(wanted, run.faults.entry(analyse));
      }
      return architectures.get(wanted);
    },
  };
  entityScopes.set(entity, scope);
  return generics && !faulty ? entity : undefined;
}

/**
 * The entity for an instance with this generic map. One with only constants as generics is analysed once. `rest` is
 * the part of the map that is about constants.
 */
export function entityFor(
  unit: Unit,
  genericMap: readonly Syntax.Element[],
  span: Span,
  outer: Scope,
): { entity: Entity; rest: readonly Syntax.Element[] } {
  const { name, header } = unit.syntax as Syntax.UnitOf<'entity'>;
  let rest = genericMap;
  if (!hasOnlyConstants(header.generics)) {
    const entity = analyseEntity(unit, scope => {
      const bound = specialise({ name: name.name, span }, header.generics, scope, genericMap, outer);
      rest = bound.rest;
      return bound.generics;
    });
    return { entity: entity ?? failQuietly(), rest };
  }
  if (!plainEntities.has(unit)) {
    plainEntities.set(unit, undefined);
    const entity = analyseEntity(unit, scope => {
      const { objects, faulty } = declareInterface(header.generics, 'generic', scope);
      return faulty ? undefined : objects;
    });
    plainEntities.set(unit, entity);
  }
  return { entity: plainEntities.get(unit) ?? failQuietly(), rest };
}
