import { type Cell, type Module, type Net, ONE, type Schemas, X, ZERO, bitAt } from '@gatewright/kernel';
import { Aig, type Literal, Lowering, Prover, Simulation, randomWords } from '@gatewright/logic';
import { isReplaced, keptNets } from './cones.ts';
import { adoptPowerUp, hasVendorAttributes } from './plain-registers.ts';

interface Bit {
  readonly cell: Cell<'flip-flop'>;
  readonly net: Net;
  readonly now: Literal;
  readonly next: Literal;
  /** Its power-up value, or the one that we choose for it. */
  readonly start: Net;
  /** Only bits that agree in this change at the same instants. */
  readonly timing: string;
  /** Bits with different enables are seldom equal, and it takes many rounds to tell them apart. */
  readonly enable: Net;
}

/** Bits that are believed to be equal at all times, and perhaps to keep the value that they start with. */
interface Belief {
  readonly bits: readonly Bit[];
  readonly constant: boolean;
}

const MOST_ROUNDS = 100;
const CONFLICT_LIMIT = 100;
const NODE_LIMIT = 2000;
/** Patterns made from each counterexample, which differ in the inputs that it leaves open. */
const VARIANTS = 4;
const MOST_EXAMPLES = 256;

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string | number): T[][] {
  const groups = new Map<string | number, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

const saysSomething = ({ bits, constant }: Belief): boolean => bits.length > (constant ? 0 : 1);

function candidates(module: Module, schemas: Schemas, lowering: Lowering): Bit[] {
  const kept = keptNets(module);
  const { aig } = lowering;
  return module.cellsOf('flip-flop').flatMap(cell => {
    const { clock, data, enable, syncReset, clear, set, load } = cell.inputs;
    if (load[0] !== ZERO || hasVendorAttributes(cell)) return [];
    return cell.output.flatMap((net, i) => {
      if (kept.has(net) || isReplaced(module, net)) return [];
      // The local rules do as well with bits that have no logic, and each stage of a shift register would take a round.
      const source = module.driverOf(data[i]);
      if (source && source !== cell && !schemas.isCombinational(source)) return [];
      const reset = syncReset[0] === ZERO ? ZERO : bitAt(cell.params.resetValue, i);
      const start = [bitAt(cell.params.init, i), set[i] === ZERO ? X : ONE, reset, ZERO].find(value => value !== X)!;
      const now = lowering.literalOf(net);
      const enabled = aig.mux(lowering.literalOf(enable[0]), lowering.literalOf(data[i]), now);
      const next = aig.mux(lowering.literalOf(syncReset[0]), lowering.literalOf(reset), enabled);
      return [
        {
          cell,
          net,
          now,
          next,
          start,
          enable: enable[0],
          timing: `${start} ${clock} ${cell.params.edge} ${clear[i]} ${set[i]}`,
        },
      ];
    });
  });
}

/**
 * Believes that all registers are constant or equal, and gives up beliefs until the rest are an inductive invariant.
 * After van Eijk, "Sequential equivalence checking based on structural similarities", 2000.
 */
class Correspondence {
  beliefs: Belief[];
  private readonly random = randomWords();

  constructor(
    private readonly aig: Aig,
    bits: readonly Bit[],
  ) {
    const canStay = ({ cell, net, start }: Bit): boolean =>
      cell.inputs[start === ONE ? 'clear' : 'set'][net - cell.output[0]] === ZERO;
    this.beliefs = groupBy(bits, bit => bit.timing)
      .map(group => ({ bits: group, constant: canStay(group[0]) }))
      .filter(saysSomething);
  }

  /** Whether the beliefs that are left have been proved. */
  settle(): boolean {
    for (let round = 0; round < MOST_ROUNDS && this.beliefs.length; round++) {
      // Mostly zeros and mostly ones reach the ends of counters, which even patterns never do.
      if (this.refine(6, (_, word) => this.biased(word))) continue;
      const { examples, doubtful } = this.prove();
      if (examples.length === 0 && doubtful.size === 0) return true;
      this.beliefs = this.beliefs
        .map(belief => ({ ...belief, bits: belief.bits.filter(bit => !doubtful.has(bit)) }))
        .filter(saysSomething);
      if (examples.length) this.replay(examples);
    }
    return false;
  }

  private biased(word: number): number {
    const { random } = this;
    if (word < 4) return random();
    const rare = random() & random() & random() & (random() & 1 ? random() : 0);
    return word === 4 ? rare : ~rare;
  }

  /** By node: the constant or the other register that a register is believed to equal; -1 for the rest. */
  private substitutes(): Int32Array {
    const literals = new Int32Array(this.aig.size).fill(-1);
    for (const { bits, constant } of this.beliefs)
      for (const bit of bits) literals[bit.now >> 1] = constant ? bit.start : bits[0].now;
    return literals;
  }

  /** Splits the beliefs by one clock cycle from states that satisfy them. Says whether any gave way. */
  private refine(words: number, stimulus: (node: number, word: number) => number): boolean {
    const substitutes = this.substitutes();
    const patterns = new Map<number, number[]>();
    const simulation = new Simulation(this.aig, words, (node, word) => {
      const literal = substitutes[node];
      if (literal < 0) return stimulus(node, word);
      if (literal <= 1) return -literal;
      if (!patterns.has(literal)) patterns.set(literal, []);
      return (patterns.get(literal)![word] ??= stimulus(literal >> 1, word));
    });
    const signature = ({ next, enable }: Bit): number => {
      let hash = enable;
      for (let word = 0; word < words; word++)
        hash = (Math.imul(hash ^ (hash >>> 13), 0x2c1b3c6d) + simulation.word(next, word)) | 0;
      return hash;
    };
    let changed = false;
    this.beliefs = this.beliefs.flatMap(belief => {
      const { bits, constant } = belief;
      const expected = constant ? bits[0].start : bits[0].next;
      const [agreeing, others]: Bit[][] = [[], []];
      for (const bit of bits) (simulation.differ(bit.next, expected) ? others : agreeing).push(bit);
      if (others.length === 0) return [belief];
      changed = true;
      const split = groupBy(others, signature).map(group => ({ bits: group, constant: false }));
      return [{ bits: agreeing, constant }, ...split].filter(saysSomething);
    });
    return changed;
  }

  private replay(examples: readonly (readonly Literal[])[]): void {
    const perWord = 32 / VARIANTS;
    const words = Math.ceil(examples.length / perWord);
    const forced = new Map<number, [mask: number, value: number]>();
    for (const [i, example] of examples.entries()) {
      const lanes = (2 ** VARIANTS - 1) << (VARIANTS * (i % perWord));
      for (const literal of example) {
        const key = (literal >> 1) * words + Math.floor(i / perWord);
        const [mask, value] = forced.get(key) ?? [0, 0];
        forced.set(key, [mask | lanes, literal & 1 ? value : value | lanes]);
      }
    }
    this.refine(words, (node, word) => {
      const [mask, value] = forced.get(node * words + word) ?? [0, 0];
      return (this.random() & ~mask) | value;
    });
  }

  /** Tries to prove one step of every belief, in a copy of the logic in which they all hold. */
  private prove(): { examples: Literal[][]; doubtful: Set<Bit> } {
    const { aig } = this;
    const substitutes = this.substitutes();
    const copy = new Aig();
    const copies = new Int32Array(aig.size).fill(-1, 1);
    const originals = new Map<number, number>();
    const copied = (literal: Literal): Literal => {
      if (copies[literal >> 1] < 0) {
        copies[literal >> 1] = copy.addInput();
        originals.set(copy.size - 1, literal >> 1);
      }
      return copies[literal >> 1] ^ (literal & 1);
    };
    const needed = new Uint8Array(aig.size);
    for (const { bits } of this.beliefs) for (const { next } of bits) needed[next >> 1] = 1;
    for (let node = aig.size - 1; node > 0; node--)
      if (needed[node]) needed[aig.left[node] >> 1] = needed[aig.right[node] >> 1] = 1;
    for (let node = 1; node < aig.size; node++)
      if (needed[node] && aig.isAnd(node)) copies[node] = copy.and(copied(aig.left[node]), copied(aig.right[node]));
      else if (needed[node]) copies[node] = copied(substitutes[node] < 0 ? 2 * node : substitutes[node]);

    const prover = new Prover(copy);
    const examples: Literal[][] = [];
    const doubtful = new Set<Bit>();
    // One counterexample tends to tell a whole register apart.
    const refuted = new Set<Cell>();
    for (const { bits, constant } of this.beliefs)
      for (const bit of bits) {
        if (refuted.has(bit.cell) || examples.length === MOST_EXAMPLES) continue;
        const equal = prover.equal(
          copied(bit.next),
          constant ? bit.start : copied(bits[0].next),
          CONFLICT_LIMIT,
          NODE_LIMIT,
        );
        if (equal === undefined) doubtful.add(bit);
        if (equal !== false) continue;
        refuted.add(bit.cell);
        examples.push(
          prover.example().flatMap(literal => (literal > 1 ? [2 * originals.get(literal >> 1)! + (literal & 1)] : [])),
        );
      }
    return { examples, doubtful };
  }
}

/** Replaces the register bits that are constant, or equal to another, in every state that can be reached. */
export function mergeRegisters(module: Module, schemas: Schemas): boolean {
  const aig = new Aig();
  const override = (net: Net): Literal | undefined => {
    const kind = module.driverOf(net)?.kind;
    return kind === 'multiply' || kind === 'divide' ? aig.addInput() : undefined;
  };
  const correspondence = new Correspondence(
    aig,
    candidates(module, schemas, new Lowering(module, schemas, { aig, override, unknowns: 'free' })),
  );
  if (!correspondence.settle()) return false;
  for (const { bits, constant } of correspondence.beliefs)
    for (const { cell, net, start } of bits) {
      if (!constant) adoptPowerUp(module, bits[0].net, bitAt(cell.params.init, net - cell.output[0]));
      module.replace([net], [constant ? start : bits[0].net]);
    }
  return true;
}
