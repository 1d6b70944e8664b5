import type { Library } from '@gatewright/cell-library';
import { type Module, type Net, type Schemas, type Span, X, forEachInputNet, isConstant } from '@gatewright/kernel';
import type { Literal } from './aig.ts';
import { type CellPath, CellPaths } from './cell-paths.ts';
import { Circuit, graphOrder, graphWithInputs, mapOfInputs, translate } from './circuit.ts';
import { Lowering } from './lowering.ts';
import { Timing } from './timing.ts';

/** All the combinational cells of a swept module as one circuit, and the way to put other cells in their place. */
export class ModuleLogic {
  readonly circuit: Circuit;
  /** By input node. */
  readonly inputNets: Net[] = [0];
  /** A net on each combinational loop. The circuit has it as both an input and an output. */
  readonly loops: Net[] = [];

  private readonly outputNets: Net[] = [];
  private readonly outputIndexes = new Map<Net, number>();
  private readonly tracedNets: Net[] = [];
  /** The places in `tracedNets` of those with a label. */
  private readonly named: number[] = [];

  constructor(
    private readonly module: Module,
    schemas: Schemas,
    library: Library,
  ) {
    const labelled = new Uint8Array(module.netCount);
    for (const label of module.labels) for (const net of label.nets) labelled[net] = 1;
    const traced: Literal[] = [];
    const lowering = new Lowering(module, schemas, {
      onLowered: (net, literal) => {
        if (labelled[net]) this.named.push(traced.length);
        this.tracedNets.push(net);
        traced.push(literal);
      },
    });
    for (const cell of module.cells)
      if (!schemas.isCombinational(cell)) forEachInputNet(cell, net => this.addOutput(net));
    const roots = this.outputNets.map(net => lowering.literalOf(net));
    const { aig } = lowering;

    // A cell that feeds itself is often no loop bit by bit, so each cut is joined again unless that closes a cycle.
    const joins = new Map([...lowering.cuts].map(([net, input]) => [input >> 1, lowering.literalOf(net)]));
    const before = new Array<number[] | undefined>(joins.size ? aig.size : 0).fill(undefined);
    for (const [input, driver] of joins) before[input] = [driver >> 1];
    const order = graphOrder(aig, [...roots, ...joins.values()], before);
    for (const [input, driver] of joins) {
      if (before[input]?.[0] === driver >> 1) continue;
      joins.delete(input);
      this.loops.push(lowering.netOfInput(input) ?? X);
    }
    for (const net of this.loops) this.addOutput(net);

    const map = mapOfInputs(0, aig.size);
    for (const input of aig.inputs)
      if (!joins.has(input)) map[input] = 2 * (this.inputNets.push(lowering.netOfInput(input) ?? X) - 1);
    const graph = graphWithInputs(this.inputNets.length - 1, aig.size);
    for (let i = 0; i < order.length; i++) {
      const node = order[i];
      if (aig.isAnd(node)) map[node] = graph.and(translate(map, aig.left[node]), translate(map, aig.right[node]));
      else if (map[node] < 0) map[node] = translate(map, joins.get(node) ?? 0);
    }
    const outputs = this.outputNets.map(net => translate(map, lowering.literalOf(net)));
    const trace = Int32Array.from(traced.map(literal => translate(map, literal)));
    const cellPaths = new CellPaths(module, library);
    const paths = this.inputNets.map(net => cellPaths.into(net).filter(({ from }) => !isConstant(from)));
    const dropCycles = (considered: (path: CellPath) => boolean): Net[] => {
      const sources = paths.map(list =>
        list.map(path => (considered(path) ? outputs[this.indexOf(path.from)] >> 1 : 0)),
      );
      const kept = sources.map(list => [...list]);
      graphOrder(graph, outputs, kept);
      return this.inputNets.filter((_, input) => {
        const count = paths[input].length;
        paths[input] = paths[input].filter((_, i) => kept[input][i] === sources[input][i]);
        return paths[input].length < count;
      });
    };
    if (paths.some(list => list.length)) {
      for (const net of dropCycles(path => path.logical)) this.loops.push(net);
      dropCycles(() => true);
    }
    const timing = new Timing(
      paths.map(() => 0),
      paths.map(list => list.map(({ from, delay }) => ({ output: this.indexOf(from), delay }))),
      outputs.map(() => 0),
      cellPaths.gateDelay,
    );
    this.circuit = new Circuit(graph, outputs, timing, trace);
  }

  /** For each of `size` nodes, the source of a cell that computed the same signal, if there was one. */
  spans(trace: Int32Array, size: number): (Span | undefined)[] {
    const spans = new Array<Span | undefined>(size).fill(undefined);
    for (let i = 0; i < this.tracedNets.length; i++)
      if (trace[i] >= 0) spans[trace[i] >> 1] ??= this.module.driverOf(this.tracedNets[i])?.span;
    return spans;
  }

  outputSpans(): (Span | undefined)[] {
    return this.outputNets.map(net => this.module.driverOf(net)?.span);
  }

  /** The literals in a trace whose signals have a name. */
  labelled(trace: Int32Array): Literal[] {
    return this.named.map(index => trace[index]).filter(literal => literal >= 0);
  }

  /**
   * Makes the rest of the module read `outputs` in place of the old logic. A label moves to the net that `netOf` gives
   * for its signal, and is lost when there is none.
   */
  replace(outputs: readonly Net[], trace: Int32Array, netOf: (literal: Literal) => Net | undefined): void {
    const { module } = this;
    const outside = new Set(this.inputNets);
    for (const net of this.loops) if (module.driverOf(net)?.kind !== 'primitive') outside.delete(net);
    for (const [i, net] of this.outputNets.entries()) {
      // A loop that does nothing but pass a value round has no driver.
      if (!outside.has(net)) module.replace([net], [module.resolve(outputs[i]) === net ? X : outputs[i]]);
    }
    for (const i of this.named) {
      const net = this.tracedNets[i];
      if (trace[i] < 0 || this.outputIndexes.has(net)) continue;
      const survivor = netOf(trace[i]);
      if (survivor !== undefined) module.replace([net], [survivor]);
    }
  }

  private indexOf(net: Net): number {
    return this.outputIndexes.get(net) ?? 0;
  }

  private addOutput(net: Net): void {
    if (!isConstant(net) && !this.outputIndexes.has(net)) this.outputIndexes.set(net, this.outputNets.push(net) - 1);
  }
}
