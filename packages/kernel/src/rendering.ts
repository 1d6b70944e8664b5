import type { Diagnostic, Severity, Span } from './diagnostics.ts';

export interface RenderOptions {
  /** One line of a file, counted from 1, or undefined when it is not to hand. */
  lineOf(file: string, line: number): string | undefined;
  readonly colour?: boolean | undefined;
}

const WIDEST = 160;
const COLOURS: Record<Severity | 'help', number> = { error: 31, warning: 33, note: 36, help: 32 };

export const describePlace = (span: Span): string => `${span.file}:${span.line}:${span.column}`;

/** Tabs become spaces so that carets line up, and other control characters must not reach a terminal. */
const printable = (text: string): string => text.replaceAll('\t', '    ').replace(/\p{Cc}/gu, '\ufffd');

/** A message may quote the design's own text, or a file's name. */
const harmless = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

/** The source line, cut to the part around the span when it is long, and the carets to go under it. */
function excerpt(line: string, span: Span): [source: string, indent: number, carets: number] {
  const start = Math.min(span.column - 1, line.length);
  const from = line.length > WIDEST && start > WIDEST / 2 ? start - WIDEST / 2 : 0;
  const to = Math.min(line.length, from + WIDEST);
  const before = (from ? '...' : '') + printable(line.slice(from, start));
  const marked = printable(line.slice(start, Math.min(to, start + span.length))).trimEnd();
  const source = before + printable(line.slice(start, to)) + (to < line.length ? '...' : '');
  return [source.trimEnd(), [...before].length, Math.max(1, [...marked].length)];
}

/** A diagnostic as the terminal shows it, ending with a line break. */
export function renderDiagnostic(diagnostic: Diagnostic, { lineOf, colour }: RenderOptions): string {
  const paint = (kind: Severity | 'help', text: string): string =>
    colour ? `\u001b[1;${COLOURS[kind]}m${text}\u001b[0m` : text;
  const section = (severity: Severity, label: string, message: string, span: Span | undefined): string => {
    const heading = `${span ? harmless(describePlace(span)) : 'gatewright'}: ${paint(severity, label)}: ${harmless(message)}\n`;
    const line = span && lineOf(span.file, span.line);
    if (!span || line === undefined) return heading;
    const [source, indent, carets] = excerpt(line, span);
    const number = String(span.line).padStart(5);
    const marks = ' '.repeat(indent) + paint(severity, '^'.repeat(carets));
    return `${heading}${number} | ${source}\n${' '.repeat(number.length)} | ${marks}\n`;
  };
  const { severity, code, message, span, related = [], help } = diagnostic;
  return [
    section(severity, `${severity}[${code}]`, message, span),
    ...related.map(place =>
      place.span
        ? section('note', 'note', place.message, place.span)
        : `${paint('note', 'note')}: ${harmless(place.message)}\n`,
    ),
    help ? `${paint('help', 'help')}: ${harmless(help)}\n` : '',
  ].join('');
}
