import type { Builder, Bus, Cell, Module, Net } from '@gatewright/kernel';

/** A cell that passes one of its operands on unchanged, so that a marker survives it. */
export type Selection = Cell<'mux' | 'choose' | 'pick' | 'wire'>;

export const isSelection = (cell: Cell | undefined): cell is Selection =>
  cell !== undefined && (cell.kind === 'mux' || cell.kind === 'choose' || cell.kind === 'pick' || cell.kind === 'wire');

/** The nets that decide which branch is taken. */
export function controlsOf(cell: Selection): Bus {
  switch (cell.kind) {
    case 'mux':
      return cell.inputs.select;
    case 'choose':
      return cell.inputs.selects;
    case 'pick':
      return cell.inputs.index;
    case 'wire':
      return [];
  }
}

/** What the output `net` can be. The last is the `whenFalse` of a mux and the `otherwise` of a choose. */
export function branchesOf(cell: Selection, net: Net): Net[] {
  const bit = net - cell.output[0];
  if (cell.kind === 'mux') return [cell.inputs.whenTrue[bit], cell.inputs.whenFalse[bit]];
  if (cell.kind === 'wire') return [cell.inputs.value[bit]];
  const all = cell.kind === 'choose' ? cell.inputs.cases : cell.inputs.words;
  const branches: Net[] = [];
  for (let i = bit; i < all.length; i += cell.output.length) branches.push(all[i]);
  if (cell.kind === 'choose') branches.push(cell.inputs.otherwise[bit]);
  return branches;
}

/** A bus for each branch, cut down to the outputs in `nets`. */
export function branchWordsOf(cell: Selection, nets: Bus): Bus[] {
  const columns = nets.map(net => branchesOf(cell, net));
  return columns[0].map((_, branch) => columns.map(column => column[branch]));
}

/** A selection of the same kind as `cell`, among other words. */
export function selectLike(builder: Builder, cell: Selection, controls: Bus, branches: readonly Bus[]): Bus {
  switch (cell.kind) {
    case 'mux':
      return builder.mux(controls[0], branches[0], branches[1]);
    case 'choose':
      return builder.choose(controls, branches.slice(0, -1), branches[controls.length]);
    case 'pick':
      return builder.pick(controls, branches);
    case 'wire':
      return branches[0];
  }
}

/**
 * Computes a number for a tree of selections from those of its leaves. `leaf` gives undefined to descend, which it
 * may only do at a selection. A branch that leads back into the tree counts as `looped`.
 */
export function foldSelections(
  module: Module,
  root: Net,
  leaf: (net: Net) => number | undefined,
  combine: (cell: Selection, branches: number[]) => number,
  looped: number,
  known = new Map<Net, number>(),
): number {
  const stack = [root];
  for (let entry = stack.pop(); entry !== undefined; entry = stack.pop()) {
    const net = entry < 0 ? ~entry : entry;
    if (entry >= 0 && known.has(net)) continue;
    const value = entry < 0 ? undefined : leaf(net);
    const cell = module.driverOf(net);
    if (value !== undefined || !isSelection(cell)) known.set(net, value ?? looped);
    else if (entry < 0) {
      const branches = branchesOf(cell, net).map(branch => known.get(branch) ?? looped);
      known.set(net, combine(cell, branches));
    } else {
      known.set(net, looped);
      stack.push(~net);
      for (const branch of branchesOf(cell, net)) stack.push(branch);
    }
  }
  return known.get(root) ?? looped;
}
