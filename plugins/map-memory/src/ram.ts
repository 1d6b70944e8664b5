import {
  type Bits,
  type Builder,
  type Bus,
  type Cell,
  type Net,
  ONE,
  X,
  ZERO,
  bitAt,
  bitsFor,
  repeat,
  toBits,
} from '@gatewright/kernel';

export interface Clock {
  readonly net: Net;
  readonly edge: 'rising' | 'falling';
}

export interface WritePort {
  readonly clock: Clock;
  readonly address: Bus;
  /** A net for each bit of a word. */
  readonly enables: Bus;
  readonly data: Bus;
}

/** With `undefined`, the bits of the word that are not being written still read right. */
export type Collision = 'old' | 'new' | 'undefined' | 'never';

export interface ReadPort {
  readonly clock: Clock | undefined;
  readonly address: Bus;
  readonly enable: Net;
  readonly reset: Net;
  readonly resetValue: Bus;
  readonly init: Bus;
  /** For each write port. */
  readonly duringWrite: readonly Collision[];
  readonly output: Bus;
}

/** A kernel `memory` cell, port by port. */
export interface Ram {
  readonly name: string;
  readonly depth: number;
  readonly width: number;
  readonly init: Bits;
  readonly reads: readonly ReadPort[];
  readonly writes: readonly WritePort[];
}

export const sameClock = (a: Clock | undefined, b: Clock | undefined): boolean =>
  a?.net === b?.net && a?.edge === b?.edge;

export const isUndefined = (bus: Bus): boolean => bus.every(net => net === X);

export const bitsToBus = (bits: Bits, width: number, offset = 0): Bus =>
  Array.from({ length: width }, (_, i) => bitAt(bits, offset + i));

export const anyOf = (builder: Builder, nets: Bus): Net => builder.reduce('or', [...new Set(nets)]);

export function ramOf({ inputs, params, output }: Cell<'memory'>): Ram {
  const { name, depth, wordWidth: width, init } = params;
  const part = (bus: Bus, size: number, port: number): Bus => bus.slice(port * size, (port + 1) * size);
  const allWrites = params.writes.map((write, i) => ({
    clock: { net: inputs.writeClock[i], edge: write.clock },
    address: part(inputs.writeAddress, bitsFor(depth), i),
    enables: part(inputs.writeEnable, width, i).map(net => (net === X ? ZERO : net)),
    data: part(inputs.writeData, width, i),
  }));
  const live = [...allWrites.keys()].filter(i => allWrites[i].enables.some(net => net !== ZERO));
  const reads = params.reads.map((read, i): ReadPort => {
    const clock = read.clock && { net: inputs.readClock[i], edge: read.clock };
    return {
      clock,
      address: part(inputs.readAddress, bitsFor(depth), i),
      enable: clock ? inputs.readEnable[i] : ONE,
      reset: clock ? inputs.readReset[i] : ZERO,
      resetValue: bitsToBus(read.resetValue ?? '', width),
      init: bitsToBus(read.init ?? '', width),
      duringWrite: live.map(w => (sameClock(clock, allWrites[w].clock) ? (read.duringWrite?.[w] ?? 'old') : 'never')),
      output: part(output, width, i),
    };
  });
  return { name, depth, width, init, reads, writes: live.map(i => allWrites[i]) };
}

/** The bits of a word, in groups that every write port enables together. */
export function enableGroups({ writes, width }: Pick<Ram, 'writes' | 'width'>): number[][] {
  const groups = new Map<string, number[]>();
  for (let bit = 0; bit < width; bit++) {
    const key = writes.map(write => write.enables[bit]).join();
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(bit);
  }
  return [...groups.values()];
}

export type RegisterControls = Partial<Pick<ReadPort, 'enable' | 'reset' | 'resetValue' | 'init'>>;

export function addRegister(
  builder: Builder,
  name: string,
  clock: Clock,
  data: Bus,
  controls: RegisterControls = {},
): Bus {
  const [inactive, unknown] = [repeat(ZERO, data.length), repeat(X, data.length)];
  const { enable = ONE, reset = ZERO, resetValue = unknown, init = unknown } = controls;
  return builder.cell(
    'flip-flop',
    {
      clock: [clock.net],
      data,
      enable: [enable],
      syncReset: [reset],
      clear: inactive,
      set: inactive,
      load: [ZERO],
      loadData: inactive,
    },
    { name, edge: clock.edge, init: toBits(init), resetValue: toBits(resetValue), exclusive: false },
    data.length,
  );
}

/** Chooses each bit by its own select, with one multiplexer for the bits that share one. */
export function muxEach(builder: Builder, selects: Bus, whenTrue: Bus, whenFalse: Bus): Bus {
  const result = [...whenFalse];
  for (const select of new Set(selects)) {
    const bits = [...selects.keys()].filter(bit => selects[bit] === select);
    const chosen = builder.mux(
      select,
      bits.map(bit => whenTrue[bit]),
      bits.map(bit => whenFalse[bit]),
    );
    for (const [i, bit] of bits.entries()) result[bit] = chosen[i];
  }
  return result;
}

/** Maps each distinct net of a bus once. */
export function mapDistinct(bus: Bus, change: (net: Net) => Net): Bus {
  const changed = new Map([...new Set(bus)].map(net => [net, change(net)]));
  return bus.map(net => changed.get(net) ?? net);
}

/** Combines two buses bit by bit, each distinct pair once, so that bits that shared an enable still do. */
export function combine(a: Bus, b: Bus, join: (a: Net, b: Net) => Net): Bus {
  const joined = new Map<string, Net>();
  return a.map((net, bit) => {
    const key = `${net} ${b[bit]}`;
    const result = joined.get(key) ?? join(net, b[bit]);
    joined.set(key, result);
    return result;
  });
}

/** Nets for a read port that is yet to be built. */
export const placeholder = (builder: Builder, width: number): Bus =>
  builder.cell('wire', { value: repeat(X, width) }, {}, width);

/** The one rule that satisfies all of these, if there is one. */
export function jointCollision(modes: readonly Collision[]): Collision | undefined {
  if (modes.includes('old') && modes.includes('new')) return undefined;
  return (['old', 'new', 'undefined'] as const).find(mode => modes.includes(mode)) ?? 'never';
}
