import { apply, kleft, rule, seq } from 'typescript-parsec';
import type { Token } from '../tokens.ts';
import type {
  BlockConfiguration,
  ComponentConfiguration,
  ContextItem,
  DesignUnit,
  LibraryUnit,
} from '../tree/index.ts';
import {
  anyToken,
  choose,
  clause,
  dispatch,
  kinds,
  nested,
  node,
  optional,
  primitive,
  repeat,
  repeatUntil,
  restOf,
  resultOf,
  type Rule,
  separated,
  startsWith,
  success,
  token,
  withText,
} from './combinators.ts';
import { concurrentStatements } from './concurrent.ts';
import { declaration, declarations, is, packageUnit, useClause } from './declarations.ts';
import { dottedName, identifier, identifierOf, identifiers, name } from './expressions.ts';
import { componentSpecification, header } from './interfaces.ts';
import { checkClosing, ending, reportFailure, semicolon, skippable } from './recovery.ts';
import { session, spanOf } from './session.ts';

const startsContextItem = (first: Token) =>
  first.kind === 'library' || first.kind === 'use' || (first.kind === 'context' && first.next.next.kind !== 'is');

const contextItem = <T>(item: Rule<T>) => apply(withText(item), ([read, text]) => ({ ...read, text }));

const contextItems = repeat(
  startsContextItem,
  skippable(
    dispatch<ContextItem>(
      {
        library: contextItem(
          node(seq(anyToken, identifiers, semicolon), ([, names], span) => ({ kind: 'library' as const, names, span })),
        ),
        use: contextItem(useClause),
      },
      contextItem(
        node(seq(anyToken, separated(dottedName, ','), semicolon), ([, names], span) => ({
          kind: 'context' as const,
          names,
          span,
        })),
      ),
    ),
  ),
);

const entity = node(
  seq(anyToken, identifier, is, header, declarations, clause('begin', concurrentStatements), ending('entity', false)),
  ([, declared, , interfaces, inside, statements = [], end], span): LibraryUnit => {
    checkClosing(end, declared);
    return { kind: 'entity', name: declared, header: interfaces, declarations: inside, statements, span };
  },
);

/** `name of [library.]entity is` */
const ofEntity = apply(
  seq(anyToken, identifier, token('of'), separated(identifier, '.'), is),
  ([, declared, , path]) => ({
    name: declared,
    entity: path[path.length - 1],
  }),
);

const architecture = node(
  seq(ofEntity, declarations, token('begin'), concurrentStatements, ending('architecture', false)),
  ([names, inside, , statements, end], span): LibraryUnit => {
    checkClosing(end, names.name);
    return { kind: 'architecture', ...names, declarations: inside, statements, span };
  },
);

const blockConfiguration = rule<string, BlockConfiguration>();
const endFor = seq(token('end'), token('for'), semicolon);

const componentConfiguration = apply(
  seq(componentSpecification, optional('for', blockConfiguration), endFor),
  ([specification, block]): ComponentConfiguration => ({ kind: 'component', ...specification, block }),
);

const configurationItem = choose<BlockConfiguration | ComponentConfiguration>(
  first => first.next.next.kind === ':' || first.next.next.kind === ',',
  componentConfiguration,
  blockConfiguration,
);

blockConfiguration.setPattern(
  nested(
    node(
      seq(
        token('for'),
        name,
        repeat(startsWith('use'), useClause),
        repeat(startsWith('for'), configurationItem),
        endFor,
      ),
      ([, block, uses, items], span): BlockConfiguration => ({ kind: 'block', block, uses, items, span }),
    ),
  ),
);

const configuration = node(
  seq(ofEntity, repeatUntil('for end', declaration), blockConfiguration, ending('configuration', false)),
  ([names, inside, block, end], span): LibraryUnit => {
    checkClosing(end, names.name);
    return { kind: 'configuration', ...names, declarations: inside, block, span };
  },
);

const context = node(
  seq(anyToken, identifier, is, contextItems, ending('context', false)),
  ([, declared, , items, end], span): LibraryUnit => {
    checkClosing(end, declared);
    return { kind: 'context', name: declared, items, span };
  },
);

const verificationUnit = primitive<undefined>(first => {
  let depth = 0;
  let at = first;
  for (; at.kind !== 'end-of-file' && !(at.kind === '}' && depth === 1); at = at.next) {
    depth += Number(at.kind === '{') - Number(at.kind === '}');
  }
  return success(first, at, undefined);
});

const libraryUnit = dispatch<LibraryUnit | undefined>(
  {
    entity,
    architecture,
    configuration,
    context,
    package: packageUnit,
    'vunit vmode vprop': kleft(verificationUnit, token('}')),
  },
  '`entity`, `architecture`, `package` or `configuration`',
);

const unitWords = kinds('entity architecture package configuration context');

function brokenUnit(first: Token): LibraryUnit | undefined {
  const body = first.next.kind === 'body';
  const named = body ? first.next.next : first.next;
  if (!unitWords.has(first.kind) || named.kind !== 'identifier') return undefined;
  const was = body ? 'package-body' : first.kind === 'architecture' ? 'architecture' : 'primary';
  const of = was === 'architecture' ? identifierOf(named.next.next) : undefined;
  return { kind: 'broken', was, name: identifierOf(named), entity: of, span: spanOf(first) };
}

function nextUnit(failed: Token): Token {
  let at = failed;
  const startsUnit = () =>
    at.previous.kind === ';' && (at.kind === 'library' || (unitWords.has(at.kind) && at.next.next.kind !== '.'));
  while (at.kind !== 'end-of-file' && !startsUnit()) at = at.next;
  return at;
}

const designUnit = primitive<DesignUnit | undefined>(first => {
  const instantiates = (session.instantiates = new Set());
  const items = contextItems.parse(first);
  const start = items.successful ? restOf(items) : first;
  const output = items.successful ? libraryUnit.parse(start) : items;
  const unit = output.successful ? resultOf(output) : brokenUnit(start);
  let rest = output.successful ? restOf(output) : nextUnit(reportFailure(output));
  if (rest === first) rest = nextUnit(first.next);
  return success(first, rest, unit && { context: items.successful ? resultOf(items) : [], unit, instantiates });
});

export const designFile = repeat(first => first.kind !== 'end-of-file', designUnit);
