import { apply, kleft, kright, seq } from 'typescript-parsec';
import type { Declaration, TypeDefinition } from '../tree/index.ts';
import {
  anyToken,
  choose,
  clause,
  dispatch,
  node,
  optional,
  repeatUntil,
  type Rule,
  separated,
  token,
} from './combinators.ts';
import {
  designator,
  discreteRange,
  expression,
  identifier,
  identifiers,
  name,
  parenthesized,
  subtypeIndication,
} from './expressions.ts';
import { checkClosing, type Closing, closing, semicolon, skippable } from './recovery.ts';

type Definition = [TypeDefinition, Closing?];

const unit = apply(seq(identifier, clause('=', expression), semicolon), ([declared, value]) => ({
  name: declared,
  value,
}));
const field = apply(seq(identifiers, token(':'), subtypeIndication, semicolon), ([names, , subtype]) => ({
  names,
  subtype,
}));

export function typeDeclaration(declarations: Rule<Declaration[]>): Rule<Declaration | undefined> {
  const protectedType = (kind: 'protected' | 'protected-body', start: Rule<unknown>, words: string) =>
    apply(seq(start, declarations, closing(words, true)), ([, inside, end]): Definition => [
      { kind, declarations: inside },
      end,
    ]);

  const definition = dispatch<Definition>(
    {
      '(': apply(parenthesized(separated(designator, ',')), literals => [{ kind: 'enumeration', literals }]),
      range: apply(
        seq(anyToken, discreteRange, clause('units', seq(repeatUntil('end', unit), closing('units', true)))),
        ([, range, units]) => [{ kind: 'range', range, units: units?.[0] }, units?.[1]],
      ),
      array: apply(
        seq(anyToken, parenthesized(separated(discreteRange, ',')), token('of'), subtypeIndication),
        ([, indexes, , element]) => [{ kind: 'array', indexes, element }],
      ),
      record: apply(seq(anyToken, repeatUntil('end', skippable(field)), closing('record', true)), ([, fields, end]) => [
        { kind: 'record', fields },
        end,
      ]),
      access: apply(kright(anyToken, subtypeIndication), designated => [{ kind: 'access', designated }]),
      file: apply(kright(seq(anyToken, token('of')), name), designated => [{ kind: 'file', designated }]),
      protected: choose(
        first => first.next.kind === 'body',
        protectedType('protected-body', seq(anyToken, anyToken), 'protected body'),
        protectedType('protected', anyToken, 'protected'),
      ),
    },
    '`(`, `range`, `array` or `record` (a narrower form of another type is declared with `subtype`)',
  );

  const declaration = node(
    kleft(seq(anyToken, identifier, optional('is', kright(anyToken, definition))), semicolon),
    ([, declared, defined], span): Declaration => {
      if (defined?.[1]) checkClosing(defined[1], declared);
      return { kind: 'type', name: declared, definition: defined?.[0], span };
    },
  );
  return choose(
    first => ['record', 'protected'].includes(first.next.next.next.kind),
    declaration,
    skippable(declaration),
  );
}
