// A standard package declares hundreds of subprograms, of which a design uses a few. Those that stand on a line of
// their own are set aside by name, and parsed and analysed only when that name is looked up.
import { parse, type ParsedFile, scan } from '@gatewright/vhdl-syntax';
import { declarativePart } from '../declarations/declarations.ts';
import type { Scope } from '../scopes/scope.ts';
import type { Unit } from './libraries.ts';

/** By key: line numbers from 0, and the lines. */
export type DeferredLines = ReadonlyMap<string, readonly (readonly [number, string])[]>;

const DECLARATION =
  /^\s*(?:(?:impure |pure )?(?:function|procedure) ("[^"]+"|\w+)(?!.*\bis\b)|alias ("[^"]+"|\w+) is .*\]).*;\s*$/i;
const START = /^\s*package \w+ is(?! new)/i;
const END = /^\s*(?:package body|generic|end\s*(?:package|;))|\bis protected\b/i;

export function readBuiltIn(file: string, text: string): [ParsedFile, DeferredLines] {
  const deferred = new Map<string, [number, string][]>();
  const lines = text.split('\n');
  const start = lines.findIndex(line => START.test(line));
  for (let i = start + 1; start >= 0 && i < lines.length; i++) {
    const found = DECLARATION.exec(lines[i]);
    if (!found && END.test(lines[i])) break;
    if (!found) continue;
    const key = (found[1] ?? found[2]).toLowerCase();
    if (!deferred.has(key)) deferred.set(key, []);
    deferred.get(key)?.push([i, lines[i]]);
    lines[i] = '';
  }
  return [parse(scan(file, lines.join('\n'))), deferred];
}

export function deferDeclarations({ deferred, origin }: Unit, scope: Scope): void {
  if (!deferred?.size) return;
  scope.deferred = new Map();
  for (const [key, lines] of deferred) {
    scope.deferred.set(key, () => {
      // Each line keeps its number, by which elaboration finds the subprogram's body.
      const text = lines.map(([number, line], i) => '\n'.repeat(number - (lines[i - 1]?.[0] ?? 0)) + line).join('');
      const parsed = parse(scan(origin.file.file, `package deferred is${text} end;`));
      const syntax = parsed.units[0]?.unit;
      if (scope.run.libraries.touch(parsed) && syntax.kind === 'package') declarativePart(syntax.declarations, scope);
    });
  }
}
