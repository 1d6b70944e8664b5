import { type Module, type Net, X, inputsOf, isConstant } from '@gatewright/kernel';
import { TRUE } from '@gatewright/logic';
import { type BranchBit, LAYOUTS, type Selection, column, isSelection } from './columns.ts';
import type { Condition, Conditions } from './conditions.ts';

/** One place where a tree reads a value. */
export interface Branch extends BranchBit {
  readonly value: Net;
  readonly when: Condition;
}

/** The selections that serve one bit and nothing else. Exactly one branch is taken at a time. */
export interface SelectionTree {
  readonly root: Net;
  /** Its selections, each before those it reads. */
  readonly cells: { readonly cell: Selection; readonly bit: number }[];
  /** Those that end the tree, apart from undefined ones. */
  readonly branches: Branch[];
}

/** A table of constants is one value to the tree around it: it has no branch worth a condition of its own. */
const isTable = (cell: Selection): boolean => cell.kind === 'pick' && cell.inputs.words.every(isConstant);

const UNREAD = 0;
const SHARED = 1;

/** Cuts the selections of a swept module into trees, bit by bit. `roots` leaves out the trees of other nets. */
export function selectionTrees(
  module: Module,
  conditions: Conditions,
  roots?: ReadonlySet<Net>,
): Map<Net, SelectionTree> {
  const { graph } = conditions;
  /** By net: the root of the one tree that reads it. */
  const owners = new Uint32Array(module.netCount);
  const listed = new Uint8Array(module.netCount);
  const selections: Selection[] = [];
  for (const cell of module.cells) {
    const inputs = inputsOf(cell);
    const joins = isSelection(cell) && !isTable(cell);
    const data = joins ? LAYOUTS[cell.kind]!.data : [];
    for (const name in inputs) {
      const isData = data.includes(name);
      for (const net of inputs[name]) if (!isData || !listed[net]) owners[net] = SHARED;
    }
    if (!joins) continue;
    selections.push(cell);
    for (const net of cell.output) listed[net] = 1;
  }
  selections.reverse();
  for (const cell of selections)
    for (const [bit, net] of cell.output.entries()) {
      const root = owners[net] > SHARED ? owners[net] : net;
      for (const read of column(cell, bit))
        owners[read] = owners[read] === UNREAD || owners[read] === root ? root : SHARED;
    }

  const trees = new Map<Net, SelectionTree>();
  const reached = new Int32Array(module.netCount);
  for (const cell of selections) {
    for (const [bit, net] of cell.output.entries()) {
      const isRoot = owners[net] <= SHARED;
      if (roots && !roots.has(isRoot ? net : owners[net])) continue;
      const steps = conditions.branches(cell);
      if (isRoot) trees.set(net, { root: net, cells: [], branches: [] });
      const tree = trees.get(isRoot ? net : owners[net])!;
      tree.cells.push({ cell, bit });
      for (const [index, value] of column(cell, bit).entries()) {
        if (value === X) continue;
        const when = graph.and(isRoot ? TRUE : reached[net], steps[index]);
        if (listed[value] && owners[value] > SHARED) reached[value] = graph.or(reached[value], when);
        else tree.branches.push({ cell, bit, index, value, when });
      }
    }
  }
  return trees;
}

/** When a tree gives each of its values. */
export function leavesOf(tree: SelectionTree, conditions: Conditions): Map<Net, Condition> {
  const lists = new Map<Net, Condition[]>();
  for (const { value, when } of tree.branches) {
    const list = lists.get(value);
    if (list) list.push(when);
    else lists.set(value, [when]);
  }
  return new Map([...lists].map(([value, list]) => [value, conditions.any(list)]));
}
