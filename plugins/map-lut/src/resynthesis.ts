import {
  type Decomposer,
  LOST,
  LUT_DELAY,
  type Literal,
  Patterns,
  type Periods,
  TRUE,
  type Table,
  randomWords,
} from '@gatewright/logic';
import { Functions } from './functions.ts';
import { Neighbourhoods } from './neighbourhoods.ts';
import type { LutNetwork } from './network.ts';
import { MOST_DIVISORS, type SupportJudge, SupportSearch } from './support-search.ts';

export interface ResynthesisOptions {
  readonly lutSize: number;
  readonly divisors: number;
  /** The limits of each proof. */
  readonly conflicts: number;
  readonly proofNodes: number;
  /** How much proving each LUT may cause on average before proofs are cut short. A success earns more. */
  readonly workPerLut: number;
}

const WORDS = 24;
/** For one visit to a LUT. */
const MOST_COUNTEREXAMPLES = 12;
/** A fanin with more readers than this is left alone, unless it is redundant. */
const MOST_READERS = 3;
const WIRE_COST = 0.1;
const SHORT_PROOF = { conflicts: 20, proofNodes: 10 };

/** What outlasts a pass, so that the next does not have to find the same counterexamples. */
interface Memory {
  readonly patterns: Patterns;
  readonly decomposer: Decomposer;
  readonly random: () => number;
}

class Pass implements SupportJudge {
  readonly costs = new Float64Array(MOST_DIVISORS);

  private readonly search: SupportSearch;
  private readonly around: Neighbourhoods;
  private functions: Functions;
  private budget: number;
  private node = 0;
  private divisors: readonly number[] = [];
  private care: Literal = TRUE;
  /** The LUTs that a change under `care` would change too. */
  private between: readonly number[] = [];
  private counterexamples = 0;

  constructor(
    private readonly network: LutNetwork,
    private readonly memory: Memory,
    private readonly options: ResynthesisOptions,
  ) {
    this.search = new SupportSearch(this, options.lutSize, WORDS);
    this.around = new Neighbourhoods(network);
    this.functions = new Functions(network, memory.decomposer, memory.patterns);
    this.budget = 100 * options.workPerLut;
  }

  run(periods: Periods, restlessness: number): void {
    const { network, around, memory } = this;
    const required = network.requiredTimes(periods);
    for (const node of network.order) {
      if (!around.isPending(node)) continue;
      // The graph fills with rejected candidates.
      if (this.functions.aig.size > 20 * network.order.length + 20_000) {
        this.budget -= this.functions.work;
        this.functions = new Functions(network, memory.decomposer, memory.patterns);
      }
      this.budget += this.options.workPerLut;
      if (!network.isInput(node)) {
        around.rewire(node, network.fanins[node], network.tables[node]);
        for (let tries = 0; tries < 3 && network.fanins[node].length > 1; tries++)
          if (!this.visit(node, required[node] - LUT_DELAY, tries ? 0 : restlessness)) break;
      }
      around.settle(node);
    }
    network.tidy();
  }

  attempt(support: readonly number[], table: Table): boolean | undefined {
    const { network, around, functions, node, care } = this;
    const { aig, prover, signatures } = functions;
    const fanins = support.map(index => this.divisors[index]);
    const literal = functions.lut(fanins, table);
    const difference = aig.xor(literal, functions.literalOf(node));
    // A change that needs no don't-care of the readers is easier to prove, and keeps the signal's name.
    const same = care === TRUE || signatures.isZero(difference);
    const question = same ? [difference] : [care, difference];
    const { conflicts, proofNodes } = functions.work < this.budget ? this.options : SHORT_PROOF;
    const differs = prover.canBeTrue(question, conflicts, proofNodes);
    if (differs === undefined) {
      this.counterexamples += MOST_COUNTEREXAMPLES / 2;
      return undefined;
    }
    if (differs) {
      this.memory.patterns.add(prover.example());
      return ++this.counterexamples < MOST_COUNTEREXAMPLES ? false : undefined;
    }
    around.rewire(node, fanins, table);
    this.budget += 4 * this.options.workPerLut;
    if (same) return true;
    for (const each of [node, ...this.between]) {
      network.faithful[each] = 0;
      functions.literals[each] = LOST;
    }
    return true;
  }

  /** Makes at most one change to a LUT, whose fanins must arrive by `deadline`. */
  private visit(node: number, deadline: number, restlessness: number): boolean {
    const { network, around, functions, search, costs, options } = this;
    const faninCount = network.fanins[node].length;
    const divisors = (this.divisors = around.divisors(node, deadline, options.divisors));
    const { affected, roots } = around.fanoutWindow(node);
    this.node = node;
    this.counterexamples = 0;
    this.between = affected.filter(each => !roots.has(each));
    this.care = affected.length ? functions.observability(node, affected, roots) : TRUE;

    // Reading a LUT costs a share of it, so cheaper fanins draw readers together until some LUT has none.
    let present = 0;
    search.count = divisors.length;
    for (let i = 0; i < divisors.length; i++) {
      search.literals[i] = functions.literalOf(divisors[i]);
      costs[i] = WIRE_COST + 1 / (around.readerCount(divisors[i]) + (i < faninCount ? 0 : 1));
      if (i < faninCount) present += costs[i];
    }
    search.begin(functions.signatures, faninCount, functions.literalOf(node), this.care);
    if (search.findEqual()) return true;
    const start = restlessness ? (this.memory.random() >>> 0) % faninCount : 0;
    for (let turn = 0; turn < faninCount && this.counterexamples < MOST_COUNTEREXAMPLES; turn++) {
      const i = around.readerCount(divisors[0]) === 1 && turn === 0 ? 0 : (turn + start) % faninCount;
      const readers = around.readerCount(divisors[i]);
      const budget = readers === 1 ? Infinity : present - 1e-6 + restlessness;
      const mostNew = readers === 1 ? 3 : readers <= MOST_READERS || restlessness ? 2 : 0;
      if (search.replace(i, mostNew, budget)) return true;
    }
    return false;
  }
}

/**
 * Gives LUTs other fanins so that some lose their last reader, using every don't-care that it can prove. After
 * Mishchenko et al., "Scalable Don't-Care-Based Logic Optimization and Resynthesis", but with simulation to find the
 * candidates, as in Lee et al., "A Simulation-Guided Paradigm for Logic Synthesis and Verification".
 */
export class Resynthesis {
  private readonly memory: Memory;

  constructor(
    inputCount: number,
    decomposer: Decomposer,
    private readonly options: ResynthesisOptions,
  ) {
    this.memory = { patterns: new Patterns(inputCount, WORDS), decomposer, random: randomWords() };
  }

  /** One pass, which lets no path grow beyond `periods`. With `restlessness`, some changes may be for the worse. */
  improve(network: LutNetwork, periods: Periods, restlessness: number): void {
    new Pass(network, this.memory, this.options).run(periods, restlessness);
  }
}
