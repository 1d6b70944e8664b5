import { type Builder, type Bus, type Cell, type Net, ONE, type Schemas, ZERO } from '@gatewright/kernel';
import {
  type ClockEdge,
  type Cofactor,
  Conditions,
  Events,
  type HeldBit,
  Holding,
  groupBy,
  heldVariable,
} from '@gatewright/storage-analysis';

/** A bit of a driver whose value depends on an edge. */
export interface TimedBit {
  readonly driver: Cell<'driver'>;
  readonly index: number;
  readonly value: Net;
  /** What it is given between edges. */
  readonly idle: HeldBit;
}

export type Verdict =
  /** Logic, or a latch, behind registers of the same process. */
  | { readonly kind: 'unclocked'; readonly value: Net }
  | { readonly kind: 'clocked'; readonly event: ClockEdge; readonly data: Net }
  | { readonly kind: 'several-clocks'; readonly events: readonly ClockEdge[] }
  | { readonly kind: 'never-holds' | 'edge-overrides'; readonly event: ClockEdge };

/** An asynchronous branch that is taken, before any later one, while `select` has the level `active`. */
interface Override {
  readonly select: Net;
  readonly active: Net;
  readonly value: Net;
}

/** Decides, from their cofactors, which of a module's bits are flip-flops. */
export class Clocking {
  readonly conditions: Conditions;
  readonly holding: Holding;
  /** A list for each driver that has any. */
  readonly timed: TimedBit[][] = [];
  readonly events: Events;
  private readonly variables = new Map<Net, TimedBit>();
  private readonly afterEdges = new Map<ClockEdge, Cofactor>();
  /** Logic between edges, which reads a variable's register in place of the value that the process leaves in it. */
  private readonly settled: Cofactor;

  constructor(
    private readonly builder: Builder,
    schemas: Schemas,
  ) {
    const { module } = builder;
    const events = (this.events = new Events(builder, schemas));
    this.conditions = new Conditions(builder, schemas);
    this.holding = new Holding(builder, schemas, this.conditions);
    const registers = new Map<Net, Net>();
    for (const driver of module.cellsOf('driver')) {
      const { value } = driver.inputs;
      const indexes = [...value.keys()].filter(i => events.edgesOf(value[i]).length);
      if (!indexes.length) continue;
      const idle = events.between().of(indexes.map(i => value[i]));
      const bits = indexes.map((index, i) => ({
        driver,
        index,
        value: value[index],
        idle: this.holding.analyse(idle[i], driver.output[index]),
      }));
      this.timed.push(bits);
      if (!driver.params.variable) continue;
      for (const bit of bits) {
        this.variables.set(bit.idle.own, bit);
        for (const net of bit.idle.paths) if (module.driverOf(net)?.kind === 'hold') registers.set(bit.value, net);
      }
    }
    this.settled = events.substitute((net, cell) => (cell.kind === 'edge' ? ZERO : registers.get(net)));
  }

  judge(bits: readonly TimedBit[]): Map<TimedBit, Verdict> {
    const verdicts = new Map<TimedBit, Verdict>();
    const overrides = new Map(bits.map(bit => [bit, this.overridesOf(bit.idle)]));
    for (const sameEdges of groupBy(bits, bit => this.events.edgesOf(bit.value))) {
      const edges = this.events.edgesOf(sameEdges[0].value);
      const keyOf = (bit: TimedBit): string => {
        const found = overrides.get(bit);
        return found ? `${found.plain} ${found.list.map(({ select, active }) => 2 * select + active).join()}` : '';
      };
      for (const group of groupBy(sameEdges, keyOf)) {
        const lists = group.map(bit => overrides.get(bit)?.list ?? []);
        const first = overrides.get(group[0]);
        let found: Verdict[];
        if (!first) found = this.judgeUnheld(group, edges);
        else if (first.plain && edges.length === 1 && this.overridesWin(group, lists, edges[0]))
          found = this.dataAt(group, first.list, edges[0]).map(data => ({ kind: 'clocked', event: edges[0], data }));
        else {
          const data = new Map(edges.map(event => [event, this.dataAt(group, first.list, event)]));
          found = group.map((bit, i) => this.judgeByProof(bit, edges, event => data.get(event)?.[i] ?? ZERO));
        }
        for (const [i, bit] of group.entries()) verdicts.set(bit, found[i]);
      }
    }
    return verdicts;
  }

  /** The outermost `if`s that assign between edges. They are `plain` when that is all, and none reads a variable. */
  private overridesOf({ value, own, paths }: HeldBit): { list: Override[]; plain: boolean } | undefined {
    if (!paths.size) return undefined;
    const { module } = this.builder;
    const list: Override[] = [];
    let plain = true;
    let net = value;
    for (let cell = module.driverOf(net); cell?.kind === 'mux'; cell = module.driverOf(net)) {
      const branches = [cell.inputs.whenFalse, cell.inputs.whenTrue].map(bus => bus[net - cell.output[0]]);
      let active = branches.findIndex(branch => !paths.has(branch));
      if (active < 0) break;
      const taken = branches[active];
      net = branches[1 - active];
      let [select] = cell.inputs.select;
      plain &&= !this.events.readsVariable(select) && !this.events.readsVariable(taken);
      const inverter = module.driverOf(select);
      if (inverter?.kind === 'not') [select, active] = [inverter.inputs.a[select - inverter.output[0]], 1 - active];
      if (!list.some(earlier => earlier.select === select)) list.push({ select, active, value: taken });
      else plain = false;
    }
    return { list, plain: plain && this.holding.ownerOf(net) === own };
  }

  /** Whether each asynchronous branch plainly gives the same value at the edge. */
  private overridesWin(bits: readonly TimedBit[], lists: readonly Override[][], event: ClockEdge): boolean {
    return lists[0].every(({ select, active }, level) => {
      const assumed = inactive(lists[0].slice(0, level)).set(select, active);
      const values = this.events.at(event, assumed).of(bits.map(bit => bit.value));
      return values.every((net, i) => net === lists[i][level].value);
    });
  }

  private dataAt(bits: readonly TimedBit[], overrides: readonly Override[], event: ClockEdge): Bus {
    return this.events.at(event, inactive(overrides)).of(bits.map(bit => bit.value));
  }

  /** A bit that never keeps its value must be, at each edge, what it will be just after. */
  private judgeUnheld(bits: readonly TimedBit[], edges: readonly ClockEdge[]): Verdict[] {
    const values = bits.map(bit => bit.value);
    const between = this.settled.of(values);
    const pairs = edges.map(event => [this.seenAt(event, values), this.after(event).of(between)]);
    return between.map((value, i) => {
      const wrong = pairs.findIndex(([at, after]) => this.conditions.canDiffer(at[i], after[i]));
      return wrong < 0 ? { kind: 'unclocked', value } : { kind: 'never-holds', event: edges[wrong] };
    });
  }

  private judgeByProof(bit: TimedBit, edges: readonly ClockEdge[], dataAt: (event: ClockEdge) => Net): Verdict {
    const { conditions, holding } = this;
    const loading = holding.assigned(bit.idle);
    const [loaded] = holding.data([bit.idle]);
    const acting = edges.flatMap(event => {
      const [value] = this.seenAt(event, [bit.value]);
      const [willLoad, willBeLoaded] = this.after(event).of([loading, loaded]);
      const held = holding.analyse(value, bit.idle.own);
      const assigned = holding.assigned(held);
      const acts =
        conditions.canDiffer(assigned, willLoad) ||
        conditions.canDiffer(holding.data([held])[0], willBeLoaded, assigned);
      return acts ? [{ event, value, willLoad, willBeLoaded }] : [];
    });
    if (!acting.length) return { kind: 'unclocked', value: bit.idle.value };
    if (acting.length > 1) return { kind: 'several-clocks', events: acting.map(({ event }) => event) };
    const [{ event, value, willLoad, willBeLoaded }] = acting;
    if (!conditions.possible(conditions.not(loading))) return { kind: 'never-holds', event };
    // A flip-flop misses the edge at which its asynchronous load lets go.
    const letsGo = this.events.readsVariable(loading) ? conditions.and(loading, conditions.not(willLoad)) : ZERO;
    if (conditions.canDiffer(value, willBeLoaded, willLoad) || conditions.canDiffer(value, loaded, letsGo))
      return { kind: 'edge-overrides', event };
    return { kind: 'clocked', event, data: dataAt(event) };
  }

  private seenAt(event: ClockEdge, values: Bus): Bus {
    return this.events.at(event, new Map(), false).of(values);
  }

  /** Logic once an edge is past: the clock has its new level, and the variables their new values. */
  private after(event: ClockEdge): Cofactor {
    const cofactor =
      this.afterEdges.get(event) ??
      this.events.substitute((net, cell) => {
        if (net === event.clock) return event.edge === 'rising' ? ONE : ZERO;
        const variable = this.variables.get(heldVariable(this.builder.module, net, cell) ?? ZERO);
        return variable && this.seenAt(event, [variable.value])[0];
      });
    this.afterEdges.set(event, cofactor);
    return cofactor;
  }
}

const inactive = (overrides: readonly Override[]): Map<Net, Net> =>
  new Map(overrides.map(({ select, active }) => [select, active ^ 1]));
