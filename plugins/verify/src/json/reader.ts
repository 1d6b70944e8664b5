import { libraryOf } from '@gatewright/cell-library';
import {
  type Callee,
  type Definition,
  Design,
  Module,
  type Reference,
  Refusal,
  type Run,
  type Span,
  isRefusal,
} from '@gatewright/kernel';
import { readYosysJson } from '@gatewright/netlist-reading';

/** What is left of a name after any writer has made it legal. */
const essence = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

function refuse(span: Span | undefined, message: string, help?: string): never {
  throw new Refusal({ code: 'bad-netlist', message, span, help }, 'usage');
}

/** The modules of one file, with nothing linked to them but the target's cells and the source's black boxes. */
class Netlist {
  readonly design = new Design();
  private readonly underway = new Set<Definition>();

  constructor(
    private readonly modules: ReadonlyMap<string, Definition>,
    private readonly run: Run,
  ) {}

  build(definition: Definition): Module {
    const { name, span } = definition;
    if (this.underway.has(definition)) refuse(span, `\`${name}\` instantiates itself`);
    const known = this.design.modules.get(name);
    if (known) return known;
    const module = this.design.add(new Module(name));
    this.underway.add(definition);
    definition.build(module, reference => this.resolve(reference));
    this.underway.delete(definition);
    return module;
  }

  private resolve({ name, span, parameters = {} }: Reference): Callee | undefined {
    const { run } = this;
    const common = { name, optionalInputs: true, parameters, attributes: undefined };
    const definition = this.modules.get(name);
    if (definition) return { ...common, kind: 'instance', ports: this.build(definition).ports };
    const cell = libraryOf(run).cell(name);
    if (cell) return { ...common, kind: 'primitive', ports: cell.pins };
    const isBlackBox = (module: Module): boolean =>
      module.cellsOf('primitive').some(({ params }) => essence(params.type) === essence(name));
    if (name.startsWith('$') || run.design.bottomUp().some(isBlackBox)) return undefined;
    return refuse(
      span,
      `\`${name}\` is neither a cell of the target ${run.target.name} nor a black box of the source`,
      'name the target that the netlist is for with --target',
    );
  }
}

function useSourceNames(top: Module, { design }: Run): void {
  const sourceName = (name: string): string => {
    const alike = design.top.ports.filter(port => essence(port.name) === essence(name));
    return alike.length === 1
      ? alike[0].name
      : (alike.find(port => port.name.toLowerCase() === name.toLowerCase())?.name ?? name);
  };
  for (const [i, port] of top.ports.entries()) top.ports[i] = { ...port, name: sourceName(port.name) };
  for (const cell of top.cells)
    if (cell.kind === 'input' || cell.kind === 'output') cell.params = { name: sourceName(cell.params.name) };
}

/** Reads a netlist in Yosys's JSON format. Its ports take the names that they have in the run's design. */
export function readJsonNetlist(text: string, path: string, run: Run): Design {
  try {
    const modules = readYosysJson({ path, text }, { warn() {} }, true).filter(({ isBlackBox }) => !isBlackBox);
    const wanted = essence(run.design.top.origin?.name ?? run.design.topName);
    const top =
      modules.find(({ name }) => essence(name) === wanted) ??
      modules.find(({ isTop }) => isTop || modules.length === 1) ??
      refuse(
        { file: path, line: 1, column: 1, length: 1 },
        `no module is called \`${run.design.topName}\` or marked as the top`,
      );
    const netlist = new Netlist(new Map(modules.map(module => [module.name, module])), run);
    useSourceNames(netlist.build(top), run);
    netlist.design.topName = top.name;
    return netlist.design;
  } catch (thrown) {
    throw isRefusal(thrown) && thrown.problem.code.startsWith('netlist-')
      ? new Refusal({ ...thrown.problem, code: 'bad-netlist' }, 'usage')
      : thrown;
  }
}
