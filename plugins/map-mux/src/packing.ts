import { type Library, type Lut, addCell, addLut } from '@gatewright/cell-library';
import { Builder, type Cell, type Module, type Net, forEachInputNet } from '@gatewright/kernel';
import { type LogicFunction, absorbing, cofactor, functionOf, tableOf } from './functions.ts';

/** A LUT as a tree of multiplexers. Leaf i is its function when select j has bit j of i. */
interface Tree {
  readonly selects: readonly Net[];
  readonly leaves: readonly LogicFunction[];
  readonly absorbed: readonly Net[];
}

/** The subsets of `items` with at least `least` members, largest first. */
function subsets<T>(items: readonly T[], least: number): T[][] {
  const all = items.reduce<T[][]>((found, item) => [...found, ...found.map(subset => [...subset, item])], [[]]);
  return all.filter(subset => subset.length >= least).sort((a, b) => b.length - a.length);
}

/** Replaces each LUT that only chooses between LUTs with no other reader. Every change saves a LUT. */
export class MuxPacker {
  private readonly builder: Builder;
  private readonly fanouts: Uint32Array;
  /** The LUT outputs that are already part of a tree, or that a carry chain needs straight from a LUT. */
  private readonly taken = new Set<Net>();
  /** For the root of each tree so far, by its old net: how many levels of multiplexer it has. */
  private readonly heights = new Map<Net, number>();

  constructor(
    private readonly module: Module,
    private readonly library: Library,
    private readonly lut: Lut,
  ) {
    this.builder = new Builder(module);
    this.fanouts = module.fanouts();
    for (const cell of module.cellsOf('primitive'))
      if (cell.params.type === library.carry?.cell && library.carry.pins.propagate)
        forEachInputNet(cell, net => this.taken.add(net));
  }

  pack(): void {
    const cells = this.module.cellsOf('primitive');
    for (const cell of cells) this.tryToReplace(cell, top => this.treeOfLuts(top));
    for (let height = 1; height < this.lut.muxes.length; height++)
      for (const cell of cells) this.tryToReplace(cell, top => this.joinTrees(top, height));
  }

  private tryToReplace(cell: Cell, build: (top: LogicFunction) => [root: Net, height: number] | undefined): void {
    const [output] = cell.output;
    const top = this.taken.has(output) ? undefined : functionOf(this.library, cell);
    this.builder.span = cell.span;
    const built = top && build(top);
    if (!built) return;
    this.taken.add(output);
    this.heights.set(output, built[1]);
    this.module.replace([output], [built[0]]);
  }

  private treeOfLuts(top: LogicFunction): [Net, number] | undefined {
    const children = new Map<Net, LogicFunction>();
    for (const net of top.inputs) {
      const child =
        this.fanouts[net] === 1 && !this.taken.has(net) && functionOf(this.library, this.module.driverOf(net));
      if (child) children.set(net, child);
    }
    const choices = subsets(children.size > 1 ? top.inputs : [], 1).filter(
      selects => selects.length <= this.lut.muxes.length && 2 ** selects.length <= children.size,
    );
    for (const selects of choices) {
      const tree = this.treeOn(top, selects, children);
      if (tree) return [this.addTree(tree), selects.length];
    }
    return undefined;
  }

  private treeOn(
    top: LogicFunction,
    selects: readonly Net[],
    children: ReadonlyMap<Net, LogicFunction>,
  ): Tree | undefined {
    const candidates = subsets(
      [...children].filter(([net]) => !selects.includes(net)),
      2 ** selects.length,
    );
    if (!candidates.length) return undefined;
    const cases = selects.reduce(
      (found, select) => [0, 1].flatMap(level => found.map(each => cofactor(each, select, level))),
      [top],
    );
    for (const inner of candidates.map(entries => new Map(entries))) {
      const leaves = cases.map(each => absorbing(each, inner));
      if (leaves.every(leaf => leaf.inputs.length <= this.lut.size))
        return { selects, leaves, absorbed: [...inner.keys()] };
    }
    return undefined;
  }

  private addTree({ selects, leaves, absorbed }: Tree): Net {
    for (const net of absorbed) this.taken.add(net);
    // An input may now go to several leaves, so its own LUT can no longer be absorbed or stand under a multiplexer.
    for (const leaf of leaves) for (const net of leaf.inputs) this.fanouts[net]++;
    for (const net of selects) this.fanouts[net]++;
    let nets = leaves.map(leaf => addLut(this.builder, this.lut, leaf.inputs, tableOf(leaf)));
    for (const [level, select] of selects.entries()) {
      const below = nets;
      nets = Array.from({ length: below.length / 2 }, (_, i) =>
        this.addMux(level, select, below[2 * i], below[2 * i + 1]),
      );
    }
    return nets[0];
  }

  private joinTrees(top: LogicFunction, height: number): [Net, number] | undefined {
    for (const select of top.inputs.length === 3 ? top.inputs : []) {
      const sides = [0, 1].map(level => cofactor(top, select, level));
      const [low, high] = sides.map(side => side.inputs[0]);
      const isTree = (net: Net): boolean => this.heights.get(net) === height && this.fanouts[net] === 1;
      if (low !== high && sides.every(side => tableOf(side) === '10') && isTree(low) && isTree(high))
        return [this.addMux(height, select, low, high), height + 1];
    }
    return undefined;
  }

  private addMux(level: number, select: Net, whenFalse: Net, whenTrue: Net): Net {
    const use = this.lut.muxes[level];
    const { pins } = use;
    const inputs = { [pins.select]: [select], [pins.whenFalse]: [whenFalse], [pins.whenTrue]: [whenTrue] };
    return addCell(this.builder, use, inputs, { [pins.output]: 1 }).output[0];
  }
}
