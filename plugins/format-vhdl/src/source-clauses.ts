import type { Origin } from '@gatewright/kernel';

const COMMENT = String.raw`--.*|/\*[^]*?\*/`;
// After a name or a parenthesis, an apostrophe starts an attribute or a qualified expression.
const LITERAL = String.raw`"[^"\n]*"|(?<![\w)])'.'`;
const NAME = String.raw`(?:\\[^\\\n]*\\)+|[\p{L}\d_]+`;
const TOKEN = new RegExp(String.raw`${COMMENT}|${LITERAL}|${NAME}|:=|\s+|[^]`, 'gu');

/** Tokens and the space between them. Comments go, since they may hold characters that a simulator refuses. */
const tokens = (text: string): string[] =>
  (text.match(TOKEN) ?? []).map(token => (/^(--|\/\*)/.test(token) ? ' ' : token));

const isName = (token: string): boolean => /^[\p{L}\\]/u.test(token);

export const namesIn = (text: string): string[] => tokens(text).filter(isName);

const folded = (name: string): string => (name.startsWith('\\') ? name : name.toLowerCase());

/** The tokens of each element of `generic (...);` or `port (...);`. */
function elements(clause: string): string[][] {
  const found: string[][] = [];
  let depth = 0;
  for (const token of tokens(clause)) {
    if (token === ')') depth--;
    if (depth === 1 && token === ';') found.push([]);
    else if (depth > 0) found[found.length - 1].push(token);
    if (token === '(' && depth++ === 0) found.push([]);
  }
  return found;
}

const spelled = (element: readonly string[]): string =>
  element.reduce((text, token) => (/^\s/.test(token) ? `${text.trimEnd()} ` : text + token), '').trim();

export const portDeclarations = ({ portClause = '' }: Origin): string[] => elements(portClause).map(spelled);

/** A generic that was set from outside has that value as its default, since the netlist is right for no other. */
export function genericDeclarations({ genericClause = '', overrides = {} }: Origin): string[] {
  const values = new Map(Object.entries(overrides).map(([name, value]) => [folded(name), value]));
  return elements(genericClause).flatMap(element => {
    const colon = element.indexOf(':');
    const names = element.slice(0, Math.max(colon, 0)).filter(token => isName(token) && folded(token) !== 'constant');
    if (!names.some(name => values.has(folded(name)))) return [spelled(element)];
    const rest = element.slice(colon);
    const subtype = spelled(rest.includes(':=') ? rest.slice(0, rest.indexOf(':=')) : rest);
    return names.map(name => {
      const value = values.get(folded(name));
      return `${name} ${value === undefined ? spelled(rest) : `${subtype} := ${value}`}`;
    });
  });
}

/**
 * The context clauses that can be analysed beside the design's packages alone. That leaves out the libraries that only
 * a synthesizer has, and `use work.part;`, which may name an entity, unless the interface mentions `part`.
 */
export function usableContext(origin: Origin, libraries: ReadonlySet<string>): string[] {
  const mentioned = new Set(namesIn(`${origin.genericClause ?? ''}\n${origin.portClause ?? ''}`).map(folded));
  const clauses = tokens((origin.context ?? []).join('\n'))
    .join('')
    .split(';');
  return clauses.flatMap(clause => {
    const [, keyword, list] = /^\s*(\w+)([^]*)/.exec(clause) ?? [];
    const items = (list?.split(',') ?? []).filter(item => {
      const [library, unit, ...rest] = namesIn(item).map(folded);
      const namesUnit = keyword.toLowerCase() === 'use' && !rest.length && unit !== 'all';
      return libraries.has(library) && (!namesUnit || mentioned.has(unit));
    });
    return items.length ? [`${keyword} ${items.map(item => item.trim()).join(', ')};`] : [];
  });
}
