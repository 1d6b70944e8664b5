import { type Aig, type Literal, hashPair } from './aig.ts';
import { type Circuit, LOST, graphWithInputs, mapOfInputs, translate } from './circuit.ts';
import { Prover } from './prover.ts';
import { Patterns, Signatures } from './signatures.ts';

const WORDS = 16;
const MOST_CANDIDATES = 8;

class Sweeper {
  private readonly target: Aig;
  private readonly prover: Prover;
  private readonly patterns: Patterns;
  private readonly signatures: Signatures;
  private readonly map: Int32Array;
  /** By source node: a digest of every pattern that it has been classed on, the same for its complement. */
  private readonly digests: Int32Array;
  private readonly buckets: Int32Array;
  private readonly chain: Int32Array;
  private readonly kept: number[] = [];
  private budget = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly conflicts: number,
  ) {
    const { graph, timing } = circuit;
    this.target = graphWithInputs(timing.inputCount, graph.size);
    this.prover = new Prover(this.target);
    this.patterns = new Patterns(timing.inputCount, WORDS);
    this.signatures = new Signatures(graph, this.patterns);
    this.map = mapOfInputs(timing.inputCount, graph.size);
    this.digests = new Int32Array(graph.size);
    this.buckets = new Int32Array(2 << (32 - Math.clz32(graph.size)));
    this.chain = new Int32Array(graph.size);
  }

  run(): Circuit {
    const { circuit, target, map, prover } = this;
    const { graph } = circuit;
    // Of equal nodes the first is kept, so that should be the earliest.
    const arrivals = circuit.arrivalTimes();
    const order = Int32Array.from([...circuit.order].sort((a, b) => arrivals[a] - arrivals[b]));
    const mergedInto = new Int32Array(graph.size).fill(LOST);
    this.budget = 2000 * this.conflicts;
    for (let i = 0, classedAt = -Infinity; i < order.length; i++) {
      if (prover.work - classedAt > 8 * order.length) {
        this.classify();
        classedAt = prover.work;
      }
      const node = order[i];
      this.budget += 2 * this.conflicts;
      if (graph.left[node]) {
        const firstFresh = target.size;
        const made = target.and(translate(map, graph.left[node]), translate(map, graph.right[node]));
        map[node] = mergedInto[made >> 1] < 0 ? made : translate(mergedInto, made);
        if (made >> 1 < firstFresh) continue;
        const twin = this.findTwin(node);
        if (twin !== LOST) {
          map[node] = mergedInto[made >> 1] = twin;
          continue;
        }
      }
      this.kept.push(node);
      this.insert(node);
    }
    return circuit.movedTo(target, map);
  }

  private classify(): void {
    const { digests, signatures } = this;
    const { order } = this.circuit;
    for (let i = -1; i < order.length; i++) {
      const node = i < 0 ? 0 : order[i];
      const at = signatures.refresh(node);
      const { values } = signatures;
      let digest = digests[node];
      for (let word = 0; word < WORDS; word++) digest = hashPair(digest, values[at + word] ^ -(values[at] & 1));
      digests[node] = digest;
    }
    this.buckets.fill(0);
    for (const node of this.kept) this.insert(node);
  }

  private insert(node: number): void {
    const bucket = this.digests[node] & (this.buckets.length - 1);
    this.chain[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
  }

  private findTwin(node: number): Literal {
    const { digests } = this;
    let twin: Literal | undefined = digests[node] === digests[0] ? this.compare(node, 0) : LOST;
    let other = this.buckets[digests[node] & (this.buckets.length - 1)];
    for (let tried = 0; twin === LOST && other !== 0 && tried < MOST_CANDIDATES; tried++, other = this.chain[other])
      if (digests[other] === digests[node]) twin = this.compare(node, other);
    return twin ?? LOST;
  }

  /** The literal of `other` that equals the node; `LOST` if they differ; undefined if it is too hard to say. */
  private compare(node: number, other: number): Literal | undefined {
    const { signatures, prover, conflicts } = this;
    if (prover.work > this.budget) return undefined;
    const x = signatures.refresh(node);
    const y = signatures.refresh(other);
    const { values } = signatures;
    const inverted = (values[x] ^ values[y]) & 1;
    for (let word = 0; word < WORDS; word++) if ((values[x + word] ^ values[y + word]) !== -inverted) return LOST;
    const twin = this.map[other] ^ inverted;
    const equal = prover.equal(this.map[node], twin, conflicts, 2 * conflicts);
    if (equal === false) this.patterns.add(prover.example());
    return equal ? twin : equal === false ? LOST : undefined;
  }
}

/**
 * Merges nodes of equal or opposite function: simulation proposes them and SAT decides (Kuehlmann et al., "Robust
 * Boolean Reasoning for Equivalence Checking"). `conflicts` limits each proof, and the work for each node on average.
 */
export function sweep(circuit: Circuit, conflicts = 100): Circuit {
  return new Sweeper(circuit, conflicts).run();
}
