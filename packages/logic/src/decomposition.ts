import type { Literal } from './aig.ts';
import { factor } from './factoring.ts';
import { Recipe } from './recipe.ts';
import { sumOfProducts } from './sum-of-products.ts';
import { type Table, branch, cofactor, complement, popCount, sameTable, supportOf } from './truth-table.ts';

const isConstant = (table: Table): boolean => table[0] === table[1] && (table[0] === 0 || table[0] === -1);

/** Finds two variables that matter only through their AND or XOR, and puts that gate in the place of the first. */
function mergePair(recipe: Recipe, table: Table, used: readonly number[], variables: Literal[]): Table | undefined {
  for (const i of used) {
    const halves = [cofactor(table, i, 0), cofactor(table, i, 1)];
    for (const j of used) {
      if (j <= i) continue;
      const parts = [0, 1, 2, 3].map(row => cofactor(halves[row & 1], j, row >> 1));
      if (sameTable(parts[0], parts[3]) && sameTable(parts[1], parts[2])) {
        variables[i] = recipe.xor(variables[i], variables[j]);
        return branch(i, parts[1], parts[0]);
      }
      for (let row = 0; row < 4; row++) {
        if (!sameTable(parts[row ^ 1], parts[row ^ 2]) || !sameTable(parts[row ^ 1], parts[row ^ 3])) continue;
        variables[i] = recipe.and(variables[i] ^ (~row & 1), variables[j] ^ (~(row >> 1) & 1));
        return branch(i, parts[row], parts[row ^ 1]);
      }
    }
  }
  return undefined;
}

function decompose(recipe: Recipe, table: Table, given: readonly Literal[]): Literal {
  if (isConstant(table)) return table[0] & 1;
  const support = supportOf(table[0], table[1]);
  const used = [0, 1, 2, 3, 4, 5].filter(i => support & (1 << i));
  const variables = [...given];
  const merged = mergePair(recipe, table, used, variables);
  if (merged) return decompose(recipe, merged, variables);

  let best = { variable: 0, shared: Infinity };
  for (const variable of used) {
    const [low, high] = [cofactor(table, variable, 0), cofactor(table, variable, 1)];
    if (sameTable(low, complement(high))) return recipe.xor(variables[variable], decompose(recipe, low, variables));
    for (const [value, fixed] of [low, high].entries()) {
      if (!isConstant(fixed)) continue;
      const result = fixed[0] & 1;
      return (
        recipe.and(variables[variable] ^ value, decompose(recipe, value ? low : high, variables) ^ result) ^ result
      );
    }
    const shared = popCount(supportOf(low[0], low[1]) & supportOf(high[0], high[1]));
    if (shared < best.shared) best = { variable, shared };
  }

  const ways = [0, 1].map(negated => (into: Recipe): Literal => {
    return factor(into, sumOfProducts(table, 0, 6, negated, 64) ?? [], variables) ^ negated;
  });
  ways.push(into => {
    const [low, high] = [0, 1].map(value => decompose(into, cofactor(table, best.variable, value), variables));
    return into.mux(variables[best.variable], high, low);
  });
  if (best.shared === 0) return ways[2](recipe);
  const trials = ways.map(way => {
    const trial = new Recipe(recipe.inputCount);
    trial.gates.push(...recipe.gates);
    trial.output = way(trial);
    return trial;
  });
  const smallest = trials.reduce((kept, trial) => (trial.size < kept.size ? trial : kept));
  recipe.gates.push(...smallest.gates.slice(recipe.gates.length));
  return smallest.output;
}

/** Finds gates for functions of up to six variables, and remembers them. */
export class Decomposer {
  private readonly recipes = new Map<number, Map<number, Recipe>>();

  /** The recipe's inputs end with the last variable that the function depends on. */
  recipeFor(table: Table): Recipe {
    let byHighWord = this.recipes.get(table[0]);
    if (!byHighWord) this.recipes.set(table[0], (byHighWord = new Map()));
    let recipe = byHighWord.get(table[1]);
    if (!recipe) {
      byHighWord.set(table[1], (recipe = new Recipe(32 - Math.clz32(supportOf(table[0], table[1])))));
      recipe.output = decompose(recipe, table, [2, 4, 6, 8, 10, 12]);
    }
    return recipe;
  }
}
