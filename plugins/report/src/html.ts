import type { Report } from './schema.ts';

/** The parts of the page that are the same in every report. `@gatewright/report/page` exports them. */
export interface PageAssets {
  readonly script: string;
  readonly style: string;
  /** The script of the worker that lays schematics out, gzipped and in base 64. */
  readonly layout: string;
  readonly notice: string;
}

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; worker-src blob:; img-src data:";

const escaped = (text: string): string => text.replace(/[&<>"]/g, character => `&#${character.charCodeAt(0)};`);

/** One key a line: readable at the top, and no larger than it must be where the netlists are. */
export function jsonReport(report: Report): string {
  const entries = Object.entries(report).filter(([, value]) => value !== undefined);
  return `{\n${entries.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`).join(',\n')}\n}\n`;
}

/** The design's text is only ever in the JSON, where no `<` can end the element. */
export function htmlReport(report: Report, { script, style, layout, notice }: PageAssets): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(report.top)} - Gatewright report</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="report">${JSON.stringify(report).replaceAll('<', '\\u003c')}</script>
<!-- ${notice} -->
<script type="text/plain" id="layout">${layout}</script>
<script>${script}</script>
</body>
</html>
`;
}
