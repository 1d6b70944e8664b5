import { FALSE, type Literal, TRUE } from './aig.ts';
import { Recipe } from './recipe.ts';
import { MOST_VARIABLES, wordsFor } from './sum-of-products.ts';
import { lowestBit, popCount } from './truth-table.ts';
import type { Window } from './window.ts';

const MOST_TERMS = 24;
const MOST_BINATE = 20;
const NONE = -1;
const WORDS = wordsFor(MOST_VARIABLES);

/** A bit for each of the four products of two signals and their complements that is 1 in some of `rows`. */
function productsMeeting(a: number, b: number, rows: number): number {
  return (a & b & rows ? 1 : 0) | (~a & b & rows ? 2 : 0) | (a & ~b & rows ? 4 : 0) | (~a & ~b & rows ? 8 : 0);
}

/** Products of one or two divisors that hold only where the target has one value. */
class Terms {
  count = 0;
  /** Twice a divisor's index, plus one for its complement. A lone divisor is both factors. */
  readonly first = new Int32Array(2 * MOST_TERMS);
  readonly second = new Int32Array(2 * MOST_TERMS);
  /** How many of the target's rows each one covers. */
  readonly scores = new Int32Array(2 * MOST_TERMS);
  /** The rows that are still to be covered. */
  readonly rows = new Int32Array(WORDS);
  total = 0;
}

/**
 * Expresses a window's root in its divisors with few new gates, by peeling off terms that imply it or its complement
 * (Lee and De Micheli, "Heuristic Logic Resynthesis Algorithms at the Core of Peephole Optimization").
 */
export class Resubstitution {
  /** For the rows where the target is 0, and where it is 1. */
  private readonly sides = [new Terms(), new Terms()];
  private readonly binate = new Int32Array(MOST_BINATE);
  private binateCount = 0;
  private recipe: Recipe | undefined;

  constructor(private readonly window: Window) {}

  /** A recipe over the window's divisors with at most `budget` gates. */
  find(budget: number): Recipe | undefined {
    const { tables, words, rootIndex } = this.window;
    for (let i = 0; i < words; i++) this.sides[0].rows[i] = ~(this.sides[1].rows[i] = tables[rootIndex * words + i]);
    this.recipe = undefined;
    const output = this.solve(budget);
    if (output === NONE) return undefined;
    const recipe = this.draft();
    recipe.output = output;
    return recipe;
  }

  private draft(): Recipe {
    return (this.recipe ??= new Recipe(this.window.divisorCount));
  }

  private solve(budget: number): Literal {
    const { sides } = this;
    for (const side of sides) {
      side.count = side.total = 0;
      for (let i = 0; i < this.window.words; i++) side.total += popCount(side.rows[i]);
    }
    if (sides[0].total === 0 || sides[1].total === 0) return sides[1].total ? TRUE : FALSE;
    let found = this.sortDivisors();
    if (found !== NONE || budget === 0) return found;
    found = this.coverByTwo(1);
    if (found !== NONE || budget === 1) return found;
    this.addProducts();
    found = this.coverByTwo(2);
    if (found !== NONE || budget === 2) return found;
    found = this.findXor();
    if (found === NONE) found = this.coverByTwo(3);
    return found === NONE ? this.peel(budget) : found;
  }

  private word(terms: Terms, index: number, i: number): number {
    const { tables, words } = this.window;
    const a = terms.first[index];
    const b = terms.second[index];
    return (tables[(a >> 1) * words + i] ^ -(a & 1)) & (tables[(b >> 1) * words + i] ^ -(b & 1));
  }

  private addTerm(terms: Terms, a: number, b: number): number {
    const index = terms.count;
    if (index >= (a === b ? MOST_TERMS : 2 * MOST_TERMS)) return 0;
    terms.first[index] = a;
    terms.second[index] = b;
    let score = 0;
    for (let i = 0; i < this.window.words; i++) score += popCount(this.word(terms, index, i) & terms.rows[i]);
    if (score) terms.scores[terms.count++] = score;
    return score;
  }

  /** Files each divisor as a term or as binate, and gives one that is the target by itself. */
  private sortDivisors(): Literal {
    const { sides } = this;
    const { tables, words, divisorCount } = this.window;
    const zeros = sides[0].rows;
    const ones = sides[1].rows;
    this.binateCount = 0;
    for (let divisor = 0; divisor < divisorCount; divisor++) {
      // A bit for each pair of a literal of the divisor and a side whose rows it meets.
      let met = 0;
      for (let i = 0; i < words && met !== 15; i++) {
        const word = tables[divisor * words + i];
        met |=
          (word & zeros[i] ? 1 : 0) | (~word & zeros[i] ? 2 : 0) | (word & ones[i] ? 4 : 0) | (~word & ones[i] ? 8 : 0);
      }
      if (met === 6 || met === 9) return 2 * divisor + 2 + (met & 1);
      if (met === 15) {
        if (this.binateCount < MOST_BINATE) this.binate[this.binateCount++] = 2 * divisor;
      } else if (met !== 5 && met !== 10) {
        const literal = 2 * divisor + ((met & 5) === 5 ? 1 : 0);
        this.addTerm(sides[(met & 3) === 3 ? 0 : 1], literal, literal);
      }
    }
    return NONE;
  }

  private addProducts(): void {
    const { binate, sides } = this;
    const { tables, words } = this.window;
    const zeros = sides[0].rows;
    const ones = sides[1].rows;
    for (let i = 1; i < this.binateCount; i++)
      for (let j = 0; j < i; j++) {
        const x = (binate[i] >> 1) * words;
        const y = (binate[j] >> 1) * words;
        let metZeros = 0;
        let metOnes = 0;
        for (let at = 0; at < words && (metZeros & metOnes) !== 15; at++) {
          metZeros |= productsMeeting(tables[x + at], tables[y + at], zeros[at]);
          metOnes |= productsMeeting(tables[x + at], tables[y + at], ones[at]);
        }
        for (let rest = metZeros ^ metOnes; rest; rest &= rest - 1) {
          const phases = lowestBit(rest);
          this.addTerm(sides[(metOnes >> phases) & 1], binate[i] + (phases & 1), binate[j] + (phases >> 1));
        }
      }
  }

  private literalOf(first: number, second: number): Literal {
    return first === second ? first + 2 : this.draft().and(first + 2, second + 2);
  }

  /** Two terms that cover a side with exactly `gates` gates. */
  private coverByTwo(gates: number): Literal {
    const { words } = this.window;
    for (let value = 0; value < 2; value++) {
      const terms = this.sides[value];
      const { first, second, scores, rows, total } = terms;
      for (let a = 0; a < terms.count; a++) {
        if (2 * scores[a] < total) continue;
        for (let b = 0; b < terms.count; b++) {
          if (scores[a] + scores[b] < total) continue;
          if ((first[a] === second[a] ? 1 : 2) + (first[b] === second[b] ? 0 : 1) !== gates) continue;
          let i = 0;
          while (i < words && !(rows[i] & ~this.word(terms, a, i) & ~this.word(terms, b, i))) i++;
          if (i < words) continue;
          return this.draft().or(this.literalOf(first[a], second[a]), this.literalOf(first[b], second[b])) ^ value ^ 1;
        }
      }
    }
    return NONE;
  }

  private findXor(): Literal {
    const { tables, words } = this.window;
    const zeros = this.sides[0].rows;
    const ones = this.sides[1].rows;
    for (let i = 1; i < this.binateCount; i++)
      for (let j = 0; j < i; j++) {
        const x = (this.binate[i] >> 1) * words;
        const y = (this.binate[j] >> 1) * words;
        let wrong = 0;
        for (let at = 0; at < words && wrong !== 3; at++) {
          const word = tables[x + at] ^ tables[y + at];
          wrong |=
            ((word & zeros[at]) | (~word & ones[at]) ? 1 : 0) | ((~word & zeros[at]) | (word & ones[at]) ? 2 : 0);
        }
        if (wrong !== 3) return this.draft().xor(this.binate[i] + 2, this.binate[j] + 2) ^ (wrong & 1);
      }
    return NONE;
  }

  /** Takes the term that covers most for its gates, and solves what is left. */
  private peel(budget: number): Literal {
    let value = 0;
    let index = NONE;
    let best = 0;
    for (let side = 0; side < 2; side++) {
      const { first, second, scores, total, count } = this.sides[side];
      for (let i = 0; i < count; i++) {
        const merit = scores[i] / total / (first[i] === second[i] ? 1 : 2);
        if (merit <= best) continue;
        best = merit;
        value = side;
        index = i;
      }
    }
    if (index === NONE) return NONE;
    const terms = this.sides[value];
    const first = terms.first[index];
    const second = terms.second[index];
    for (let i = 0; i < this.window.words; i++) terms.rows[i] &= ~this.word(terms, index, i);
    const rest = this.solve(budget - (first === second ? 1 : 2));
    return rest === NONE ? NONE : this.draft().or(this.literalOf(first, second), rest ^ value ^ 1) ^ value ^ 1;
  }
}
