import type { Diagnostic, Problem, Span } from '@gatewright/kernel';
import { includesEdition, reservedWords, type Standard, type Token } from '../tokens.ts';

/** Every later stage recurses over the tree, so its depth is bounded here, where there is a place to blame. */
export const DEFAULT_NESTING = 256;

/**
 * What the grammar knows of the file being parsed. A typescript-parsec parser receives only a token, and parsing is
 * synchronous, so this is set for the length of one parse.
 */
export const session = {
  file: '',
  standard: '08' as Standard,
  diagnostics: [] as Diagnostic[],
  depth: 0,
  nesting: DEFAULT_NESTING,
  instantiates: new Set<string>(),
  /** The offset of the last token blamed, which is not blamed twice. */
  blamed: -1,
};

/** From `first` up to, and without, `next`. */
export function spanOf(first: Token, next: Token = first.next): Span {
  const last = next === first ? first : next.previous;
  return {
    file: session.file,
    line: first.line,
    column: first.column,
    length: last.index + last.text.length - first.index,
  };
}

export function complain(token: Token, problem: Problem): void {
  if (token.index === session.blamed) return;
  session.blamed = token.index;
  session.diagnostics.push({ severity: 'error', span: spanOf(token), ...problem });
}

export function tolerate(token: Token, message: string): void {
  session.diagnostics.push({ severity: 'warning', code: 'nonstandard-syntax', message, span: spanOf(token) });
}

export const editionNames = { '87': 'VHDL-87', '93': 'VHDL-93', '08': 'VHDL-2008' };

export function requireEdition(edition: Standard, construct: string, token: Token): void {
  if (includesEdition(session.standard, edition)) return;
  complain(token, {
    code: 'edition',
    message: `${construct} needs ${editionNames[edition]}, but this file is read as ${editionNames[session.standard]}`,
    help: `use \`--std ${edition}\``,
  });
}

const habits = new Map([
  ['==', 'VHDL compares with a single `=`'],
  ['!=', 'VHDL writes "not equal" as `/=`'],
  ['&&', 'VHDL writes `and`'],
  ['||', 'VHDL writes `or`'],
  ['//', 'a VHDL comment starts with `--`'],
  ['!', 'VHDL writes `not`'],
  ['^', 'VHDL writes `xor`'],
  ['|', 'VHDL writes `or`; `|` only separates choices'],
  ['<<', 'shift with `shift_left` or `sll`'],
  ['>>', 'shift with `shift_right` or `srl`'],
  ['elseif', 'VHDL spells it `elsif`'],
  ['elif', 'VHDL spells it `elsif`'],
  ['endif', 'VHDL writes `end if;` as two words'],
]);

function hint(token: Token, expected: string): string | undefined {
  const { previous, next } = token;
  const habit =
    habits.get(previous.key + token.key) ??
    habits.get(token.key + next.key) ??
    habits.get(token.key) ??
    habits.get(previous.key);
  if (habit) return habit;
  const edition = reservedWords.get(token.kind);
  if (edition && expected.includes('name')) {
    const since = edition === '87' ? '' : ` since ${editionNames[edition]}`;
    return `\`${token.text}\` is a reserved word${since}, so it cannot be a name`;
  }
  const newer = [token, previous].find(word => word.kind === 'identifier' && reservedWords.has(word.key));
  const needed = newer && reservedWords.get(newer.key);
  return needed && `\`${newer.text}\` is a keyword only since ${editionNames[needed]}: try \`--std ${needed}\``;
}

export function complainExpected(token: Token, expected: string, help?: string): void {
  if (token.kind === 'error') return complain(token, { code: 'syntax', message: token.key });
  const found = token.kind === 'end-of-file' ? 'the end of the file' : `\`${token.text.slice(0, 40)}\``;
  complain(token, {
    code: 'syntax',
    message: `expected ${expected}, but found ${found}`,
    help: help ?? hint(token, expected),
  });
}
