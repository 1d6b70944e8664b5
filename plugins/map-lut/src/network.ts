import {
  type Aig,
  Circuit,
  type Decomposer,
  LOST,
  LUT_DELAY,
  type Literal,
  type Periods,
  TRUE,
  type Table,
  type Timing,
  graphWithInputs,
  mapOfInputs,
  supportOf,
  tabulate,
  topologicalOrder,
  translate,
  valueAt,
} from '@gatewright/logic';

const NO_FANINS: readonly number[] = [];
const ZERO: Table = [0, 0];

/** A network of LUTs. It keeps the node numbers of the circuit that it covers, and so its inputs. */
export class LutNetwork {
  readonly size: number;
  readonly timing: Timing;
  /** By node. A LUT of one fanin or none is a wire, an inverter or a constant, which its readers take in. */
  readonly fanins: (readonly number[])[];
  readonly tables: Table[];
  /** Whether a node computes what it did in the circuit. */
  readonly faithful: Uint8Array;
  readonly outputs: Literal[];
  /** The nodes in use as of the last `tidy`, each after what it depends on. */
  order: Int32Array = new Int32Array(0);

  constructor(readonly circuit: Circuit) {
    this.size = circuit.graph.size;
    this.timing = circuit.timing;
    this.fanins = new Array<readonly number[]>(this.size).fill(NO_FANINS);
    this.tables = new Array<Table>(this.size).fill(ZERO);
    this.faithful = new Uint8Array(this.size).fill(1, 0, this.timing.inputCount + 1);
    this.outputs = [...circuit.outputs];
  }

  isInput(node: number): boolean {
    return node !== 0 && node <= this.timing.inputCount;
  }

  /** A literal of the same value that is a constant, an input or a real LUT. */
  source(given: Literal): Literal {
    let literal = given;
    while (literal > TRUE && this.isTrivial(literal >> 1)) literal = this.passedOn(literal);
    return literal;
  }

  /** The same LUT without trivial, repeated or unused fanins; undefined if it has none of those. */
  simplified(fanins: readonly number[], table: Table): { fanins: number[]; table: Table } | undefined {
    const support = supportOf(table[0], table[1]);
    if (support === (1 << fanins.length) - 1 && !fanins.some(fanin => this.isTrivial(fanin))) return undefined;
    const sources = fanins.map((fanin, i) => (support & (1 << i) ? this.source(2 * fanin) : 0));
    const distinct = [...new Set(sources.map(source => source >> 1))].filter(node => node !== 0);
    const places = sources.map(source => (source > 1 ? distinct.indexOf(source >> 1) : 6));
    const merged = tabulate(row =>
      valueAt(
        table,
        sources.reduce((old, source, i) => old | ((((row >> places[i]) ^ source) & 1) << i), 0),
      ),
    );
    return this.simplified(distinct, merged) ?? { fanins: distinct, table: merged };
  }

  /** Takes trivial LUTs into their readers, and finds the order. */
  tidy(): void {
    const { fanins, tables, outputs } = this;
    for (let changed = true; changed;) {
      const fanin = (node: number, index: number): number => (index < fanins[node].length ? fanins[node][index] : -1);
      this.order = topologicalOrder(this.size, outputs, fanin, this.timing.precedence(outputs));
      changed = false;
      for (const node of this.order) {
        const simpler = this.isInput(node) ? undefined : this.simplified(fanins[node], tables[node]);
        if (simpler) [fanins[node], tables[node]] = [simpler.fanins, simpler.table];
        changed ||= simpler !== undefined || this.isTrivial(node);
      }
      for (let i = 0; i < outputs.length; i++) outputs[i] = this.source(outputs[i]);
    }
  }

  arrivalOf(node: number, arrivals: Int32Array): number {
    if (this.isInput(node)) return this.timing.arrival(node, output => arrivals[this.outputs[output] >> 1]);
    let latest = 0;
    for (const fanin of this.fanins[node]) latest = Math.max(latest, arrivals[fanin]);
    return this.isTrivial(node) ? latest : latest + LUT_DELAY;
  }

  arrivalTimes(): Int32Array {
    const arrivals = new Int32Array(this.size);
    for (const node of this.order) arrivals[node] = this.arrivalOf(node, arrivals);
    return arrivals;
  }

  periods(): Periods {
    return this.timing.periods(this.outputs, this.arrivalTimes());
  }

  requiredTimes(periods: Periods): Int32Array {
    const required = new Int32Array(this.size);
    this.timing.requireOutputs(this.outputs, required, periods);
    for (const node of this.order.toReversed())
      if (this.isInput(node)) this.timing.requireThrough(node, this.outputs, required);
      else
        for (const fanin of this.fanins[node]) required[fanin] = Math.min(required[fanin], required[node] - LUT_DELAY);
    return required;
  }

  /** The LUTs that will be written, with a second one wherever outputs want a signal both ways. */
  area(): number {
    const outputs = new Set(this.outputs);
    let area = 0;
    for (const node of this.order)
      if (this.isInput(node)) area += outputs.has(2 * node + 1) ? 1 : 0;
      else area += outputs.has(2 * node) && outputs.has(2 * node + 1) ? 2 : 1;
    return area;
  }

  /** Whether every LUT reads only inputs, which no other cover can better. */
  isFlat(): boolean {
    return this.order.every(node => this.fanins[node].every(fanin => this.isInput(fanin)));
  }

  /** Where the circuit's traced signals are in this network. */
  trace(): Int32Array {
    const present = mapOfInputs(this.timing.inputCount, this.size);
    for (const node of this.order) present[node] = 2 * node;
    return this.circuit.trace.map(traced => {
      let literal = traced;
      while (literal > TRUE && this.faithful[literal >> 1] && this.isTrivial(literal >> 1))
        literal = this.passedOn(literal);
      return literal >= 0 && this.faithful[literal >> 1] ? translate(present, literal) : LOST;
    });
  }

  /** The same logic as gates, each LUT decomposed by itself. `map` leads from LUTs to literals. */
  toGates(decomposer: Decomposer): { aig: Aig; map: Int32Array; circuit: Circuit } {
    const aig = graphWithInputs(this.timing.inputCount, this.size);
    const map = mapOfInputs(this.timing.inputCount, this.size);
    for (const node of this.order) {
      if (this.isInput(node)) continue;
      const inputs = this.fanins[node].map(fanin => map[fanin]);
      map[node] = decomposer.recipeFor(this.tables[node]).build(aig, inputs);
    }
    const outputs = this.outputs.map(output => translate(map, output));
    const trace = this.trace().map(literal => translate(map, literal));
    return { aig, map, circuit: new Circuit(aig, outputs, this.timing, trace) };
  }

  private passedOn(trivial: Literal): Literal {
    return (2 * (this.fanins[trivial >> 1].at(0) ?? 0)) ^ ((trivial ^ this.tables[trivial >> 1][0]) & 1);
  }

  private isTrivial(node: number): boolean {
    return this.fanins[node].length < 2 && !this.isInput(node);
  }
}
