import type { Memory, MemoryPort, MemoryShape } from '@gatewright/cell-library';
import { ONE, ZERO, bitsFor, sameBus } from '@gatewright/kernel';
import type { Activity } from './ports.ts';
import { type Ram, type ReadPort, enableGroups, isUndefined, sameClock } from './ram.ts';
import { registersAddress } from './read-logic.ts';

/** A read port's place on a cell. Write port i is always on the cell's i-th port that can write. */
export interface Seat {
  readonly read: ReadPort;
  readonly port: MemoryPort;
  /** What the cell's port is set to show while it writes, where it does both. */
  readonly mode?: 'old' | 'new' | 'held' | undefined;
  /** The write ports whose new data needs bypass logic. */
  readonly bypassed: readonly number[];
  readonly holds: boolean;
}

export interface Plan {
  readonly ram: Ram;
  readonly type: Memory;
  readonly shape: MemoryShape;
  /** Each is a whole copy of the memory, which serves some of the read ports. */
  readonly copies: readonly (readonly Seat[])[];
  /** Writes land a cycle late, so that reads see the old word on a cell that does not promise it. */
  readonly delaysWrites: boolean;
  readonly cost: number;
}

/** Why a cell cannot hold a memory, to follow "because". */
export type Obstacle = string;

export const writingPorts = (type: Memory): MemoryPort[] => type.ports.filter(port => port.writeData.length);

/** For each cell across the width, the bit of the word that each of its bits holds. A lane has one enable. */
export function columnsOf(ram: Pick<Ram, 'writes' | 'width'>, shape: MemoryShape): (number | undefined)[][] {
  const laneWidth = shape.width / (shape.lanes ?? 1);
  const padded = (bits: readonly (number | undefined)[], start: number, length: number) =>
    Array.from({ length }, (_, i) => bits[start + i]);
  const all = enableGroups(ram).flatMap(bits => padded(bits, 0, Math.ceil(bits.length / laneWidth) * laneWidth));
  return Array.from({ length: Math.ceil(all.length / shape.width) }, (_, i) =>
    padded(all, i * shape.width, shape.width),
  );
}

const wantsNew = (read: ReadPort): number[] => [...read.duringWrite.keys()].filter(w => read.duringWrite[w] === 'new');

function freeSeat(read: ReadPort, port: MemoryPort): Seat {
  if (port.asynchronousRead) return { read, port, bypassed: [], holds: false };
  return { read, port, bypassed: wantsNew(read), holds: !port.enable.length && read.enable !== ONE };
}

/** A seat on the port that does write `w`, which then has one address and one clock for both. */
function sharedSeat(ram: Ram, read: ReadPort, w: number, port: MemoryPort, activity: Activity): Seat | undefined {
  const write = ram.writes[w];
  if (!port.readData.length || !sameBus(read.address, write.address)) return undefined;
  if (port.asynchronousRead) return read.clock && registersAddress(ram, read) ? undefined : freeSeat(read, port);
  if (!sameClock(read.clock, write.clock)) return undefined;
  const seat = freeSeat(read, port);
  const offered = port.duringWrite;
  const wanted = read.duringWrite[w];
  const disturbed = activity.writesWithoutReading(read, write);
  // The other ports are promised the old word only while this one is set to show it too.
  const othersMind = ram.reads.some(other => other !== read && other.duringWrite[w] === 'old');
  const wholeWords = enableGroups(ram).length === 1;
  const needsOldBits = wanted === 'old' || (wanted !== 'never' && !wholeWords);
  if (wanted !== 'new' && !needsOldBits && disturbed && offered.held && !othersMind) return { ...seat, mode: 'held' };
  const holds = seat.holds || disturbed;
  const onlyThisWrite = read.duringWrite.every((mode, other) => other === w || mode === 'never');
  if (wanted === 'new' && wholeWords && offered.new && !othersMind && onlyThisWrite)
    return { ...seat, holds, mode: 'new', bypassed: [] };
  if (!offered.old && needsOldBits) return undefined;
  return { ...seat, holds, mode: offered.old && 'old' };
}

function seatReads(ram: Ram, type: Memory, activity: Activity, share: boolean): Seat[][] | undefined {
  const writers = writingPorts(type).slice(0, ram.writes.length);
  const copies: Seat[][] = [];
  for (const read of ram.reads) {
    const free = type.ports
      .filter(port => port.readData.length && !writers.includes(port))
      .map(port => freeSeat(read, port));
    const shared = share ? writers.flatMap((port, w) => sharedSeat(ram, read, w, port, activity) ?? []) : [];
    const options = [...shared, ...free].filter(({ port }) => read.clock || port.asynchronousRead);
    if (!options.length) return undefined;
    const open = (copy: readonly Seat[]) => options.find(seat => copy.every(taken => taken.port !== seat.port));
    const copy = copies.find(open);
    copy?.push(open(copy) ?? options[0]);
    if (!copy) copies.push([options[0]]);
  }
  return copies;
}

/** Whether the read needs the old word from a write on another port of the cell. */
const needsOldAcrossPorts = (type: Memory, { read, port }: Seat): boolean =>
  !port.asynchronousRead && read.duringWrite.some((mode, w) => mode === 'old' && writingPorts(type)[w] !== port);

/** In LUTs, roughly. */
function emulationCost(ram: Ram, seat: Seat, delaysWrites: boolean): number {
  const { read, port, bypassed, holds } = seat;
  if (port.asynchronousRead) return read.clock ? ram.width * (0.25 + wantsNew(read).length) : 0;
  const bypasses = bypassed.length + (delaysWrites ? ram.writes.length : 0);
  const constants = Number(read.reset !== ZERO) + Number(!isUndefined(read.init));
  return bypasses * (ram.width + bitsFor(ram.depth)) + ram.width * (Number(holds) + constants / 2);
}

function obstacleIn(ram: Ram, type: Memory): Obstacle | undefined {
  if (ram.reads.some(read => !read.clock) && !type.ports.some(port => port.asynchronousRead))
    return 'it is read without a clock, or the register on its output or address has an asynchronous reset or other readers';
  const most = writingPorts(type).length;
  if (ram.writes.length > most)
    return `${ram.writes.length} words can be written in one cycle, and ${type.cell} writes ${most}`;
  if (!type.init.length && /[01]/.test(ram.init)) return `it has initial contents, which ${type.cell} cannot have`;
  return undefined;
}

/** The cheapest way to build the memory from one type of cell. */
export function planOn(ram: Ram, type: Memory, activity: Activity): Plan | Obstacle {
  let obstacle = obstacleIn(ram, type);
  if (obstacle) return obstacle;
  obstacle = `${type.cell} has no port left to read from`;
  let best: Plan | undefined;
  for (const share of [true, false]) {
    const copies = seatReads(ram, type, activity, share);
    if (!copies) continue;
    const seats = copies.flat();
    const delaysWrites = type.otherPortsRead !== 'old' && seats.some(seat => needsOldAcrossPorts(type, seat));
    const oneClock = [...ram.reads, ...ram.writes].every(port => sameClock(port.clock, ram.reads[0].clock));
    if (delaysWrites && (share || !oneClock)) {
      obstacle = `one port must read the old word while another writes it, which ${type.cell} does not promise (ram_style "no_rw_check" waives that)`;
      continue;
    }
    const emulation = seats.reduce((sum, seat) => sum + emulationCost(ram, seat, delaysWrites), 0);
    for (const shape of type.shapes) {
      const rows = Math.ceil(ram.depth / shape.depth);
      const cells = copies.length * rows * columnsOf(ram, shape).length;
      const steering = (rows - 1) * ((ram.width * seats.length) / 2 + ram.writes.length);
      const cost = cells * type.cost + steering + emulation;
      if (!best || cost < best.cost) best = { ram, type, shape, copies, delaysWrites, cost };
    }
  }
  return best ?? obstacle;
}
