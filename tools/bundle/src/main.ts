import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleApi } from './api.ts';
import { bundleCommand, bundleData } from './command.ts';
import { bundleDeclarations } from './declarations.ts';
import { bundleLicences } from './licences.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const out = join(root, 'packages/gatewright/bundle');

rmSync(out, { recursive: true, force: true });
const inputs = await Promise.all([bundleCommand(root, out), bundleApi(root, out)]);
bundleData(root, out);
bundleDeclarations(root, out);
bundleLicences(root, out, inputs.flat());
