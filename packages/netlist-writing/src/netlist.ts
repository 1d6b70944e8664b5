import type { Attributes, Bits, Bus, Label, Module, Net, Pin, Port } from '@gatewright/kernel';

type Edge = 'rising' | 'falling';

/** Outputs bit number `inputs` of `table`, which has no `x`. */
export interface Gate {
  readonly table: Bits;
  readonly inputs: Bus;
  readonly output: Net;
  /** It was a `lut` cell, whatever its function. */
  readonly isLut: boolean;
}

/** One stored bit. `clear` and `set` act at once, and are never 1 together or constantly 1. */
export interface StoredBit {
  readonly name: string;
  readonly data: Net;
  readonly enable: Net;
  readonly clear: Net;
  readonly set: Net;
  readonly init: Net;
  readonly output: Net;
  readonly attributes: Attributes | undefined;
}

/** `syncReset` beats `enable`, and is only used on a flip-flop with neither `clear` nor `set`. */
export interface FlipFlop extends StoredBit {
  readonly clock: Net;
  readonly edge: Edge;
  readonly syncReset: Net;
  readonly resetValue: Net;
}

export interface ThreeState {
  readonly data: Net;
  readonly enable: Net;
  readonly output: Net;
}

/** A wire with several drivers. */
export interface Junction {
  readonly drivers: Bus;
  readonly output: Net;
}

export interface MemoryWrite {
  readonly clock: Net;
  readonly edge: Edge;
  readonly address: Bus;
  /** A net for each bit of `data`. */
  readonly enable: Bus;
  readonly data: Bus;
}

/** Its reads have no clock: a read register is among the netlist's flip-flops. An address has at least one bit. */
export interface Memory {
  readonly name: string;
  readonly depth: number;
  readonly wordWidth: number;
  readonly init: Bits;
  readonly reads: readonly { readonly address: Bus; readonly data: Bus }[];
  readonly writes: readonly MemoryWrite[];
  readonly attributes: Attributes | undefined;
}

/** The nets on a pin. `inward` flows into the pin's owner and `outward` out of it; an `inout` pin has both. */
export interface Connection<P extends Pin = Pin> {
  readonly pin: P;
  readonly inward: Bus;
  readonly outward: Bus;
}

/** A module of the design, a library cell or a black box. An input with nothing on it has no connection. */
export interface Instance {
  readonly name: string;
  readonly of: 'module' | 'primitive';
  readonly type: string;
  readonly connections: readonly Connection[];
  readonly parameters: Attributes;
  readonly attributes: Attributes | undefined;
}

/** A module in the few forms that every netlist format has. X is written as 0, or as nothing on an `inout` pin. */
export interface Netlist {
  readonly module: Module;
  readonly netCount: number;
  readonly ports: readonly Connection<Port>[];
  readonly gates: readonly Gate[];
  readonly flipFlops: readonly FlipFlop[];
  readonly latches: readonly StoredBit[];
  readonly threeStates: readonly ThreeState[];
  readonly junctions: readonly Junction[];
  readonly memories: readonly Memory[];
  readonly instances: readonly Instance[];
  /** The kept signals, which have a `keep` attribute, and then the module's labels. A port has its label's attributes. */
  readonly labels: readonly Label[];
}

/** A memory's initial word at `address`, or undefined when all of it is undefined. */
export function initialWord({ init, wordWidth }: Memory, address: number): Bits | undefined {
  const end = init.length - address * wordWidth;
  if (end <= 0) return undefined;
  const word = init.slice(Math.max(0, end - wordWidth), end).padStart(wordWidth, 'x');
  return /[01]/.test(word) ? word : undefined;
}

/** The runs of bits of a word that a write port enables together. */
export function writeLanes({ enable }: MemoryWrite): { enable: Net; low: number; high: number }[] {
  const lanes: { enable: Net; low: number; high: number }[] = [];
  for (const [bit, net] of enable.entries()) {
    const last = lanes.at(-1);
    if (last?.enable === net) last.high = bit;
    else lanes.push({ enable: net, low: bit, high: bit });
  }
  return lanes;
}

/** Such a signal is written whole under its own name, to carry its attributes. */
export const isAttributed = ({ nets, attributes }: Label): boolean =>
  nets.length > 0 && Object.keys(attributes ?? {}).length > 0;
