import { type Builder, type Bus, type Cell, type CellOf, type Net, X, repeat } from '@gatewright/kernel';

/** Some bits to rewrite. `lanes` tell apart uses of one net that may be rewritten differently. */
export interface Request {
  readonly nets: Bus;
  readonly lanes?: readonly number[] | undefined;
}

/** Yields the operands that it needs rewritten, and returns the result. */
export type Rewriting = Generator<Request, Bus, Bus>;

const OPEN = -1;
const LANE = 2 ** 28;

/**
 * Rebuilds the logic behind a bus, keeping together the bits that come from one cell. Steps are generators on a stack
 * of our own, since a netlist is deeper than the call stack.
 */
export abstract class WordRewriter {
  private readonly results = new Map<number, Net>();
  /** Stand-ins for results that were asked for while they were being made. */
  private readonly wires = new Map<number, CellOf<'wire'>>();

  constructor(protected readonly builder: Builder) {}

  /** The result for a net that needs no rebuilding. */
  protected abstract leaf(net: Net, lane: number): Net | undefined;

  protected abstract rebuild(cell: Cell, request: Request): Rewriting;

  protected rewrite(request: Request): Bus {
    const { span } = this.builder;
    const stack = [this.visit(request)];
    let result: Bus = [];
    while (stack.length) {
      const step = stack[stack.length - 1].next(result);
      if (step.done) {
        result = step.value;
        stack.pop();
      } else stack.push(this.visit(step.value));
    }
    this.builder.span = span;
    return result;
  }

  private *visit({ nets, lanes }: Request): Rewriting {
    const keyOf = (i: number): number => (lanes ? nets[i] + lanes[i] * LANE : nets[i]);
    const result = repeat(X, nets.length);
    let groups: Map<Cell, number[]> | undefined;
    for (let i = 0; i < nets.length; i++) {
      const leaf = this.leaf(nets[i], lanes?.[i] ?? 0);
      const cell = leaf === undefined ? this.builder.module.driverOf(nets[i]) : undefined;
      if (!cell) result[i] = leaf ?? nets[i];
      else if ((groups ??= new Map()).get(cell)?.push(i) === undefined) groups.set(cell, [i]);
    }
    for (const [cell, positions] of groups ?? []) {
      const fresh = positions.filter(i => !this.results.has(keyOf(i)) && this.results.set(keyOf(i), OPEN));
      if (fresh.length) {
        const made = yield* this.rebuild(cell, {
          nets: fresh.map(i => nets[i]),
          lanes: lanes && fresh.map(i => lanes[i]),
        });
        for (const [n, i] of fresh.entries()) this.settle(keyOf(i), made[n]);
      }
      for (const i of positions) result[i] = this.resultOf(keyOf(i));
    }
    return result;
  }

  private settle(key: number, net: Net): void {
    this.results.set(key, net);
    const wire = this.wires.get(key);
    if (wire) wire.inputs.value = [net];
  }

  private resultOf(key: number): Net {
    const net = this.results.get(key) ?? X;
    if (net !== OPEN) return net;
    const wire = this.wires.get(key) ?? this.builder.module.add('wire', { value: [X] }, {}, 1);
    this.wires.set(key, wire);
    return wire.output[0];
  }
}
