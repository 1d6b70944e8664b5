import { type Cell, isConstant } from '@gatewright/kernel';
import type { Clocked } from './cell-timing.ts';
import { constraintIn } from './constraints.ts';
import type { Scope, TimingGraph } from './graph.ts';

export interface Clock {
  readonly node: number;
  readonly name: string;
  readonly period: number | undefined;
}

/** Where paths start, `delay` after an edge, or where they end, `delay` before one. */
export interface Terminal {
  readonly node: number;
  readonly clock: Clock;
  readonly rising: boolean;
  readonly delay: number;
  readonly cell: Cell;
  readonly scope: Scope;
}

/** The clocks of a design, and the registers and constrained ports that each one times. */
export class Terminals {
  readonly starts: Terminal[] = [];
  readonly ends: Terminal[] = [];
  readonly clocks = new Map<number, Clock>();
  private readonly names = new Map<Scope, Map<number, string>>();
  private readonly sources = new Map<number, { node: number; inverted: boolean }>();

  constructor(private readonly graph: TimingGraph) {
    const [top] = graph.scopes;
    const inputs = top.module.cellsOf('input');
    const portOf = (name: string) => constraintIn(top.module.ports.find(port => port.name === name)?.attributes);
    const declare = (name: string, node: number | undefined, period: number | undefined): void => {
      if (node !== undefined && period !== undefined && !this.clocks.has(node))
        this.clocks.set(node, { node, name, period });
    };
    for (const { params, output } of inputs)
      for (const net of output) declare(params.name, net, portOf(params.name).period);
    for (const { module, offset, prefix } of graph.scopes)
      for (const { name, nets, attributes } of module.labels)
        if (attributes && !isConstant(nets[0]))
          declare(prefix + name, offset + nets[0], constraintIn(attributes).period);
    const declared = [...this.clocks.values()];

    for (const cell of [...inputs, ...top.module.cellsOf('output')]) {
      const constraint = portOf(cell.params.name);
      const clock = declared.find(each => each.name === constraint.clock) ?? declared[0];
      const delay = cell.kind === 'input' ? constraint.inputDelay : constraint.outputDelay;
      if (!clock || delay === undefined) continue;
      for (const node of cell.kind === 'input' ? cell.output : cell.inputs.value)
        if (!isConstant(node) && !this.clocks.has(node))
          (cell.kind === 'input' ? this.starts : this.ends).push({
            node,
            clock,
            rising: true,
            delay,
            cell,
            scope: top,
          });
    }
    for (const scope of graph.scopes)
      for (const cell of scope.module.cells) {
        const { launches, captures } = graph.timingOf(cell);
        for (const launch of launches) this.add(this.starts, launch, cell, scope, () => 0);
        for (const capture of captures)
          this.add(this.ends, capture, cell, scope, net => scope.wires.toRegister(net, capture.role));
      }
  }

  /** The designer's name for a node, if it has one. */
  nameOf(node: number): string | undefined {
    const scope = this.graph.scopeOf(node);
    let names = this.names.get(scope);
    if (!names) {
      this.names.set(scope, (names = new Map<number, string>()));
      const ports = scope.module.cellsOf('input').map(cell => ({ name: cell.params.name, nets: cell.output }));
      for (const { name, nets } of [...ports, ...scope.module.labels])
        for (const [bit, net] of nets.entries())
          if (!names.has(net)) names.set(net, scope.prefix + (nets.length > 1 ? `${name}[${bit}]` : name));
    }
    return names.get(node - scope.offset);
  }

  private add(
    list: Terminal[],
    { nets, clock: net, edge, delay }: Clocked,
    cell: Cell,
    scope: Scope,
    wire: (net: number) => number,
  ): void {
    if (net === undefined || isConstant(net)) return;
    const source =
      this.sources.get(scope.offset + net) ?? this.graph.sourceOf(scope.offset + net, node => this.clocks.has(node));
    this.sources.set(scope.offset + net, source);
    const { node, inverted } = source;
    const clock = this.clocks.get(node) ?? {
      node,
      name: this.nameOf(node) ?? `clock ${this.clocks.size + 1}`,
      period: undefined,
    };
    this.clocks.set(node, clock);
    for (const each of nets)
      if (!isConstant(each))
        list.push({
          node: scope.offset + each,
          clock,
          rising: (edge === 'rising') !== inverted,
          delay: delay + wire(each),
          cell,
          scope,
        });
  }
}
