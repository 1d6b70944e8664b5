import { libraryDiagnostics } from '@gatewright/cell-library';
import { type Field, type Plugin, definePlugin, printDesign } from '@gatewright/kernel';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { frontEndPlugins, netlistPlugins } from './built-in-plugins.ts';
import { commandCatalogue } from './catalogue.ts';
import { importModule } from './files/importing.ts';
import type { Located } from './files/paths.ts';

const textIr = definePlugin({
  name: 'format-gwir',
  diagnostics: { ...commandCatalogue, ...libraryDiagnostics },
  apply({ hooks }) {
    hooks.writers.tap('format-gwir', writers =>
      writers.add({ name: 'text IR', extensions: ['.gwir'], write: run => printDesign(run.design) }),
    );
  },
});

export async function loadBuiltInPlugins(): Promise<{ frontEnd: Plugin[]; all: Plugin[] }> {
  const loaded = await Promise.all([...frontEndPlugins, ...netlistPlugins].map(load => load()));
  const all = loaded.map(module => module.default);
  return { frontEnd: all.slice(0, frontEndPlugins.length), all: [...all, textIr] };
}

function isPlugin(value: unknown): value is Plugin {
  const { name, apply }: Partial<Plugin> = Object(value);
  return typeof name === 'string' && typeof apply === 'function';
}

async function importPlugin(field: Field, folder: string): Promise<unknown> {
  const name = field.text();
  const file = resolve(folder, name);
  try {
    const isFile = /\.[cm]?[jt]s$/.test(name) && existsSync(file);
    const parent = pathToFileURL(join(folder, 'gatewright.yaml')).href;
    const url = isFile ? pathToFileURL(file).href : (await import('import-meta-resolve')).resolve(name, parent);
    if (url.startsWith('file:') && !existsSync(new URL(url))) throw new Error('there is no such file');
    const module = await importModule(url);
    // A CommonJS file compiled from `export default` has it one level further down.
    return isPlugin(module.default) ? module.default : Object(module.default).default;
  } catch (thrown) {
    const reason = thrown instanceof Error ? thrown.message.split('\n')[0] : String(thrown);
    const help = 'give a path from the flow file, or the name of an npm package that is installed beside it';
    return field.fail('bad-plugin', `cannot load the plugin \`${name}\`: ${reason}`, help);
  }
}

/** Each entry is a plugin, a path or the name of an npm package. */
export async function loadUserPlugins(entries: readonly Located[]): Promise<Plugin[]> {
  const plugins = new Set<Plugin>();
  for (const { field, folder } of entries) {
    const plugin = isPlugin(field.value) ? field.value : await importPlugin(field, folder);
    const help = 'a plugin is a default export such as `{ name, apply({ hooks }) { ... } }`';
    plugins.add(isPlugin(plugin) ? plugin : field.fail('bad-plugin', `\`${field.text()}\` exports no plugin`, help));
  }
  return [...plugins];
}

/** A dialect is a plugin called `dialect-NAME`. */
export function checkDialect(dialect: Field, plugins: readonly Plugin[]): void {
  dialect.oneOf(plugins.flatMap(({ name }) => /^dialect-(.+)/.exec(name)?.[1] ?? []));
}
