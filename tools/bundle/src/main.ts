import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleApi } from './api.ts';
import { bundleBrowser } from './browser.ts';
import { bundleCommand, bundleData } from './command.ts';
import { bundleDeclarations } from './declarations.ts';
import { bundleLicences } from './licences.ts';
import { REPORT_PAGE_INPUTS } from './report-page.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const out = join(root, 'packages/gatewright/bundle');

rmSync(out, { recursive: true, force: true });
bundleData(root, out);
const inputs = await Promise.all([bundleCommand, bundleApi, bundleBrowser].map(bundle => bundle(root, out)));
bundleDeclarations(root, out);
bundleLicences(root, out, [...inputs.flat(), ...REPORT_PAGE_INPUTS]);

// A first run leaves the command's code cache, and this one reaches most of the code.
const scratch = mkdtempSync(join(tmpdir(), 'gatewright-'));
const outputs = ['json', 'v', 'vhd'].flatMap(extension => ['-o', `cpu.${extension}`]);
const warmUp = ['synth', join(root, 'examples/cpu'), '--top', 'cpu', '--target', 'ice40', ...outputs];
spawnSync(process.execPath, [join(out, '../bin/gatewright.cjs'), ...warmUp], { cwd: scratch });
rmSync(scratch, { recursive: true });
