import { apply, kleft, kright, nil, rule, seq } from 'typescript-parsec';
import type { Token } from '../tokens.ts';
import type {
  BindingIndication,
  ComponentSpecification,
  EntityAspect,
  Expression,
  Header,
  Interface,
  Maps,
  Mode,
  ObjectClass,
  PackageInstance,
  SubprogramSpecification,
} from '../tree/index.ts';
import {
  anyToken,
  clause,
  dispatch,
  flag,
  nested,
  node,
  optional,
  type Rule,
  separated,
  since,
  token,
  withText,
} from './combinators.ts';
import {
  designator,
  dottedName,
  elements,
  expression,
  identifier,
  identifiers,
  name,
  parenthesized,
  subtypeIndication,
} from './expressions.ts';
import { semicolon } from './recovery.ts';
import { session } from './session.ts';

const interfaceElement = rule<string, Interface>();
const interfaceList = nested(kleft(kright(token('('), separated(interfaceElement, ';')), token(')', '`;` or `)`')));

const startsMap = (word: string) => (first: Token) => first.kind === word && first.next.kind === 'map';
const startsClause = (word: string) => (first: Token) => first.kind === word && first.next.kind !== 'map';
const map = kright(seq(anyToken, token('map')), elements);

export const genericMap = optional('generic', map);

export const maps: Rule<Maps> = apply(seq(genericMap, optional('port', map)), ([generics, ports]) => ({
  genericMap: generics,
  portMap: ports,
}));

const headerClause = (word: string) =>
  optional(startsClause(word), withText(kleft(kright(anyToken, interfaceList), semicolon)));
const headerMap = (word: string) => optional(startsMap(word), kleft(map, semicolon));

export const header: Rule<Header> = apply(
  seq(headerClause('generic'), headerMap('generic'), headerClause('port'), headerMap('port')),
  ([generics, actualGenerics, ports, actualPorts]) => ({
    generics: generics?.[0] ?? [],
    genericMap: actualGenerics,
    ports: ports?.[0] ?? [],
    portMap: actualPorts,
    text: { generics: generics?.[1], ports: ports?.[1] },
  }),
);

const profile = (result: Rule<Expression | undefined>) =>
  seq(
    anyToken,
    designator,
    optional(startsClause('generic'), since('08', 'a generic subprogram', kright(anyToken, interfaceList))),
    genericMap,
    optional('( parameter', kright(flag('parameter'), interfaceList)),
    result,
  );

export const subprogramSpecification: Rule<SubprogramSpecification> = apply(
  seq(
    optional('pure impure', anyToken),
    dispatch({ function: profile(kright(token('return'), name)), procedure: profile(nil()) }, '`function`'),
  ),
  ([purity, [, designated, generics = [], actuals, parameters = [], result]]) => ({
    name: designated,
    pure: result !== undefined && purity?.kind !== 'impure',
    generics,
    genericMap: actuals,
    parameters,
    result,
  }),
);

export const packageInstance: Rule<PackageInstance> = since(
  '08',
  'a package instance',
  node(
    seq(anyToken, identifier, token('is'), token('new'), dottedName, genericMap),
    ([, declared, , , template, actuals = []], span) => ({
      kind: 'package-instance',
      name: declared,
      template,
      genericMap: actuals,
      span,
    }),
  ),
);

const interfaceObject = node(
  seq(
    optional('constant signal variable file', anyToken),
    identifiers,
    token(':'),
    optional('in out inout buffer linkage', anyToken),
    subtypeIndication,
    flag('bus'),
    clause(':=', expression),
  ),
  ([objectClass, names, , mode, subtype, guarded, value], span): Interface => ({
    kind: 'object',
    span,
    class: objectClass?.kind as ObjectClass | undefined,
    shared: false,
    guarded,
    names,
    mode: mode?.kind as Mode | undefined,
    subtype,
    value,
    openKind: undefined,
  }),
);

const box = node(anyToken, (_, span): Expression => ({ kind: 'box', span }));

interfaceElement.setPattern(
  dispatch<Interface>(
    {
      type: since(
        '08',
        'a generic type',
        node(kright(anyToken, identifier), (declared, span) => ({ kind: 'type', name: declared, span })),
      ),
      'function procedure pure impure': since(
        '08',
        'a subprogram as a generic',
        node(
          seq(subprogramSpecification, clause('is', dispatch({ '<>': box }, name))),
          ([specification, fallback], span) => ({
            kind: 'subprogram',
            ...specification,
            default: fallback,
            span,
          }),
        ),
      ),
      package: packageInstance,
    },
    interfaceObject,
  ),
);

/** Notes that the unit being read instantiates `unit`. */
export function instantiated(unit: Expression): Expression {
  if (unit.kind === 'identifier') session.instantiates.add(unit.key);
  else if (unit.kind === 'selected') session.instantiates.add(unit.suffix.key);
  return unit;
}

const unitName = kright(anyToken, apply(dottedName, instantiated));

export const entityAspect = dispatch<EntityAspect>(
  {
    entity: apply(seq(unitName, optional('(', parenthesized(identifier))), ([unit, architecture]) => ({
      kind: 'entity',
      name: unit,
      architecture,
    })),
    configuration: apply(unitName, unit => ({ kind: 'configuration', name: unit })),
    component: apply(unitName, unit => ({ kind: 'component', name: unit })),
    open: apply(anyToken, () => ({ kind: 'open' })),
  },
  '`entity`, `configuration` or `open`',
);

const bindingIndication: Rule<BindingIndication> = node(
  seq(clause('use', entityAspect), maps, semicolon),
  ([aspect, actuals], span) => ({
    aspect,
    ...actuals,
    span,
  }),
);

export const allOrOthers = apply(anyToken, ({ kind }) => kind as 'all' | 'others');

/** `for labels : component [binding;]` */
export const componentSpecification: Rule<ComponentSpecification> = node(
  seq(
    anyToken,
    dispatch<ComponentSpecification['instances']>({ 'all others': allOrOthers }, identifiers),
    token(':'),
    dottedName,
    optional('use generic port', bindingIndication),
  ),
  ([, instances, , component, binding], span) => ({ instances, component, binding, span }),
);
