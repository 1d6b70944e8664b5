import type { Diagnostic, Span } from '@gatewright/kernel';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { manifest } from '../files/built-in-data.ts';

function physicalLocation({ file, line, column, length }: Span): object {
  const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split(/[/\\]/).map(encodeURIComponent).join('/');
  return {
    artifactLocation: { uri },
    region: { startLine: line, startColumn: column, endColumn: column + length },
  };
}

function sarif(diagnostics: readonly Diagnostic[]): object {
  const rules = [...new Set(diagnostics.map(({ code }) => code))].map(id => ({ id }));
  const results = diagnostics.map(({ severity, code, message, span, related = [], help }) => ({
    ruleId: code,
    level: severity,
    message: { text: help ? `${message}\nhelp: ${help}` : message },
    locations: span ? [{ physicalLocation: physicalLocation(span) }] : [],
    relatedLocations: related.map((place, id) => ({
      id,
      message: { text: place.message },
      physicalLocation: place.span && physicalLocation(place.span),
    })),
  }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'Gatewright', version: manifest().version, rules } }, results }],
  };
}

/** All of a run's diagnostics as one document. */
export const formatDiagnostics = (diagnostics: readonly Diagnostic[], format: 'json' | 'sarif'): string =>
  `${JSON.stringify(format === 'json' ? diagnostics : sarif(diagnostics), undefined, 2)}\n`;
