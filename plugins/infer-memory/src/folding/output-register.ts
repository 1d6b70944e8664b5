import { type Builder, type Cell, type Net, ONE, X, ZERO, bitAt, repeat, toBits } from '@gatewright/kernel';
import { type Conditions, Pruner, branchesOf, groupBy, isSelection } from '@gatewright/storage-analysis';
import type { Consumers } from './consumers.ts';
import { type ReadPort, addRegister, isSynchronous, nextState, sameClock } from './read-port.ts';

/** A bit of a flip-flop, as a choice among `leaves`. */
interface Taker {
  readonly register: Cell<'flip-flop'>;
  readonly output: Net;
  readonly next: Net;
  /** The selections between the leaves and `next`. */
  readonly inner: ReadonlySet<Net>;
  readonly leaves: readonly Net[];
}

/** How far the search for a register's own output goes into selections that do not carry the memory's data. */
const MOST_SIDE_NETS = 16;

/** Moves into a read port the flip-flops that take its data. */
export class OutputRegister {
  private readonly takers: Taker[];
  private readonly first: Cell<'flip-flop'>;

  constructor(
    private readonly builder: Builder,
    private readonly conditions: Conditions,
    private readonly port: ReadPort,
    private readonly consumers: Consumers,
  ) {
    [this.first] = consumers.registers.keys();
    this.takers = [...consumers.registers].flatMap(([register, bits]) => {
      const next = nextState(builder, register);
      return bits.toSorted((a, b) => a - b).map(bit => this.taker(register, register.output[bit], next[bit]));
    });
  }

  get hasOneClock(): boolean {
    return this.takers.every(({ register }) => sameClock(register, this.first));
  }

  /** Succeeds when the flip-flops do nothing that a port cannot: enable, reset, and show the word being written. */
  absorb(): boolean {
    const { conditions, port, takers, first } = this;
    const bits = takers.map(taker => this.dataBits(taker));
    if (bits.some(list => list.length !== 1) || new Set(bits.flat()).size < takers.length) return false;
    if (!takers.every(({ register, output }) => isSynchronous(register, output))) return false;
    const enable = this.when(takers[0], leaf => leaf !== takers[0].output);
    const reset = this.when(takers[0], leaf => leaf <= ONE);
    const reading = conditions.and(enable, conditions.not(reset));
    const [init, resetValue, used] = [X, X, ZERO].map(net => repeat(net, port.data.length));
    let through: number | undefined;
    for (const [i, taker] of takers.entries()) {
      const [bit] = bits[i];
      const constants = taker.leaves.filter(leaf => leaf <= ONE);
      const others = taker.leaves.filter(leaf => leaf > X && leaf !== taker.output && leaf !== port.data[bit]);
      if (constants.length > 1 || others.length > 1) return false;
      if (
        conditions.canDiffer(
          enable,
          this.when(taker, leaf => leaf !== taker.output),
        )
      )
        return false;
      if (
        conditions.canDiffer(
          reset,
          this.when(taker, leaf => leaf <= ONE),
        )
      )
        return false;
      const write = port.writes.findIndex(({ data }, j) => data[bit] === others[0] && port.writesWith(j, first));
      if ((others.length && write < 0) || write !== (through ??= write)) return false;
      if (
        write >= 0 &&
        conditions.canDiffer(
          this.when(taker, leaf => leaf === others[0]),
          port.collision(write, bit),
          reading,
        )
      )
        return false;
      init[bit] = bitAt(taker.register.params.init, taker.output - taker.register.output[0]);
      resetValue[bit] = constants[0] ?? X;
      used[bit] = this.when(taker, leaf => leaf === port.data[bit]);
    }
    const duringWrite = port.oldDataWhere(first, used).map((mode, write) => (write === through ? 'new' : mode));
    port.clockWith({
      clock: first.params.edge,
      clockNet: first.inputs.clock[0],
      enable: reset === ZERO ? enable : this.enableBesides(takers[0]),
      reset,
      init: toBits(init),
      resetValue: toBits(resetValue),
      duringWrite,
    });
    for (const [i, { output }] of takers.entries()) this.builder.module.replace([output], [port.data[bits[i][0]]]);
    return true;
  }

  /**
   * Moves the selections to after the port. Flip-flops beside it remember whether it was chosen, and what was chosen
   * if it was not.
   */
  bypass(): void {
    const { builder, conditions, port, takers, first } = this;
    const enables = new Set(takers.map(taker => this.when(taker, leaf => leaf !== taker.output)));
    const [enable] = enables.size === 1 ? enables : [ONE];
    const used = repeat(ZERO, port.data.length);
    const choices = new Map(
      takers.map(taker => {
        const selects = this.dataBits(taker).map(bit => {
          const chosen = this.when(taker, leaf => leaf === port.data[bit]);
          used[bit] = conditions.or(used[bit], chosen);
          return enables.size === 1 ? this.whileEnabled(taker, port.data[bit]) : chosen;
        });
        return [taker, selects];
      }),
    );
    const keyOf = (taker: Taker): string => {
      const { inputs, output } = taker.register;
      const bit = taker.output - output[0];
      return `${output[0]} ${conditions.or(inputs.clear[bit], inputs.set[bit])} ${choices.get(taker)?.join()}`;
    };
    const results: [Net[], readonly Net[]][] = [];
    for (const group of groupBy(takers, keyOf)) {
      const flags = this.addFlags(group, choices.get(group[0]) ?? [], enable);
      const cases = flags.map((_, i) => group.map(taker => port.data[this.dataBits(taker)[i]]));
      results.push([
        group.map(taker => taker.output),
        builder.choose(flags, cases, this.addOthers(group, enable, enables.size === 1)),
      ]);
    }
    const duringWrite = port.oldDataWhere(first, used);
    port.clockWith({ clock: first.params.edge, clockNet: first.inputs.clock[0], enable, reset: ZERO, duringWrite });
    for (const [old, replacement] of results) builder.module.replace(old, replacement);
  }

  private addFlags([{ register, output }]: readonly Taker[], selects: readonly Net[], enable: Net): readonly Net[] {
    const { inputs, params } = register;
    const bit = output - register.output[0];
    const forced = this.conditions.any([inputs.clear[bit], inputs.set[bit], inputs.load[0]]);
    const [clear, init] = [forced, ZERO].map(net => repeat(net, selects.length));
    return addRegister(this.builder, register, `${params.name}_from_memory`, selects, { enable, clear, init });
  }

  /** What the bits hold when they last took something other than the memory's data. */
  private addOthers(group: readonly Taker[], enable: Net, enabled: boolean): readonly Net[] {
    const [{ register }] = group;
    const { inputs, params } = register;
    const data = new Pruner(this.builder, (net, lane) => {
      const { inner, output } = group[lane];
      return inner.has(net) ? undefined : this.consumers.carriers.has(net) || (enabled && net === output) ? X : net;
    }).ofLanes(group.map(taker => taker.next));
    const bits = group.map(taker => taker.output - register.output[0]);
    const take = (bus: readonly Net[]): Net[] => bits.map(bit => bus[bit]);
    const init = bits.map(bit => bitAt(params.init, bit));
    const stored = this.builder.cell(
      'flip-flop',
      {
        ...inputs,
        data,
        enable: [enable],
        syncReset: [ZERO],
        clear: take(inputs.clear),
        set: take(inputs.set),
        loadData: take(inputs.loadData),
      },
      { ...params, init: toBits(init), resetValue: '0'.repeat(bits.length) },
      bits.length,
    );
    return bits.map((bit, i) => {
      const values = new Set([
        data[i],
        init[i],
        inputs.clear[bit] === ZERO ? X : ZERO,
        inputs.set[bit] === ZERO ? X : ONE,
      ]);
      values.delete(X);
      const [only = X] = values;
      return values.size <= 1 && only <= X && inputs.load[0] === ZERO ? only : stored[i];
    });
  }

  private taker(register: Cell<'flip-flop'>, output: Net, next: Net): Taker {
    const { module } = this.builder;
    const nets = new Set([next]);
    const inner = new Set<Net>();
    let spare = MOST_SIDE_NETS;
    for (const net of nets) {
      const cell = module.driverOf(net);
      if (!isSelection(cell)) continue;
      const branches = branchesOf(cell, net);
      const isOwn = (each: Net): boolean => each === output || this.consumers.carriers.has(each);
      if (net !== next && !isOwn(net) && !(spare-- > 0 && branches.some(isOwn))) continue;
      inner.add(net);
      for (const branch of branches) nets.add(branch);
    }
    return { register, output, next, inner, leaves: [...nets].filter(net => !inner.has(net)) };
  }

  private dataBits({ leaves }: Taker): number[] {
    return leaves.map(leaf => leaf - this.port.data[0]).filter(bit => bit >= 0 && bit < this.port.data.length);
  }

  private when({ next, inner }: Taker, test: (leaf: Net) => boolean): Net {
    return this.conditions.when(next, net => (inner.has(net) ? undefined : test(net) ? ONE : ZERO));
  }

  /** When `chosen` is taken, given that the register takes something. */
  private whileEnabled({ next, inner, output }: Taker, chosen: Net): Net {
    return this.conditions.when(next, net =>
      inner.has(net) ? undefined : net === output ? X : net === chosen ? ONE : ZERO,
    );
  }

  /** The enable, given that there is no reset. */
  private enableBesides({ next, inner, output }: Taker): Net {
    return this.conditions.when(next, net =>
      inner.has(net) ? undefined : net <= ONE ? X : net === output ? ZERO : ONE,
    );
  }
}
