import type { Circuit } from './circuit.ts';
import { Editor } from './editor.ts';
import { classify, inputSource, isOutputInverted, representative } from './npn.ts';
import { Recipe } from './recipe.ts';
import { FIRST_CHARACTER, STRUCTURES } from './structures.ts';
import { COLUMNS } from './truth-table.ts';

const CUTS = 8;
/** A cut is its size, its table and four leaves in rising order. */
const STRIDE = 6;
/** A node's own cut, the others, and one to work in. */
const SLOTS = CUTS + 2;

const parsed = new Map<number, Recipe[]>();

export function recipesOf(table: number): Recipe[] {
  let recipes = parsed.get(table);
  if (!recipes) {
    recipes = STRUCTURES[table].split(' ').map(text => {
      const recipe = new Recipe(4);
      for (let i = 1; i < text.length; i++) recipe.gates.push(text.charCodeAt(i) - FIRST_CHARACTER);
      recipe.output = text.charCodeAt(0) - FIRST_CHARACTER;
      return recipe;
    });
    parsed.set(table, recipes);
  }
  return recipes;
}

/** Renames variable `from` of a table to `to`, which is higher and unused. */
function raise(table: number, from: number, to: number): number {
  const low = table & ~COLUMNS[from];
  const high = table & COLUMNS[from];
  return ((low | (low << (1 << from))) & ~COLUMNS[to]) | ((high | (high >> (1 << from))) & COLUMNS[to]);
}

class Rewriter {
  private readonly cuts: Int32Array;
  private readonly cutCounts: Uint8Array;
  private readonly inputs = new Int32Array(4);

  constructor(
    private readonly editor: Editor,
    private readonly leastGain: number,
  ) {
    this.cuts = new Int32Array(editor.left.length * SLOTS * STRIDE);
    this.cutCounts = new Uint8Array(editor.left.length);
  }

  visit(node: number): void {
    const { editor, cuts, inputs } = this;
    const { references } = editor;
    this.enumerate(node);
    let best: Recipe | undefined;
    let bestCut = 0;
    let bestGain = this.leastGain;
    let bestArrival = Infinity;
    for (let index = 1; index < this.cutCounts[node]; index++) {
      const cut = (node * SLOTS + index) * STRIDE;
      if (cuts[cut] < 3 && cuts[cut + 2] === editor.left[node] >> 1 && cuts[cut + 3] === editor.right[node] >> 1)
        continue;
      for (let i = 0; i < cuts[cut]; i++) references[cuts[cut + 2 + i]]++;
      const freed = editor.shiftReferences(node, -1);
      // A lone gate could only give way to an equal one, which resubstitution finds sooner.
      if (freed >= bestGain && freed > 1) {
        const recipes = recipesOf(representative(this.bindInputs(cut)));
        for (let i = 0; i < recipes.length; i++) {
          const cost = editor.price(node, recipes[i], inputs, freed - bestGain);
          if (cost < 0 || (freed - cost === bestGain && editor.pricedArrival >= bestArrival)) continue;
          best = recipes[i];
          bestCut = cut;
          bestGain = freed - cost;
          bestArrival = editor.pricedArrival;
        }
      }
      editor.shiftReferences(node, 1);
      for (let i = 0; i < cuts[cut]; i++) references[cuts[cut + 2 + i]]--;
    }
    if (best) editor.apply(node, best, inputs, isOutputInverted(this.bindInputs(bestCut)));
  }

  private bindInputs(cut: number): number {
    const { cuts } = this;
    const classified = classify(cuts[cut + 1]);
    for (let i = 0; i < 4; i++) {
      const source = inputSource(classified, i);
      this.inputs[i] = source >> 1 < cuts[cut] ? 2 * cuts[cut + 2 + (source >> 1)] + (source & 1) : 0;
    }
    return classified;
  }

  /** Recurses only through the nodes that the last replacements made or settled. */
  private enumerate(node: number): void {
    const { cuts, cutCounts } = this;
    if (cutCounts[node]) return;
    const first = node * SLOTS * STRIDE;
    cuts[first] = cutCounts[node] = 1;
    cuts[first + 1] = 0xaaaa;
    cuts[first + 2] = node;
    const a = this.editor.left[node];
    const b = this.editor.right[node];
    if (!a) return;
    this.enumerate(a >> 1);
    this.enumerate(b >> 1);
    for (let i = 0; i < cutCounts[a >> 1]; i++)
      for (let j = 0; j < cutCounts[b >> 1]; j++) {
        const x = ((a >> 1) * SLOTS + i) * STRIDE;
        const y = ((b >> 1) * SLOTS + j) * STRIDE;
        const made = first + cutCounts[node] * STRIDE;
        if (!this.merge(x, y, made) || this.isDominated(first, made)) continue;
        cuts[made + 1] = (this.tableIn(x, made) ^ -(a & 1)) & (this.tableIn(y, made) ^ -(b & 1)) & 0xffff;
        if (cutCounts[node] <= CUTS) cutCounts[node]++;
        else this.dropWorst(first, made);
      }
  }

  /** A leaf that only this cone reads is better taken in. The cut of the two fanins stays, for the nodes above. */
  private dropWorst(first: number, last: number): void {
    const { cuts } = this;
    const { references, left } = this.editor;
    let worst = last;
    let most = -1;
    for (let cut = last; cut > first + STRIDE; cut -= STRIDE) {
      let flaws = cuts[cut];
      for (let at = cut + 2, end = at + cuts[cut]; at < end; at++)
        if (references[cuts[at]] === 1 && left[cuts[at]]) flaws += 4;
      if (flaws <= most) continue;
      most = flaws;
      worst = cut;
    }
    for (let i = 0; i < STRIDE; i++) cuts[worst + i] = cuts[last + i];
  }

  private merge(x: number, y: number, made: number): boolean {
    const { cuts } = this;
    const xEnd = x + 2 + cuts[x];
    const yEnd = y + 2 + cuts[y];
    let size = 0;
    for (let i = x + 2, j = y + 2; i < xEnd || j < yEnd; size++) {
      if (size === 4) return false;
      const leaf = j === yEnd || (i < xEnd && cuts[i] < cuts[j]) ? cuts[i] : cuts[j];
      if (i < xEnd && cuts[i] === leaf) i++;
      if (j < yEnd && cuts[j] === leaf) j++;
      cuts[made + 2 + size] = leaf;
    }
    cuts[made] = size;
    return true;
  }

  private isDominated(first: number, made: number): boolean {
    const { cuts } = this;
    for (let cut = first + STRIDE; cut < made; cut += STRIDE) {
      let matched = 0;
      for (let i = 0; i < cuts[made]; i++)
        if (cuts[made + 2 + i] === cuts[cut + 2 + matched] && ++matched === cuts[cut]) return true;
    }
    return false;
  }

  private tableIn(part: number, whole: number): number {
    const { cuts } = this;
    let table = cuts[part + 1];
    for (let from = cuts[part] - 1, to = cuts[whole] - 1; from >= 0 && to > from; to--)
      if (cuts[whole + 2 + to] === cuts[part + 2 + from]) table = raise(table, from--, to);
    return table;
  }
}

/**
 * Replaces the logic above four-input cuts by stored structures, counting the gates that they share with the rest
 * (Mishchenko et al., "DAG-Aware AIG Rewriting"). A `leastGain` of 0 also makes changes that only reshape.
 */
export function rewrite(circuit: Circuit, leastGain = 1): Circuit {
  const editor = new Editor(circuit);
  return editor.run(new Rewriter(editor, leastGain));
}
