import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Page, chromium } from 'playwright-core';
import { hasTools } from './tools.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

export interface Tab {
  readonly page: Page;
  /** Uncaught exceptions, and what the console showed as an error or a warning. */
  readonly errors: readonly string[];
  /** The addresses that the page asked for, but for the `blob:` and `data:` ones that it made itself. */
  readonly requests: readonly string[];
}

/** Works in a tab of headless Chromium, from the PATH or GATEWRIGHT_CHROMIUM. Without one it skips, as `hasTools` does. */
export async function inChromium(work: (tab: Tab) => Promise<void>): Promise<void> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const executablePath =
    process.env.GATEWRIGHT_CHROMIUM ??
    NAMES.flatMap(name => folders.map(folder => join(folder, name))).find(path => existsSync(path));
  if (!executablePath && !hasTools(NAMES[0])) return;
  const browser = await chromium.launch({ executablePath, args: QUIET });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    const [errors, requests]: string[][] = [[], []];
    page.on('pageerror', error => errors.push(error.stack ?? error.message));
    page.on('console', message => ['error', 'warning'].includes(message.type()) && errors.push(message.text()));
    page.on('request', request => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
    await work({ page, errors, requests });
  } finally {
    await browser.close();
  }
}
