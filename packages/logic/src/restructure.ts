import type { Circuit } from './circuit.ts';
import { Editor } from './editor.ts';
import { factor } from './factoring.ts';
import { Recipe } from './recipe.ts';
import { Resubstitution } from './resubstitution.ts';
import { MOST_VARIABLES, sumOfProducts } from './sum-of-products.ts';
import { Window } from './window.ts';

const MOST_CUBES = 24;
const MOST_NEW_GATES = 8;
const VARIABLES = Array.from({ length: MOST_VARIABLES }, (_, i) => 2 * i + 2);

class Restructurer {
  private readonly window: Window;
  private readonly resubstitution: Resubstitution;
  private best: Recipe | undefined;
  private budget = 0;

  constructor(
    private readonly editor: Editor,
    private readonly leaves: number,
    private readonly leastGain: number,
  ) {
    this.window = new Window(editor, 'area');
    this.resubstitution = new Resubstitution(this.window);
  }

  visit(root: number): void {
    const { window } = this;
    window.open(root, this.leaves);
    window.fill(root);
    this.best = undefined;
    this.budget = window.freed - this.leastGain;
    this.consider(root, this.resubstitution.find(Math.min(this.budget, MOST_NEW_GATES)));
    if (this.budget > 2) for (let negated = 0; negated < 2; negated++) this.consider(root, this.factored(negated));
    window.close(root);
    if (this.best) this.editor.apply(root, this.best, window.literals, 0);
  }

  private consider(root: number, recipe: Recipe | undefined): void {
    const cost = recipe ? this.editor.price(root, recipe, this.window.literals, this.budget) : -1;
    if (cost < 0 || cost > this.budget) return;
    this.best = recipe;
    this.budget = cost - 1;
  }

  private factored(negated: number): Recipe | undefined {
    const { tables, words, rootIndex, leafCount } = this.window;
    const cubes = sumOfProducts(tables, rootIndex * words, leafCount, negated, Math.min(MOST_CUBES, 2 * this.budget));
    if (!cubes) return undefined;
    const recipe = new Recipe(leafCount);
    recipe.output = factor(recipe, cubes, VARIABLES) ^ negated;
    return recipe;
  }
}

/**
 * Resubstitution and refactoring in one pass, since they share a window of up to `leaves` inputs. Each node becomes the
 * cheaper of an expression in its neighbours and a factored form of its function, if that saves `leastGain` gates.
 */
export function restructure(circuit: Circuit, leaves = 8, leastGain = 1): Circuit {
  const editor = new Editor(circuit);
  return editor.run(new Restructurer(editor, leaves, leastGain));
}
