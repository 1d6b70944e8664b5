import { FALSE, type Literal, TRUE, hashPair } from './aig.ts';
import { type Circuit, LOST, mapOfInputs, translate } from './circuit.ts';
import type { Recipe } from './recipe.ts';

const PENDING = 0;
const SETTLED = 1;
const DEAD = 2;

/** More than any recipe has gates and inputs. */
const HEADROOM = 512;

/**
 * One pass over a circuit that may replace each node in turn. A node is settled once it has been visited or used in a
 * replacement, and never changes again; the rest catch up with their fanins when their turn comes. So a replacement
 * touches no fanout, and whatever is settled is safe to use.
 */
export class Editor {
  size: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly references: Int32Array;
  readonly arrivals: Int32Array;
  /** Lists of edges by the node that they leave. An edge may be out of date. */
  readonly firstEdge: Int32Array;
  readonly nextEdge: Int32Array;
  readonly edgeReader: Int32Array;
  /** The arrival of the recipe that `price` last accepted. */
  pricedArrival = 0;

  private edgeCount = 1;
  private readonly required: Int32Array;
  private readonly states: Uint8Array;
  private readonly replacements: Int32Array;
  private readonly buckets: Int32Array;
  private readonly chain: Int32Array;
  private readonly map: Int32Array;
  private readonly stack: Int32Array;
  private readonly gateDelay: number;
  private readonly priced = new Int32Array(HEADROOM);
  private readonly pricedTimes = new Int32Array(HEADROOM);

  constructor(private readonly circuit: Circuit) {
    const { order, graph, timing } = circuit;
    const capacity = timing.inputCount + 2 * circuit.andCount + 2 * HEADROOM;
    this.size = timing.inputCount + 1;
    this.gateDelay = timing.gateDelay;
    this.left = new Int32Array(capacity);
    this.right = new Int32Array(capacity);
    this.references = new Int32Array(capacity);
    this.arrivals = new Int32Array(capacity);
    this.required = new Int32Array(capacity);
    this.firstEdge = new Int32Array(capacity);
    this.nextEdge = new Int32Array(3 * capacity);
    this.edgeReader = new Int32Array(3 * capacity);
    this.states = new Uint8Array(capacity).fill(SETTLED, 0, this.size);
    this.replacements = new Int32Array(capacity).fill(LOST);
    this.buckets = new Int32Array(1 << (32 - Math.clz32(capacity)));
    this.chain = new Int32Array(capacity);
    this.stack = new Int32Array(capacity);
    const map = (this.map = mapOfInputs(timing.inputCount, graph.size));
    const required = circuit.requiredTimes();
    for (let i = 0; i < order.length; i++) {
      const node = order[i];
      if (!graph.left[node]) continue;
      this.required[this.size] = required[node];
      map[node] = 2 * this.create(translate(map, graph.left[node]), translate(map, graph.right[node]));
    }
    for (const output of circuit.outputs) this.references[map[output >> 1] >> 1]++;
  }

  /** Offers each AND to `visitor`, inputs first, and gives the result. */
  run(visitor: { visit(node: number): void }): Circuit {
    const { circuit, map, states, arrivals } = this;
    const { order, timing, outputs } = circuit;
    const ofOutput = (output: number): number => arrivals[this.current(map[outputs[output] >> 1]) >> 1];
    for (let i = 0; i < order.length; i++) {
      const node = map[order[i]] >> 1;
      if (!this.left[node]) arrivals[node] = timing.arrival(node, ofOutput);
      else if (states[node] === PENDING && this.catchUp(node)) {
        this.updateArrival(node);
        if (this.size + HEADROOM < states.length) visitor.visit(node);
        if (states[node] === PENDING) states[node] = SETTLED;
      }
    }
    for (let i = 0; i < order.length; i++) {
      const literal = this.current(map[order[i]]);
      map[order[i]] = states[literal >> 1] === DEAD ? LOST : literal;
    }
    return circuit.movedTo({ size: this.size, left: this.left, right: this.right }, map);
  }

  isAlive(node: number): boolean {
    return this.states[node] !== DEAD;
  }

  updateArrival(node: number): void {
    const { arrivals } = this;
    arrivals[node] = Math.max(arrivals[this.left[node] >> 1], arrivals[this.right[node] >> 1]) + this.gateDelay;
  }

  /** The latest that a replacement for the node may arrive. */
  deadline(node: number): number {
    return Math.max(this.required[node], this.arrivals[node]);
  }

  /**
   * With a `step` of -1, takes away the references of the gates that only `root` needs, and counts those gates and the
   * root. With 1, gives them back. The caller holds a reference to each node at which this is to stop.
   */
  shiftReferences(root: number, step: 1 | -1): number {
    const { left, right, references, stack } = this;
    const turning = step > 0 ? 1 : 0;
    let count = 1;
    stack[0] = root;
    for (let i = 0; i < count; i++) {
      const a = left[stack[i]] >> 1;
      const b = right[stack[i]] >> 1;
      if ((references[a] += step) === turning && left[a]) stack[count++] = a;
      if ((references[b] += step) === turning && left[b]) stack[count++] = b;
    }
    return count;
  }

  /**
   * How many gates without references a recipe would need to replace `root`; -1 if that is more than `limit`, or if
   * it would be late or be the root itself.
   */
  price(root: number, recipe: Recipe, inputs: Int32Array, limit: number): number {
    const { priced, pricedTimes: times } = this;
    const { gates, inputCount } = recipe;
    for (let i = 0; i < inputCount; i++) {
      priced[i + 1] = inputs[i];
      times[i + 1] = this.arrivals[inputs[i] >> 1];
    }
    let cost = 0;
    for (let at = 0, made = inputCount + 1; at < gates.length; at += 2, made++) {
      const a = priced[gates[at] >> 1];
      const b = priced[gates[at + 1] >> 1];
      const found = a < 0 || b < 0 ? LOST : this.find(a ^ (gates[at] & 1), b ^ (gates[at + 1] & 1));
      if (found >> 1 === root) return -1;
      if ((found < 0 || (found > TRUE && this.references[found >> 1] === 0)) && ++cost > limit) return -1;
      priced[made] = found;
      times[made] = Math.max(times[gates[at] >> 1], times[gates[at + 1] >> 1]) + this.gateDelay;
    }
    this.pricedArrival = times[recipe.output >> 1];
    return this.pricedArrival > this.deadline(root) ? -1 : cost;
  }

  /** Replaces `root` by a recipe that `price` has accepted, or by its complement. */
  apply(root: number, recipe: Recipe, inputs: Int32Array, negated: number): void {
    const firstMade = this.size;
    const literal = recipe.build(this, inputs) ^ negated;
    this.settle(literal >> 1);
    this.replace(root, literal);
    for (let node = this.size - 1; node >= firstMade; node--)
      if (this.references[node] === 0 && this.isAlive(node)) this.kill(node);
  }

  and(a: Literal, b: Literal): Literal {
    const found = this.find(a, b);
    const literal = found < 0 ? 2 * this.create(a, b) : found;
    this.settle(literal >> 1);
    return literal;
  }

  /** Recurses only through the few pending nodes of one window. */
  private settle(node: number): void {
    if (this.states[node] !== PENDING) return;
    this.states[node] = SETTLED;
    this.settle(this.left[node] >> 1);
    this.settle(this.right[node] >> 1);
    this.updateArrival(node);
  }

  private current(literal: Literal): Literal {
    const replacement = this.replacements[literal >> 1];
    return replacement < 0 ? literal : replacement ^ (literal & 1);
  }

  /** Follows the replacements of a node's fanins. False if that makes it the same as another. */
  private catchUp(node: number): boolean {
    const a = this.current(this.left[node]);
    const b = this.current(this.right[node]);
    if (a === this.left[node] && b === this.right[node]) return true;
    const found = this.find(a, b);
    this.unhash(node);
    this.connect(node, a, b);
    if (found < 0) return true;
    this.settle(found >> 1);
    this.replace(node, found);
    return false;
  }

  private find(a: Literal, b: Literal): Literal {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    if (low <= TRUE) return low === TRUE ? high : FALSE;
    if ((low ^ high) <= 1) return low === high ? low : FALSE;
    let node = this.buckets[hashPair(low, high) & (this.buckets.length - 1)];
    while (node !== 0 && (this.left[node] !== low || this.right[node] !== high)) node = this.chain[node];
    return node === 0 ? LOST : 2 * node;
  }

  private create(a: Literal, b: Literal): number {
    this.references[a >> 1]++;
    this.references[b >> 1]++;
    this.connect(this.size, a, b);
    return this.size++;
  }

  private connect(node: number, a: Literal, b: Literal): void {
    const low = (this.left[node] = a < b ? a : b);
    const high = (this.right[node] = a < b ? b : a);
    const bucket = hashPair(low, high) & (this.buckets.length - 1);
    this.chain[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
    for (let side = 0; side < 2; side++) {
      const source = (side ? a : b) >> 1;
      this.edgeReader[this.edgeCount] = node;
      this.nextEdge[this.edgeCount] = this.firstEdge[source];
      this.firstEdge[source] = this.edgeCount++;
    }
  }

  private unhash(node: number): void {
    const { buckets, chain } = this;
    const bucket = hashPair(this.left[node], this.right[node]) & (buckets.length - 1);
    let previous = buckets[bucket];
    if (previous === node) buckets[bucket] = chain[node];
    else {
      while (chain[previous] !== node) previous = chain[previous];
      chain[previous] = chain[node];
    }
  }

  private replace(node: number, literal: Literal): void {
    this.replacements[node] = literal;
    this.references[literal >> 1] += this.references[node];
    this.references[node] = 0;
    this.kill(node);
  }

  private kill(root: number): void {
    const count = this.shiftReferences(root, -1);
    for (let i = 0; i < count; i++) {
      this.states[this.stack[i]] = DEAD;
      this.unhash(this.stack[i]);
    }
  }
}
