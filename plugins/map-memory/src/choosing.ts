import type { Memory } from '@gatewright/cell-library';
import type { Builder } from '@gatewright/kernel';
import { exclusiveOrBanks } from './banks.ts';
import { type Obstacle, type Plan, planOn } from './planning.ts';
import { type Activity, mergeWrites, withoutWriteConflicts } from './ports.ts';
import type { Ram } from './ram.ts';

/** A way to build a whole memory from RAM cells. */
export interface Choice {
  readonly plans: readonly Plan[];
  readonly cost: number;
  /** Joins the planned memories to the design, where they are not the design's own. */
  readonly connect?: () => void;
}

/** Banks multiply as the square of the write ports. */
const MOST_BANKS = 4;

const cheapest = <T extends { cost: number }>(options: readonly (T | undefined)[]): T | undefined =>
  options
    .filter(option => option !== undefined)
    .sort((a, b) => a.cost - b.cost)
    .at(0);

function together(parts: readonly (Choice | undefined)[]): Choice | undefined {
  const found = parts.filter(part => part !== undefined);
  if (found.length < parts.length) return undefined;
  return { plans: found.flatMap(part => part.plans), cost: found.reduce((sum, part) => sum + part.cost, 0) };
}

/** Finds the cheapest way to build memories from some types of cell. */
export class Chooser {
  /** The first reason met why a cell would not do. */
  obstacle: Obstacle | undefined;

  constructor(
    private readonly builder: Builder,
    private readonly activity: Activity,
    private readonly types: readonly Memory[],
  ) {}

  choose(ram: Ram): Choice | undefined {
    const merged = mergeWrites(this.builder, ram, this.activity, true);
    return cheapest([...new Set([merged, ram])].map(each => this.direct(each))) ?? this.banked(merged);
  }

  /** One plan for the whole memory, or one for each read port where the ports suit different cells. */
  private direct(ram: Ram): Choice | undefined {
    const apart =
      ram.reads.length > 1 ? together(ram.reads.map(read => this.whole({ ...ram, reads: [read] }))) : undefined;
    return cheapest([this.whole(ram), apart]);
  }

  private whole(ram: Ram): Choice | undefined {
    const outcomes = this.types.map(type => planOn(ram, type, this.activity));
    this.obstacle ??= outcomes.findLast(outcome => typeof outcome === 'string');
    const plan = cheapest(outcomes.filter(outcome => typeof outcome !== 'string'));
    return plan && { plans: [plan], cost: plan.cost };
  }

  private banked(ram: Ram): Choice | undefined {
    const { builder, activity } = this;
    if (ram.writes.length < 2 || ram.writes.length > MOST_BANKS) return undefined;
    const writes = withoutWriteConflicts(builder, ram.writes, activity);
    const gates = ram.width * (ram.reads.length + writes.length);
    const choices = [false, true].map(clocked => {
      const banks = exclusiveOrBanks(builder, ram, writes, clocked);
      const choice = banks && together(banks.rams.map(bank => this.direct(bank)));
      return choice && { ...choice, cost: choice.cost + gates, connect: banks.connect };
    });
    return cheapest(choices);
  }
}
