// Builds the page's parts from source. The package and the bundles hold the result, so they need neither esbuild nor elkjs.
import { buildSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { PageAssets } from '../src/html.ts';

function bundled(name: string): string {
  const entryPoints = [fileURLToPath(new URL(`../page/${name}`, import.meta.url))];
  return buildSync({ entryPoints, bundle: true, minify: true, write: false, target: 'es2022' }).outputFiles[0].text;
}

const elkFile = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(`elkjs/${name}`));

const { version } = JSON.parse(elkFile('package.json').toString());

const assets: PageAssets = {
  script: bundled('main.ts'),
  style: bundled('style.css'),
  layout: gzipSync(elkFile('lib/elk-worker.min.js')).toString('base64'),
  notice:
    `This page holds elkjs ${version}, unchanged, under the Eclipse Public License 2.0 ` +
    '(https://www.eclipse.org/legal/epl-2.0). Its source is at https://github.com/kieler/elkjs.',
};

export default assets;
