import {
  type Library,
  type MemoryPort,
  type PinBit,
  type Use,
  Wiring,
  initPlanes,
  portLayout,
  withVariant,
} from '@gatewright/cell-library';
import { type Attributes, type Builder, type Bus, type Net, ONE, X, ZERO, constant, repeat } from '@gatewright/kernel';
import { initParameters } from './contents.ts';
import { type Plan, type Seat, columnsOf, writingPorts } from './planning.ts';
import { type Clock, type WritePort, addRegister, anyOf } from './ram.ts';
import { afterClockedRead, afterUnclockedRead, delayed, unclockedAddress } from './read-logic.ts';

/** What one port of a cell does in one copy of the memory. */
interface Duty {
  readonly port: MemoryPort;
  readonly layout: ReturnType<typeof portLayout>;
  readonly write: WritePort | undefined;
  readonly seat: Seat | undefined;
  readonly address: Bus;
  readonly clock: Clock | undefined;
}

type Column = readonly (number | undefined)[];

/** A row for every value of its number, so that the data holds still after a read past the last. It costs no logic. */
function filled(rows: readonly Bus[], bits: number): Bus[] {
  const all = [...rows];
  // A missing half of a multiplexer repeats the other half.
  for (let row = all.length; row < 2 ** bits; row++) {
    let half = 1;
    while (row - (row % (2 * half)) >= rows.length) half *= 2;
    all.push(all[row - half]);
  }
  return all;
}

/** Builds a plan: for each copy a grid of cells, with rows for depth and columns for width. */
export class Tiler {
  private readonly writes: readonly WritePort[];
  private readonly addressBits: number;

  constructor(
    private readonly builder: Builder,
    private readonly library: Library,
    private readonly plan: Plan,
    writes: readonly WritePort[],
    private readonly attributes: Attributes | undefined,
  ) {
    const { ram, delaysWrites, shape } = plan;
    this.writes = delaysWrites ? writes.map(write => delayed(builder, ram.name, write)) : writes;
    this.addressBits = Math.log2(shape.depth);
  }

  build(): void {
    for (const seats of this.plan.copies) this.buildCopy(this.dutiesOf(seats));
  }

  private definitionOf(cell: string) {
    const definition = this.library.cell(cell);
    if (!definition) throw new Error(`the library does not declare ${cell}`);
    return definition;
  }

  private dutiesOf(seats: readonly Seat[]): Duty[] {
    const { ram, type, shape } = this.plan;
    return type.ports.map(port => {
      const write: WritePort | undefined = this.writes[writingPorts(type).indexOf(port)];
      const seat = seats.find(each => each.port === port);
      const readAddress =
        seat && port.asynchronousRead ? unclockedAddress(this.builder, ram, seat.read) : seat?.read.address;
      return {
        port,
        layout: portLayout(this.definitionOf(type.cell), port, shape),
        write,
        seat,
        address: write?.address ?? readAddress ?? [],
        clock: write?.clock ?? (port.asynchronousRead ? undefined : seat?.read.clock),
      };
    });
  }

  private useFor(duties: readonly Duty[]): Use {
    const { type, shape } = this.plan;
    let use = withVariant<Use>(type, shape);
    const falling = duties.flatMap(({ port, clock }) => (clock?.edge === 'falling' && port.falling) || []);
    for (const variant of falling) use = withVariant(use, variant);
    for (const { port, seat } of duties) {
      const variant = seat?.mode && port.duringWrite[seat.mode];
      if (variant) use = withVariant(use, variant);
    }
    return falling.length > 1 && type.allFalling ? { ...use, cell: type.allFalling } : use;
  }

  private buildCopy(duties: readonly Duty[]): void {
    const { builder } = this;
    const { ram, type, shape } = this.plan;
    const use = this.useFor(duties);
    const definition = this.definitionOf(use.cell);
    const planes = /[01]/.test(ram.init) ? initPlanes(definition, type, shape) : [];
    const columns = columnsOf(ram, shape);
    const readers = duties.filter(duty => duty.seat);
    const rows: Net[][][] = readers.map(() => []);
    for (let row = 0; row * shape.depth < ram.depth; row++) {
      const selected = duties.map(({ write }) => (write ? this.isRow(write.address, row) : ZERO));
      for (const words of rows) words.push(repeat(X, ram.width));
      for (const column of columns) {
        const wiring = new Wiring(definition, use);
        for (const [i, duty] of duties.entries()) this.connect(wiring, duty, column, selected[i]);
        const { cell, results } = wiring.place(builder, initParameters(ram, planes, row * shape.depth, column));
        cell.attributes = this.attributes;
        for (const [reader, data] of results.entries())
          for (const [i, bit] of column.entries()) if (bit !== undefined) rows[reader][row][bit] = data[i];
      }
    }
    for (const [i, { seat, address }] of readers.entries()) if (seat) this.finishRead(seat, address, rows[i]);
  }

  private isRow(address: Bus, row: number): Net {
    const high = address.slice(this.addressBits);
    return this.builder.equal(high, constant(row, high.length));
  }

  private connect(wiring: Wiring, duty: Duty, column: Column, selected: Net): void {
    const { port, layout, seat, address, clock } = duty;
    const drive = (pins: readonly PinBit[], net: Net): void => pins.forEach(pin => wiring.drive(pin, net));
    if (port.clock) {
      const falls = clock?.edge === 'falling';
      const net = falls && !port.falling ? this.builder.notBit(clock.net) : (clock?.net ?? ZERO);
      wiring.drive({ pin: (falls && port.falling?.clock) || port.clock, bit: 0 }, net);
    }
    for (const [i, pins] of layout.address.entries()) drive(pins, address[i] ?? ZERO);
    drive(layout.spareAddress, ZERO);
    const writing = this.connectWrite(wiring, duty, column, selected);
    const reading = seat && !port.asynchronousRead ? seat.read.enable : ZERO;
    // A port that only writes needs no enable besides its write enables.
    drive(layout.enable, duty.write && !seat ? ONE : this.builder.orBit(reading, writing));
    if (seat) wiring.read(layout.readData);
  }

  /** Gives the net that is 1 while this cell is written. */
  private connectWrite(wiring: Wiring, { port, layout, write }: Duty, column: Column, selected: Net): Net {
    const { builder } = this;
    const laneWidth = column.length / (layout.lanes.length || 1);
    const firstBits = column.filter((_, i) => i % laneWidth === 0);
    const lanes = firstBits.map(bit => (write && bit !== undefined ? write.enables[bit] : undefined));
    const used = [...new Set(lanes.filter(net => net !== undefined))];
    const writing = builder.andBit(selected, anyOf(builder, used));
    for (const [i, pin] of layout.writeData.entries()) {
      const bit = column[i];
      wiring.drive(pin, write && bit !== undefined ? write.data[bit] : ZERO);
    }
    for (const pin of layout.writeEnable) wiring.drive(pin, writing);
    for (const [i, pins] of layout.lanes.entries()) {
      const lane = lanes[i] ?? ZERO;
      const masking = used.length === 1 ? ONE : lane;
      const enable = layout.writeEnable.length ? masking : builder.andBit(selected, lane);
      for (const pin of pins) wiring.drive(pin, port.activeLow.length ? builder.notBit(enable) : enable);
    }
    return writing;
  }

  private finishRead({ read, port, bypassed, holds }: Seat, address: Bus, rows: readonly Bus[]): void {
    const { builder } = this;
    const { ram, delaysWrites } = this.plan;
    const row = address.slice(this.addressBits);
    let output: Bus;
    if (port.asynchronousRead || !read.clock) output = afterUnclockedRead(builder, ram, read, builder.pick(row, rows));
    else {
      const word = builder.pick(
        addRegister(builder, `${ram.name}_row`, read.clock, row, { enable: read.enable }),
        filled(rows, row.length),
      );
      const bypasses = [...(delaysWrites ? this.writes : []), ...bypassed.map(w => ram.writes[w])];
      output = afterClockedRead(builder, ram.name, read, { bypasses, holds }, word);
    }
    builder.module.replace(read.output, output);
  }
}
