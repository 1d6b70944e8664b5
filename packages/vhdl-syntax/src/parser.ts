import type { Diagnostic } from '@gatewright/kernel';
import { kleft } from 'typescript-parsec';
import { resultOf, type Rule, token } from './grammar/combinators.ts';
import { expression } from './grammar/expressions.ts';
import { reportFailure } from './grammar/recovery.ts';
import { DEFAULT_NESTING, session } from './grammar/session.ts';
import { designFile } from './grammar/units.ts';
import type { ScannedFile, Standard, Token } from './tokens.ts';
import type { Expression, ParsedFile } from './tree/index.ts';

const MOST_DIAGNOSTICS = 20;

function link(tokens: readonly Token[], end: Token): Token {
  const first = tokens[0] ?? end;
  let previous = first;
  for (let i = 0; i < tokens.length; i++) {
    tokens[i].previous = previous;
    previous = previous.next = tokens[i];
  }
  if (previous !== end) [previous.next, end.previous] = [end, previous];
  end.next = end;
  return first;
}

function run<T>(
  rule: Rule<T>,
  scanned: ScannedFile,
  tokens: readonly Token[],
  nesting = DEFAULT_NESTING,
): [T | undefined, Diagnostic[]] {
  const diagnostics: Diagnostic[] = [];
  Object.assign(session, {
    file: scanned.file,
    standard: scanned.standard,
    diagnostics,
    depth: 0,
    nesting,
    blamed: -1,
  });
  const output = rule.parse(link(tokens, scanned.tokens[scanned.tokens.length - 1]));
  if (!output.successful) reportFailure(output);
  const some = (severity: string) =>
    diagnostics.filter(found => found.severity === severity).slice(0, MOST_DIAGNOSTICS);
  return [output.successful ? resultOf(output) : undefined, [...some('error'), ...some('warning')]];
}

/** Parses a file's tokens, or those of them that a filter kept. Errors are in the result's `diagnostics`. */
export function parse(scanned: ScannedFile, tokens: readonly Token[] = scanned.tokens, nesting?: number): ParsedFile {
  const [units = [], diagnostics] = run(designFile, scanned, tokens, nesting);
  return { file: scanned.file, standard: scanned.standard, units, comments: scanned.comments, diagnostics };
}

/** The expression that the tokens are, or undefined when they are anything else. */
export function parseExpression(scanned: ScannedFile): Expression | undefined {
  const [read, diagnostics] = run(kleft(expression, token('end-of-file')), scanned, scanned.tokens);
  return diagnostics.some(({ severity }) => severity === 'error') ? undefined : read;
}

/** The line of the first error: an edition that reads further is the likelier one. */
function reach({ diagnostics }: ParsedFile): number {
  return diagnostics.reduce(
    (line, { severity, span }) => (severity === 'error' ? Math.min(line, span?.line ?? 0) : line),
    Infinity,
  );
}

/** Reads a file as `standard`, or without one as VHDL-2008 and, if that fails, as VHDL-93. */
export function inBestEdition(standard: Standard | undefined, read: (standard: Standard) => ParsedFile): ParsedFile {
  const preferred = read(standard ?? '08');
  if (standard || reach(preferred) === Infinity) return preferred;
  const older = read('93');
  return reach(older) > reach(preferred) && older.diagnostics.every(({ code }) => code !== 'edition')
    ? older
    : preferred;
}
