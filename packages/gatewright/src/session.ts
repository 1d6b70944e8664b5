import { libraryOf } from '@gatewright/cell-library';
import {
  Design,
  Field,
  type Host,
  type Plugin,
  Registry,
  Runner,
  type Step,
  occurrences,
  planFlow,
  printDesign,
} from '@gatewright/kernel';
import { dirname, resolve } from 'node:path';
import { readCheckpoint } from './checkpoint.ts';
import { type Configuration, configure } from './configuration.ts';
import { Destinations, writerFor } from './files/destinations.ts';
import { FileHost } from './files/host.ts';
import { Inputs } from './files/inputs.ts';
import { writeOutputs } from './files/outputs.ts';
import { statOf } from './files/paths.ts';
import { loadTarget } from './files/targets.ts';
import { Messages } from './messages.ts';
import type { SynthesisOptions } from './options.ts';
import { checkDialect, loadBuiltInPlugins, loadUserPlugins } from './plugins.ts';
import { type Reporter, reporterFor } from './report.ts';
import type { Synthesis } from './result.ts';
import { summarize } from './summary.ts';
import { verifierFor } from './verification.ts';
import { warningPolicy } from './warnings.ts';
import { Workers } from './workers.ts';

interface Plan {
  readonly configuration: Configuration;
  readonly registry: Registry;
  readonly steps: readonly Step[];
  readonly frontEnd: readonly Plugin[];
  readonly builtIn: readonly Plugin[];
  readonly reporter: Reporter;
}

/** `design` runs the whole flow and writes nothing. */
export type Goal = 'netlist' | 'inference' | 'design';

/** What only the owner of the process can do for a run. */
export interface Supervisor {
  /** Keeps interrupts from cutting `work` short. */
  uninterrupted?(work: () => void): Promise<void>;
  /** Calls `listener` with a fault that happens outside any pass. */
  onStrayFault?(listener: (fault: Error) => void): void;
}

const NO_OUTPUTS = { outputs: [], reports: [], depfiles: [] };
const LAST_INFERENCE = 'resolve-drivers';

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

/** Where a design may read: the folders that its sources were named from or are in, and those that the user adds. */
function readable({ sources, allowRead }: Configuration, paths: readonly string[]): string[] {
  const named = sources.flatMap(({ field, folder }) =>
    typeof field.value === 'string' ? [folder, resolve(folder, field.value)] : [],
  );
  // A source given as text may have any name.
  const real = paths.filter(path => statOf(path)?.isFile());
  return [...named, ...real.map(path => dirname(path)), ...allowRead];
}

/** One run, from options to outputs. Whatever goes wrong in it ends as diagnostics and a `SynthesisError`. */
export class Session {
  readonly messages: Messages;
  readonly inputs: Inputs;
  /** The netlists and reports that have been written. */
  written: readonly string[] = [];

  constructor(
    private readonly options: SynthesisOptions,
    private readonly supervisor: Supervisor = {},
  ) {
    this.messages = new Messages(options.onDiagnostic);
    this.inputs = new Inputs(resolve(options.cwd ?? '.'), this.messages.texts);
  }

  /** Loads the flow file and the plugins, and reads no source. */
  async plan(): Promise<Plan> {
    try {
      const configuration = await configure(this.options, this.inputs);
      const { frontEnd, all } = await loadBuiltInPlugins();
      this.messages.foreign = await loadUserPlugins(configuration.plugins, this.inputs);
      if (typeof this.options.against === 'string') this.inputs.add(this.options.against);
      const verifier = verifierFor(this.options, configuration.cwd, this.messages.texts);
      const reporter = await reporterFor(configuration.reports.map(({ field }) => field));
      const plugins = [...all, verifier, ...reporter.plugins, ...this.messages.foreign.keys()];
      const registry = new Registry(plugins, configuration.settings, configuration.disable);
      checkDialect(configuration.dialect, plugins);
      this.messages.catalogue = registry.catalogue;
      this.messages.policy = warningPolicy(configuration.warnings, this.messages.catalogue);
      const steps = planFlow(registry, configuration.layers);
      return { configuration, registry, steps, frontEnd, builtIn: all, reporter };
    } catch (thrown) {
      throw this.messages.failure(thrown);
    }
  }

  run(goal: Goal): Promise<Synthesis> {
    return new Promise((succeed, fail) => {
      this.supervisor.onStrayFault?.(fault => fail(this.messages.failure(fault)));
      this.planAndExecute(goal).then(succeed, fail);
    });
  }

  private async planAndExecute(goal: Goal): Promise<Synthesis> {
    const plan = await this.plan();
    const workers = new Workers(plan.builtIn, plan.configuration.jobs, problem =>
      this.messages.report({ ...problem, severity: 'warning' }),
    );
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
    const { options, messages, inputs, supervisor } = this;
    const { cwd, settings, stopAfter } = configuration;
    const { dumped, last } = chooseSteps(steps, configuration, goal);
    const destinations = new Destinations(goal === 'netlist' ? configuration : NO_OUTPUTS, registry, inputs);
    const target = loadTarget(configuration.target, configuration.device, { ...configuration, inputs });
    messages.texts.set(target.path, target.text);
    libraryOf({ target }).device();

    const files = await inputs.readSources(configuration.sources, configuration.fileLimit, registry.readers);
    destinations.check();
    const checkpoint = readCheckpoint(files, registry, settings.top);
    const paths = files.map(({ path }) => resolve(cwd, path));
    const folders = new FileHost(inputs, readable(configuration, paths), configuration.fileLimit);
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
        validates: ({ plugin }) => options.validate === true || messages.foreign.has(plugin),
      },
    );
    const { run } = runner;
    const stopOnErrors = (): void => {
      if (messages.failed) throw messages.error(1);
    };

    const passes = [];
    for (const [i, step] of steps.slice(0, last + 1).entries()) {
      const start = process.uptime();
      const wanted = !(checkpoint && frontEnd.includes(step.plugin));
      if (wanted) await runner.step(step);
      stopOnErrors();
      const { name } = step.item;
      if (wanted && !step.disabled) passes.push({ name, milliseconds: 1000 * (process.uptime() - start) });
      if (dumped.has(i)) options.onDump?.(name, printDesign(run.design));
    }
    if (!stopAfter.present) await runner.finish();
    const written = destinations.filledDepfiles();
    for (const netlist of destinations.netlists) written.push({ ...netlist, text: runner.write(netlist.writer) });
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
          // One format's refusal does not stand in the way of another.
          messages.failed = runner.failed;
          const text = runner.write(writerFor(registry, new Field(extension)));
          stopOnErrors();
          return text;
        } catch (thrown) {
          throw messages.failure(thrown);
        }
      },
    };
    for (const report of destinations.reports)
      written.push({ ...report, text: await reporter.write(report.field, synthesis) });
    // A promise that a plugin left to reject is noticed only when the event loop turns.
    if (messages.foreign.size && supervisor.onStrayFault) await new Promise(turned => setTimeout(turned));
    stopOnErrors();
    destinations.check();
    const write = (): void => writeOutputs(written);
    if (written.length) await (supervisor.uninterrupted?.(write) ?? write());
    this.written = destinations.names;
    if (messages.unproved) throw messages.error(3);
    return synthesis;
  }
}
