import { COLUMNS, Circuit, type Decomposer, LUT_DELAY, type Literal, type Table } from '@gatewright/logic';
import type { LutNetwork } from './network.ts';
import { type TwoLevel, splitByCases, splitInTwo } from './two-level.ts';

const MOST_LEAVES = 8;
const MOST_LUTS = 12;

/** Some LUTs below a root, itself included, and the signals that they read, the latest first. */
interface Cone {
  readonly luts: readonly number[];
  readonly leaves: readonly number[];
}

class Repacker {
  private readonly arrivals: Int32Array;
  private readonly required: Int32Array;
  private readonly readers: Int32Array;
  private readonly values: Int32Array;
  private readonly words = new Int32Array(1 << (MOST_LEAVES - 5));
  private readonly rows = new Int32Array(64);

  constructor(
    private readonly network: LutNetwork,
    private readonly lutSize: number,
  ) {
    this.arrivals = network.arrivalTimes();
    this.required = network.requiredTimes(network.periods());
    this.readers = new Int32Array(network.size);
    this.values = new Int32Array(network.size);
    for (const node of network.order) for (const fanin of network.fanins[node]) this.readers[fanin]++;
    for (const output of network.outputs) this.readers[output >> 1]++;
  }

  /** Two levels of LUTs for as large a cone as can be found, with the leaves that are their variables. */
  repack(root: number): [TwoLevel, readonly number[]] | undefined {
    const { lutSize } = this;
    const critical = this.arrivals[root] + LUT_DELAY > this.required[root];
    const cones: Cone[] = [];
    let cone: Cone | undefined = { luts: [root], leaves: this.network.fanins[root] };
    while (cone.luts.length < MOST_LUTS && (cone = this.grown(cone, critical)))
      if (cone.leaves.length > lutSize && (critical || cone.luts.length > 2)) cones.push(cone);
    for (const each of cones.slice(-3).reverse()) {
      this.simulate(each);
      const count = each.leaves.length;
      const split =
        splitInTwo(this.words, count, lutSize) ??
        (critical || each.luts.length > 3 ? splitByCases(this.words, count, lutSize) : undefined);
      if (split) return [split, each.leaves];
    }
    return undefined;
  }

  /** Takes in a leaf: the latest on a critical path, and elsewhere one that adds few leaves and has few readers. */
  private grown({ luts, leaves }: Cone, critical: boolean): Cone | undefined {
    const { network, arrivals } = this;
    const isNew = (node: number): boolean => !leaves.includes(node) && !luts.includes(node);
    const room = Math.min(2 * this.lutSize - 1, MOST_LEAVES) - leaves.length + 1;
    let best = 0;
    let least = Infinity;
    for (const leaf of leaves) {
      let added = 0;
      for (const fanin of network.fanins[leaf]) if (isNew(fanin)) added++;
      if (network.isInput(leaf) || added > room) continue;
      const cost = added + (critical ? -arrivals[leaf] : 2 * Math.min(this.readers[leaf], 3));
      if (cost >= least) continue;
      least = cost;
      best = leaf;
    }
    if (!best) return undefined;
    const wider = leaves.filter(leaf => leaf !== best).concat(network.fanins[best].filter(isNew));
    return { luts: [...luts, best], leaves: wider.sort((a, b) => arrivals[b] - arrivals[a]) };
  }

  private simulate({ luts, leaves }: Cone): void {
    const { values, arrivals, rows } = this;
    const order = luts.toSorted((a, b) => arrivals[a] - arrivals[b]);
    for (let word = 0; word === 0 || 32 * word < 1 << leaves.length; word++) {
      for (let i = 0; i < leaves.length; i++) values[leaves[i]] = i < 5 ? COLUMNS[i] : -((word >> (i - 5)) & 1);
      for (const lut of order) {
        const fanins = this.network.fanins[lut];
        const table = this.network.tables[lut];
        for (let row = 0; row < 1 << fanins.length; row++) rows[row] = -((table[row >> 5] >>> row) & 1);
        for (let i = fanins.length - 1; i >= 0; i--)
          for (let row = 0, half = 1 << i; row < half; row++)
            rows[row] ^= (rows[row] ^ rows[half + row]) & values[fanins[i]];
        values[lut] = rows[0];
      }
      this.words[word] = values[luts[0]];
    }
  }
}

/**
 * A network as gates, and a second version that offers other LUTs for the function of a cone, whatever its structure.
 * Both keep the first `kept` signals of the trace.
 */
export function withRepacking(network: LutNetwork, decomposer: Decomposer, lutSize: number, kept: number): Circuit[] {
  const { aig, map, circuit } = network.toGates(decomposer);
  const base = circuit.tracingAll(kept);
  const repacker = new Repacker(network, lutSize);
  const offers = new Map<number, Literal>();
  for (const node of network.order) {
    const found = network.isInput(node) ? undefined : repacker.repack(node);
    if (!found) continue;
    const [split, leaves] = found;
    const literalsOf = (variables: readonly number[]): Literal[] => variables.map(variable => map[leaves[variable]]);
    const build = (table: Table, inputs: Literal[]): Literal => decomposer.recipeFor(table).build(aig, inputs);
    const inner = split.inner.map(table => build(table, literalsOf(split.innerVariables)));
    const literal = build(split.outer, [...inner, ...literalsOf(split.outerVariables)]);
    offers.set(map[node] >> 1, literal ^ (map[node] & 1));
  }
  const trace = base.trace.map((literal, i) => (i < kept ? literal : (offers.get(literal >> 1) ?? literal)));
  const order = Int32Array.from({ length: aig.size - 1 }, (_, i) => i + 1);
  return [base, new Circuit(aig, base.outputs, base.timing, trace, order)];
}
