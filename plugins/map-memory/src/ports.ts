import { type Builder, type Net, ONE, type Schemas, ZERO, sameBus } from '@gatewright/kernel';
import { Lowering, Prover } from '@gatewright/logic';
import { type Ram, type ReadPort, type WritePort, anyOf, combine, jointCollision, muxEach, sameClock } from './ram.ts';

const CONFLICTS = 500;
const NODES = 4000;

/** What can happen at a memory's ports in one cycle. Whatever cannot be disproved is taken to be possible. */
export class Activity {
  private readonly lowering: Lowering;
  private readonly prover: Prover;
  private readonly answers = new Map<ReadPort, Map<WritePort, boolean>>();

  constructor(
    private readonly builder: Builder,
    schemas: Schemas,
  ) {
    this.lowering = new Lowering(builder.module, schemas, { unknowns: 'free' });
    this.prover = new Prover(this.lowering.aig);
  }

  writeTogether(a: WritePort, b: WritePort): boolean {
    return this.possible(this.active(a), this.active(b));
  }

  writeSameWord(a: WritePort, b: WritePort): boolean {
    return this.possible(this.active(a), this.active(b), this.builder.equal(a.address, b.address));
  }

  collide(read: ReadPort, write: WritePort): boolean {
    const { builder } = this;
    return this.possible(
      read.enable,
      builder.notBit(read.reset),
      this.active(write),
      builder.equal(read.address, write.address),
    );
  }

  writesWithoutReading(read: ReadPort, write: WritePort): boolean {
    const known = this.answers.get(read) ?? new Map<WritePort, boolean>();
    this.answers.set(read, known);
    if (!known.has(write)) known.set(write, this.possible(this.active(write), this.builder.notBit(read.enable)));
    return known.get(write) ?? true;
  }

  private active(write: WritePort): Net {
    return anyOf(this.builder, write.enables);
  }

  private possible(...nets: Net[]): boolean {
    return (
      this.prover.canBeTrue(
        nets.map(net => this.lowering.literalOf(net)),
        CONFLICTS,
        NODES,
      ) !== false
    );
  }
}

/** Forgets what a read gives during a write where the two never meet. */
export function withRealCollisions(ram: Ram, activity: Activity): Ram {
  const reads = ram.reads.map(read => ({
    ...read,
    duringWrite: read.duringWrite.map((mode, w) => {
      const write = ram.writes[w];
      return mode === 'never' || !sameClock(read.clock, write.clock) || !activity.collide(read, write) ? 'never' : mode;
    }),
  }));
  return { ...ram, reads };
}

function mergedPort(builder: Builder, first: WritePort, second: WritePort): WritePort {
  const enables = combine(first.enables, second.enables, (a, b) => builder.orBit(a, b));
  const address = builder.mux(anyOf(builder, second.enables), second.address, first.address);
  const fromSecond = second.enables.map((net, bit) => (first.enables[bit] === ZERO ? ONE : net));
  return { clock: first.clock, address, enables, data: muxEach(builder, fromSecond, second.data, first.data) };
}

/** Joins neighbouring write ports that have one address, and if `exclusive`, those that are never active together. */
export function mergeWrites(builder: Builder, given: Ram, activity: Activity, exclusive: boolean): Ram {
  let ram = given;
  for (let i = ram.writes.length - 2; i >= 0; i--) {
    const [first, second] = ram.writes.slice(i);
    const joint = ram.reads.map(read => jointCollision(read.duringWrite.slice(i, i + 2)));
    if (!sameClock(first.clock, second.clock) || joint.includes(undefined)) continue;
    if (!sameBus(first.address, second.address) && (!exclusive || activity.writeTogether(first, second))) continue;
    const reads = ram.reads.map((read, r) => ({
      ...read,
      duringWrite: read.duringWrite.toSpliced(i, 2, joint[r] ?? 'never'),
    }));
    ram = { ...ram, reads, writes: ram.writes.toSpliced(i, 2, mergedPort(builder, first, second)) };
  }
  return ram;
}

/** No RAM cell promises which of two writes to one word wins, so the loser is held back. */
export function withoutWriteConflicts(builder: Builder, writes: readonly WritePort[], activity: Activity): WritePort[] {
  return writes.map((write, i) => {
    let { enables } = write;
    for (const later of writes.slice(i + 1)) {
      if (!sameClock(write.clock, later.clock) || !activity.writeSameWord(write, later)) continue;
      const same = builder.equal(write.address, later.address);
      enables = combine(enables, later.enables, (own, other) =>
        builder.andBit(own, builder.notBit(builder.andBit(same, other))),
      );
    }
    return { ...write, enables };
  });
}
