import { type Builder, type Bus, ONE, X, ZERO, repeat } from '@gatewright/kernel';
import { type Ram, type ReadPort, type WritePort, placeholder, sameClock } from './ram.ts';
import { afterClockedRead, afterUnclockedRead, delayed, unclockedAddress } from './read-logic.ts';

/** Memories that together stand for one. `connect` gives its readers their data, once the memories are chosen. */
export interface Banks {
  readonly rams: readonly Ram[];
  readonly connect: () => void;
}

/**
 * Several write ports from memories with one each. A word is the exclusive or of every bank's copy, so a port writes
 * its data xor what the other banks hold (LaForest and others, "Multi-ported memories for FPGAs via XOR"). With
 * `clocked`, the other banks are read at the edge, and so the write lands one cycle later.
 */
export function exclusiveOrBanks(
  builder: Builder,
  ram: Ram,
  writes: readonly WritePort[],
  clocked: boolean,
): Banks | undefined {
  const [{ clock }] = writes;
  if (![...writes, ...(clocked ? ram.reads : [])].every(port => sameClock(port.clock, clock))) return undefined;
  const unknown = repeat(X, ram.width);
  const reads: ReadPort[][] = writes.map(() => []);
  const sum = (banks: readonly number[], address: Bus, enable = ONE): Bus => {
    const copies = banks.map(bank => {
      const output = placeholder(builder, ram.width);
      const timing = clocked
        ? ({ clock, enable, duringWrite: ['new'] } as const)
        : ({ clock: undefined, enable: ONE, duringWrite: ['never'] } as const);
      reads[bank].push({ ...timing, address, reset: ZERO, resetValue: unknown, init: unknown, output });
      return output;
    });
    return copies.reduce((a, b) => builder.xor(a, b));
  };
  const all = [...writes.keys()];
  const bankWrites = writes.map((write, own) => {
    const landing = clocked ? delayed(builder, ram.name, write) : write;
    return {
      ...landing,
      data: builder.xor(
        landing.data,
        sum(
          all.filter(bank => bank !== own),
          write.address,
        ),
      ),
    };
  });
  const outputs = ram.reads.map(read => {
    if (!clocked) return afterUnclockedRead(builder, ram, read, sum(all, unclockedAddress(builder, ram, read)));
    const bypasses = ram.writes.filter((_, w) => read.duringWrite[w] === 'new');
    return afterClockedRead(builder, ram.name, read, { bypasses, holds: false }, sum(all, read.address, read.enable));
  });
  // Undefined contents would never cancel out in simulation.
  const contents = (bank: number): string =>
    (bank ? '' : ram.init.replaceAll('x', '0')).padStart(ram.depth * ram.width, '0');
  return {
    rams: all.map(bank => ({ ...ram, init: contents(bank), writes: [bankWrites[bank]], reads: reads[bank] })),
    connect: () => ram.reads.forEach((read, i) => builder.module.replace(read.output, outputs[i])),
  };
}
