import type { Span } from '../diagnostics.ts';
import type { Pin } from '../ir/cells.ts';
import type { Scanner } from './scanner.ts';

const KEYWORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['Infinity', Infinity],
  ['NaN', NaN],
]);

export const isBareWord = (text: string): boolean => /^[A-Za-z_$][\w$.-]*$/.test(text) && !KEYWORDS.has(text);

export const printName = (text: string): string => (isBareWord(text) ? text : JSON.stringify(text));

/** JSON, except that plain words go without quotes. */
export function printLiteral(value: unknown): string {
  if (typeof value === 'string') return printName(value);
  if (typeof value === 'number') return String(value).replace('e+', 'e');
  if (Array.isArray(value)) return `[${value.map(printLiteral).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value ?? null);
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  return `{${entries.map(([key, each]) => `${printName(key)}: ${printLiteral(each)}`).join(', ')}}`;
}

/** Reads items up to `close`. Commas between them are optional. */
export function parseList<T>(scanner: Scanner, close: string, item: () => T): T[] {
  const items: T[] = [];
  while (!scanner.accept(close)) {
    items.push(item());
    scanner.accept(',');
  }
  return items;
}

export function parseLiteral(scanner: Scanner): unknown {
  if (scanner.accept('[')) return parseList(scanner, ']', () => parseLiteral(scanner));
  if (scanner.accept('{'))
    return Object.fromEntries(
      parseList(scanner, '}', () => {
        const key = scanner.name('a key').text;
        scanner.expect(':');
        return [key, parseLiteral(scanner)];
      }),
    );
  const { type, text } = scanner.name('a value');
  if (type === 'string') return text;
  if (KEYWORDS.has(text)) return KEYWORDS.get(text);
  return Number.isNaN(Number(text)) ? text : Number(text);
}

export const printSpan = (span: Span): string => `@${printName(span.file)}:${span.line}:${span.column}+${span.length}`;

export function parseSpan(scanner: Scanner): Span | undefined {
  if (!scanner.accept('@')) return undefined;
  const file = scanner.name('a file name').text;
  scanner.expect(':');
  const line = scanner.count('a line number');
  const column = scanner.accept(':') ? scanner.count('a column number') : 1;
  return { file, line, column, length: scanner.accept('+') ? scanner.count('a length') : 1 };
}

export function parseWord<T extends string>(scanner: Scanner, words: readonly T[]): T {
  return words.find(word => scanner.accept(word)) ?? scanner.unexpected(words.map(word => `\`${word}\``).join(' or '));
}

export function parseWidth(scanner: Scanner): number {
  const { token } = scanner;
  const width = scanner.accept(':') ? scanner.count('a width') : 1;
  scanner.spend(token, width);
  return width;
}

export const printPin = ({ direction, name, width }: Pin): string =>
  `${direction} ${printName(name)}${width === 1 ? '' : `:${width}`}`;

export function parsePin(scanner: Scanner): Pin {
  const direction = parseWord(scanner, ['in', 'out', 'inout'] as const);
  return { name: scanner.name('a name').text, direction, width: parseWidth(scanner) };
}

export const hasPins = (kind: string): boolean => kind === 'instance' || kind === 'primitive';
