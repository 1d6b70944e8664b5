import { type Builder, type Bus, type Net, X, ZERO, constant, constantValue, repeat, words } from '@gatewright/kernel';
import {
  type Collision,
  type Ram,
  type ReadPort,
  type WritePort,
  addRegister,
  isUndefined,
  jointCollision,
  mapDistinct,
  placeholder,
} from './ram.ts';

const MOST_JOINED_BITS = 6;

/** Which word of a row of `2 ** bits` a port always reaches, if it is always the same one. */
function slotOf({ address }: ReadPort | WritePort, bits: number): number | undefined {
  const value = constantValue(address.slice(0, bits));
  return value === undefined ? undefined : Number(value);
}

const agree = (a: ReadPort, b: ReadPort): boolean =>
  a.duringWrite.every((mode, w) => jointCollision([mode, b.duringWrite[w]]));

/** The ports in groups that act as one wide port: the same controls and row, and a different fixed word of it. */
function grouped<Port extends ReadPort | WritePort>(ports: readonly Port[], bits: number): Port[][] {
  const keyOf = (port: ReadPort | WritePort): string =>
    [port.clock?.net, port.clock?.edge, 'enable' in port && [port.enable, port.reset], port.address.slice(bits)].join();
  const fitsBeside = (a: ReadPort | WritePort, b: ReadPort | WritePort): boolean => {
    const slots = [slotOf(a, bits), slotOf(b, bits)];
    if (slots.includes(undefined) || slots[0] === slots[1] || keyOf(a) !== keyOf(b)) return false;
    return !('enable' in a && 'enable' in b) || agree(a, b);
  };
  const groups: Port[][] = [];
  for (const port of ports) {
    const group = groups.find(members => members.every(member => fitsBeside(port, member)));
    if (group) group.push(port);
    else groups.push([port]);
  }
  return groups;
}

function wideWrite(builder: Builder, write: WritePort, bits: number): WritePort {
  const low = write.address.slice(0, bits);
  const chosen = Array.from({ length: 2 ** bits }, (_, slot) => builder.equal(low, constant(slot, bits)));
  return {
    clock: write.clock,
    address: write.address.slice(bits),
    enables: chosen.flatMap(select => mapDistinct(write.enables, net => builder.andBit(select, net))),
    data: chosen.flatMap(() => write.data),
  };
}

function wideRead(builder: Builder, ram: Ram, group: readonly ReadPort[], bits: number): ReadPort {
  const [first] = group;
  const output = placeholder(builder, ram.width << bits);
  for (const read of group) {
    const low = read.address.slice(0, bits);
    const controls = { enable: read.enable, init: repeat(isUndefined(read.init) ? X : ZERO, bits) };
    const index =
      read.clock && slotOf(read, bits) === undefined
        ? addRegister(builder, `${ram.name}_slot`, read.clock, low, controls)
        : low;
    builder.module.replace(read.output, builder.pick(index, words(output, ram.width)));
  }
  const spread = (value: (read: ReadPort) => Bus): Net[] =>
    Array.from({ length: 2 ** bits }, (_, slot) => {
      const read = group.find(each => (slotOf(each, bits) ?? slot) === slot);
      return read ? value(read) : repeat(X, ram.width);
    }).flat();
  // Ports that never met in a word may now meet in a row.
  const duringWrite = ram.writes.map(
    (_, w): Collision => jointCollision(['undefined', ...group.map(read => read.duringWrite[w])]) ?? 'old',
  );
  const address = first.address.slice(bits);
  return {
    ...first,
    address,
    duringWrite,
    output,
    resetValue: spread(read => read.resetValue),
    init: spread(read => read.init),
  };
}

/**
 * A design spells a wide port as several narrow ones on neighbouring words. Joining those words into one makes it a
 * single port, and a truly narrow port then writes a lane or picks from the row.
 */
export function widened(builder: Builder, ram: Ram): Ram {
  const portCount = (bits: number): number => grouped(ram.reads, bits).length + grouped(ram.writes, bits).length;
  const addressBits = Math.min(ram.reads[0].address.length - 1, MOST_JOINED_BITS);
  let [bits, fewest] = [0, ram.reads.length + ram.writes.length];
  for (let tried = 1; tried <= addressBits; tried++)
    if (portCount(tried) < fewest) [bits, fewest] = [tried, portCount(tried)];
  if (!bits) return ram;
  return {
    ...ram,
    depth: Math.ceil(ram.depth / 2 ** bits),
    width: ram.width << bits,
    reads: grouped(ram.reads, bits).map(group => wideRead(builder, ram, group, bits)),
    writes: ram.writes.map(write => wideWrite(builder, write, bits)),
  };
}
