import { libraryOf } from '@gatewright/cell-library';
import {
  Design,
  type Diagnostic,
  Field,
  type Inferred,
  type Offer,
  type Plugin,
  PluginFault,
  Refusal,
  Registry,
  Runner,
  type SourceFile,
  type Step,
  type Writer,
  didYouMean,
  isRefusal,
  occurrences,
  parseDesign,
  planFlow,
  printDesign,
  renderDiagnostic,
} from '@gatewright/kernel';
import { readFileSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { type Configuration, configure } from './configuration.ts';
import { decodeText } from './files/decoding.ts';
import { FileHost } from './files/host.ts';
import { checkOutputs, outputFile, writeOutputs } from './files/outputs.ts';
import { statOf } from './files/paths.ts';
import { readSources } from './files/sources.ts';
import { loadTarget } from './files/targets.ts';
import type { SynthesisOptions } from './options.ts';
import { checkDialect, loadBuiltInPlugins, loadUserPlugins } from './plugins.ts';
import { type Summary, summarize } from './summary.ts';

export interface Synthesis {
  readonly design: Design;
  /** The warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
  readonly inferred: readonly Inferred[];
  /** Each pass that ran, in order. */
  readonly passes: readonly { readonly name: string; readonly milliseconds: number }[];
  summary(): Summary;
  /** The netlist in the format that an extension such as `.v` stands for. */
  write(extension: string): string;
}

/** A run that failed. The message holds its errors as the command prints them. */
export class SynthesisError extends Error {
  override readonly name = 'SynthesisError';

  constructor(
    message: string,
    /** The command's exit status: 1 for the design, 2 for the call or what it loads, 70 for a bug in Gatewright. */
    readonly status: 1 | 2 | 70,
    readonly diagnostics: readonly Diagnostic[],
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

interface Plan {
  readonly configuration: Configuration;
  readonly registry: Registry;
  readonly steps: readonly Step[];
  readonly frontEnd: readonly Plugin[];
}

const LAST_INFERENCE = 'resolve-drivers';

function writerFor({ writers }: Registry, field: Field): Offer<Writer> {
  const name = field.text();
  const extension = (extname(name) || name).toLowerCase();
  const able = writers.filter(({ item }) => item.extensions.includes(extension));
  const writer = able.findLast(({ disabled }) => !disabled);
  if (writer) return writer;
  if (able.length)
    field.fail('bad-output', `\`${name}\` needs the plugin \`${able[0].plugin.name}\`, which is disabled`);
  const known = writers.flatMap(({ item }) => item.extensions);
  return field.fail('bad-output', `the extension of \`${name}\` names no netlist format`, didYouMean(extension, known));
}

/** One run, from options to outputs. Whatever goes wrong in it ends as diagnostics and a `SynthesisError`. */
export class Session {
  private readonly diagnostics: Diagnostic[] = [];
  private readonly texts = new Map<string, string>();
  private readonly lines = new Map<string, string[]>();
  private foreign: readonly Plugin[] = [];

  constructor(private readonly options: SynthesisOptions) {}

  /** Loads the flow file and the plugins, and reads no source. */
  async plan(): Promise<Plan> {
    try {
      const configuration = await configure(this.options, this.texts);
      const { frontEnd, all } = await loadBuiltInPlugins();
      this.foreign = await loadUserPlugins(configuration.plugins);
      const plugins = [...all, ...this.foreign];
      const registry = new Registry(plugins, configuration.settings, configuration.disable);
      checkDialect(configuration.dialect, plugins);
      return { configuration, registry, steps: planFlow(registry, configuration.layers), frontEnd };
    } catch (thrown) {
      throw this.failure(thrown);
    }
  }

  async run(goal: 'netlist' | 'inference'): Promise<Synthesis> {
    const plan = await this.plan();
    try {
      return await this.execute(plan, goal);
    } catch (thrown) {
      throw this.failure(thrown);
    }
  }

  render(diagnostic: Diagnostic, colour = false): string {
    return renderDiagnostic(diagnostic, { colour, lineOf: (file, line) => this.linesOf(file)[line - 1] });
  }

  private async execute({ configuration, registry, steps, frontEnd }: Plan, goal: string): Promise<Synthesis> {
    const { options } = this;
    const { cwd, settings, stopAfter } = configuration;
    const dumped = new Set(configuration.dumpAfter.flatMap(field => occurrences(steps, field)));
    const inferred = goal === 'inference' ? steps.findLastIndex(step => step.item.name === LAST_INFERENCE) : -1;
    const last = stopAfter.present ? occurrences(steps, stopAfter)[0] : inferred < 0 ? steps.length - 1 : inferred;
    const outputs = (goal === 'netlist' ? configuration.outputs : []).map(outputFile);
    const writers = outputs.map(({ field }) => writerFor(registry, field));
    const target = loadTarget(configuration.target, configuration.device);
    this.texts.set(target.path, target.text);
    libraryOf({ target }).device();

    const files = await readSources(configuration.sources, cwd);
    for (const { path, text } of files) this.texts.set(path, text);
    const paths = files.map(({ path }) => resolve(cwd, path));
    checkOutputs(outputs, paths);
    const checkpoint = readCheckpoint(files, registry, settings.top);
    const named = configuration.sources.flatMap(({ field, folder }) =>
      typeof field.value === 'string' ? [folder, resolve(folder, field.value)] : [],
    );
    const host = new FileHost(cwd, [...named, ...paths.map(path => dirname(path))]);
    const runner = new Runner(
      registry,
      { design: checkpoint ?? new Design(), sources: checkpoint ? [] : files, settings, target, host },
      {
        diagnostic: diagnostic => this.report(diagnostic),
        progress: (pass, message) => options.onProgress?.(pass, message),
        validates: ({ plugin }) => options.validate === true || this.foreign.includes(plugin),
      },
    );
    const { run } = runner;
    const stopOnErrors = (): void => {
      if (runner.failed) throw this.error(1);
    };

    const passes = [];
    for (const [i, step] of steps.slice(0, last + 1).entries()) {
      const start = process.hrtime.bigint();
      const wanted = !(checkpoint && frontEnd.includes(step.plugin));
      if (wanted) await runner.step(step);
      stopOnErrors();
      const { name } = step.item;
      if (wanted && !step.disabled) passes.push({ name, milliseconds: Number(process.hrtime.bigint() - start) / 1e6 });
      if (dumped.has(i)) options.onDump?.(name, printDesign(run.design));
    }
    if (!stopAfter.present) await runner.finish();
    const written = outputs.map((output, i) => ({ ...output, text: runner.write(writers[i]) }));
    stopOnErrors();
    checkOutputs(outputs, host.opened);
    writeOutputs(written);

    return {
      design: run.design,
      diagnostics: this.diagnostics,
      inferred: run.inferred,
      passes,
      summary: () => summarize(run),
      write: extension => {
        try {
          const text = runner.write(writerFor(registry, new Field(extension)));
          stopOnErrors();
          return text;
        } catch (thrown) {
          throw this.failure(thrown);
        }
      },
    };
  }

  private report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
    this.options.onDiagnostic?.(diagnostic, this.render(diagnostic));
  }

  /** A cell library's further files are the only ones that are not in `texts` already. */
  private linesOf(file: string): string[] {
    const read = (): string => (/\.ya?ml$/.test(file) && statOf(file)?.isFile() ? decodeText(readFileSync(file)) : '');
    if (!this.lines.has(file)) {
      const text = this.texts.get(file) ?? read();
      this.lines.set(file, text ? text.split('\n') : []);
    }
    return this.lines.get(file) ?? [];
  }

  private error(status: SynthesisError['status'], cause?: unknown): SynthesisError {
    const errors = this.diagnostics.filter(({ severity }) => severity === 'error');
    return new SynthesisError(
      errors
        .map(each => this.render(each))
        .join('')
        .trimEnd(),
      status,
      this.diagnostics,
      cause,
    );
  }

  private failure(thrown: unknown): SynthesisError {
    if (thrown instanceof SynthesisError) return thrown;
    if (isRefusal(thrown)) {
      this.report({ ...thrown.problem, severity: 'error' });
      return this.error(thrown.blame === 'usage' ? 2 : 1);
    }
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    const foreign = thrown instanceof PluginFault && this.foreign.includes(thrown.plugin);
    if (!foreign && message.endsWith('Maximum call stack size exceeded')) {
      const advice = 'look for recursion without end, or split the most deeply nested expression or statement';
      this.report({ severity: 'error', code: 'stack-exhausted', message: 'the design nests too deeply', help: advice });
      return this.error(1, thrown instanceof PluginFault ? thrown.cause : thrown);
    }
    const help = `this is a bug in ${foreign ? 'the plugin' : 'Gatewright'}; set GATEWRIGHT_TRACE=1 to see the stack`;
    this.report({ severity: 'error', code: foreign ? 'plugin-failed' : 'internal-error', message, help });
    return this.error(foreign ? 2 : 70, thrown instanceof PluginFault ? thrown.cause : thrown);
  }
}

/** The design in a .gwir source, or undefined when the sources are VHDL. */
function readCheckpoint(
  files: readonly SourceFile[],
  { schemas }: Registry,
  top: string | undefined,
): Design | undefined {
  const refuse = (message: string, help?: string): never => {
    throw new Refusal({ code: 'no-source', message, help }, 'usage');
  };
  if (!files.length)
    refuse('there are no sources', 'name files or folders, or list them under `sources:` in gatewright.yaml');
  const file = files.find(({ path }) => path.toLowerCase().endsWith('.gwir'));
  if (!file) return undefined;
  if (files.length > 1) refuse(`\`${file.path}\` is a whole design, so it must be the only source`);
  const design = parseDesign(file.text, file.path, schemas);
  const names = [...design.modules.keys()];
  if (!names.length) refuse(`\`${file.path}\` holds no module`);
  if (top !== undefined)
    design.topName =
      names.find(name => name.toLowerCase() === top.toLowerCase()) ??
      refuse(`\`${file.path}\` has no module \`${top}\``, didYouMean(top, names));
  for (const module of design.modules.values()) module.sweep();
  return design;
}
