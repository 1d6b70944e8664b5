import type { Memory } from '@gatewright/cell-library';
import { type Bus, type MemoryReadPort, ONE, ZERO, bitsFor, constant, repeat } from '@gatewright/kernel';
import { Fixture } from './fixture.ts';

/** A port names one of three address inputs and one of two clocks, by number. */
interface Port {
  readonly address: number;
  /** Fixes the two lowest address bits, as one part of a wide port does. */
  readonly slot?: number;
  readonly clock?: number;
  readonly falling?: boolean;
}

interface Read extends Port {
  readonly during?: 'old' | 'new' | 'undefined';
  /** `idle` reads only while the write port of the same number does not write. */
  readonly enable?: 'random' | 'idle';
  readonly reset?: boolean;
  readonly init?: boolean;
}

interface Case {
  readonly depth: number;
  readonly width: number;
  readonly lanes?: number | undefined;
  readonly blank?: boolean;
  readonly style?: string;
  readonly reads: readonly Read[];
  readonly writes: readonly Port[];
}

function fixtureOf(cases: readonly Case[]): Fixture {
  const fixture = new Fixture(false, 140);
  const { builder } = fixture;
  const clocks = [...fixture.input('clock'), ...fixture.input('clock')];
  const addresses = [0, 1, 2].map(() => fixture.input('address', 16));
  const [data, masks, enables] = [fixture.input('data', 80), fixture.input('data', 16), fixture.input('data', 6)];
  const [reset] = fixture.input('rare');
  const edgeOf = (port: Port): 'rising' | 'falling' => (port.falling ? 'falling' : 'rising');
  for (const each of cases) {
    const { depth, width, lanes = 1, reads, writes } = each;
    const inRange = addresses.map((wide): Bus => {
      const address = wide.slice(0, bitsFor(depth));
      if (depth === 2 ** address.length) return address;
      return builder.mux(
        builder.less(address, constant(depth, address.length), false),
        address,
        repeat(ZERO, address.length),
      );
    });
    const addressOf = ({ address, slot }: Port): Bus =>
      slot === undefined ? inRange[address] : [...constant(slot, 2), ...inRange[address].slice(2)];
    const laneEnables = (w: number): Bus =>
      lanes > 1 ? builder.and(masks.slice(0, lanes), repeat(enables[w], lanes)) : [enables[w]];
    const readPorts = reads.map((read): MemoryReadPort =>
      read.clock === undefined
        ? {}
        : {
            clock: edgeOf(read),
            duringWrite: writes.map(() => read.during ?? 'undefined'),
            resetValue: read.reset ? fixture.randomBits(width) : 'x'.repeat(width),
            init: read.init ? fixture.randomBits(width) : 'x'.repeat(width),
          },
    );
    const cell = builder.module.add(
      'memory',
      {
        readAddress: reads.flatMap(read => addressOf(read)),
        readClock: reads.map(read => (read.clock === undefined ? ZERO : clocks[read.clock])),
        readEnable: reads.map(({ enable }, r) =>
          enable === 'idle' ? builder.notBit(enables[r]) : enable ? enables[3 + r] : ONE,
        ),
        readReset: reads.map(read => (read.reset ? reset : ZERO)),
        writeAddress: writes.flatMap(write => addressOf(write)),
        writeClock: writes.map(write => clocks[write.clock ?? 0]),
        writeEnable: writes.flatMap((_, w) => laneEnables(w).flatMap(net => repeat(net, width / lanes))),
        writeData: writes.flatMap((_, w) => data.slice(w, w + width)),
      },
      {
        name: 'ram',
        depth,
        wordWidth: width,
        init: each.blank ? '' : fixture.randomBits(depth * width),
        reads: readPorts,
        writes: writes.map(write => ({ clock: edgeOf(write) })),
      },
      reads.length * width,
    );
    cell.attributes = each.style ? { ram_style: each.style } : undefined;
    fixture.output(JSON.stringify(each), cell.output);
  }
  return fixture;
}

/** One memory for each shape of a RAM cell, using every port that the cell has. */
export function shapesOf({ shapes, ports, style, init }: Memory): Fixture {
  const clockOf = (i: number): number => (ports[i].asynchronousRead ? 0 : i % 2);
  const writes = ports.flatMap((port, i) => (port.writeData.length ? { address: i, clock: clockOf(i) } : []));
  const reads = ports.flatMap(({ readData, writeData, asynchronousRead, duringWrite }, i): Read[] => {
    if (!readData.length || asynchronousRead) return readData.length ? [{ address: i }] : [];
    const enable = writeData.length && !duringWrite.old ? 'idle' : 'random';
    return [{ address: i, clock: clockOf(i), enable, during: writeData.length ? 'old' : 'undefined' }];
  });
  return fixtureOf(
    shapes.map(({ depth, width, lanes }) => ({ depth, width, lanes, style, blank: !init.length, reads, writes })),
  );
}

/** What designs ask of a memory, whether or not a cell offers it. */
export function portUses(style: string, depth: number): Fixture {
  const one = [{ address: 0 }];
  const size = { depth, width: 6, style };
  const cases: Case[] = (['old', 'new'] as const).flatMap((during): Case[] => [
    { ...size, writes: one, reads: [{ address: 1, clock: 0, during }] },
    {
      ...size,
      writes: one,
      lanes: 2,
      reads: [{ address: 1, clock: 0, during, enable: 'random', reset: true, init: true }],
    },
    { ...size, writes: one, reads: [{ address: 0, clock: 0, during, enable: 'random' }] },
    {
      ...size,
      writes: one,
      lanes: 3,
      reads: [
        { address: 0, clock: 0, during },
        { address: 1, clock: 0, during: 'old' },
        { address: 2, clock: 1 },
      ],
    },
    {
      ...size,
      writes: [{ address: 0 }, { address: 1 }],
      reads: [
        { address: 0, clock: 0, during },
        { address: 1, clock: 0, during },
      ],
    },
  ]);
  for (const [write, read] of [
    [true, false],
    [false, true],
    [true, true],
  ])
    cases.push({
      ...size,
      writes: [{ address: 0, falling: write }],
      reads: [{ address: 1, clock: 0, falling: read, during: 'old' }],
    });
  const wide = [0, 1, 2, 3].map(slot => ({ address: 1, slot }));
  cases.push(
    {
      ...size,
      writes: wide,
      reads: [{ address: 0, clock: 0, during: 'new', enable: 'random', reset: true, init: true }],
    },
    { ...size, writes: one, reads: wide.map(part => ({ ...part, clock: 0, during: 'old', reset: true })) },
    { ...size, writes: one, reads: [{ address: 0, clock: 0, during: 'old', enable: 'idle' }] },
    {
      ...size,
      writes: [],
      reads: [
        { address: 0, clock: 0, reset: true },
        { address: 1, clock: 1, enable: 'random', init: true },
      ],
    },
    { ...size, depth: 12, writes: one, reads: [{ address: 1 }, { address: 2, clock: 0, during: 'old' }] },
    {
      ...size,
      depth: 9 * depth + 5,
      width: 20,
      lanes: 4,
      writes: one,
      reads: [{ address: 1, clock: 0, during: 'old', enable: 'random' }],
    },
  );
  return fixtureOf(cases);
}
