// The grammar decides on the next token or two and never backtracks, so a failure is always an error. These
// combinators stand in for typescript-parsec's `alt_sc`, `opt_sc`, `rep_sc` and `list_sc`, which try each alternative
// and copy their results at each step.
import type { Span } from '@gatewright/kernel';
import { apply, type ParseError, type Parser, type ParserOutput } from 'typescript-parsec';
import type { Standard, Token } from '../tokens.ts';
import { complain, requireEdition, session, spanOf } from './session.ts';

export type Rule<T> = Parser<string, T>;
export type Output<T> = ParserOutput<string, T>;
export type Failure = { successful: false; error: ParseError };

/** The token list ends in an `end-of-file` that is its own successor, so there is always a token. */
export function primitive<T>(parse: (token: Token) => Output<T>): Rule<T> {
  return { parse } as Rule<T>;
}

export function success<T>(firstToken: Token, nextToken: Token, result: T): Output<T> {
  return { candidates: [{ firstToken, nextToken, result }], successful: true, error: undefined };
}

export function failure(token: Token, expected: string): Failure {
  return { successful: false, error: { kind: 'Error', pos: token, message: expected } };
}

export const resultOf = <T>(output: Output<T> & { successful: true }): T => output.candidates[0].result;
export const restOf = <T>(output: Output<T> & { successful: true }): Token => output.candidates[0].nextToken as Token;

export const kinds = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export function token(kind: string, expected = `\`${kind}\``): Rule<Token> {
  return primitive(first => (first.kind === kind ? success(first, first.next, first) : failure(first, expected)));
}

export const anyToken = primitive(first => success(first, first.next, first));

/** Whether the next token is one of these, which is then read. */
export function flag(list: string): Rule<boolean> {
  const wanted = kinds(list);
  return primitive(first => (wanted.has(first.kind) ? success(first, first.next, true) : success(first, first, false)));
}

/** Picks a rule by the next token. A key lists kinds of token. `otherwise` is a rule, or says what was expected. */
export function dispatch<T>(table: Record<string, Rule<T>>, otherwise: Rule<T> | string): Rule<T> {
  const rules = new Map(
    Object.entries(table).flatMap(([list, rule]) => list.split(' ').map(kind => [kind, rule] as const)),
  );
  const fallback = typeof otherwise === 'string' ? primitive<T>(first => failure(first, otherwise)) : otherwise;
  return primitive(first => (rules.get(first.kind) ?? fallback).parse(first));
}

export function choose<T>(test: (first: Token) => boolean, whenTrue: Rule<T>, whenFalse: Rule<T>): Rule<T> {
  return primitive(first => (test(first) ? whenTrue : whenFalse).parse(first));
}

/** `rule`, when the next token is one of those listed or passes the test. */
export function optional<T>(start: string | ((first: Token) => boolean), rule: Rule<T>): Rule<T | undefined> {
  const starts = typeof start === 'string' ? startsWith(start) : start;
  return primitive<T | undefined>(first => (starts(first) ? rule.parse(first) : success(first, first, undefined)));
}

export function startsWith(list: string): (first: Token) => boolean {
  const wanted = kinds(list);
  return first => wanted.has(first.kind);
}

/** `[keyword rule]` */
export function clause<T>(keyword: string, rule: Rule<T>): Rule<T | undefined> {
  return primitive<T | undefined>(first =>
    first.kind === keyword ? rule.parse(first.next) : success(first, first, undefined),
  );
}

/** Items for as long as `more` holds. Those that recovery skipped are left out. */
export function repeat<T>(more: (first: Token) => boolean, item: Rule<T | undefined>): Rule<T[]> {
  return primitive(first => {
    const items: T[] = [];
    let rest = first;
    while (more(rest)) {
      const output = item.parse(rest);
      if (!output.successful) return output;
      if (restOf(output) === rest) break;
      const result = resultOf(output);
      if (result !== undefined) items.push(result);
      rest = restOf(output);
    }
    return success(first, rest, items);
  });
}

export function repeatUntil<T>(ends: string, item: Rule<T | undefined>): Rule<T[]> {
  const stops = kinds(`${ends} end-of-file`);
  return repeat(first => !stops.has(first.kind), item);
}

/** One item or more. */
export function separated<T>(item: Rule<T>, separator: string): Rule<T[]> {
  return primitive(first => {
    let output = item.parse(first);
    if (!output.successful) return output;
    const items = [resultOf(output)];
    for (;;) {
      const rest = restOf(output);
      if (rest.kind !== separator) return success(first, rest, items);
      if (rest.next.kind === ')') {
        const help = `remove it: \`${separator}\` stands between the elements of a list, not after the last`;
        complain(rest, { code: 'syntax', message: `there is a \`${separator}\` too many before this \`)\``, help });
        return success(first, rest.next, items);
      }
      output = item.parse(rest.next);
      if (!output.successful) return output;
      items.push(resultOf(output));
    }
  });
}

/** `apply(seq(left, right, end), build)` for the commonest constructs, since `seq` copies its results at each step. */
export function pair<A, B, R>(
  left: Rule<A>,
  right: Rule<B>,
  end: Rule<unknown> | undefined,
  build: (left: A, right: B) => R,
): Rule<R> {
  return primitive(first => {
    const one = left.parse(first);
    if (!one.successful) return one;
    const two = right.parse(restOf(one));
    if (!two.successful) return two;
    const last = end ? end.parse(restOf(two)) : two;
    return last.successful ? success(first, restOf(last), build(resultOf(one), resultOf(two))) : last;
  });
}

/** `apply`, with the span of the text that was read. */
export function node<T, R>(rule: Rule<T>, build: (value: T, span: Span) => R): Rule<R> {
  return apply(rule, (value, range) => build(value, spanOf(range[0] as Token, range[1] as Token)));
}

/** The result of `rule`, and the tokens that it read as text. */
export function withText<T>(rule: Rule<T>): Rule<[T, string]> {
  return apply(rule, (value, range): [T, string] => {
    const first = range[0] as Token;
    let text = '';
    for (let at = first; at !== range[1]; at = at.next) {
      if (at !== first && at.line > at.previous.line) text += `\n${' '.repeat(Math.min(at.column - 1, 4))}`;
      else if (at !== first && at.column > at.previous.columnEnd) text += ' ';
      text += at.text;
    }
    return [value, text];
  });
}

export function since<T>(edition: Standard, construct: string, rule: Rule<T>): Rule<T> {
  return primitive(first => {
    requireEdition(edition, construct, first);
    return rule.parse(first);
  });
}

export function tooDeep(first: Token): Failure {
  complain(first, {
    code: 'nesting-limit',
    message: `this is nested deeper than the limit of ${session.nesting}`,
    help: 'name some of the inner parts, use `elsif` for `else if`, or raise the `nesting` option of the analyse pass',
  });
  return failure(first, 'less nesting');
}

export function nested<T>(rule: Rule<T>): Rule<T> {
  return primitive(first => {
    if (session.depth >= session.nesting) return tooDeep(first);
    session.depth++;
    const output = rule.parse(first);
    session.depth--;
    return output;
  });
}
