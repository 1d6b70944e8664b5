import type { FlipFlop, Library } from '@gatewright/cell-library';
import { Builder, type Cell, type Module, type Net, ONE, ZERO, toBits } from '@gatewright/kernel';
import { FALSE } from '@gatewright/logic';
import { forgetBranches, isSelection, splitOff } from './columns.ts';
import { type Condition, Conditions } from './conditions.ts';
import { type Branch, type SelectionTree, selectionTrees } from './selection-trees.ts';
import { simplify } from './simplify.ts';

type Register = Cell<'flip-flop'>;

/** A register bit whose next value is a tree of selections that nothing else reads. */
interface Bit {
  readonly cell: Register;
  readonly bit: number;
  readonly tree: SelectionTree;
}

/** Some branches of a bit's tree that one control pin could stand for. */
interface Offer {
  readonly of: Bit;
  readonly branches: readonly Branch[];
  readonly when: Condition;
  /** The same for the bits that would share the pin's net. */
  readonly key: string;
}

export interface ControlLimits {
  readonly fewestEnabled: number;
  readonly fewestReset: number;
}

/** An enable this simple is worth a pin even for one bit. */
const MOST_GATES_OF_A_SIMPLE_ENABLE = 2;

const isAsynchronous = ({ inputs }: Register, bit: number): boolean =>
  inputs.clear[bit] !== ZERO || inputs.set[bit] !== ZERO || inputs.load[0] !== ZERO;

const hasNoReset = (cell: Register, bit: number): boolean =>
  cell.inputs.syncReset[0] === ZERO && !isAsynchronous(cell, bit);

/** Moves what a module's selections do onto the enable and reset pins of its registers. */
class ControlFinder {
  private readonly conditions: Conditions;
  private readonly build: Builder;
  private readonly bits: Bit[] = [];

  constructor(
    private readonly module: Module,
    private readonly flipFlops: readonly FlipFlop[],
    wanted: (cell: Register, bit: number) => boolean,
  ) {
    this.conditions = new Conditions(module);
    this.build = new Builder(module);
    const bits = module
      .cellsOf('flip-flop')
      .flatMap(cell => cell.inputs.data.map((net, bit) => ({ cell, bit, net })))
      .filter(({ cell, bit, net }) => isSelection(module.driverOf(net)) && wanted(cell, bit));
    if (bits.length === 0) return;
    const trees = selectionTrees(module, this.conditions, new Set(bits.map(({ net }) => net)));
    const fanouts = module.fanouts();
    for (const { cell, bit, net } of bits) {
      const tree = trees.get(net);
      if (tree && fanouts[net] === 1) this.bits.push({ cell, bit, tree });
    }
  }

  /** Each bit offers all its branches to 0, all those to 1, and the outermost alone, which a whole word tends to share. */
  findResets(fewest: number): boolean {
    const offers = this.bits.map(bit => {
      const enabled = bit.cell.inputs.enable[0] !== ONE;
      const constants = bit.tree.branches.filter(
        ({ value }) =>
          value <= ONE && this.has(pins => pins[value === ONE ? 'syncSet' : 'syncReset'] && (!enabled || pins.enable)),
      );
      if (constants.length === bit.tree.branches.length) return [this.offer(bit, constants.slice(0, 1))];
      return [ZERO, ONE]
        .map(value => constants.filter(branch => branch.value === value))
        .sort((a, b) => b.length - a.length)
        .concat(constants.length > 1 ? [constants.slice(0, 1)] : [])
        .map(branches => this.offer(bit, branches));
    });
    return this.accept(offers, fewest, -1, (part, when, group) => {
      part.inputs.syncReset = [this.build.andBit(part.inputs.enable[0], when)];
      part.params = { ...part.params, resetValue: toBits(group.map(offer => offer.branches[0].value)) };
    });
  }

  findEnables(fewest: number): boolean {
    const offers = this.bits.map(bit => {
      const asynchronous = isAsynchronous(bit.cell, bit.bit);
      if (!this.has(pins => pins.enable && (!asynchronous || pins.asyncReset || pins.asyncSet))) return [];
      const held = bit.cell.output[bit.bit];
      return [
        this.offer(
          bit,
          bit.tree.branches.filter(({ value }) => value === held),
        ),
      ];
    });
    return this.accept(offers, fewest, MOST_GATES_OF_A_SIMPLE_ENABLE, (part, when) => {
      part.inputs.enable = [this.build.andBit(part.inputs.enable[0], this.build.notBit(when))];
    });
  }

  private has(test: (pins: FlipFlop['pins']) => unknown): boolean {
    return this.flipFlops.length === 0 || this.flipFlops.some(({ pins }) => test(pins));
  }

  private offer(of: Bit, branches: readonly Branch[]): Offer {
    const when = this.conditions.any(branches.map(branch => branch.when));
    return { of, branches, when, key: `${of.cell.inputs.enable[0]} ${when}` };
  }

  /** A read register can move into a memory only with all its controls on pins. */
  private readsMemory({ tree }: Bit): boolean {
    return tree.branches.some(({ value }) => this.module.driverOf(value)?.kind === 'memory');
  }

  /** Takes each bit's first offer that enough bits share: a control costs a LUT of its own, and hinders placement. */
  private accept(
    offers: readonly (readonly Offer[])[],
    fewest: number,
    simple: number,
    connect: (part: Register, when: Net, group: readonly Offer[]) => void,
  ): boolean {
    const sharers = new Map<string, Set<Bit>>();
    for (const { key, of } of offers.flat()) sharers.set(key, (sharers.get(key) ?? new Set<Bit>()).add(of));
    const pays = ({ when, key, of }: Offer): boolean =>
      when !== FALSE &&
      (sharers.get(key)!.size >= fewest || this.readsMemory(of) || this.conditions.size([when]).gates <= simple);

    const groups = new Map<string, Offer[]>();
    for (const list of offers) {
      const offer = list.find(pays);
      if (!offer) continue;
      const key = `${offer.of.cell.output[0]} ${offer.when}`;
      if (!groups.get(key)?.push(offer)) groups.set(key, [offer]);
    }
    for (const group of groups.values()) {
      const [{ of, when }] = group;
      this.build.span = of.cell.span;
      const part = splitOff(
        this.module,
        of.cell,
        group.map(offer => offer.of.bit),
      );
      connect(part, this.conditions.build(this.build, when), group);
    }
    forgetBranches([...groups.values()].flat().flatMap(offer => offer.branches));
    return groups.size > 0;
  }
}

export function findControls(module: Module, { flipFlops }: Library, limits: ControlLimits): void {
  const settle = (changed: boolean): void => {
    if (!changed) return;
    module.sweep();
    simplify(module);
  };
  settle(new ControlFinder(module, flipFlops, hasNoReset).findResets(limits.fewestReset));
  settle(new ControlFinder(module, flipFlops, () => true).findEnables(limits.fewestEnabled));
}
