import { type Builder, type Cell, type Module, type Net, ONE, type Schemas, ZERO } from '@gatewright/kernel';
import { Cofactor } from './cofactor.ts';
import { Trace, mayDependOn } from './trace.ts';

export interface ClockEdge {
  readonly clock: Net;
  readonly edge: 'rising' | 'falling';
}

const FORWARDING = 'forwarding';

/** A mark is the number of a set of edges, above a flag for reading the level of a clock. */
const CLOCK = 1;

/** The bit of a variable whose old value `net` is. */
export function heldVariable(module: Module, net: Net, cell: Cell | undefined): Net | undefined {
  if (cell?.kind !== 'hold') return undefined;
  const owner = cell.inputs.of[net - cell.output[0]];
  const driver = module.driverOf(owner);
  return driver?.kind === 'driver' && driver.params.variable ? owner : undefined;
}

/** The clock edges of a module, and its logic at and between them. No two edges are taken to be at one instant. */
export class Events {
  private readonly edges = new Map<string, ClockEdge>();
  private readonly sets: (readonly ClockEdge[])[] = [[]];
  private readonly setNumbers = new Map<string, number>([['', 0]]);
  private readonly cofactors = new Map<string, Cofactor>();
  private readonly timing: Trace;
  private readonly variables: Trace;

  constructor(
    private readonly builder: Builder,
    private readonly schemas: Schemas,
  ) {
    const { module } = builder;
    const markers = module.cellsOf('edge');
    const clocks = new Set(markers.map(cell => cell.inputs.clock[0]));
    const mayBeTimed = mayDependOn(module, schemas, [...clocks, ...markers.map(cell => cell.output[0])]);
    this.timing = new Trace(module, schemas, {
      source: (net, cell) =>
        cell.kind === 'edge' ? this.markOf([this.edgeOf(cell)]) : mayBeTimed(net) ? undefined : 0,
      own: net => (clocks.has(net) ? CLOCK : 0),
      join: (a, b) => {
        const [x, y] = [a >> 1, b >> 1];
        if (x === y || !x || !y) return a | b;
        return this.markOf([...new Set([...this.sets[x], ...this.sets[y]])]) | ((a | b) & CLOCK);
      },
    });
    this.variables = new Trace(module, schemas, {
      source: (net, cell) => (heldVariable(module, net, cell) === undefined ? undefined : 1),
    });
  }

  /** The edges that a net depends on. Equal sets are the same array. */
  edgesOf(net: Net): readonly ClockEdge[] {
    return this.sets[this.timing.of(net) >> 1];
  }

  readsVariable(net: Net): boolean {
    return this.variables.of(net) !== 0;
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
    const { module } = this.builder;
    const testsAssumed = (net: Net): boolean => {
      const cell = module.driverOf(net);
      if (cell?.kind !== 'mux') return false;
      const [select] = cell.inputs.select;
      const inverter = module.driverOf(select);
      return assumed.has(inverter?.kind === 'not' ? inverter.inputs.a[select - inverter.output[0]] : select);
    };
    return this.cached(`${clock} ${edge} ${forwarding} ${[...assumed].join(' ')}`, () =>
      this.cofactor(
        net => this.timing.of(net) !== 0 || testsAssumed(net),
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
    return this.cofactor(net => this.timing.of(net) !== 0 || this.readsVariable(net), given);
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
    return number << 1;
  }
}
