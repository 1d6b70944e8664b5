import type { Library } from '@gatewright/cell-library';
import { type Module, type Net, type Schemas, type Span, X, inputsOf, isConstant } from '@gatewright/kernel';
import { budgetOf } from '@gatewright/timing-analysis';
import type { Literal } from './aig.ts';
import { type CellPath, CellPaths } from './cell-paths.ts';
import { Circuit, type Graph, graphOrder, graphWithInputs, mapOfInputs, translate } from './circuit.ts';
import { Lowering } from './lowering.ts';
import { type End, Timing } from './timing.ts';

/** All the combinational cells of a swept module as one circuit, and the way to put other cells in their place. */
export class ModuleLogic {
  readonly circuit: Circuit;
  /** By input node. */
  readonly inputNets: Net[] = [0];
  /** A net on each combinational loop. The circuit has it as both an input and an output. */
  readonly loops: Net[] = [];

  private readonly outputNets: Net[] = [];
  private readonly ends: End[] = [];
  private readonly outputIndexes = new Map<Net, number>();
  private readonly tracedNets: Net[] = [];
  /** The places in `tracedNets` of those with a label. */
  private readonly named: number[] = [];

  /** With `only`, the circuit is just the logic behind those nets. */
  constructor(
    private readonly module: Module,
    schemas: Schemas,
    library: Library,
    only?: ReadonlySet<Net>,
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
    const cellPaths = new CellPaths(module, library, budgetOf(module, library, schemas));
    for (const cell of module.cells) {
      if (schemas.isCombinational(cell)) continue;
      const inputs = inputsOf(cell);
      for (const pin in inputs) {
        const end = cellPaths.end(cell, pin);
        for (const net of inputs[pin])
          if (!only || only.has(net)) this.addOutput(net, cellPaths.constrainedEnd(net, end));
      }
    }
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
    for (const net of this.loops) this.addOutput(net, { delay: 0, clocked: false });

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
    this.circuit = new Circuit(graph, outputs, this.timingOf(graph, outputs, cellPaths), trace);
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

  /** Leaves out the paths through other cells that would close a cycle, and notes those that are real loops. */
  private timingOf(graph: Graph, outputs: readonly Literal[], cellPaths: CellPaths): Timing {
    const indexOf = (path: CellPath): number => this.outputIndexes.get(path.from) ?? 0;
    const paths = this.inputNets.map(net => cellPaths.into(net).filter(({ from }) => this.outputIndexes.has(from)));
    for (const logicalOnly of paths.some(list => list.length) ? [true, false] : []) {
      const sourceOf = (path: CellPath): number => (path.logical || !logicalOnly ? outputs[indexOf(path)] >> 1 : 0);
      const sources = paths.map(list => list.map(sourceOf));
      graphOrder(graph, outputs, sources);
      for (const [input, list] of paths.entries()) {
        paths[input] = list.filter((path, i) => sources[input][i] === sourceOf(path));
        if (logicalOnly && paths[input].length < list.length) this.loops.push(this.inputNets[input]);
      }
    }
    const arcs = paths.map(list => list.map(path => ({ output: indexOf(path), delay: path.delay })));
    return new Timing(
      this.inputNets.map(net => cellPaths.start(net)),
      arcs,
      this.ends,
      cellPaths.gateDelay,
      cellPaths.allowance,
    );
  }

  private addOutput(net: Net, end: End): void {
    if (isConstant(net)) return;
    const index = this.outputIndexes.get(net) ?? this.outputNets.push(net) - 1;
    const known = this.ends.at(index);
    this.outputIndexes.set(net, index);
    if (!known || (known.clocked === end.clocked ? end.delay > known.delay : end.clocked)) this.ends[index] = end;
  }
}
