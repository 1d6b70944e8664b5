import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { importFaults } from '../src/import-rules.ts';
import type { Package } from '../src/packages.ts';
import { totalsOf } from '../src/totals.ts';

const at = (folder: string, uses: string[] = [], text = ''): Package => ({
  name: `@g/${folder.split('/')[1]}`,
  folder,
  dependencies: uses.map(name => `@g/${name}`),
  sources: { 'src/index.ts': text },
  hasTests: false,
});

test('imports toward the kernel are allowed', () => {
  const packages = [
    at('packages/kernel'),
    at('packages/logic', ['kernel'], "import { a } from '@g/kernel';\nexport * from './aig.ts';"),
    at('plugins/map', ['logic']),
    at('packages/gatewright', ['map'], "import 'node:fs';\nconst load = () => import('@g/map');"),
    at('packages/testing', ['gatewright']),
  ];
  assert.equal(importFaults(packages), []);
});

const faults: [string, Package[], RegExp][] = [
  ['a plugin using a plugin', [at('plugins/a', ['b']), at('plugins/b')], /may not use another/],
  ['the kernel using a library', [at('packages/kernel', ['logic']), at('packages/logic')], /toward the kernel/],
  ['a plugin using testing', [at('plugins/a', ['testing']), at('packages/testing')], /toward the kernel/],
  ['a ring of libraries', [at('packages/a', ['b']), at('packages/b', ['a'])], /lead back/],
  ['a Node module in a plugin', [at('plugins/a', [], "import {\n  join,\n} from 'path';")], /not in a browser/],
  ['an undeclared import', [at('plugins/a', [], "await import('@g/b/c');")], /@g\/b is not among/],
  ['a path into another package', [at('plugins/a', [], "export * from '../../b/src/x.ts';")], /outside src/],
];
for (const [name, packages, message] of faults)
  test(`${name} is a fault`, () => assert.match(importFaults(packages).join('\n'), message));

test('totals count failures, skips and suites that crashed', () => {
  const summary = (total: number, passed: number): string =>
    `\n  Total:     ${total}\u001b[32m\n  Passed:    ${passed}\u001b[39m\n  Skipped:   0\n`;
  const output = `${summary(5, 5)}SKIPPED a check that needs ghdl${summary(4, 2)}`;
  assert.equal(totalsOf(output, 3), { passed: 7, failed: 3, skipped: 1 });
});

test.run();
