import { libraryOf } from '@gatewright/cell-library';
import {
  type Cell,
  type Diagnostic,
  MARKER_KINDS,
  type Module,
  type Pass,
  type Plugin,
  type PluginApi,
  type Run,
} from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { type FoundMachine, stateMachinesOf } from './machines/finding.ts';
import { Files, cellsOf } from './netlists.ts';
import { locatePaths } from './paths.ts';
import type { Counts, Netlist, Report } from './schema.ts';
import { Scopes, type Unflattened, unflattened } from './scopes.ts';
import { Types } from './signals.ts';
import { cellTypeOf, deviceUse, hierarchyOf } from './utilisation.ts';

/** How cells are counted, so that the report agrees with the command's summary. */
export interface Counting {
  weigh(cell: Cell): number;
  count(run: Run): Counts;
}

/** The first pass that needs inference to be over begins to take the design away from its source. */
const departsFromSource = ({ refuses = [] }: Pass): boolean => MARKER_KINDS.every(kind => refuses.includes(kind));

/** A plugin that watches one run for what the finished design no longer shows. It leaves the netlist as it would be. */
export class Recorder implements Plugin {
  readonly name = 'report';
  private run: Run | undefined;
  private readonly types = new Types();
  private readonly files = new Files();
  private readonly scopes = new Map<Module, Scopes>();
  private readonly passes: Report['passes'][number][] = [];
  private rtl: Map<string, { netlist: Netlist; machines: FoundMachine[] }> | undefined;

  constructor(private readonly counting: Counting) {}

  apply(api: PluginApi): void {
    let [start, hierarchy]: [number, Unflattened | undefined] = [0, undefined];
    vhdlHooks(api).object.tap(this.name, (module, name, shape) => this.types.declare(module, name, shape));
    api.hooks.beforePass.tap(this.name, (pass, run) => {
      this.run = run;
      if (departsFromSource(pass)) this.recordRtl(run);
      hierarchy = pass.name === 'hierarchy' ? unflattened(run.design) : undefined;
      start = Date.now();
    });
    api.hooks.afterPass.tap(this.name, ({ name }, run) => {
      this.passes.push({ name, milliseconds: Math.max(0, Date.now() - start), cells: this.counting.count(run) });
      if (hierarchy) for (const module of run.design.bottomUp()) this.scopesOf(module).followFlattening(hierarchy);
    });
    api.hooks.done.tap(this.name, run => void (this.run = run));
  }

  /** Undefined when the run stopped before there was a netlist. */
  report(depth: number, diagnostics: readonly Diagnostic[]): Report | undefined {
    const { run } = this;
    if (!run?.design.modules.has(run.design.topName)) return undefined;
    const { design, inferred } = run;
    const rtl = this.recordRtl(run);
    const topDown = design.bottomUp().reverse();
    const modules = topDown.map(module => {
      const [scopes, mapped] = [this.scopesOf(module), this.netlistOf(module)];
      const paths = scopes.list.map(({ path }) => path);
      const data = { name: module.name, scopes: paths, rtl: rtl.get(module.name)?.netlist ?? mapped, mapped };
      return { module, scopes, data };
    });
    const hierarchy = hierarchyOf(modules);
    const [library, cells] = [libraryOf(run), this.counting.count(run)];
    const types = new Set(
      modules.flatMap(({ data }) => [...data.rtl.cells, ...data.mapped.cells].map(({ type }) => type)),
    );
    for (const { declared } of hierarchy) if (declared) this.files.indexOf(declared);
    for (const { span } of [...hierarchy, ...inferred, ...diagnostics.flatMap(each => [each, ...(each.related ?? [])])])
      if (span) this.files.indexOf(span);
    const texts = new Map([...run.sources, ...(run.settings.constraints ?? [])].map(({ path, text }) => [path, text]));
    return {
      version: 1,
      top: design.topName,
      target: run.target.name,
      cells,
      depth,
      device: deviceUse(library, cells),
      hierarchy,
      inferred,
      timing: locatePaths(run.timing, topDown),
      diagnostics,
      stateMachines: topDown.flatMap(
        ({ name }, module) => rtl.get(name)?.machines.map(each => ({ ...each, module })) ?? [],
      ),
      passes: this.passes,
      cellTypes: Object.fromEntries([...types].sort().map(type => [type, cellTypeOf(type, library)])),
      enumerations: this.types.enumerations,
      modules: modules.map(({ data }) => data),
      sources: [...this.files.indices.keys()].map(path => ({ path, text: texts.get(path) ?? '' })),
    };
  }

  private recordRtl(run: Run): NonNullable<Recorder['rtl']> {
    return (this.rtl ??= new Map(
      run.design.bottomUp().map(module => {
        const netlist = this.netlistOf(module);
        const names = { ...netlist, scopes: this.scopesOf(module).list, enumerations: this.types.enumerations };
        return [module.name, { netlist, machines: stateMachinesOf(module, names, run) }];
      }),
    ));
  }

  private netlistOf(module: Module): Netlist {
    const scopes = this.scopesOf(module);
    return {
      cells: cellsOf(module, scopes, this.files, this.counting.weigh),
      signals: this.types.signalsOf(module, scopes),
    };
  }

  private scopesOf(module: Module): Scopes {
    const scopes = this.scopes.get(module) ?? new Scopes(module);
    this.scopes.set(module, scopes);
    return scopes;
  }
}
