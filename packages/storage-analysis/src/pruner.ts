import { type Builder, type Bus, type Cell, type Net, X, sameBus } from '@gatewright/kernel';
import { type Selection, branchWordsOf, controlsOf, isSelection, selectLike } from './selection.ts';
import { type Request, type Rewriting, WordRewriter } from './word-rewriter.ts';

/**
 * Rebuilds trees of selections with other leaves, and leaves out the branches that become X. `leaf` gives undefined
 * to descend; its `lane` is the position of the bit in the bus that `ofLanes` was given.
 */
export class Pruner extends WordRewriter {
  constructor(
    builder: Builder,
    protected readonly leaf: (net: Net, lane: number) => Net | undefined,
  ) {
    super(builder);
  }

  /** For a `leaf` that ignores the lane. Results are shared between calls. */
  of(nets: Bus): Bus {
    return this.rewrite({ nets });
  }

  ofLanes(nets: Bus): Bus {
    return this.rewrite({ nets, lanes: [...nets.keys()] });
  }

  protected *rebuild(cell: Cell, { nets, lanes }: Request): Rewriting {
    if (!isSelection(cell)) return nets;
    const old = branchWordsOf(cell, nets);
    const branches: Bus[] = [];
    for (const word of old) branches.push(yield { nets: word, lanes });
    if (branches.every((word, i) => sameBus(word, old[i]))) return nets;
    this.builder.span = cell.span;
    return this.select(cell, branches);
  }

  private select(cell: Selection, branches: Bus[]): Bus {
    const kept = [...branches.keys()].filter(i => branches[i].some(net => net !== X));
    if (kept.length <= 1) return branches[kept[0] ?? 0];
    // A gap takes the value of the last branch that has one, so the result does not move when the gap is selected.
    const filler = branches[0].map((_, bit) => branches.findLast(word => word[bit] !== X)?.[bit] ?? X);
    const filled = branches.map(word => word.map((net, bit) => (net === X ? filler[bit] : net)));
    return selectLike(this.builder, cell, controlsOf(cell), filled);
  }
}
