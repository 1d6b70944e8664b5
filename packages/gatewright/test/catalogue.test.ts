import { diagnose } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { SynthesisOptions } from '../src/index.ts';
import { loadBuiltInPlugins } from '../src/plugins.ts';
import { Session } from '../src/session.ts';

const { all } = await loadBuiltInPlugins();

/** A dialect's codes need the dialect, and a mapper's need a device family. */
function optionsFor(plugin: string): SynthesisOptions {
  if (plugin.startsWith('dialect-')) return { dialect: plugin.slice('dialect-'.length) };
  return plugin.startsWith('map-') ? { target: 'ice40' } : {};
}

const tried = new Set<string>();
for (const { name, diagnostics = {} } of all)
  for (const [code, { example }] of Object.entries(diagnostics)) {
    if (example === undefined || tried.has(code + example)) continue;
    tried.add(code + example);
    test(`the example of ${code} in ${name} gives it`, async () => {
      const found = await diagnose(example, optionsFor(name));
      assert.ok(
        found.some(diagnostic => diagnostic.code === code),
        `it gave: ${found.map(diagnostic => `[${diagnostic.code}] ${diagnostic.message}`).join('; ') || 'nothing'}`,
      );
    });
  }

test('`explain` shows no example that has not been run', async () => {
  const { registry } = await new Session({ flowFile: false, verify: true, report: 'report.json' }).plan();
  const untried = Object.entries(registry.catalogue).filter(
    ([code, { example }]) => example && !tried.has(code + example),
  );
  assert.equal(untried, []);
});

test('no two plugins give one code different meanings', () => {
  const entries = all.flatMap(({ diagnostics = {} }) => Object.entries(diagnostics));
  const summaries = new Map(entries.map(([code, { summary }]) => [code, summary]));
  assert.equal(
    entries.filter(([code, { summary }]) => summaries.get(code) !== summary).map(([code]) => code),
    [],
  );
});

test.run();
