import type { Plugin } from 'esbuild';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** What the report's page is made from, for its licence. */
export const REPORT_PAGE_INPUTS = ['node_modules/elkjs/lib/elk-worker.min.js'];

/** Builds the HTML report's script now. For Node it becomes a file beside the bundles' folders, read only for a report. */
export const reportPage: Plugin = {
  name: 'report-page',
  setup(bundler) {
    bundler.onLoad({ filter: /plugins[/\\]report[/\\]assets[/\\]index\.ts$/ }, async ({ path }) => {
      const text = JSON.stringify((await import(pathToFileURL(path).href)).default);
      const { platform, outfile = '', outdir = dirname(outfile) } = bundler.initialOptions;
      if (platform !== 'node') return { contents: `export default ${text};` };
      mkdirSync(dirname(outdir), { recursive: true });
      writeFileSync(join(dirname(outdir), 'report-page.json'), text);
      return {
        contents: `import { readFileSync } from 'node:fs';
          export default JSON.parse(readFileSync(new URL('../report-page.json', import.meta.url), 'utf8'));`,
      };
    });
  },
};
