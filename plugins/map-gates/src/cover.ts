import type { Circuit, Literal } from '@gatewright/logic';
import { COUNT, Cuts, HIGH, LEAVES, LOW } from './cuts.ts';
import type { Match, Matches } from './matches.ts';

const SLACK = 1e-3;

/**
 * Chooses a gate for each polarity of each node: first for the least delay, then for the least area flow that keeps
 * that delay (Chatterjee and others, "Reducing structural bias in technology mapping"). Arrays are by literal.
 */
export class Cover {
  /** Undefined for an input as it comes. */
  readonly chosen: (Match | undefined)[];
  /** How many gates and outputs of the cover read each literal. */
  readonly readers: Int32Array;

  private readonly cuts: Cuts;
  private readonly cutOf: Int32Array;
  private readonly arrival: Float32Array;
  private readonly required: Float32Array;
  private readonly flow: Float32Array;
  private readonly expectedReaders: Float32Array;

  constructor(
    private readonly circuit: Circuit,
    private readonly matches: Matches,
    private readonly inverter: Match,
    keepDelay: boolean,
  ) {
    const literals = 2 * circuit.graph.size;
    this.cuts = new Cuts(circuit, matches.mostInputs);
    this.chosen = new Array<Match | undefined>(literals).fill(undefined);
    this.readers = new Int32Array(literals);
    this.cutOf = new Int32Array(literals);
    this.arrival = new Float32Array(literals);
    this.required = new Float32Array(literals).fill(keepDelay ? 0 : Infinity);
    this.flow = new Float32Array(literals);
    const references = circuit.references();
    this.expectedReaders = new Float32Array(literals).map((_, literal) => Math.max(1, references[literal >> 1]));
    let period = keepDelay ? undefined : Infinity;
    for (let pass = 0; pass < 3; pass++) {
      for (const node of circuit.order) if (node) this.choose(node);
      period ??= circuit.outputs.reduce((latest, output) => Math.max(latest, this.arrival[output]), 0);
      this.follow(period);
    }
  }

  /** What an input of the gate chosen for `literal` reads. A tie is the literal of a constant. */
  inputOf(literal: Literal, input: number): Literal {
    const inverts = this.cutOf[literal] === this.cuts.first(literal >> 1);
    return inverts && input >= 0 ? literal ^ 1 : this.leaf(this.cutOf[literal], input);
  }

  /** The polarities of a node, the one that the other may be inverted from first. */
  polarities(node: number): [Literal, Literal] {
    const first = 2 * node + Number(this.cutOf[2 * node] === this.cuts.first(node));
    return [first, first ^ 1];
  }

  private leaf(cut: number, input: number): Literal {
    return (input < 0 ? 0 : 2 * this.cuts.records[cut + LEAVES + (input >> 1)]) + (input & 1);
  }

  private choose(node: number): void {
    const { cuts, arrival, flow } = this;
    const { records } = cuts;
    const isInput = !this.circuit.graph.left[node];
    arrival[2 * node] = flow[2 * node] = isInput ? 0 : Infinity;
    arrival[2 * node + 1] = flow[2 * node + 1] = Infinity;
    this.cutOf[2 * node] = this.cutOf[2 * node + 1] = -1;
    for (let cut = cuts.first(node) + cuts.stride; cut < cuts.end(node); cut += cuts.stride) {
      const count = records[cut + COUNT];
      const everyRow = count < 5 ? (1 << (1 << count)) - 1 : -1;
      for (let phase = 0; phase < 2; phase++)
        for (const match of this.matches.of(
          count,
          records[cut + LOW] ^ (everyRow & -phase),
          records[cut + HIGH] ^ -phase,
        ))
          this.consider(2 * node + phase, cut, match);
    }
    // At most one polarity is the inverse of the other: the dearer one gets the first try.
    const { gate } = this.inverter;
    const dearer = 2 * node + Number(flow[2 * node + 1] >= flow[2 * node]);
    for (let literal = dearer, tries = isInput ? 1 : 2; tries > 0; literal ^= 1, tries--) {
      const time = arrival[literal ^ 1] + gate.delay;
      const area = flow[literal ^ 1] + gate.area / this.expectedReaders[literal];
      if (!this.isBetter(literal, time, area)) continue;
      this.take(literal, cuts.first(node), this.inverter, time, area);
      break;
    }
  }

  private consider(literal: Literal, cut: number, match: Match): void {
    let time = 0;
    let area = match.gate.area;
    for (const input of match.inputs) {
      const leaf = this.leaf(cut, input);
      time = Math.max(time, this.arrival[leaf]);
      area += this.flow[leaf];
    }
    time += match.gate.delay;
    area /= this.expectedReaders[literal];
    if (this.isBetter(literal, time, area)) this.take(literal, cut, match, time, area);
  }

  /** Being in time comes first, and area second. */
  private isBetter(literal: Literal, time: number, area: number): boolean {
    if (this.flow[literal] === Infinity) return area < Infinity;
    const lateness =
      Math.max(0, time - this.required[literal]) - Math.max(0, this.arrival[literal] - this.required[literal]);
    return Math.abs(lateness) > SLACK ? lateness < 0 : area < this.flow[literal];
  }

  private take(literal: Literal, cut: number, match: Match, time: number, area: number): void {
    this.cutOf[literal] = cut;
    this.chosen[literal] = match;
    this.arrival[literal] = time;
    this.flow[literal] = area;
  }

  /** Walks the cover back from the outputs, counting readers and handing down required times. */
  private follow(period: number): void {
    const { readers, required, expectedReaders } = this;
    const { order, outputs } = this.circuit;
    readers.fill(0);
    required.fill(Infinity);
    for (const output of outputs) {
      readers[output]++;
      required[output] = period;
    }
    for (let i = order.length - 1; i >= 0; i--)
      for (const literal of this.polarities(order[i]).reverse()) {
        const match = this.chosen[literal];
        if (!readers[literal] || !match) continue;
        for (const input of match.inputs) {
          const leaf = this.inputOf(literal, input);
          readers[leaf]++;
          required[leaf] = Math.min(required[leaf], required[literal] - match.gate.delay);
        }
      }
    for (let literal = 0; literal < readers.length; literal++)
      expectedReaders[literal] = Math.max(1, (expectedReaders[literal] + 2 * readers[literal]) / 3);
  }
}
