import { type Library, type Memory, libraryOf } from '@gatewright/cell-library';
import { Builder, type Cell, type Problem, type Run } from '@gatewright/kernel';
import { type Choice, Chooser } from './choosing.ts';
import { type Hint, hintIn } from './hints.ts';
import { Activity, mergeWrites, withRealCollisions, withoutWriteConflicts } from './ports.ts';
import { type Ram, ramOf, sameClock } from './ram.ts';
import { buildFromRegisters } from './registers.ts';
import { Tiler } from './tiling.ts';
import { widened } from './widening.ts';

/** A memory of fewer bits is unremarkable as flip-flops, and one of more would fit no device. */
const NOTABLE_BITS = 256;
const MOST_BITS = 2 ** 19;

/** The designer's promise covers every word, so it is applied before words are joined into rows. */
const withoutCollisions = (ram: Ram): Ram => ({
  ...ram,
  reads: ram.reads.map(read => ({ ...read, duringWrite: read.duringWrite.map(() => 'never') })),
});

function logicCost({ depth, width, reads, writes }: Ram, library: Library): number {
  const perBit = writes.length ? (writes.length + reads.length) / 2 : reads.length / 2 ** (library.lut?.size ?? 2);
  return depth * width * perBit;
}

/** Chooses how to build one memory, and says so where the designer would be surprised. */
class MemoryMapper {
  private readonly library: Library;
  private readonly hint: Hint;
  private readonly ram: Ram;
  private obstacle: string | undefined;

  constructor(
    private readonly run: Run,
    private readonly builder: Builder,
    private readonly activity: Activity,
    private readonly cell: Cell<'memory'>,
  ) {
    this.library = libraryOf(run);
    this.hint = hintIn(cell.attributes);
    const given = this.hint.waivesCollisions
      ? withoutCollisions(ramOf(cell))
      : withRealCollisions(ramOf(cell), activity);
    const wide = widened(builder, given);
    this.ram = mergeWrites(builder, wide === given ? given : withRealCollisions(wide, activity), activity, false);
  }

  map(): void {
    const { ram, hint, builder } = this;
    const oneClock = ram.writes.every(write => sameClock(write.clock, ram.writes[0].clock));
    // A ROM in LUTs is logic, and needs no RAM cell.
    const types = this.library.memories().filter(type => ram.writes.length || type.style !== 'distributed');
    const style = hint.style === 'distributed' && !ram.writes.length ? 'logic' : hint.style;
    if (hint.unknown) this.ignoreHint('it names no kind of memory that Gatewright knows');
    if (style === 'logic' && oneClock) return buildFromRegisters(builder, ram);
    let choice = style && this.cheapest(types.filter(type => type.style === style));
    if (style && !choice)
      this.ignoreHint(
        this.obstacle ??
          (style === 'logic' ? 'it is written from two clocks' : `${this.run.target.name} has no ${style} RAM`),
      );
    if (!choice) {
      choice = this.cheapest(types);
      if (choice && oneClock && choice.cost >= logicCost(ram, this.library)) return buildFromRegisters(builder, ram);
    }
    if (!choice) return this.fallBack(oneClock);
    choice.connect?.();
    for (const plan of choice.plans)
      new Tiler(
        builder,
        this.library,
        plan,
        withoutWriteConflicts(builder, plan.ram.writes, this.activity),
        this.cell.attributes,
      ).build();
  }

  private cheapest(types: readonly Memory[]): Choice | undefined {
    const chooser = new Chooser(this.builder, this.activity, types);
    const choice = chooser.choose(this.ram);
    this.obstacle = chooser.obstacle;
    return choice;
  }

  private fallBack(oneClock: boolean): void {
    const { run, ram } = this;
    const { depth, wordWidth } = this.cell.params;
    const bits = depth * wordWidth;
    const reason = this.obstacle ?? `${run.target.name} has none`;
    const { span } = this.cell;
    if (!oneClock)
      return run.error({
        code: 'unsupported-memory',
        message: `\`${ram.name}\` is written from two clocks, which flip-flops cannot do, and it fits no RAM cell of ${run.target.name}, because ${reason}`,
        span,
        help: 'write it from one clock, or choose a target with true dual-port RAM',
      });
    const unfit = `\`${ram.name}\` (${depth} words of ${wordWidth} bits) fits no RAM cell, because ${reason}`;
    const problem: Omit<Problem, 'code' | 'message'> = {
      span,
      help: 'a block RAM writes one word a cycle on each port, and reads straight into a register on a clock edge',
    };
    if (ram.writes.length && bits > MOST_BITS)
      return run.error({
        ...problem,
        code: 'unsupported-memory',
        message: `${unfit}, and is too large for flip-flops`,
      });
    if (ram.writes.length && bits >= NOTABLE_BITS)
      run.warn({ ...problem, code: 'memory-in-flip-flops', message: `${unfit}; it takes ${bits} flip-flops` });
    buildFromRegisters(this.builder, ram);
  }

  private ignoreHint(reason: string): void {
    const message = `${this.hint.text} on \`${this.ram.name}\` is ignored, because ${reason}`;
    this.run.warn({ code: 'memory-style', message, span: this.cell.span });
  }
}

export function mapMemories(run: Run): void {
  const library = libraryOf(run);
  for (const module of run.design.modules.values()) {
    const builder = new Builder(module);
    const activity = new Activity(builder, run.schemas);
    for (const cell of module.cellsOf('memory')) {
      builder.span = cell.span;
      const isTable = !cell.params.writes.length && cell.params.reads.every(read => !read.clock);
      if (!cell.output.length) module.remove(cell);
      else if (isTable && library.lut && !hintIn(cell.attributes).style) buildFromRegisters(builder, ramOf(cell));
      else if (library.flipFlops.length) new MemoryMapper(run, builder, activity, cell).map();
    }
  }
}
