import { type Literal, enlarged } from './aig.ts';
import type { Graph } from './circuit.ts';
import { randomWords } from './simulation.ts';

/** The first words stay random. */
const FIXED_WORDS = 2;
/** An example leaves most inputs free, so each copy of it is another pattern. */
const COPIES = 2;

/** Input patterns: random at first, then overwritten in rotation with the examples that a prover finds. */
export class Patterns {
  /** `words` words for each input node. */
  readonly bits: Int32Array;
  /** For each number of examples added, how many words had been filled. */
  readonly turns = [0];

  /** By input: the patterns of the open word in which an example needs its value. */
  private readonly needed: Int32Array;
  private neededInputs: number[] = [];

  constructor(
    inputCount: number,
    readonly words: number,
  ) {
    const random = randomWords();
    this.bits = new Int32Array((inputCount + 1) * words);
    this.needed = new Int32Array(inputCount + 1);
    // Wide ANDs and ORs change only when nearly all their inputs agree, so some words lean to 0 or to 1.
    for (let at = words; at < this.bits.length; at++) {
      const lean = (at % words) & 7;
      const rare = lean < 4 ? random() : random() & random() & (lean < 6 ? -1 : random() & random());
      this.bits[at] = rare ^ -(lean & 1);
    }
  }

  wordOfTurn(turn: number): number {
    return FIXED_WORDS + (turn % (this.words - FIXED_WORDS));
  }

  /** Packs an example, given as true input literals, into patterns that it does not contradict. */
  add(example: readonly Literal[]): void {
    const { bits, needed, words, turns } = this;
    let turn = turns[turns.length - 1];
    let free = -1;
    for (const literal of example)
      free &= ~(needed[literal >> 1] & ~(bits[(literal >> 1) * words + this.wordOfTurn(turn)] ^ -(literal & 1)));
    if (free === 0) {
      for (const input of this.neededInputs) needed[input] = 0;
      this.neededInputs = [];
      free = -1;
      turn++;
    }
    let chosen = 0;
    for (let i = 0, copies = 0; i < 32 && copies < COPIES; i++) {
      const bit = free & (1 << (i + COPIES * turns.length));
      chosen |= bit;
      if (bit) copies++;
    }
    for (const literal of example) {
      const at = (literal >> 1) * words + this.wordOfTurn(turn);
      bits[at] = literal & 1 ? bits[at] & ~chosen : bits[at] | chosen;
      if (!needed[literal >> 1]) this.neededInputs.push(literal >> 1);
      needed[literal >> 1] |= chosen;
    }
    turns.push(turn);
  }
}

/** The values of a graph's nodes under changing patterns. A node is simulated when asked for, on what has changed. */
export class Signatures {
  /** `patterns.words` words for each node. Growth replaces the array. */
  values = new Int32Array(0);

  /** By node: the length that `patterns.turns` had when it was simulated. */
  private versions = new Int32Array(0);
  private readonly stack: number[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly patterns: Patterns,
  ) {}

  /** Brings a node up to date, and gives its place in `values`. */
  refresh(root: number): number {
    const { words, turns } = this.patterns;
    const { left, right, size } = this.graph;
    if (this.versions.length < size) {
      this.versions = enlarged(this.versions, size + (size >> 1));
      this.values = enlarged(this.values, this.versions.length * words);
    }
    const { versions, stack } = this;
    const version = (versions[0] = turns.length);
    for (let node = root; versions[root] !== version;) {
      const a = left[node] >> 1;
      const b = right[node] >> 1;
      if (versions[a] !== version || versions[b] !== version) {
        stack.push(node);
        node = versions[a] === version ? b : a;
      } else {
        this.simulate(node);
        versions[node] = version;
        node = stack.pop() ?? root;
      }
    }
    return root * words;
  }

  isZero(literal: Literal): boolean {
    const at = this.refresh(literal >> 1);
    for (let word = 0; word < this.patterns.words; word++) if (this.values[at + word] !== -(literal & 1)) return false;
    return true;
  }

  private simulate(node: number): void {
    const { values, patterns } = this;
    const { words, turns, bits } = patterns;
    const a = this.graph.left[node];
    const b = this.graph.right[node];
    const x = (a >> 1) * words;
    const y = (b >> 1) * words;
    const at = node * words;
    let word = 0;
    let count = words;
    if (this.versions[node]) {
      const since = turns[this.versions[node] - 1];
      word = patterns.wordOfTurn(since);
      count = Math.min(turns[turns.length - 1] - since + 1, words - FIXED_WORDS);
    }
    for (; count > 0; count--) {
      values[at + word] = a ? (values[x + word] ^ -(a & 1)) & (values[y + word] ^ -(b & 1)) : bits[at + word];
      if (++word === words) word = FIXED_WORDS;
    }
  }
}
