import { Builder, type Module, type Net, ONE, X, ZERO } from '@gatewright/kernel';
import { FALSE } from '@gatewright/logic';
import { column } from './columns.ts';
import { type Condition, Conditions } from './conditions.ts';
import { glitchSensitiveCells } from './cones.ts';
import { Delays } from './delays.ts';
import type { Shape } from './selection-shapes.ts';
import { type SelectionTree, leavesOf, selectionTrees } from './selection-trees.ts';

/** The bits whose trees give their variable leaves under the same conditions. */
interface Word {
  readonly whens: readonly Condition[];
  readonly hasConstant: boolean;
  readonly bits: { tree: SelectionTree; values: Net[]; one: Condition }[];
}

/** LUTs for each gate of a condition. */
const CONTROL_COST = 0.25;

function wordsOf(module: Module, conditions: Conditions): Word[] {
  const sensitive = glitchSensitiveCells(module);
  const words = new Map<string, Word>();
  for (const tree of selectionTrees(module, conditions).values()) {
    if (tree.branches.length < 3 || sensitive.has(tree.cells[0].cell)) continue;
    const leaves = leavesOf(tree, conditions);
    const variable = [...leaves].filter(([value, when]) => value > X && when !== FALSE);
    if (variable.length === 0) continue;
    const hasConstant = leaves.has(ZERO) || leaves.has(ONE);
    const whens = variable.map(([, when]) => when);
    const key = `${hasConstant} ${whens.join()}`;
    if (!words.has(key)) words.set(key, { whens, hasConstant, bits: [] });
    words.get(key)!.bits.push({ tree, values: variable.map(([value]) => value), one: leaves.get(ONE) ?? FALSE });
  }
  return [...words.values()].sort((a, b) => b.bits.length - a.bits.length);
}

function plainCost({ cells }: SelectionTree, shape: Shape): number {
  return cells.reduce((sum, { cell, bit }) => {
    const values = new Set(column(cell, bit));
    const variables = [...values].filter(value => value > X).length;
    return sum + shape.plainCost(cell.kind, variables, Number(values.has(ZERO)) + Number(values.has(ONE)));
  }, 0);
}

/**
 * Rebuilds trees of selections so that each value is read once, in the shape that suits the target's LUTs. That takes
 * new logic for the conditions, which pays when enough bits share it.
 */
export function flattenSelections(module: Module, shape: Shape): boolean {
  const conditions = new Conditions(module);
  const words = wordsOf(module, conditions);
  if (words.length === 0) return false;
  const delays = new Delays(module);
  const builder = new Builder(module);
  const paid = new Set<number>();
  let changed = false;
  for (const { whens, hasConstant, bits } of words) {
    const before = bits.reduce((sum, { tree }) => sum + Math.max(1, plainCost(tree, shape)), 0);
    const saving = before - bits.length * shape.cost(whens.length, hasConstant);
    if (saving <= 0) continue;
    const ones = bits.map(bit => bit.one);
    const gates = conditions.graph
      .cone([...whens, ...ones])
      .filter(node => conditions.graph.isAnd(node) && !paid.has(node));
    if (saving <= CONTROL_COST * gates.length + whens.length / 2 + new Set(ones).size) continue;
    for (const node of gates) paid.add(node);

    const leaves = whens
      .map((when, i) => ({ when, word: bits.map(bit => bit.values[i]) }))
      .map(leaf => ({ ...leaf, arrival: Math.floor(delays.arrival(leaf.word)) }))
      .sort((a, b) => a.arrival - b.arrival);
    builder.span = bits[0].tree.cells[0].cell.span;
    module.replace(
      bits.map(bit => bit.tree.root),
      shape.build(builder, conditions, { leaves, ones, hasConstant }),
    );
    changed = true;
  }
  return changed;
}
