import { AsyncSeriesHook, SyncHook } from 'tapable';
import { kernelCatalogue } from '../catalogue.ts';
import { type Catalogue, Refusal, isRefusal } from '../diagnostics.ts';
import { Builder } from '../ir/builder.ts';
import { coreSchemas } from '../ir/core-schemas.ts';
import { Schemas } from '../ir/schema.ts';
import type { Hooks, Pass, Plugin, Settings, Writer } from '../plugin.ts';
import type { Definition, Reader } from '../reader.ts';
import { didYouMean } from '../suggestions.ts';
import { faultsWithin } from '../validator.ts';
import type { Field } from './fields.ts';

/** An exception from a plugin's code that is not a `Refusal`. */
export class PluginFault extends Error {
  constructor(
    readonly plugin: Plugin,
    activity: string,
    cause: unknown,
  ) {
    super(
      `the plugin \`${plugin.name}\` failed ${activity}: ${cause instanceof Error ? cause.message : String(cause)}`,
      {
        cause,
      },
    );
  }
}

/** Runs a plugin's code so that whatever it throws, at once or later, carries the plugin's name. */
export function blaming<T>(plugin: Plugin, activity: string, work: () => T): T {
  const rethrow = (thrown: unknown): never => {
    throw isRefusal(thrown) || thrown instanceof PluginFault ? thrown : new PluginFault(plugin, activity, thrown);
  };
  try {
    const result = work();
    return result instanceof Promise ? (result.catch(rethrow) as T) : result;
  } catch (thrown) {
    return rethrow(thrown);
  }
}

export interface Offer<T> {
  readonly item: T;
  readonly plugin: Plugin;
  readonly disabled: boolean;
}

/** A reader whose exceptions carry its plugin's name. A disabled one refuses its files, lest they be taken for VHDL. */
function accountable({ item: reader, plugin, disabled }: Offer<Reader>): Reader {
  if (!Array.isArray(reader?.extensions) || typeof reader.read !== 'function')
    throw new Error('a reader needs `extensions` and a `read` function');
  const guarded = <T>(work: () => T): T => blaming(plugin, `in the reader \`${reader.name}\``, work);
  return {
    name: reader.name,
    extensions: reader.extensions,
    read: (source, run) =>
      guarded(async () => {
        const message = `\`${source.path}\` needs the plugin \`${plugin.name}\`, which is disabled`;
        if (disabled) throw new Refusal({ code: 'pass-needed', message }, 'usage');
        return (await reader.read(source, run)).map((definition): Definition => {
          if (typeof definition.name !== 'string') throw new Error('a definition needs a `name`');
          const build: Definition['build'] = (module, resolve) => {
            definition.build(module, resolve);
            if (definition.isBlackBox) return;
            for (const { message } of faultsWithin(module, run.schemas))
              throw new Error(`it made \`${module.name}\` broken: ${message}`);
          };
          return { ...definition, build: (module, resolve) => guarded(() => build(module, resolve)) };
        });
      }),
  };
}

/** Applies plugins to fresh hooks, and collects what they offer. */
function applyPlugins(plugins: readonly Plugin[], settings: Settings, disabled: boolean) {
  const hooks: Hooks = {
    schemas: new SyncHook(['schemas']),
    passes: new SyncHook(['passes']),
    readers: new SyncHook(['readers']),
    writers: new SyncHook(['writers']),
    beforePass: new AsyncSeriesHook(['pass', 'run']),
    afterPass: new AsyncSeriesHook(['pass', 'run']),
    diagnostic: new SyncHook(['diagnostic']),
    done: new AsyncSeriesHook(['run']),
  };
  let [active] = plugins;
  for (const name of Object.keys(hooks) as (keyof Hooks)[])
    hooks[name].intercept({
      register(tap) {
        const [plugin, listener] = [active, tap.fn];
        const fn = (...args: unknown[]): unknown =>
          blaming((active = plugin), `in the \`${name}\` hook`, () => listener(...args));
        return { ...tap, fn };
      },
    });
  const state = new Map<string, unknown>();
  const shared = <T>(key: string, create: () => T): T => {
    if (!state.has(key)) state.set(key, create());
    return state.get(key) as T;
  };
  for (const plugin of plugins)
    blaming((active = plugin), 'in `apply`', () =>
      plugin.apply({ hooks, settings, shared, builder: module => new Builder(module) }),
    );
  const passes: Offer<Pass>[] = [];
  const writers: Offer<Writer>[] = [];
  hooks.passes.call({
    add(pass) {
      if (typeof pass?.name !== 'string' || typeof pass.run !== 'function')
        throw new Error('a pass needs a `name` and a `run` function');
      passes.push({ item: pass, plugin: active, disabled });
    },
  });
  hooks.writers.call({ add: item => void writers.push({ item, plugin: active, disabled }) });
  const readers: Reader[] = [];
  hooks.readers.call({ add: item => void readers.push(accountable({ item, plugin: active, disabled })) });
  return { hooks, passes, readers, writers };
}

/** The plugins of one run, and the passes, readers, writers and kinds of cell that they offer. */
export class Registry {
  readonly hooks: Hooks;
  readonly schemas = new Schemas(coreSchemas);
  readonly passes = new Map<string, Offer<Pass>>();
  readonly readers: readonly Reader[];
  readonly writers: readonly Offer<Writer>[];

  /**
   * Each name in `disable` switches off the first plugin of that name, or else the first pass. Only the first, so that
   * a later plugin can take its place under the same names.
   */
  constructor(
    private readonly plugins: readonly Plugin[],
    settings: Settings,
    disable: readonly Field[] = [],
  ) {
    const pluginNamed = (field: Field): Plugin | undefined => plugins.find(({ name }) => name === field.text());
    const off = new Set(disable.flatMap(field => pluginNamed(field) ?? []));
    const live = applyPlugins(
      plugins.filter(plugin => !off.has(plugin)),
      settings,
      false,
    );
    // Disabled plugins are applied to hooks that no run uses, to learn which passes and constructs were theirs.
    const idle = off.size ? applyPlugins([...off], settings, true) : { passes: [], readers: [], writers: [] };
    this.hooks = live.hooks;
    this.hooks.schemas.call(this.schemas);
    this.readers = [...idle.readers, ...live.readers];
    this.writers = [...idle.writers, ...live.writers];

    const offers = [...idle.passes, ...live.passes];
    for (const field of disable.filter(each => !pluginNamed(each))) {
      const name = field.text();
      const index = offers.findIndex(({ item }) => item.name === name);
      const names = [...offers.map(({ item }) => item.name), ...plugins.map(plugin => plugin.name)];
      if (index < 0) field.fail('unknown-pass', `no pass or plugin is called \`${name}\``, didYouMean(name, names));
      offers[index] = { ...offers[index], disabled: true };
    }
    for (const offer of offers) this.addPass(offer);
  }

  get catalogue(): Catalogue {
    return Object.assign({}, kernelCatalogue, ...this.plugins.map(plugin => plugin.diagnostics));
  }

  /** The pass that a field names. */
  pass(field: Field, name = field.text(), part: 'key' | 'value' = 'value'): Offer<Pass> {
    const help = (): string =>
      didYouMean(name, this.passes.keys()) ?? 'list its plugin under `plugins:` in the flow file';
    return this.passes.get(name) ?? field.fail('unknown-pass', `no pass is called \`${name}\``, help(), part);
  }

  private addPass(offer: Offer<Pass>): void {
    const { name } = offer.item;
    const earlier = this.passes.get(name);
    if (!earlier || earlier.disabled) this.passes.set(name, offer);
    else if (!offer.disabled) {
      const message = `the plugins \`${earlier.plugin.name}\` and \`${offer.plugin.name}\` both offer a pass \`${name}\``;
      const help = `rename one, or put \`${earlier.plugin.name}\` under \`disable:\` to replace it`;
      throw new Refusal({ code: 'duplicate-pass', message, help }, 'usage');
    }
  }
}
