import { type Cell, pinOutputs } from '../ir/cells.ts';
import { comparator, tree } from '../ir/circuits.ts';
import { coreSchemas } from '../ir/core-schemas.ts';
import type { Design, Module } from '../ir/module.ts';
import { type Bus, X, ZERO, constant, words } from '../ir/nets.ts';
import { Schemas } from '../ir/schema.ts';
import { FLOATING, GateNetwork } from './gate-network.ts';
import { type Storage, type Update, buildMemory, buildRegister } from './storage.ts';

/** A number in two's complement, or bits from `01xz`, most significant first. */
export type PortValue = number | bigint | boolean | string;

export interface SimulatorOptions {
  /** Needed when plugins have added kinds of cell. */
  readonly schemas?: Schemas | undefined;
  /** What every undefined value is taken to be. Without it they spread as `x`. */
  readonly undefinedAs?: 0 | 1 | undefined;
  /** The behaviour of a primitive, as a module with its pins for ports. */
  readonly model?: ((cell: Cell<'primitive'>) => Module | undefined) | undefined;
}

const LEVELS = '01xz';
const MOST_ROUNDS = 1000;

/** Simulates a design after inference, with no delays. Inputs start at 0, and `inout` ports floating. */
export class Simulator {
  private readonly network: GateNetwork;
  private readonly schemas: Schemas;
  private readonly storage: Storage[] = [];
  private readonly inputs = new Map<string, Bus>();
  private readonly ports: Map<string, Bus>;
  private started = false;

  constructor(
    private readonly design: Design,
    private readonly options: SimulatorOptions = {},
  ) {
    const network = (this.network = new GateNetwork(options.undefinedAs ?? X));
    this.schemas = options.schemas ?? new Schemas(coreSchemas);
    const fresh = (width: number, level: number): Bus => Array.from({ length: width }, () => network.stored(level));
    this.ports = new Map();
    for (const { name, direction, width } of design.top.ports) {
      if (direction !== 'out') this.inputs.set(name, fresh(width, direction === 'in' ? ZERO : FLOATING));
      this.ports.set(name, fresh(width, X));
    }
    const driven = this.build(design.top, this.ports);
    for (const [name, pad] of this.ports) {
      const drivers = [this.inputs.get(name), driven.get(name)].filter(bus => bus !== undefined);
      if (drivers.length) this.connect(pad, this.join(drivers));
    }
  }

  /** Changes inputs at one instant and lets the design respond. A clock that changes here samples the new values. */
  set(values: Readonly<Record<string, PortValue>>): this {
    for (const [name, value] of Object.entries(values)) {
      const bus = this.inputs.get(name);
      if (!bus) throw new Error(`the design has no input \`${name}\``);
      if (typeof value === 'string' && (value.length !== bus.length || /[^01xz]/.test(value)))
        throw new Error(`\`${name}\` takes ${bus.length} bits from 01xz, not "${value}"`);
      const levels =
        typeof value === 'string'
          ? [...value].reverse().map(bit => LEVELS.indexOf(bit))
          : constant(BigInt(value), bus.length);
      bus.forEach((node, i) => (this.network.levels[node] = levels[i]));
    }
    this.settle();
    return this;
  }

  /** Raises a clock and lowers it again. */
  tick(clock: string): this {
    if (!this.started) this.settle();
    return this.set({ [clock]: 1 }).set({ [clock]: 0 });
  }

  /** A port's bits from `01xz`, most significant first. */
  bits(name: string): string {
    const bus = this.ports.get(name);
    if (!bus) throw new Error(`the design has no port \`${name}\``);
    if (!this.started) this.settle();
    return bus.reduce((text, node) => LEVELS[this.network.levels[node]] + text, '');
  }

  /** A port as an unsigned number, or undefined when a bit is `x` or `z`. */
  value(name: string): number | undefined {
    const bits = this.bits(name);
    return /[xz]/.test(bits) ? undefined : parseInt(`0${bits}`, 2);
  }

  private settle(): void {
    this.started = true;
    // One more round always follows a sample, since a write changes a memory without changing a node.
    for (let round = 0, quiet = false; round < MOST_ROUNDS; round++) {
      this.network.settle();
      if (this.apply(this.storage.flatMap(part => part.follow?.() ?? []))) quiet = false;
      else if (quiet) return;
      else quiet = !this.apply(this.storage.flatMap(part => part.sample()));
    }
    throw new Error('the design never settles');
  }

  private apply(updates: readonly Update[]): boolean {
    const { network } = this;
    const changes = updates.filter(([node, level]) => network.levels[node] !== network.define(level));
    for (const [node, level] of changes) network.levels[node] = network.define(level);
    return changes.length > 0;
  }

  private connect(nodes: Bus, sources: Bus | undefined): void {
    sources?.forEach((source, i) => this.network.connect(nodes[i], source));
  }

  private join(drivers: readonly Bus[]): Bus {
    return drivers.reduce((joined, bus) => joined.map((node, i) => this.network.join(node, bus[i])));
  }

  /** Adds one instance of a module to the network, and returns what it drives on its ports. */
  private build(module: Module, inputs: ReadonlyMap<string, Bus>): Map<string, Bus> {
    const { network } = this;
    // A netlist's X gets a node of its own, or a schema would take it for a don't-care and choose a value.
    const table = [network.zero, network.one, network.stored(X)];
    const nodeOf = (net: number): number => (table[module.resolve(net)] ??= network.stored(X));
    const nodes = (bus: Bus): number[] => bus.map(nodeOf);
    const outputs = new Map<string, Bus>();
    for (const cell of module.cells) {
      if (cell.output.length && module.resolve(cell.output[0]) !== cell.output[0])
        throw new Error(`sweep \`${module.name}\` before simulating it`);
      const drive = (sources: Bus | undefined): void => this.connect(nodes(cell.output), sources);
      if (cell.kind === 'input') drive(inputs.get(cell.params.name));
      else if (cell.kind === 'output') outputs.set(cell.params.name, nodes(cell.inputs.value));
      else if (cell.kind === 'flip-flop' || cell.kind === 'latch')
        this.storage.push(buildRegister(network, cell, nodes));
      else if (cell.kind === 'memory') this.storage.push(buildMemory(network, cell, nodes));
      else if (cell.kind === 'three-state')
        drive(nodes(cell.inputs.data).map(node => network.threeState(nodeOf(cell.inputs.enable[0]), node)));
      else if (cell.kind === 'bus')
        drive(
          this.join([
            cell.output.map(() => network.stored(FLOATING)),
            ...words(nodes(cell.inputs.drivers), cell.output.length),
          ]),
        );
      else if (cell.kind === 'instance' || cell.kind === 'primitive') this.instantiate(cell, nodes);
      else if (this.schemas.isCombinational(cell)) drive(this.combinational(cell, nodeOf));
      else if (cell.kind !== 'keep')
        throw new Error(`a \`${cell.kind}\` cell cannot be simulated; infer storage first`);
    }
    return outputs;
  }

  private instantiate(cell: Cell<'instance' | 'primitive'>, nodes: (bus: Bus) => Bus): void {
    const name = cell.kind === 'instance' ? cell.params.module : cell.params.type;
    const child = (cell.kind === 'primitive' ? this.options.model?.(cell) : undefined) ?? this.design.modules.get(name);
    if (!child) throw new Error(`there is no model of \`${name}\` to simulate`);
    const driven = this.build(child, new Map(Object.entries(cell.inputs).map(([pin, bus]) => [pin, nodes(bus)])));
    for (const [pin, bus] of pinOutputs(cell)) this.connect(nodes(bus), driven.get(pin));
  }

  /** A schema lowers an undefined result to whatever is cheapest, so those results are made X again here. */
  private combinational(cell: Cell, nodeOf: (net: number) => number): Bus {
    const { network } = this;
    const lowered = this.schemas.lower(cell, network, nodeOf);
    let defined: number | undefined;
    if (cell.kind === 'divide') defined = tree(cell.inputs.b.map(nodeOf), (a, b) => network.or(a, b), ZERO);
    if (cell.kind === 'pick') {
      const [index, count] = [cell.inputs.index.map(nodeOf), cell.inputs.words.length / cell.output.length];
      if (count < 2 ** index.length) defined = comparator(network, index, constant(count, index.length), false);
    }
    return defined === undefined ? lowered : lowered.map(node => network.mux(defined, node, network.unknown));
  }
}
