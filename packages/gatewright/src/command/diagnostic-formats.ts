import type { Diagnostic, Span } from '@gatewright/kernel';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { manifest } from '../files/built-in-data.ts';
import type { Messages } from '../messages.ts';

function physicalLocation({ file, line, column, length }: Span, messages: Messages): object {
  // A span may run on past its line, and a region may not.
  const endColumn = Math.min(column + length, (messages.lineOf(file, line)?.length ?? Infinity) + 1);
  const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split(/[/\\]/).map(encodeURIComponent).join('/');
  return {
    artifactLocation: { uri },
    region: { startLine: line, startColumn: column, endColumn: Math.max(column, endColumn) },
  };
}

function rule(id: string, { catalogue }: Messages): object {
  if (!Object.hasOwn(catalogue, id)) return { id };
  const { summary, explanation } = catalogue[id];
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: explanation },
    help: { text: explanation },
  };
}

function sarif(diagnostics: readonly Diagnostic[], messages: Messages): object {
  const rules = [...new Set(diagnostics.map(({ code }) => code))].map(id => rule(id, messages));
  const results = diagnostics.map(({ severity, code, message, span, related = [], help }) => ({
    ruleId: code,
    level: severity,
    message: { text: help ? `${message}\nhelp: ${help}` : message },
    locations: span ? [{ physicalLocation: physicalLocation(span, messages) }] : [],
    relatedLocations: related.map((place, id) => ({
      id,
      message: { text: place.message },
      physicalLocation: place.span && physicalLocation(place.span, messages),
    })),
  }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'Gatewright', version: manifest().version, rules } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  };
}

/** All of a run's diagnostics as one document. */
export const formatDiagnostics = (
  diagnostics: readonly Diagnostic[],
  format: 'json' | 'sarif',
  messages: Messages,
): string => `${JSON.stringify(format === 'json' ? diagnostics : sarif(diagnostics, messages), undefined, 2)}\n`;
