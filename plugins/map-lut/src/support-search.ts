import { type Literal, type Signatures, type Table, completion, lowestBit, popCount } from '@gatewright/logic';

export const MOST_DIVISORS = 256;
const MOST_PAIRS = 64;

/** What decides which supports are wanted. Supports are lists of indexes of divisors. */
export interface SupportJudge {
  /** What it costs to read a divisor. */
  readonly costs: Float64Array;
  /** Proves the node equal to `table` over `support` and makes it so. False after a counterexample; else gives up. */
  attempt(support: readonly number[], table: Table): boolean | undefined;
}

/**
 * Finds other fanins for a LUT. Some signals can compute it when they tell apart every two patterns on which it
 * differs. That is a set cover, solved here on a few such pairs; a candidate that fails on all the patterns adds more.
 */
export class SupportSearch {
  /** The divisors' literals, with the LUT's present fanins first. */
  readonly literals = new Int32Array(MOST_DIVISORS);
  count = 0;

  private faninCount = 0;
  private target: Literal = 0;
  private care: Literal = 0;
  private signatures: Signatures | undefined;
  /** Two words for each divisor: the pairs that it tells apart. */
  private readonly covers = new Int32Array(2 * MOST_DIVISORS);
  private pairCount = 0;
  /** The pairs that none of the fanins on offer tells apart. */
  private hardLow = 0;
  private hardHigh = 0;
  private dropped = 0;
  private budget = 0;
  private outcome: boolean | undefined = false;
  private readonly chosen: number[] = [];
  private readonly rowMasks = new Int32Array(64);
  /** By row of the support and value of the LUT: one more than a pattern that has them, or 0. */
  private readonly witnesses = new Int32Array(128);

  constructor(
    private readonly judge: SupportJudge,
    private readonly lutSize: number,
    private readonly words: number,
  ) {}

  /** Turns to a LUT whose divisors have been put in `literals`. It matters only where `care` holds. */
  begin(signatures: Signatures, faninCount: number, target: Literal, care: Literal): void {
    this.signatures = signatures;
    this.faninCount = faninCount;
    this.target = target;
    this.care = care;
    this.refresh();
  }

  /** Tries to make the LUT a constant, or a wire from a divisor. */
  findEqual(): boolean {
    this.reset(-1, Infinity);
    this.trySupport([], 8);
    for (let i = 0; i < this.count && this.outcome === false; i++)
      if (this.covers[2 * i] === this.hardLow && this.covers[2 * i + 1] === this.hardHigh) this.trySupport([i], 2);
    return this.outcome === true;
  }

  /** Tries to do without a fanin, taking in up to `mostNew` other divisors, for a total cost below `budget`. */
  replace(fanin: number, mostNew: number, budget: number): boolean {
    this.reset(fanin, budget);
    this.tryChosen();
    for (let size = 1; size <= mostNew && this.outcome === false; size++) this.extend(size, 0);
    return this.outcome === true;
  }

  private reset(dropped: number, budget: number): void {
    this.covers.fill(0, 0, 2 * this.count);
    this.pairCount = this.hardLow = this.hardHigh = 0;
    this.dropped = dropped;
    this.budget = budget;
    this.outcome = false;
  }

  private refresh(): void {
    const { signatures } = this;
    if (!signatures) return;
    signatures.refresh(this.target >> 1);
    signatures.refresh(this.care >> 1);
    for (let i = 0; i < this.count; i++) signatures.refresh(this.literals[i] >> 1);
  }

  /** Adds `left` divisors that cover the hard pairs. One of them must cover its share, so only those are tried. */
  private extend(left: number, spent: number): void {
    const { covers, chosen, count } = this;
    const { costs } = this.judge;
    let branches = 0;
    let openLow = 0;
    let openHigh = 0;
    for (let i = this.faninCount, pairs = -1; i < count; i++) {
      if (pairs !== this.pairCount) {
        pairs = this.pairCount;
        openLow = this.hardLow;
        openHigh = this.hardHigh;
        for (let at = 0; at < chosen.length; at++) {
          openLow &= ~covers[2 * chosen[at]];
          openHigh &= ~covers[2 * chosen[at] + 1];
        }
      }
      const missedLow = openLow & ~covers[2 * i];
      const missedHigh = openHigh & ~covers[2 * i + 1];
      if (left === 1 ? missedLow | missedHigh : !(missedLow | missedHigh)) continue;
      if (spent + costs[i] >= this.budget || chosen.includes(i)) continue;
      if (left > 1) {
        if ((popCount(missedLow) + popCount(missedHigh)) * left > (popCount(openLow) + popCount(openHigh)) * (left - 1))
          continue;
        if (++branches > (left > 2 ? 6 : 24)) return;
      }
      chosen.push(i);
      if (left === 1) this.tryChosen();
      else this.extend(left - 1, spent + costs[i]);
      chosen.pop();
      if (this.outcome !== false) return;
    }
  }

  /** Completes the chosen divisors with fanins, leaving out as many of the costliest as it must. */
  private tryChosen(): void {
    const { costs } = this.judge;
    while (this.outcome === false) {
      const support = [...this.chosen];
      let cost = 0;
      for (let i = 0; i < this.faninCount; i++) if (i !== this.dropped) support.push(i);
      for (const index of support) cost += costs[index];
      if (!this.coversAll(support, -1)) return;
      for (let at = this.chosen.length; support.length > this.lutSize || cost >= this.budget;) {
        if (at === support.length) return;
        if (this.coversAll(support, at)) cost -= costs[support.splice(at, 1)[0]];
        else at++;
      }
      this.trySupport(support, this.pairCount ? 3 : 12);
    }
  }

  private coversAll(support: readonly number[], skipped: number): boolean {
    let low = 0;
    let high = 0;
    for (let i = 0; i < support.length; i++) {
      if (i === skipped) continue;
      low |= this.covers[2 * support[i]];
      high |= this.covers[2 * support[i] + 1];
    }
    return popCount(low) + popCount(high) === this.pairCount;
  }

  /** Ends with an outcome, or with a pair that `support` does not cover. */
  private trySupport(support: readonly number[], mostPairs: number): void {
    while (this.outcome === false && this.separates(support, mostPairs)) {
      this.outcome = this.judge.attempt(support, this.table(support.length));
      if (this.outcome === false) this.refresh();
    }
    if (this.outcome === false && this.pairCount === MOST_PAIRS) this.outcome = undefined;
  }

  /** Whether no row of the support has both values of the LUT. Notes up to `mostPairs` pairs where one has. */
  private separates(support: readonly number[], mostPairs: number): boolean {
    const { rowMasks, witnesses, words, target, care } = this;
    const values = this.signatures?.values ?? rowMasks;
    const rows = 1 << support.length;
    let found = 0;
    witnesses.fill(0, 0, 2 * rows);
    for (let word = 0; word < words && found < mostPairs; word++) {
      const ones = values[(target >> 1) * words + word] ^ -(target & 1);
      rowMasks[0] = values[(care >> 1) * words + word] ^ -(care & 1);
      if (rowMasks[0] === 0) continue;
      for (let i = 0; i < support.length; i++) {
        const literal = this.literals[support[i]];
        const column = values[(literal >> 1) * words + word] ^ -(literal & 1);
        for (let row = 0, half = 1 << i; row < half; row++) {
          rowMasks[half + row] = rowMasks[row] & column;
          rowMasks[row] &= ~column;
        }
      }
      for (let row = 0; row < rows; row++) {
        const mask = rowMasks[row];
        if (mask === 0) continue;
        if (mask & ~ones) witnesses[2 * row] = 32 * word + lowestBit(mask & ~ones) + 1;
        if (mask & ones) witnesses[2 * row + 1] = 32 * word + lowestBit(mask & ones) + 1;
        if (!witnesses[2 * row] || !witnesses[2 * row + 1]) continue;
        if (found++ < mostPairs) this.addPair(values, witnesses[2 * row] - 1, witnesses[2 * row + 1] - 1);
        witnesses[2 * row] = witnesses[2 * row + 1] = 0;
      }
    }
    return found === 0;
  }

  private addPair(values: Int32Array, a: number, b: number): void {
    if (this.pairCount === MOST_PAIRS) return;
    const { covers, literals, words } = this;
    const pair = this.pairCount++;
    const half = pair >> 5;
    for (let i = 0; i < this.count; i++) {
      const at = (literals[i] >> 1) * words;
      covers[2 * i + half] |= (((values[at + (a >> 5)] >>> a) ^ (values[at + (b >> 5)] >>> b)) & 1) << pair;
    }
    for (let i = 0; i < this.faninCount && this.dropped >= 0; i++)
      if (i !== this.dropped && covers[2 * i + half] & (1 << pair)) return;
    if (half) this.hardHigh |= 1 << pair;
    else this.hardLow |= 1 << pair;
  }

  /** A function that agrees with the witnesses. */
  private table(size: number): Table {
    const sides: [number, number][] = [
      [0, 0],
      [0, 0],
    ];
    for (let row = 0; row < 64; row++)
      for (let value = 0; value < 2; value++)
        if (this.witnesses[2 * (row & ((1 << size) - 1)) + value]) sides[value][row >> 5] |= 1 << row;
    return completion(sides[1], sides[0]);
  }
}
