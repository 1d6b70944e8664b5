import { type Diagnostic, type Problem, Refusal, type Severity, isRefusal } from '../diagnostics.ts';
import type { Cell, CellKind } from '../ir/cells.ts';
import type { Pass, Run, Writer } from '../plugin.ts';
import { findFaults } from '../validator.ts';
import type { Step } from './plan.ts';
import { type Offer, type Registry, blaming } from './registry.ts';

export interface Observer {
  /** Called once for each distinct diagnostic. */
  diagnostic(diagnostic: Diagnostic): void;
  progress?(pass: string, message?: string): void;
  /** Whether to validate the design after this step, which makes a broken netlist that step's fault. */
  validates?(step: Step): boolean;
}

/** Runs the steps of a flow one at a time, then the writers. */
export class Runner {
  readonly run: Run;
  private errors = 0;
  private readonly reported = new Set<string>();
  private readonly ran = new Set<Pass>();
  private readonly skipped: Step[] = [];
  private current = '';

  constructor(
    private readonly registry: Registry,
    inputs: Pick<Run, 'design' | 'sources' | 'settings' | 'target' | 'host'>,
    private readonly observer: Observer,
  ) {
    this.run = {
      ...inputs,
      schemas: registry.schemas,
      readers: registry.readers,
      inferred: [],
      timing: [],
      error: problem => this.report('error', problem),
      warn: problem => this.report('warning', problem),
      note: problem => this.report('note', problem),
      progress: message => observer.progress?.(this.current, message),
    };
  }

  /** Whether an error has been reported, after which nothing more should run. */
  get failed(): boolean {
    return this.errors > 0;
  }

  async step(step: Step): Promise<void> {
    if (step.disabled) return void this.skipped.push(step);
    const { run, registry } = this;
    const { item: pass, plugin, options } = step;
    this.observer.progress?.((this.current = pass.name));
    await registry.hooks.beforePass.promise(pass, run);
    this.refuseLeftovers(pass.refuses, `the pass \`${pass.name}\``);
    await blaming(plugin, `in the pass \`${pass.name}\``, async () => {
      try {
        await pass.run(run, options);
      } catch (thrown) {
        // Other exceptions follow from an error already reported, or from the lack of a design.
        if (isRefusal(thrown)) throw thrown;
        if (!this.failed && /no top module/.test(String(thrown))) this.requireDesign();
        if (!this.failed) throw thrown;
      }
      if (this.failed) return;
      if (this.observer.validates?.(step)) this.validate();
      for (const module of run.design.modules.values()) module.sweep();
    });
    this.ran.add(pass);
    if (!this.failed) await registry.hooks.afterPass.promise(pass, run);
  }

  async finish(): Promise<void> {
    this.requireDesign();
    await this.registry.hooks.done.promise(this.run);
  }

  write({ item: writer, plugin }: Offer<Writer>): string {
    this.requireDesign();
    this.refuseLeftovers(writer.refuses, `the \`${writer.name}\` writer`);
    return blaming(plugin, `in the writer \`${writer.name}\``, () => writer.write(this.run));
  }

  private report(severity: Severity, problem: Problem): void {
    if (severity === 'error') this.errors++;
    const { code, message, span } = problem;
    // An entity that is instantiated many times would otherwise repeat each of its messages.
    const key = [severity, code, message, span?.file, span?.line, span?.column].join('\n');
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const diagnostic = { ...problem, severity };
    this.registry.hooks.diagnostic.call(diagnostic);
    this.observer.diagnostic(diagnostic);
  }

  private validate(): void {
    for (const { module, message } of findFaults(this.run.design, this.run.schemas))
      throw new Error(`it left the module \`${module.name}\` broken: ${message}`);
  }

  private requireDesign(): void {
    const { design } = this.run;
    if (design.modules.has(design.topName)) return;
    const skipped = [...new Set(this.skipped.map(({ item }) => `\`${item.name}\``))].join(', ');
    const message = `no pass has made a netlist${skipped && `, and these are disabled: ${skipped}`}`;
    throw new Refusal({ code: 'pass-needed', message }, 'usage');
  }

  private removers(kind: CellKind): Offer<Pass>[] {
    return [...this.registry.passes.values()].filter(({ item }) => item.removes?.includes(kind));
  }

  private refuseLeftovers(kinds: readonly CellKind[] | undefined, refuser: string): void {
    if (!kinds?.length) return;
    const refused = new Set(kinds);
    const leftovers = this.run.design.bottomUp().flatMap(module => module.cells.filter(cell => refused.has(cell.kind)));
    if (!leftovers.length) return;
    // The most telling cell is one that a disabled pass would have taken, of the earliest kind in `kinds`, with a line.
    const awaited = new Set(kinds.filter(kind => this.removers(kind).some(({ disabled }) => disabled)));
    const rank = (cell: Cell): number =>
      (awaited.has(cell.kind) ? 0 : 2 * kinds.length) + (cell.span ? 0 : kinds.length) + kinds.indexOf(cell.kind);
    const cell = leftovers.reduce((best, each) => (rank(each) < rank(best) ? each : best));
    throw new Refusal(this.leftoverProblem(cell, refuser));
  }

  private leftoverProblem(cell: Cell, refuser: string): Problem {
    const { name }: Readonly<Record<string, unknown>> = cell.params;
    const construct = this.run.schemas.get(cell.kind)?.construct ?? `a \`${cell.kind}\` cell`;
    const subject = typeof name === 'string' && name ? `${construct} (\`${name}\`)` : construct;
    const removers = this.removers(cell.kind);
    const remover = removers.find(({ disabled }) => disabled) ?? removers.find(({ item }) => !this.ran.has(item));
    const problem = { code: 'pass-needed', span: cell.span };
    if (!remover) return { ...problem, message: `${refuser} cannot take ${subject}, and no pass has removed it` };
    const pass = `\`${remover.item.name}\``;
    return {
      ...problem,
      message: `${subject} needs the pass ${pass}, which ${remover.disabled ? 'is disabled' : 'has not run'}`,
      help: `${refuser} cannot take it; ${remover.disabled ? 'enable' : 'first run'} ${pass}, or a pass that does its work`,
    };
  }
}
