import type { Span } from '@gatewright/kernel';
import { apply, kmid, kright, rule, seq } from 'typescript-parsec';
import { readBitString, type Reading, readNumber } from '../literals.ts';
import type { Token } from '../tokens.ts';
import type { Element, Expression, Identifier, Resolution } from '../tree/index.ts';
import {
  anyToken,
  choose,
  clause,
  dispatch,
  failure,
  kinds,
  nested,
  node,
  optional,
  pair,
  primitive,
  repeat,
  restOf,
  resultOf,
  type Rule,
  separated,
  since,
  success,
  token,
  tooDeep,
} from './combinators.ts';
import { operations } from './operators.ts';
import { before } from './recovery.ts';
import { complain, requireEdition, session, spanOf } from './session.ts';

const primary = rule<string, Expression>();
const resolution = rule<string, Resolution>();
const term = rule<string, Expression>();

export const expression = operations(primary);

export function identifierOf(word: Token): Identifier {
  if (word.kind !== 'string') return { kind: 'identifier', name: word.text, key: word.key, span: spanOf(word) };
  return { kind: 'identifier', name: word.text.slice(1, -1), key: word.key.toLowerCase(), span: spanOf(word) };
}

function wordOf(list: string, expected: string): Rule<Identifier> {
  const wanted = kinds(list);
  return primitive(first =>
    wanted.has(first.kind) ? success(first, first.next, identifierOf(first)) : failure(first, expected),
  );
}

export const identifier = wordOf('identifier', 'a name');
export const identifiers = separated(identifier, ',');
export const designator = wordOf('identifier string character', 'a name');

export const parenthesized = <T>(inside: Rule<T>): Rule<T> => kmid(token('('), inside, token(')'));

const keyword = (kind: 'null' | 'open' | 'others' | 'box' | 'default') =>
  node(anyToken, (_, span): Expression => ({ kind, span }));

/** Stands for an expression that could not be read, in a file that has an error anyway. */
const standIn = (first: Token): Expression => ({ kind: 'null', span: spanOf(first) });
export const upTo = (inside: Rule<Expression>, word: string) => before(inside, word, standIn);

function valueOf<T>(literal: Token, reading: Reading<T>, fallback: T): T {
  if ('value' in reading) return reading.value;
  complain(literal, { code: 'syntax', message: reading.problem });
  return fallback;
}

// Choices, ranges and associations

export const choices = separated(term, '|');

const POSITIONAL: readonly Expression[] = [];

const element = primitive<Element>(first => {
  const output = choices.parse(first);
  if (!output.successful) return output;
  const read = resultOf(output);
  const rest = restOf(output);
  if (rest.kind !== '=>')
    return read.length > 1 ? failure(rest, '`=>`') : success(first, rest, { choices: POSITIONAL, value: read[0] });
  const value = term.parse(rest.next);
  return value.successful ? success(first, restOf(value), { choices: read, value: resultOf(value) }) : value;
});

export const elements: Rule<Element[]> = nested(
  pair(token('('), separated(element, ','), token(')', '`,` or `)`'), (_, read) => read),
);

export const aggregate = node(elements, (read, span): Expression => {
  const [{ choices: named, value }] = read;
  return read.length === 1 && named.length === 0
    ? { kind: 'parenthesized', operand: value, span }
    : { kind: 'aggregate', elements: read, span };
});

// Names

type Suffix = (prefix: Expression, span: Span) => Expression;

const signature = rule<string, Suffix>();
const suffixes = new Map<string, Rule<Suffix>>([
  ['(', apply(elements, (read): Suffix => (prefix, span) => ({ kind: 'apply', prefix, elements: read, span }))],
  [
    '.',
    pair(
      anyToken,
      wordOf('identifier string character all', 'a name'),
      undefined,
      (_, suffix): Suffix =>
        (prefix, span) => ({ kind: 'selected', prefix, suffix, span }),
    ),
  ],
  [
    "'",
    kright(
      anyToken,
      dispatch(
        {
          '(': apply(aggregate, (operand): Suffix => (prefix, span) => ({ kind: 'qualified', prefix, operand, span })),
        },
        apply(wordOf('identifier range subtype', 'an attribute'), (attribute): Suffix => (prefix, span) => ({
          kind: 'attribute',
          prefix,
          attribute,
          span,
        })),
      ),
    ),
  ],
  ['[', signature],
]);

function suffixed(head: Rule<Expression>): Rule<Expression> {
  return primitive(first => {
    const output = head.parse(first);
    if (!output.successful) return output;
    let prefix = resultOf(output);
    let rest = restOf(output);
    let count = 0;
    for (let suffix = suffixes.get(rest.kind); suffix; suffix = suffixes.get(rest.kind)) {
      if (++count > session.nesting) return tooDeep(rest);
      const read = suffix.parse(rest);
      if (!read.successful) return read;
      rest = restOf(read);
      prefix = resultOf(read)(prefix, spanOf(first, rest));
    }
    return count ? success(first, rest, prefix) : output;
  });
}

const designated = suffixed(designator);

/** A name with nothing but dots, which a parenthesis may follow without being part of it. */
export const dottedName: Rule<Expression> = apply(separated(identifier, '.'), ([head, ...rest]) =>
  rest.reduce<Expression>((prefix, suffix) => {
    const length =
      suffix.span.line === head.span.line
        ? suffix.span.column + suffix.span.length - head.span.column
        : head.span.length;
    return { kind: 'selected', prefix, suffix, span: { ...head.span, length } };
  }, head),
);

export const subtypeIndication = rule<string, Expression>();

const externalClass = dispatch<'constant' | 'signal' | 'variable'>(
  Object.fromEntries((['constant', 'signal', 'variable'] as const).map(word => [word, apply(anyToken, () => word)])),
  '`constant`, `signal` or `variable`',
);

const pathStart = dispatch<'library' | 'top' | number>(
  { '@': apply(anyToken, () => 'library' as const), '.': apply(anyToken, () => 'top' as const) },
  apply(
    repeat(first => first.kind === '^', seq(anyToken, token('.'))),
    ups => ups.length,
  ),
);

const externalName = since(
  '08',
  'an external name',
  node(
    seq(anyToken, externalClass, pathStart, nested(designated), token(':'), nested(subtypeIndication), token('>>')),
    ([, objectClass, start, path, , subtype], span): Expression => ({
      kind: 'external',
      class: objectClass,
      start,
      path,
      subtype,
      span,
    }),
  ),
);

export const name: Rule<Expression> = dispatch({ '<<': suffixed(externalName) }, designated);

signature.setPattern(
  apply(
    nested(seq(anyToken, optional('identifier', separated(name, ',')), clause('return', name), token(']'))),
    ([, parameters = [], result]): Suffix =>
      (prefix, span) => ({ kind: 'signed', prefix, signature: { parameters, result }, span }),
  ),
);

// Subtype indications

resolution.setPattern(
  dispatch<Resolution>(
    {
      '(': nested(
        parenthesized(
          choose<Resolution>(
            first => first.kind === 'identifier' && (first.next.kind === 'identifier' || first.next.kind === '('),
            apply(separated(seq(identifier, resolution), ','), read => ({
              kind: 'record',
              fields: read.map(([field, inner]) => ({ name: field, resolution: inner })),
            })),
            apply(resolution, inner => ({ kind: 'array', element: inner })),
          ),
        ),
      ),
    },
    apply(dottedName, read => ({ kind: 'function', name: read })),
  ),
);

function startsWithResolution(first: Token): boolean {
  let at = first;
  while (at.kind === 'identifier' && at.next.kind === '.') at = at.next.next;
  // A name at the start of the next line is far more often a forgotten `;`.
  const followed =
    at.next.kind === 'identifier' && (at.next.line === at.line || ![':', ','].includes(at.next.next.kind));
  return first.kind === '(' || (at.kind === 'identifier' && followed);
}

const typeMark = dispatch({ 'identifier <<': name }, 'the name of a type');

const rangeConstraint = nested(term);

const markAndRange = pair(typeMark, clause('range', rangeConstraint), undefined, (mark, range) => ({ mark, range }));

subtypeIndication.setPattern(
  node(
    pair(optional(startsWithResolution, resolution), markAndRange, undefined, (resolved, { mark, range }) => ({
      resolved,
      mark,
      range,
    })),
    ({ resolved, mark, range }, span): Expression =>
      resolved || range ? { kind: 'subtype', resolution: resolved, mark, range, span } : mark,
  ),
);

/** An expression, a range or a subtype with a range. */
export const discreteRange = primitive<Expression>(first => {
  const output = expression.parse(first);
  if (!output.successful) return output;
  const { kind, next } = restOf(output);
  if (kind !== 'to' && kind !== 'downto' && kind !== 'range') return output;
  const second = (kind === 'range' ? rangeConstraint : expression).parse(next);
  if (!second.successful) return second;
  const [left, right, span] = [resultOf(output), resultOf(second), spanOf(first, restOf(second))];
  return success<Expression>(
    first,
    restOf(second),
    kind === 'range'
      ? { kind: 'subtype', resolution: undefined, mark: left, range: right, span }
      : { kind: 'range', left, right, ascending: kind === 'to', span },
  );
});

term.setPattern(
  dispatch(
    {
      others: keyword('others'),
      open: keyword('open'),
      '<>': keyword('box'),
      default: keyword('default'),
      inertial: kright(anyToken, expression),
    },
    discreteRange,
  ),
);

// Primaries

const numericLiteral = primitive<Expression>(first => {
  const value = valueOf(first, readNumber(first.text.replaceAll(':', '#')), 0);
  const { next } = first;
  // A name that starts a line is a forgotten `;` and not a unit.
  if (next.kind !== 'identifier' || (next.line > first.line && next.next.kind !== ';')) {
    return success(first, next, { kind: 'number', value, real: first.text.includes('.'), span: spanOf(first) });
  }
  const unit = dottedName.parse(next);
  if (!unit.successful) return unit;
  return success(first, restOf(unit), {
    kind: 'physical',
    value,
    unit: resultOf(unit),
    span: spanOf(first, restOf(unit)),
  });
});

const stringLiteral = node(anyToken, ({ text }, span): Expression => ({
  kind: 'string',
  value: text.slice(1, -1).replaceAll(text[0] + text[0], text[0]),
  bitString: false,
  span,
}));

const bitString = node(anyToken, (literal, span): Expression => {
  if (!/^[box]/i.test(literal.text)) requireEdition('08', 'a bit string with a length, a sign or base 10', literal);
  return {
    kind: 'string',
    value: valueOf(literal, readBitString(literal.text.replaceAll('%', '"')), ''),
    bitString: true,
    span,
  };
});

primary.setPattern(
  dispatch(
    {
      'identifier character': designated,
      '<<': name,
      number: numericLiteral,
      string: choose(first => first.next.kind === '(', designated, stringLiteral),
      'bit-string': bitString,
      '(': aggregate,
      null: keyword('null'),
      new: node(kright(anyToken, nested(subtypeIndication)), (operand, span): Expression => ({
        kind: 'allocator',
        operand,
        span,
      })),
    },
    'a name or an expression',
  ),
);
