import {
  type Bits,
  type Builder,
  type Bus,
  type Cell,
  type MemoryReadPort,
  type Net,
  ONE,
  ZERO,
  bitsFor,
  constant,
  fromBits,
  repeat,
  resize,
  words,
} from '@gatewright/kernel';

type Edge = 'rising' | 'falling';

export const MOST_MEMORY_BITS = 2 ** 26;

export interface MemoryRead {
  readonly address: Bus;
  /** Without one, the data follows the address. */
  readonly register?: Required<MemoryReadPort> & {
    readonly clockNet: Net;
    readonly enable: Net;
    readonly reset: Net;
    readonly asyncReset: Net;
    readonly asyncValue: Bits;
  };
}

export interface MemoryWrite {
  readonly clock: Net;
  readonly edge: Edge;
  readonly address: Bus;
  /** A net for each bit of `data`. */
  readonly enable: Bus;
  readonly data: Bus;
}

/** Addresses have any width and start at `offset`. A write outside them does nothing, and the later of two wins. */
export interface MemoryDescription {
  readonly name: string;
  readonly depth: number;
  readonly wordWidth: number;
  readonly offset: number;
  readonly init: Bits;
  readonly reads: readonly MemoryRead[];
  readonly writes: readonly MemoryWrite[];
  readonly attributes: Cell['attributes'];
}

function fitted(builder: Builder, { depth, offset }: MemoryDescription, given: Bus): { address: Bus; inside: Net } {
  const width = Math.max(given.length, bitsFor(depth + offset)) + 1;
  const local = builder.subtract(resize(given, width), constant(offset, width));
  const address = local.slice(0, bitsFor(depth));
  const isBelow = depth === 2 ** address.length ? ONE : builder.less(address, constant(depth, address.length), false);
  return {
    address,
    inside: builder.andBit(builder.notBit(builder.reduce('or', local.slice(address.length))), isBelow),
  };
}

/** The kernel's read ports have no asynchronous reset, so this is a plain read, a bypass and a register. */
function addReadRegister(
  builder: Builder,
  memory: MemoryDescription,
  { address, register }: MemoryRead,
  word: Bus,
): Bus {
  if (!register) return word;
  let data = word;
  for (const write of memory.writes.filter((_, i) => register.duringWrite[i] === 'new')) {
    const width = Math.max(address.length, write.address.length);
    const same = builder.equal(resize(address, width), resize(write.address, width));
    data = data.map((old, i) => builder.muxBit(builder.andBit(same, write.enable[i]), write.data[i], old));
  }
  const forcing = (level: Net): Bus =>
    fromBits(register.asyncValue).map(bit => (Number(bit === ONE) === level ? register.asyncReset : ZERO));
  const inputs = {
    clock: [register.clockNet],
    data,
    enable: [register.enable],
    syncReset: [register.reset],
    clear: forcing(ZERO),
    set: forcing(ONE),
    load: [ZERO],
    loadData: repeat(ZERO, word.length),
  };
  const { clock: edge, init, resetValue } = register;
  return builder.cell(
    'flip-flop',
    inputs,
    { name: `${memory.name}_read`, edge, init, resetValue, exclusive: true },
    word.length,
  );
}

/** Gives the data of each read. */
export function addMemory(builder: Builder, memory: MemoryDescription): Bus[] {
  const { name, depth, wordWidth, init, reads, writes } = memory;
  if (!reads.length) return [];
  const registers = reads.map(({ register }) => (register?.asyncReset === ZERO ? register : undefined));
  const targets = writes.map(write => fitted(builder, memory, write.address));
  const inputs = {
    readAddress: reads.flatMap(read => fitted(builder, memory, read.address).address),
    readClock: registers.map(register => register?.clockNet ?? ZERO),
    readEnable: registers.map(register => register?.enable ?? ONE),
    readReset: registers.map(register => register?.reset ?? ZERO),
    writeAddress: targets.flatMap(target => target.address),
    writeClock: writes.map(write => write.clock),
    writeEnable: writes.flatMap(({ enable }, i) => {
      // Bits that share an enable must go on sharing it, or no RAM's byte lanes would fit.
      const guarded = new Map([...new Set(enable)].map(net => [net, builder.andBit(net, targets[i].inside)]));
      return enable.map(net => guarded.get(net) ?? ZERO);
    }),
    writeData: writes.flatMap(write => write.data),
  };
  const ports = {
    reads: registers.map(each =>
      each ? { clock: each.clock, init: each.init, resetValue: each.resetValue, duringWrite: each.duringWrite } : {},
    ),
    writes: writes.map(write => ({ clock: write.edge })),
  };
  const params = { name, depth, wordWidth, init: init.replace(/^x+/, ''), ...ports };
  const cell = builder.module.add('memory', inputs, params, reads.length * wordWidth, builder.span);
  cell.attributes = memory.attributes;
  return words(cell.output, wordWidth).map((word, i) =>
    registers[i] ? word : addReadRegister(builder, memory, reads[i], word),
  );
}
