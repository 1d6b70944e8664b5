import {
  type Aig,
  type Decomposer,
  FALSE,
  LOST,
  type Literal,
  type Patterns,
  Prover,
  Signatures,
  type Table,
  graphWithInputs,
  mapOfInputs,
} from '@gatewright/logic';
import type { LutNetwork } from './network.ts';

/** The functions of a network's nodes as literals of a graph, built on demand, to be simulated and compared. */
export class Functions {
  readonly aig: Aig;
  readonly signatures: Signatures;
  readonly prover: Prover;
  /** By node; `LOST` until it is built. */
  readonly literals: Int32Array;

  constructor(
    private readonly network: LutNetwork,
    private readonly decomposer: Decomposer,
    patterns: Patterns,
  ) {
    this.aig = graphWithInputs(network.timing.inputCount, 8 * network.order.length);
    this.signatures = new Signatures(this.aig, patterns);
    this.prover = new Prover(this.aig);
    this.literals = mapOfInputs(network.timing.inputCount, network.size);
  }

  get work(): number {
    return this.prover.work;
  }

  literalOf(root: number): Literal {
    const { literals } = this;
    if (literals[root] !== LOST) return literals[root];
    const { fanins, tables } = this.network;
    for (const stack = [root]; stack.length;) {
      const node = stack[stack.length - 1];
      const missing = fanins[node].find(fanin => literals[fanin] === LOST);
      if (missing !== undefined) stack.push(missing);
      else literals[stack.pop() ?? node] = this.lut(fanins[node], tables[node]);
    }
    return literals[root];
  }

  lut(fanins: readonly number[], table: Table): Literal {
    const inputs = fanins.map(fanin => this.literalOf(fanin));
    return this.decomposer.recipeFor(table).build(this.aig, inputs);
  }

  /**
   * When a change of `node` would show at one of `roots`. `affected` is the roots and the nodes on the way to them, in
   * topological order, and nothing else reads those on the way.
   */
  observability(node: number, affected: readonly number[], roots: ReadonlySet<number>): Literal {
    const { aig, network } = this;
    const flipped = new Map([[node, this.literalOf(node) ^ 1]]);
    let seen = FALSE;
    for (const each of affected) {
      const inputs = network.fanins[each].map(fanin => flipped.get(fanin) ?? this.literalOf(fanin));
      const literal = this.decomposer.recipeFor(network.tables[each]).build(aig, inputs);
      if (roots.has(each)) seen = aig.or(seen, aig.xor(literal, this.literalOf(each)));
      else flipped.set(each, literal);
    }
    return seen;
  }
}
