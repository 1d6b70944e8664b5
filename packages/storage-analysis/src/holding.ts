import { type Builder, type Bus, type Cell, type Net, ONE, type Schemas, X, ZERO } from '@gatewright/kernel';
import type { Conditions } from './conditions.ts';
import { Pruner } from './pruner.ts';
import { branchesOf, foldSelections, isSelection } from './selection.ts';
import { Trace } from './trace.ts';

/** A value that a driver gives its bit `own`. */
export interface HeldBit {
  readonly value: Net;
  readonly own: Net;
  /** The nets of the value's tree of selections through which the bit's old value can come. Empty when it cannot. */
  readonly paths: ReadonlySet<Net>;
}

/** What makes a bit leave its old value, in order of priority. */
export interface LevelControls {
  readonly clear: Net;
  readonly set: Net;
  readonly load: Net;
  readonly data: Net;
  readonly exclusive: boolean;
}

const NO_PATHS: ReadonlySet<Net> = new Set();

/** Finds where a driver passes on its own old value: as a `hold` marker, or by reading its own output. */
export class Holding {
  /** A Bloom filter of the bits whose old value a net can carry, which keeps searches out of foreign logic. */
  private readonly carried: Trace;

  constructor(
    private readonly builder: Builder,
    schemas: Schemas,
    private readonly conditions: Conditions,
  ) {
    this.carried = new Trace(builder.module, schemas, {
      branchesOnly: true,
      source: (net, cell) => (cell.kind === 'hold' || cell.kind === 'driver' ? flagOf(this.ownerOf(net)) : undefined),
    });
  }

  /** The driver output that a hold stands for; any other net stands for itself. */
  ownerOf(net: Net): Net {
    const cell = this.builder.module.driverOf(net);
    return cell?.kind === 'hold' ? cell.inputs.of[net - cell.output[0]] : net;
  }

  analyse(value: Net, own: Net): HeldBit {
    const { module } = this.builder;
    if (this.ownerOf(value) === own) return { value, own, paths: new Set([value]) };
    const forced = this.forcing(value, own);
    if (forced) return { value, own, paths: new Set([value, forced.otherwise]) };
    const flag = flagOf(own);
    if (!(this.carried.of(value) & flag)) return { value, own, paths: NO_PATHS };
    const leaf = (net: Net): number | undefined =>
      this.carried.of(net) & flag && isSelection(module.driverOf(net)) ? undefined : Number(this.ownerOf(net) === own);
    const found = new Map<Net, number>();
    foldSelections(module, value, leaf, (_, branches) => Number(branches.includes(1)), 0, found);
    const paths = new Set<Net>();
    for (const [net, holds] of found) if (holds) paths.add(net);
    return { value, own, paths };
  }

  /** The commonest case by far: a constant under one condition, and the old value otherwise. */
  private forcing(value: Net, own: Net): { when: Net; level: Net; otherwise: Net } | undefined {
    const cell = this.builder.module.driverOf(value);
    if (cell?.kind !== 'mux') return undefined;
    const [level, otherwise] = branchesOf(cell, value);
    return level <= ONE && this.ownerOf(otherwise) === own
      ? { when: cell.inputs.select[0], level, otherwise }
      : undefined;
  }

  /** When the bit takes a value for which `chosen` gives 1. Where `chosen` gives X, either answer will do. */
  when({ value, own, paths }: HeldBit, chosen: (leaf: Net) => Net): Net {
    const net = this.conditions.when(value, net =>
      !paths.has(net) ? chosen(net) : this.ownerOf(net) === own ? ZERO : undefined,
    );
    return net === X ? ZERO : net;
  }

  /** When the bit does not keep its value. */
  assigned(bit: HeldBit): Net {
    return this.when(bit, () => ONE);
  }

  /** The values of the bits while they are assigned something for which `kept` is true. */
  data(bits: readonly HeldBit[], kept: (leaf: Net) => boolean = () => true): Bus {
    const leaf = (net: Net, lane: number): Net | undefined => {
      const { own, paths } = bits[lane];
      if (!paths.has(net)) return kept(net) ? net : X;
      return this.ownerOf(net) === own ? X : undefined;
    };
    return new Pruner(this.builder, leaf).ofLanes(bits.map(bit => bit.value));
  }

  /**
   * Constants go to `clear` and `set`, so that the data does not move as a control lets go. A control leaves out the
   * tests that the cell's own priority makes, and those that `promised` makes needless.
   */
  controls(bits: readonly HeldBit[], promised: Net): LevelControls[] {
    const { conditions } = this;
    const forced = bits.map(({ value, own }) => this.forcing(value, own));
    const data = forced.every(Boolean) ? [] : this.data(bits, leaf => leaf > X);
    return bits.map((bit, i) => {
      if (forced[i]) {
        const { when, level } = forced[i];
        return { clear: level ? ZERO : when, set: level ? when : ZERO, load: ZERO, data: X, exclusive: false };
      }
      let clear = this.when(bit, leaf => (leaf === ZERO ? ONE : leaf === X ? X : ZERO));
      const set = this.when(bit, leaf => (leaf === ONE ? ONE : leaf <= X ? X : ZERO));
      const load = data[i] === X ? ZERO : this.when(bit, leaf => (leaf > X ? ONE : X));
      if (promised !== ONE && clear !== ZERO) {
        const bare = this.when(bit, leaf => (leaf === ZERO ? ONE : X));
        if (!conditions.canDiffer(bare, clear, promised)) clear = bare;
      }
      const exclusive = clear !== ZERO && set !== ZERO && !conditions.possible(clear, set, promised);
      return { clear, set, load, data: data[i], exclusive };
    });
  }

  /** What a driver's one-hot and one-cold hints say is always 1. */
  promise(driver: Cell<'driver'>): Net {
    const { conditions } = this;
    let broken = ZERO;
    for (const { kind, nets } of hintsOf(driver)) {
      if (kind !== 'one-hot' && kind !== 'one-cold') continue;
      let earlier = ZERO;
      for (const net of new Set(nets)) {
        const active = kind === 'one-hot' ? net : conditions.not(net);
        broken = conditions.or(broken, conditions.and(earlier, active));
        earlier = conditions.or(earlier, active);
      }
    }
    return conditions.not(broken);
  }
}

const flagOf = (net: Net): number => 1 << (net % 31);

export function hintsOf({ inputs, params }: Cell<'driver'>): { kind: string; nets: Bus }[] {
  let offset = 0;
  return params.hints.map(({ kind, count }) => ({ kind, nets: inputs.hinted.slice(offset, (offset += count)) }));
}
