import { apply, kleft, kright, rule, seq } from 'typescript-parsec';
import type { Token } from '../tokens.ts';
import type {
  Declaration,
  DeclarationOf,
  Mode,
  ObjectClass,
  Package,
  PackageBody,
  PackageInstance,
  SubprogramBody,
  UseClause,
} from '../tree/index.ts';
import {
  anyToken,
  choose,
  clause,
  dispatch,
  flag,
  nested,
  node,
  optional,
  repeatUntil,
  type Rule,
  separated,
  since,
  token,
} from './combinators.ts';
import {
  designator,
  expression,
  identifier,
  identifierOf,
  identifiers,
  name,
  subtypeIndication,
} from './expressions.ts';
import {
  allOrOthers,
  componentSpecification,
  genericMap,
  header,
  packageInstance,
  subprogramSpecification,
} from './interfaces.ts';
import { checkClosing, type Closing, ending, lineEnding, semicolon, skippable, unread } from './recovery.ts';
import { statements } from './sequential.ts';
import { typeDeclaration } from './type-definitions.ts';

export const declarations = rule<string, Declaration[]>();

export const is = lineEnding('is');

const simple = <T>(inside: Rule<T>) => skippable(kleft(inside, semicolon));

const object = node(
  seq(
    flag('shared'),
    dispatch({ 'constant signal variable': anyToken }, '`variable`'),
    identifiers,
    token(':'),
    subtypeIndication,
    flag('bus register'),
    clause(':=', expression),
  ),
  ([shared, { kind }, names, , subtype, guarded, value], span): Declaration => ({
    kind: 'object',
    span,
    class: kind as ObjectClass,
    shared,
    guarded,
    names,
    mode: undefined,
    subtype,
    value,
    openKind: undefined,
  }),
);

const file = node(
  seq(
    anyToken,
    identifiers,
    token(':'),
    subtypeIndication,
    clause('open', expression),
    clause('is', seq(optional('in out', anyToken), expression)),
  ),
  ([, names, , subtype, openKind, logical], span): Declaration => ({
    kind: 'object',
    span,
    class: 'file',
    shared: false,
    guarded: false,
    names,
    mode: logical?.[0]?.kind as Mode | undefined,
    subtype,
    value: logical?.[1],
    openKind,
  }),
);

const subtypeDeclaration = node(
  seq(anyToken, identifier, token('is'), subtypeIndication),
  ([, declared, , subtype], span): Declaration => ({ kind: 'subtype', name: declared, subtype, span }),
);

const alias = node(
  seq(anyToken, designator, clause(':', subtypeIndication), token('is'), name),
  ([, declared, subtype, , target], span): Declaration => ({ kind: 'alias', name: declared, subtype, target, span }),
);

const entityClass = dispatch(
  {
    'entity architecture configuration procedure function package type subtype constant signal variable component':
      anyToken,
    'label literal units group file property sequence': anyToken,
  },
  'a class such as `signal` or `label`',
);

const attribute = choose<Declaration>(
  first => first.next.next.kind === 'of',
  node(
    seq(
      anyToken,
      identifier,
      anyToken,
      dispatch<DeclarationOf<'attribute-specification'>['targets']>(
        { 'all others': allOrOthers },
        separated(name, ','),
      ),
      token(':'),
      entityClass,
      token('is'),
      expression,
    ),
    ([, named, , targets, , { kind }, , value], span) => ({
      kind: 'attribute-specification',
      attribute: named,
      targets,
      class: kind,
      value,
      span,
    }),
  ),
  node(seq(anyToken, identifier, token(':', '`:` or `of`'), name), ([, declared, , subtype], span) => ({
    kind: 'attribute',
    name: declared,
    subtype,
    span,
  })),
);

const component = node(
  seq(anyToken, identifier, flag('is'), header, ending('component', true)),
  ([, declared, , interfaces, end], span): Declaration => {
    checkClosing(end, declared);
    return { kind: 'component', name: declared, header: interfaces, span };
  },
);

const subprogramEnd = choose(
  first => first.next.kind === 'procedure',
  ending('procedure', false),
  ending('function', false),
);

const subprogramBody = apply(
  seq(anyToken, declarations, token('begin'), statements, subprogramEnd),
  ([start, inside, , steps, end]): [SubprogramBody, Closing] => [
    { declarations: inside, statements: steps, start: start.index, end: end.at.index },
    end,
  ],
);

const subprogram = node(
  seq(
    subprogramSpecification,
    dispatch<[SubprogramBody?, Closing?]>({ is: subprogramBody, ';': apply(anyToken, () => []) }, '`is` or `;`'),
  ),
  ([specification, [body, end]], span): Declaration => {
    if (end) checkClosing(end, specification.name);
    return { kind: 'subprogram', ...specification, body, span };
  },
);

const subprogramInstance = since(
  '08',
  'a subprogram instance',
  node(
    seq(anyToken, designator, anyToken, anyToken, name, genericMap),
    ([, declared, , , template, actuals = []], span): Declaration => ({
      kind: 'subprogram-instance',
      name: declared,
      template,
      genericMap: actuals,
      span,
    }),
  ),
);

const isInstance = (first: Token) => first.next.next.kind === 'is' && first.next.next.next.kind === 'new';

export const packageUnit: Rule<Package | PackageBody | PackageInstance> = choose<
  Package | PackageBody | PackageInstance
>(
  first => first.next.kind === 'body',
  node(
    seq(anyToken, anyToken, identifier, is, declarations, ending('package body', false)),
    ([, , declared, , inside, end], span) => {
      checkClosing(end, declared);
      return { kind: 'package-body', name: declared, declarations: inside, span };
    },
  ),
  choose<Package | PackageInstance>(
    isInstance,
    kleft(packageInstance, semicolon),
    node(
      seq(
        anyToken,
        identifier,
        is,
        choose(first => first.kind === 'generic', since('08', 'a generic package', header), header),
        declarations,
        ending('package', false),
      ),
      ([, declared, , generics, inside, end], span) => {
        checkClosing(end, declared);
        return { kind: 'package', name: declared, header: generics, declarations: inside, span };
      },
    ),
  ),
);

export const useClause: Rule<UseClause> = node(
  kleft(kright(anyToken, separated(name, ',')), semicolon),
  (names, span) => ({ kind: 'use', names, span }),
);

const configurationSpecification = apply(
  kleft(
    componentSpecification,
    optional(first => first.kind === 'end' && first.next.kind === 'for', ending('for', true)),
  ),
  (specification): Declaration => ({ kind: 'configuration-specification', ...specification }),
);

const ignored = (kind: 'group' | 'disconnect' | 'psl') =>
  node(unread, (first, span): Declaration => {
    const declares = first.kind !== 'disconnect' && first.kind !== 'default';
    return { kind, name: declares ? identifierOf(first.next) : undefined, span };
  });

const starts = {
  'constant signal variable shared': simple(object),
  file: simple(file),
  type: typeDeclaration(declarations),
  subtype: simple(subtypeDeclaration),
  alias: simple(alias),
  attribute: simple(attribute),
  component,
  'function procedure pure impure': choose(isInstance, simple(subprogramInstance), subprogram),
  package: since('08', 'a package inside another unit', packageUnit),
  use: skippable(useClause),
  for: configurationSpecification,
  group: ignored('group'),
  disconnect: ignored('disconnect'),
  'property sequence default': ignored('psl'),
};

/** The kinds of token that start a declaration. */
export const declarationStarts = Object.keys(starts).join(' ');

export const declaration = dispatch<Declaration | undefined>(starts, 'a declaration, `begin` or `end`');

declarations.setPattern(nested(repeatUntil('begin end', declaration)));
