import type { Bus, CellOf, Net } from '@gatewright/kernel';
import type { Machine } from '../machine.ts';

/** What one process has assigned so far. A signal's bit is named by its net in `Signal.driven`. */
export class PendingSignals {
  readonly values = new Map<Net, Net>();
  private readonly held = new Map<Net, Net>();
  private readonly holds: CellOf<'hold'>[] = [];

  constructor(private readonly m: Machine) {}

  /** Sorts bits into one ascending word for each signal. */
  bySignal(bits: Iterable<Net>): Net[][] {
    const { module } = this.m;
    const words: Net[][] = [];
    let owner: unknown;
    for (const bit of [...bits].sort((a, b) => a - b)) {
      if (module.driverOf(bit) !== owner) words.push([]);
      owner = module.driverOf(bit);
      words[words.length - 1].push(bit);
    }
    return words;
  }

  /** `values`, with the hold marker of its bit wherever one is undefined. */
  orHeld(bits: Bus, values: readonly (Net | undefined)[]): Bus {
    const missing = bits.filter((bit, i) => values[i] === undefined && !this.held.has(bit));
    if (missing.length) {
      const hold = this.m.module.add('hold', { of: missing }, {}, missing.length, this.m.builder.span);
      this.holds.push(hold);
      for (const [i, bit] of missing.entries()) this.held.set(bit, hold.output[i]);
    }
    return values.map((value, i) => value ?? this.held.get(bits[i]) ?? bits[i]);
  }

  /** Points the hold markers at the drivers, once those exist. */
  connectHolds(drivers: ReadonlyMap<Net, Net>): void {
    for (const hold of this.holds) hold.inputs.of = hold.inputs.of.map(bit => drivers.get(bit) ?? bit);
  }
}
