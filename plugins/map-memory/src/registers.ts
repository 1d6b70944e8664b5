import { type Builder, type Bus, type Net, ONE, ZERO } from '@gatewright/kernel';
import { type Ram, addRegister, bitsToBus, enableGroups } from './ram.ts';
import { afterUnclockedRead, unclockedAddress } from './read-logic.ts';

/** One net for each value of `address`, from decoders of its halves. */
function decode(builder: Builder, address: Bus, count: number): Bus {
  if (address.length <= 1) return address.length ? [builder.notBit(address[0]), address[0]] : [ONE];
  const half = address.length >> 1;
  const low = decode(builder, address.slice(0, half), 2 ** half);
  const high = decode(builder, address.slice(half), Math.ceil(count / 2 ** half));
  const pick = (lines: Bus, of: (value: number) => number): Bus =>
    Array.from({ length: count }, (_, value) => lines[of(value)]);
  return builder.and(
    pick(low, value => value % 2 ** half),
    pick(high, value => value >> half),
  );
}

/** Builds a memory from flip-flops and multiplexers. All its write ports have one clock. */
export function buildFromRegisters(builder: Builder, ram: Ram): void {
  const { name, depth, width, writes } = ram;
  const selects = writes.map(write => decode(builder, write.address, depth));
  const groups = writes.length ? enableGroups(ram) : [];
  const words = Array.from({ length: depth }, (_, address) => {
    const word: Net[] = [...bitsToBus(ram.init, width, address * width)];
    for (const bits of groups) {
      const part = (bus: Bus): Bus => bits.map(bit => bus[bit]);
      let [enable, data] = [ZERO, part(writes[0].data)];
      for (const [i, write] of writes.entries()) {
        const active = builder.andBit(selects[i][address], write.enables[bits[0]]);
        [enable, data] = [
          builder.orBit(enable, active),
          builder.mux(enable === ZERO ? ONE : active, part(write.data), data),
        ];
      }
      const stored = addRegister(builder, `${name}(${address})`, writes[0].clock, data, { enable, init: part(word) });
      for (const [i, bit] of bits.entries()) word[bit] = stored[i];
    }
    return word;
  });
  for (const read of ram.reads) {
    const word = builder.pick(unclockedAddress(builder, ram, read), words);
    builder.module.replace(read.output, afterUnclockedRead(builder, ram, read, word));
  }
}
