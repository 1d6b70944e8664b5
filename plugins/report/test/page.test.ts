import { inFolder, synthesize } from '@gatewright/testing';
import { type Tab, inChromium } from '@gatewright/testing/chromium';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { Report } from '../src/index.ts';

type Page = Tab['page'];

const example = (name: string): string =>
  readFileSync(new URL(`../../../examples/cpu/${name}`, import.meta.url), 'utf8');
const cpu = Object.fromEntries(['isa.vhd', 'core.vhd', 'cpu.vhd'].map(name => [name, example(name)]));
const lineWith = (text: string): number => cpu['core.vhd'].split('\n').findIndex(line => line.includes(text)) + 1;

const MARKUP = '</script><!--<img src=x onerror=alert(1)>';
const marked = {
  'a<b>.vhd': `-- ${MARKUP}
entity \\</title><b>\\ is port (\\<img src=y>\\, en : in bit; q : out bit); end;
architecture a of \\</title><b>\\ is begin
  process (all) begin if en = '1' then q <= not \\<img src=y>\\; end if; end process; -- ${MARKUP}
end;`,
};

const settled = (page: Page) => page.waitForSelector('[aria-busy=true]', { state: 'detached' });
const openTab = (page: Page, name: string) =>
  page
    .getByRole('tab', { name })
    .click()
    .then(() => settled(page));
const shownText = (page: Page) => page.locator('section:visible').textContent();
const currentLine = async (page: Page): Promise<number> =>
  Number(await page.locator('.current').getAttribute('data-line'));

/** Opens the report of a design, and checks afterwards that the page kept quiet and asked for nothing else. */
const withReport = (tab: Tab, files: Record<string, string>, work: (report: Report) => Promise<void>) =>
  inFolder({}, async cwd => {
    await synthesize(files, { cwd, target: 'ice40', effort: 'fast', validate: false, report: ['r.html', 'r.json'] });
    const [address, earlier] = [pathToFileURL(join(cwd, 'r.html')).href, tab.requests.length];
    const report = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
    await tab.page.goto(address);
    assert.equal(JSON.parse((await tab.page.locator('#report').textContent()) ?? ''), report);
    await work(report);
    assert.equal([tab.errors, tab.requests.slice(earlier)], [[], [address]]);
  });

async function probeBothWays(page: Page, { modules, sources }: Report): Promise<void> {
  const line = lineWith('pc + 1');
  await page.getByLabel('Source file').selectOption('core.vhd');
  await page.locator(`[data-line="${line}"] .number`).click();
  await settled(page);
  assert.equal(
    await page
      .locator('.marked :is(.operator, .title)')
      .allTextContents()
      .then(texts => texts.sort()),
    ['+', 'pc'],
  );
  assert.match(await page.locator('.details').innerText(), /After mapping\s.*\d+ SB_CARRY/);

  await page.getByRole('button', { name: 'After mapping' }).click();
  await settled(page);
  const drawn = await page.locator('.part.marked').evaluateAll(parts => parts.map(part => Number(part.dataset.cell)));
  const expected = modules[0].mapped.cells.flatMap(({ at }, id) =>
    at?.[1] === line && sources[at[0]].path === 'core.vhd' ? id : [],
  );
  assert.ok(expected.length > 8);
  assert.equal(drawn.sort(), expected.sort());

  await page.getByLabel('Search').fill('read_data signal');
  await page.keyboard.press('Enter');
  await settled(page);
  await page.locator('.part', { hasText: 'memory 256 × 16' }).locator('.caption').click();
  assert.match(await page.locator('.current').innerText(), 'signal memory');
  await page.getByLabel('Search').fill('processor.halted');
  await page.keyboard.press('Enter');
  await settled(page);
  await page.locator('.part.register', { hasText: 'phase' }).locator('.title').click();
  assert.is(await currentLine(page), lineWith('phase <= decoding'));
}

async function moveAround(page: Page): Promise<void> {
  const [parts, transform] = [page.locator('.part'), () => page.locator('svg > g').first().getAttribute('transform')];
  const before = await parts.count();
  await page.locator('.more').first().click();
  await settled(page);
  assert.ok((await parts.count()) > before);
  const fitted = await transform();
  await page.mouse.move(30, 120);
  await page.mouse.down();
  await page.mouse.move(130, 150);
  await page.mouse.up();
  const dragged = await transform();
  await page.getByTitle('Zoom in').click();
  assert.is(new Set([fitted, dragged, await transform()]).size, 3);
  await page.getByRole('button', { name: 'Fit' }).click();
  assert.is(await transform(), fitted);
}

async function readTabs(page: Page, { timing }: Report): Promise<void> {
  await openTab(page, 'State machines');
  assert.equal(
    await page
      .locator('.state text')
      .allTextContents()
      .then(texts => texts.sort()),
    ['decoding', 'executing', 'fetching', 'loading', 'stopped'],
  );
  assert.match(await shownText(page), 'op = halt');
  for (const [name, text] of Object.entries({
    Overview: 'processor',
    Inference: 'port_strobe',
    Passes: 'map-lut',
    Timing: 'MHz',
  })) {
    await openTab(page, name);
    assert.match(await shownText(page), text);
  }
  await page.getByRole('button', { name: 'Draw the path' }).click();
  await settled(page);
  assert.is(await page.locator('.part').count(), new Set(timing[0].path.map(({ mapped }) => mapped?.[1])).size);
}

async function showsMarkupAsText(page: Page): Promise<void> {
  for (const name of ['Schematic', 'Timing', 'State machines', 'Inference', 'Diagnostics']) await openTab(page, name);
  assert.match(await shownText(page), `-- ${MARKUP}`);
  assert.match(await page.locator('[data-line="1"]').innerText(), MARKUP);
  assert.match(await page.title(), '</title><b>');
  assert.is(await page.locator('img').count(), 0);
}

test('the page cross-probes the CPU example offline, and shows markup in a design as text', () =>
  inChromium(async tab => {
    await withReport(tab, cpu, async report => {
      await probeBothWays(tab.page, report);
      await moveAround(tab.page);
      await readTabs(tab.page, report);
    });
    await withReport(tab, marked, () => showsMarkupAsText(tab.page));
  }));

test.run();
