// Errors are repaired only where the repair is nearly sure: a missing `;` or keyword, a wrong `end`, a bad simple
// statement or declaration. Any other failure gives up the design unit, so that one mistake is not reported ten times.
import type { Token } from '../tokens.ts';
import type { Identifier } from '../tree/index.ts';
import { type Failure, failure, kinds, primitive, type Rule, success } from './combinators.ts';
import { complain, complainExpected, requireEdition, spanOf } from './session.ts';

/** Reports a failure and gives the token at which it happened. */
export function reportFailure({ error }: Failure): Token {
  const at = error.pos as Token;
  complainExpected(at, error.message);
  return at;
}

const startsLine = (token: Token) => token.line > token.previous.line && token.kind !== 'error';

function complainMissing(token: Token, missing: string): void {
  const { previous } = token;
  const span = { ...spanOf(previous), column: previous.columnEnd, length: 1 };
  complain(token, { code: 'syntax', message: `missing \`${missing}\` after \`${previous.text.slice(0, 40)}\``, span });
}

/** A token that often gets forgotten at the end of a line. */
export function lineEnding(kind: string): Rule<undefined> {
  return primitive(first => {
    if (first.kind === kind) return success(first, first.next, undefined);
    if (!startsLine(first) && first.kind !== 'end-of-file') return failure(first, `\`${kind}\``);
    complainMissing(first, kind);
    return success(first, first, undefined);
  });
}

export const semicolon = lineEnding(';');

const structural = kinds('begin end elsif then loop generate process record end-of-file');

/** A construct that ends at the next `;`. When it is wrong, it is reported and skipped. */
export function skippable<T>(rule: Rule<T>): Rule<T | undefined> {
  return primitive<T | undefined>(first => {
    const output = rule.parse(first);
    if (output.successful) return output;
    let at = reportFailure(output);
    while (at.kind !== ';' && !structural.has(at.kind)) at = at.next;
    if (at.kind === ';') return success(first, at.next, undefined);
    return at.kind === 'end' && at !== first ? success(first, at, undefined) : output;
  });
}

/** What stands before `keyword`, as a condition does before `then`. When it is wrong, `standIn` takes its place. */
export function before<T>(rule: Rule<T>, keyword: string, standIn: (first: Token) => T): Rule<T> {
  const ending = lineEnding(keyword);
  return primitive(first => {
    const output = rule.parse(first);
    const end = output.successful ? ending.parse(output.candidates[0].nextToken) : output;
    if (output.successful && end.successful) {
      return success(first, end.candidates[0].nextToken as Token, output.candidates[0].result);
    }
    let at = reportFailure(end as Failure);
    while (at.kind !== keyword && at.kind !== ';' && at.kind !== 'end-of-file') at = at.next;
    return at.kind === keyword ? success(first, at.next, standIn(first)) : (end as Failure);
  });
}

/** How a construct was closed, to be checked against how it was opened. */
export interface Closing {
  readonly at: Token;
  readonly words: string;
  readonly missing: boolean;
  readonly name: Token | undefined;
}

const closingWords = kinds(
  'if case loop process block generate record units component entity architecture package configuration function procedure for protected context',
);
const closingNames = kinds('identifier string');

/** `end words [name]`, without its `;`. The words may be left out unless they are `required`. */
export function closing(words: string, required: boolean): Rule<Closing> {
  const [firstWord, secondWord] = words.split(' ');
  return primitive<Closing>(first => {
    if (first.kind !== 'end') return failure(first, required ? `\`end ${words}\`` : '`end`');
    let at = first.next.kind === 'postponed' ? first.next.next : first.next;
    if (at.kind === firstWord) {
      if (!required) requireEdition('93', `\`end ${words}\``, at);
      at = at.next.kind === secondWord ? at.next.next : at.next;
    } else if (required && closingWords.has(at.kind)) {
      return success(first, first, { at: first, words, missing: true, name: undefined });
    } else if (required) complainExpected(at, `\`${words}\``, `this construct closes with \`end ${words};\``);
    const name = closingNames.has(at.kind) && (at.next.kind === ';' || !startsLine(at)) ? at : undefined;
    return success(first, name ? at.next : at, { at: first, words, missing: false, name });
  });
}

/** `closing` and its `;`. */
export function ending(words: string, required: boolean): Rule<Closing> {
  const close = closing(words, required);
  return primitive(first => {
    const output = close.parse(first);
    if (!output.successful || output.candidates[0].result.missing) return output;
    const end = semicolon.parse(output.candidates[0].nextToken);
    return end.successful ? success(first, end.candidates[0].nextToken as Token, output.candidates[0].result) : end;
  });
}

export function checkClosing({ at, words, missing, name }: Closing, opened: Identifier | Token): void {
  const label = 'span' in opened ? opened : undefined;
  const related = () => [
    { span: 'span' in opened ? opened.span : spanOf(opened), message: `the \`${words}\` starts here` },
  ];
  if (missing) {
    const help =
      words === 'if' ? '`else if` opens a second `if` that needs its own `end if`; `elsif` does not' : undefined;
    complain(at, {
      code: 'syntax',
      message: `missing \`end ${words};\` before this \`end ${at.next.text}\``,
      related: related(),
      help,
    });
  } else if (name && (name.kind === 'string' ? name.key.toLowerCase() : name.key) !== label?.key) {
    const message = label
      ? `this \`end\` names \`${name.text}\`, but it closes \`${label.name}\``
      : `this \`end\` names \`${name.text}\`, but the \`${words}\` that it closes has no label`;
    complain(name, {
      code: 'end-label',
      message,
      related: related(),
      help: 'make the two names agree, or leave this one out',
    });
  }
}

/** The rest of a construct whose inside does not matter, up to and with its `;`. PSL has `;` inside braces. */
export const unread = primitive<Token>(first => {
  let depth = 0;
  for (let at = first; ; at = at.next) {
    if (at.kind === '{' || at.kind === '(') depth++;
    else if (at.kind === '}' || at.kind === ')') depth--;
    else if (at.kind === ';' && depth <= 0) return success(first, at.next, first);
    else if (at.kind === 'end-of-file' || at.kind === 'end' || at.kind === 'begin') return failure(at, '`;`');
  }
});
