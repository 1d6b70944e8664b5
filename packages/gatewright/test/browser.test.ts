import { inFolder } from '@gatewright/testing';
import { inChromium } from '@gatewright/testing/chromium';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
// These are the bundles that `npm ci` made.
import { synthesize as inNode } from '../bundle/lib/api/index.js';
import { SynthesisError, check, synthesize } from '../bundle/lib/browser/index.js';
import { counter, reader } from './running.ts';

const bundle = fileURLToPath(new URL('../bundle/lib/browser', import.meta.url));
const example = fileURLToPath(new URL('../../../examples/uart', import.meta.url));
const uart = Object.fromEntries(
  readdirSync(example)
    .filter(name => /\.(vhd|yaml)$/.test(name))
    .map(name => [name, readFileSync(join(example, name), 'utf8')]),
);

const PAGE = `<link rel="icon" href="data:,"><script type="module">
  import { synthesize } from './index.js';
  import { definePlugin } from './plugin.js';
  const plugin = definePlugin({ name: 'naming', apply: ({ hooks }) => hooks.done.tap('naming', run => (document.title = run.design.topName)) });
  window.build = options => synthesize({ ...options, plugins: [plugin] }).then(({ files }) => files, error => error.message);
</script>`;

test('Chromium makes the same files from an example and its flow file as Node does', () =>
  inChromium(async ({ page, errors }) => {
    // The test answers every request itself, so none leaves the browser.
    await page.route('**', route => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill(
        pathname === '/' ? { contentType: 'text/html', body: PAGE } : { path: join(bundle, pathname) },
      );
    });
    await page.goto('http://localhost/');
    const build = (options: object): Promise<unknown> => page.evaluate(`build(${JSON.stringify(options)})`);
    const { write } = await inFolder(uart, cwd => inNode({ cwd }));
    assert.equal(await build({ files: uart }), { 'build/uart.json': write('.json'), 'build/uart.vhd': write('.vhd') });
    assert.is(await page.title(), 'uart');
    const wrong = { 'c.vhd': counter.replace('q <= count', 'q <= cuont') };
    assert.match(String(await build({ files: wrong, sources: ['.'] })), /^c\.vhd:16:8: error[^]*q <= cuont/);
    assert.equal(errors, []);
  }));

test('runs that overlap each see their own sources, data files, constraints and cell library', async () => {
  const files = (number: number) => ({
    'rtl/a/reader.vhd': Buffer.from(`\ufeff${reader}`, 'utf16le'),
    'rtl/a/rom.txt': String(number),
    'rtl/.old/reader.vhd': 'entity reader is broken',
    'board/c.sdc': 'set_output_delay 1 [get_ports y]',
    'board/cells.yaml': 'version: 1\nlut: { size: 3, cells: [{ cell: L, inputs: [A, B, C], output: Y, table: T }] }',
    'board/flow.yaml': 'sources: ["../rtl/**/*.{vhd,vhdl}"]\nconstraints: c.sdc\ntarget: cells.yaml\noutputs: [r.gwir]',
  });
  const results = await Promise.all([5, 6].map(n => synthesize({ files: files(n), flowFile: 'board/flow.yaml' })));
  assert.equal(
    results.map(result => /output\(value=(\d+)/.exec(result.files['board/r.gwir'])?.[1]),
    ['00000101', '00000110'],
  );
});

const mistakes: [options: object, message: string][] = [
  [{ files: { '../c.vhd': counter } }, 'must be a relative path'],
  [{ files: { 'c.vhd': 5 } }, 'must be text or a Uint8Array'],
  [{ files: { 'counter.vhd': counter }, sources: ['conter.vhd'] }, 'did you mean `counter.vhd`?'],
  [{ files: { 'p.mjs': '' }, plugins: ['./p.mjs'] }, 'pass the object in `plugins`'],
  [{ plugins: ['@acme/retime'] }, 'pass the object in `plugins`'],
];
for (const [options, message] of mistakes)
  test(`a wrong call in memory is refused: ${message}`, async () => {
    const error: unknown = await check(options).catch(thrown => thrown);
    assert.instance(error, SynthesisError);
    assert.match(String(error), message);
    assert.is(Object(error).status, 2);
  });

test.run();
