import { type Literal, TRUE } from './aig.ts';
import type { Circuit } from './circuit.ts';
import { Editor } from './editor.ts';
import { Recipe } from './recipe.ts';
import { type Cube, sumOfProducts } from './sum-of-products.ts';
import { lowestBit } from './truth-table.ts';
import { Window } from './window.ts';

const MOST_CUBES = 10;
const MOST_ADDED_GATES = 20;

/** Builds a sum of products in which the earliest signals are combined first. */
function timedRecipe(cubes: readonly Cube[], negated: number, arrivals: readonly number[], gateDelay: number): Recipe {
  const recipe = new Recipe(arrivals.length);
  const times = [0, ...arrivals];
  const product = (operands: Literal[]): Literal => {
    while (operands.length > 1) {
      operands.sort((a, b) => times[b >> 1] - times[a >> 1]);
      const [a, b] = operands.splice(-2);
      const made = recipe.and(a, b);
      times[made >> 1] = Math.max(times[a >> 1], times[b >> 1]) + gateDelay;
      operands.push(made);
    }
    return operands.length ? operands[0] : TRUE;
  };
  const terms: Literal[] = [];
  for (const cube of cubes) {
    const literals: Literal[] = [];
    for (let rest = cube; rest; rest &= rest - 1) literals.push(lowestBit(rest) + 2);
    terms.push(product(literals) ^ 1);
  }
  recipe.output = product(terms) ^ 1 ^ negated;
  return recipe;
}

/** When that recipe's output would arrive, by Kraft's inequality. A signal that arrives at t weighs 2 to the t. */
function depthOf(cubes: readonly Cube[], weights: readonly number[]): number {
  let total = 0;
  for (const cube of cubes) {
    let weight = 0;
    for (let rest = cube; rest; rest &= rest - 1) weight += weights[lowestBit(rest) >> 1];
    total += 2 ** Math.ceil(Math.log2(weight));
  }
  return Math.ceil(Math.log2(total));
}

class Shortener {
  private readonly window: Window;

  constructor(
    private readonly editor: Editor,
    private readonly gateDelay: number,
    private readonly margin: number,
    private readonly leaves: number,
  ) {
    this.window = new Window(editor, 'delay');
  }

  visit(root: number): void {
    const { editor, window, gateDelay } = this;
    const arrival = editor.arrivals[root];
    if (arrival + this.margin <= editor.deadline(root)) return;
    let best: { recipe: Recipe; inputs: Int32Array; arrival: number; cost: number } | undefined;
    for (let leaves = 4; leaves <= this.leaves; leaves++) {
      window.open(root, leaves);
      window.fill(root);
      const inputs = window.literals.slice(0, window.leafCount);
      const arrivals = Array.from(inputs, input => editor.arrivals[input >> 1]);
      const weights = arrivals.map(time => 2 ** Math.max(-30, Math.round((time - arrival) / gateDelay)));
      for (let negated = 0; negated < 2; negated++) {
        const cubes = sumOfProducts(window.tables, window.rootIndex * window.words, inputs.length, negated, MOST_CUBES);
        if (!cubes || depthOf(cubes, weights) >= 0) continue;
        const recipe = timedRecipe(cubes, negated, arrivals, gateDelay);
        const price = editor.price(root, recipe, inputs, window.freed + MOST_ADDED_GATES);
        const found = { recipe, inputs, arrival: editor.pricedArrival, cost: price - window.freed };
        if (price < 0 || found.arrival >= arrival) continue;
        if (!best || (found.arrival - best.arrival || found.cost - best.cost) < 0) best = found;
      }
      window.close(root);
    }
    if (best) editor.apply(root, best.recipe, best.inputs, 0);
  }
}

/**
 * Spends gates on the longest paths: a node within `margin` of being late becomes a sum of products over the signals
 * behind its latest fanins (Mishchenko et al., "Delay Optimization Using SOP Balancing").
 */
export function shorten(circuit: Circuit, margin: number, leaves = 6): Circuit {
  const editor = new Editor(circuit);
  return editor.run(new Shortener(editor, circuit.timing.gateDelay, margin, leaves));
}
