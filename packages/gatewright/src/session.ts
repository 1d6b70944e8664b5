import { libraryOf } from '@gatewright/cell-library';
import {
  Design,
  Field,
  type Host,
  type Offer,
  type Plugin,
  Registry,
  Runner,
  type Step,
  type Writer,
  didYouMean,
  occurrences,
  planFlow,
  printDesign,
} from '@gatewright/kernel';
import { dirname, extname, resolve } from 'node:path';
import { readCheckpoint } from './checkpoint.ts';
import { type Configuration, configure } from './configuration.ts';
import { FileHost } from './files/host.ts';
import { checkOutputs, outputFile, writeOutputs } from './files/outputs.ts';
import { readSources } from './files/sources.ts';
import { loadTarget } from './files/targets.ts';
import { Messages } from './messages.ts';
import type { SynthesisOptions } from './options.ts';
import { checkDialect, loadBuiltInPlugins, loadUserPlugins } from './plugins.ts';
import { type Reporter, reporterFor } from './report.ts';
import type { Synthesis } from './result.ts';
import { summarize } from './summary.ts';
import { verifierFor } from './verification.ts';
import { Workers } from './workers.ts';

interface Plan {
  readonly configuration: Configuration;
  readonly registry: Registry;
  readonly steps: readonly Step[];
  readonly frontEnd: readonly Plugin[];
  readonly builtIn: readonly Plugin[];
  readonly reporter: Reporter;
}

export type Goal = 'netlist' | 'inference';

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

/** The steps to dump after, and the last one to run, by their indices. */
function chooseSteps(
  steps: readonly Step[],
  { dumpAfter, stopAfter }: Configuration,
  goal: Goal,
): { dumped: Set<number>; last: number } {
  const dumped = new Set(dumpAfter.flatMap(field => occurrences(steps, field)));
  const inferred = goal === 'inference' ? steps.findLastIndex(step => step.item.name === LAST_INFERENCE) : -1;
  const last = stopAfter.present ? occurrences(steps, stopAfter)[0] : inferred < 0 ? steps.length - 1 : inferred;
  return { dumped, last };
}

/** The folders that the sources were named from, that were named as sources, or that hold one. */
function sourceFolders(configuration: Configuration, paths: readonly string[]): string[] {
  const named = configuration.sources.flatMap(({ field, folder }) =>
    typeof field.value === 'string' ? [folder, resolve(folder, field.value)] : [],
  );
  return [...named, ...paths.map(path => dirname(path))];
}

/** One run, from options to outputs. Whatever goes wrong in it ends as diagnostics and a `SynthesisError`. */
export class Session {
  readonly messages: Messages;

  constructor(private readonly options: SynthesisOptions) {
    this.messages = new Messages(options.onDiagnostic);
  }

  /** Loads the flow file and the plugins, and reads no source. */
  async plan(): Promise<Plan> {
    try {
      const configuration = await configure(this.options, this.messages.texts);
      const { frontEnd, all } = await loadBuiltInPlugins();
      this.messages.foreign = await loadUserPlugins(configuration.plugins);
      const verifier = verifierFor(this.options, configuration.cwd, this.messages.texts);
      const reporter = await reporterFor(configuration.reports.map(({ field }) => field));
      const plugins = [...all, verifier, ...reporter.plugins, ...this.messages.foreign];
      const registry = new Registry(plugins, configuration.settings, configuration.disable);
      checkDialect(configuration.dialect, plugins);
      const steps = planFlow(registry, configuration.layers);
      return { configuration, registry, steps, frontEnd, builtIn: all, reporter };
    } catch (thrown) {
      throw this.messages.failure(thrown);
    }
  }

  async run(goal: Goal): Promise<Synthesis> {
    const plan = await this.plan();
    const workers = new Workers(plan.builtIn, plan.configuration.jobs);
    try {
      return await this.execute(plan, goal, workers);
    } catch (thrown) {
      throw this.messages.failure(thrown);
    } finally {
      await workers.close();
    }
  }

  private async execute(
    { configuration, registry, steps, frontEnd, reporter }: Plan,
    goal: Goal,
    workers: Workers,
  ): Promise<Synthesis> {
    const { options, messages } = this;
    const { cwd, settings, stopAfter } = configuration;
    const { dumped, last } = chooseSteps(steps, configuration, goal);
    const outputs = (goal === 'netlist' ? configuration.outputs : []).map(outputFile);
    const writers = outputs.map(({ field }) => writerFor(registry, field));
    const reports = (goal === 'netlist' ? configuration.reports : []).map(outputFile);
    const target = loadTarget(configuration.target, configuration.device);
    messages.texts.set(target.path, target.text);
    libraryOf({ target }).device();

    const files = await readSources(configuration.sources, cwd, configuration.fileLimit);
    for (const { path, text } of files) messages.texts.set(path, text);
    const paths = files.map(({ path }) => resolve(cwd, path));
    checkOutputs([...outputs, ...reports], paths);
    const checkpoint = readCheckpoint(files, registry, settings.top);
    const folders = new FileHost(cwd, sourceFolders(configuration, paths), configuration.fileLimit);
    const host: Host = {
      readFile: (path, from) => folders.readFile(path, from),
      distribute: (task, inputs) => workers.distribute(task, inputs),
    };
    const runner = new Runner(
      registry,
      { design: checkpoint ?? new Design(), sources: checkpoint ? [] : files, settings, target, host },
      {
        diagnostic: diagnostic => messages.report(diagnostic),
        progress: (pass, message) => options.onProgress?.(pass, message),
        validates: ({ plugin }) => options.validate === true || messages.foreign.includes(plugin),
      },
    );
    const { run } = runner;
    const stopOnErrors = (): void => {
      if (runner.failed) throw messages.error(1);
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

    const synthesis: Synthesis = {
      design: run.design,
      diagnostics: messages.diagnostics,
      inferred: run.inferred,
      timing: run.timing,
      passes,
      summary: () => summarize(run),
      write: extension => {
        try {
          const text = runner.write(writerFor(registry, new Field(extension)));
          stopOnErrors();
          return text;
        } catch (thrown) {
          throw messages.failure(thrown);
        }
      },
    };
    for (const report of reports)
      written.push({ ...report, text: await reporter.write(report.field, synthesis, target.name) });
    checkOutputs(written, folders.opened);
    writeOutputs(written);
    if (messages.diagnostics.some(({ code }) => code === 'not-proved')) throw messages.error(3);
    return synthesis;
  }
}
