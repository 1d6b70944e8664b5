import {
  type Builder,
  type Bus,
  type Cell,
  type MemoryReadPort,
  type Net,
  ONE,
  X,
  ZERO,
  bitsFor,
  fromBits,
  inputsOf,
  repeat,
  toBits,
  words,
} from '@gatewright/kernel';
import type { Conditions } from '@gatewright/storage-analysis';

export interface Clocking
  extends Required<Pick<MemoryReadPort, 'clock' | 'duringWrite'>>, Pick<MemoryReadPort, 'init' | 'resetValue'> {
  readonly clockNet: Net;
  readonly enable: Net;
  readonly reset: Net;
}

/** What a flip-flop will hold after its clock's next edge, asynchronous controls aside. */
export function nextState(builder: Builder, { inputs, params, output }: Cell<'flip-flop'>): Bus {
  return builder.mux(
    inputs.syncReset[0],
    fromBits(params.resetValue),
    builder.mux(inputs.enable[0], inputs.data, output),
  );
}

/** A flip-flop on the same clock edge as `like`. */
export function addRegister(
  builder: Builder,
  like: Cell<'flip-flop'>,
  name: string,
  data: Bus,
  controls: { enable?: Net; clear?: Bus; set?: Bus; init?: Bus } = {},
): Bus {
  const [zeros, unknown] = [repeat(ZERO, data.length), repeat(X, data.length)];
  const { enable = ONE, clear = zeros, set = zeros, init = unknown } = controls;
  return builder.cell(
    'flip-flop',
    {
      clock: like.inputs.clock,
      data,
      enable: [enable],
      syncReset: [ZERO],
      clear,
      set,
      load: [ZERO],
      loadData: unknown,
    },
    { name, edge: like.params.edge, init: toBits(init), resetValue: toBits(zeros), exclusive: false },
    data.length,
  );
}

export const isSynchronous = ({ inputs, output }: Cell<'flip-flop'>, net: Net): boolean =>
  inputs.load[0] === ZERO && inputs.clear[net - output[0]] === ZERO && inputs.set[net - output[0]] === ZERO;

export const sameClock = (a: Cell<'flip-flop'>, b: Cell<'flip-flop'>): boolean =>
  a.inputs.clock[0] === b.inputs.clock[0] && a.params.edge === b.params.edge;

/** One read port of a memory. */
export class ReadPort {
  readonly address: Bus;
  readonly data: Bus;
  readonly writes: { readonly address: Bus; readonly data: Bus; readonly enable: Bus }[];
  private readonly matches = new Map<number, Net>();

  constructor(
    private readonly builder: Builder,
    private readonly conditions: Conditions,
    readonly memory: Cell<'memory'>,
    private readonly index: number,
  ) {
    const { inputs, params, output } = memory;
    const width = bitsFor(params.depth);
    const addressAt = (bus: Bus, port: number): Bus => bus.slice(port * width, (port + 1) * width);
    const [data, enable] = [words(inputs.writeData, params.wordWidth), words(inputs.writeEnable, params.wordWidth)];
    this.address = addressAt(inputs.readAddress, index);
    this.data = output.slice(index * params.wordWidth, (index + 1) * params.wordWidth);
    this.writes = data.map((_, i) => ({
      address: addressAt(inputs.writeAddress, i),
      data: data[i],
      enable: enable[i],
    }));
  }

  writesWith(write: number, { inputs, params }: Cell<'flip-flop'>): boolean {
    return (
      this.memory.inputs.writeClock[write] === inputs.clock[0] && this.memory.params.writes[write].clock === params.edge
    );
  }

  /** When a write port changes this bit of the word that is being read. */
  collision(write: number, bit: number): Net {
    const match = this.matches.get(write) ?? this.builder.equal(this.writes[write].address, this.address);
    this.matches.set(write, match);
    return this.conditions.and(match, this.writes[write].enable[bit]);
  }

  /** What the port must show during each write, given when each of its bits is used. Less is cheaper to map. */
  oldDataWhere(register: Cell<'flip-flop'>, used: readonly Net[]): ('old' | 'undefined')[] {
    return this.writes.map((_, write) =>
      this.writesWith(write, register) &&
      used.some((net, bit) => this.conditions.possible(net, this.collision(write, bit)))
        ? 'old'
        : 'undefined',
    );
  }

  /** Puts the logic that `build` makes between the port and everything that reads it. */
  interpose(build: (data: Bus) => Bus): void {
    const { module } = this.builder;
    const readers = [...module.cells];
    const result = build(this.data);
    const [first] = this.data;
    const redirected = (net: Net): Net => result[net - first] ?? net;
    for (const cell of readers) {
      const inputs = inputsOf(cell);
      for (const name in inputs)
        if (inputs[name].some(net => redirected(net) !== net)) inputs[name] = inputs[name].map(redirected);
    }
  }

  clockWith({ clockNet, enable, reset, ...port }: Clocking, address = this.address): void {
    const { memory, index } = this;
    const { inputs, params } = memory;
    inputs.readAddress = inputs.readAddress.toSpliced(index * address.length, address.length, ...address);
    inputs.readClock = inputs.readClock.with(index, clockNet);
    inputs.readEnable = inputs.readEnable.with(index, enable);
    inputs.readReset = inputs.readReset.with(index, reset);
    const { init, resetValue, ...rest } = port;
    const read = { ...rest, ...(init && /[01]/.test(init) && { init }), ...(reset !== ZERO && { resetValue }) };
    memory.params = { ...params, reads: params.reads.with(index, read) };
  }
}
