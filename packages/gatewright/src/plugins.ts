import { libraryDiagnostics } from '@gatewright/cell-library';
import { type Field, type Plugin, definePlugin, printDesign } from '@gatewright/kernel';
import { existsSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { frontEndPlugins, netlistPlugins } from './built-in-plugins.ts';
import { commandCatalogue } from './catalogue.ts';
import type { ForeignPlugins } from './faults.ts';
import { importModule } from './files/importing.ts';
import type { Inputs } from './files/inputs.ts';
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

/** How a stack trace shows a plugin's code: as its file, or as anything beside the entry of a package. */
function placesOf(url: string, isPackage: boolean): string[] {
  if (!url.startsWith('file:')) return [url];
  const path = fileURLToPath(url);
  return isPackage ? [new URL('.', url).href, dirname(path) + sep] : [url, path];
}

async function importPlugin({ field, folder }: Located, inputs: Inputs): Promise<[unknown, string[]]> {
  const name = field.text();
  const file = resolve(folder, name);
  inputs.add(file);
  try {
    const isFile = /\.[cm]?[jt]s$/.test(name) && existsSync(file);
    const parent = pathToFileURL(join(folder, 'gatewright.yaml')).href;
    const url = isFile ? pathToFileURL(file).href : (await import('import-meta-resolve')).resolve(name, parent);
    if (url.startsWith('file:')) {
      const path = fileURLToPath(url);
      inputs.add(path);
      if (!existsSync(path)) throw new Error('there is no such file');
    }
    const module = await importModule(url);
    // A CommonJS file compiled from `export default` has it one level further down.
    const exported: unknown = isPlugin(module.default) ? module.default : Object(module.default).default;
    return [exported, placesOf(url, !isFile)];
  } catch (thrown) {
    const reason = thrown instanceof Error ? thrown.message.split('\n')[0] : String(thrown);
    const help = 'give a path from the flow file, or the name of an npm package that is installed beside it';
    return field.fail('bad-plugin', `cannot load the plugin \`${name}\`: ${reason}`, help);
  }
}

/** Each entry is a plugin, a path or the name of an npm package. */
export async function loadUserPlugins(entries: readonly Located[], inputs: Inputs): Promise<ForeignPlugins> {
  const plugins = new Map<Plugin, string[]>();
  for (const entry of entries) {
    const { field } = entry;
    const [plugin, places] = isPlugin(field.value) ? [field.value, []] : await importPlugin(entry, inputs);
    const help = 'a plugin is a default export such as `{ name, apply({ hooks }) { ... } }`';
    plugins.set(
      isPlugin(plugin) ? plugin : field.fail('bad-plugin', `\`${field.text()}\` exports no plugin`, help),
      places,
    );
  }
  return plugins;
}

/** A dialect is a plugin called `dialect-NAME`. */
export function checkDialect(dialect: Field, plugins: readonly Plugin[]): void {
  dialect.oneOf(plugins.flatMap(({ name }) => /^dialect-(.+)/.exec(name)?.[1] ?? []));
}
