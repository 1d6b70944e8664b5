import { type Builder, type Cell, type Net, ONE, type Schemas, ZERO } from '@gatewright/kernel';
import { Cofactor } from './cofactor.ts';
import { heldVariable } from './dead-variables.ts';
import { Trace } from './trace.ts';

export interface ClockEdge {
  readonly clock: Net;
  readonly edge: 'rising' | 'falling';
}

const FORWARDING = 'forwarding';

const HOLD = 1;
const VARIABLE = 2;
const CLOCK = 4;
const FLAGS = 3;

/** The clock edges of a module, and its logic at and between them. No two edges are taken to be at one instant. */
export class Events {
  private readonly edges = new Map<string, ClockEdge>();
  /** Sets of edges by number. A mark is such a number above the flags. */
  private readonly sets: (readonly ClockEdge[])[] = [[]];
  private readonly setNumbers = new Map<string, number>([['', 0]]);
  private readonly cofactors = new Map<string, Cofactor>();
  private readonly trace: Trace;

  constructor(
    private readonly builder: Builder,
    private readonly schemas: Schemas,
  ) {
    const { module } = builder;
    const clocks = new Set(module.cellsOf('edge').map(cell => cell.inputs.clock[0]));
    this.trace = new Trace(module, schemas, {
      source: (net, cell) => {
        if (cell.kind === 'edge') return this.markOf([this.edgeOf(cell)]);
        if (cell.kind !== 'hold') return undefined;
        return heldVariable(module, net, cell) === undefined ? HOLD : HOLD | VARIABLE;
      },
      own: net => (clocks.has(net) ? CLOCK : 0),
      join: (a, b) => {
        const [x, y] = [a >> FLAGS, b >> FLAGS];
        if (x === y || !x || !y) return a | b;
        return this.markOf([...new Set([...this.sets[x], ...this.sets[y]])]) | ((a | b) & ((1 << FLAGS) - 1));
      },
    });
  }

  /** The edges that a net depends on. Equal sets are the same array. */
  edgesOf(net: Net): readonly ClockEdge[] {
    return this.sets[this.trace.of(net) >> FLAGS];
  }

  readsVariable(net: Net): boolean {
    return (this.trace.of(net) & VARIABLE) !== 0;
  }

  /** Logic while no clock has an edge. */
  between(): Cofactor {
    return this.cached('', () =>
      this.cofactor(
        net => this.edgesOf(net).length > 0,
        (_, cell) => (cell.kind === 'edge' ? ZERO : undefined),
      ),
    );
  }

  /**
   * Logic at an edge, when the clock has its new level. `assumed` gives the values of further nets, which are used
   * where the process itself tests them. Unless `forwarding`, a memory read does not see the writes of this edge.
   */
  at(event: ClockEdge, assumed: ReadonlyMap<Net, Net> = new Map(), forwarding = true): Cofactor {
    const { clock, edge } = event;
    const mask = assumed.size ? ~0 : ~(HOLD | VARIABLE);
    return this.cached(`${clock} ${edge} ${forwarding} ${[...assumed].join(' ')}`, () =>
      this.cofactor(
        net => (this.trace.of(net) & mask) !== 0,
        (net, cell) => {
          if (net === clock) return edge === 'rising' ? ONE : ZERO;
          if (cell.kind !== 'edge') return assumed.get(net);
          return this.edgeOf(cell) === event && (forwarding || !cell.attributes?.[FORWARDING]) ? ONE : ZERO;
        },
      ),
    );
  }

  /**
   * A marker for the edge, to select what a memory's reader sees early at that instant. The memory itself shows the
   * same once the edge is past, so the marker does not make the reader a register.
   */
  forwarding({ clock, edge }: ClockEdge): Net {
    const cell = this.builder.module.add('edge', { clock: [clock] }, { edge }, 1, this.builder.span);
    cell.attributes = { [FORWARDING]: true };
    return cell.output[0];
  }

  /** Logic with other values for some of the nets that depend on a marker. */
  substitute(given: (net: Net, cell: Cell) => Net | undefined): Cofactor {
    return this.cofactor(net => this.trace.of(net) !== 0, given);
  }

  private cofactor(affected: (net: Net) => boolean, given: (net: Net, cell: Cell) => Net | undefined): Cofactor {
    return new Cofactor(this.builder, this.schemas, affected, given);
  }

  private cached(key: string, make: () => Cofactor): Cofactor {
    const cofactor = this.cofactors.get(key) ?? make();
    this.cofactors.set(key, cofactor);
    return cofactor;
  }

  private edgeOf({ inputs, params }: Cell<'edge'>): ClockEdge {
    return this.edge(inputs.clock[0], params.edge);
  }

  /** Equal edges are the same object. */
  edge(clock: Net, edge: ClockEdge['edge']): ClockEdge {
    const key = `${clock} ${edge}`;
    const event = this.edges.get(key) ?? { clock, edge };
    this.edges.set(key, event);
    return event;
  }

  private markOf(edges: ClockEdge[]): number {
    edges.sort((a, b) => a.clock - b.clock || Number(a.edge === 'falling') - Number(b.edge === 'falling'));
    const key = edges.map(({ clock, edge }) => `${clock} ${edge}`).join();
    const number = this.setNumbers.get(key) ?? this.sets.push(edges) - 1;
    this.setNumbers.set(key, number);
    return number << FLAGS;
  }
}
