import { type Bus, type Cell, type Module, forEachInputNet, inputsOf } from '@gatewright/kernel';
import { FALSE, TRUE } from '@gatewright/logic';
import { LAYOUTS, type Selection, isSelection } from './columns.ts';
import type { Condition, Conditions } from './conditions.ts';

const COMBINATIONAL = new Set('not and or xor mux choose pick equal less add multiply divide shift lut'.split(' '));

/** The words that a selection chooses among, in the order of its columns. */
export function branchWords(cell: Selection): Bus[] {
  const width = cell.output.length;
  const list: Bus[] = [];
  for (const name of LAYOUTS[cell.kind]!.data)
    for (let at = 0, bus = inputsOf(cell)[name]; at < bus.length; at += width) list.push(bus.slice(at, at + width));
  return list;
}

/**
 * For each combinational cell of a swept module, a condition outside which its value cannot matter. `isTaken` may rule
 * out a branch, given when the selection matters and takes it.
 */
export function observability(
  module: Module,
  conditions: Conditions,
  isTaken: (cell: Selection, branch: number, when: Condition) => boolean = () => true,
): Map<Cell, Condition> {
  const { graph } = conditions;
  const observed = new Map<Cell, Condition>();
  const observe = (nets: Bus, when: Condition): void => {
    let last: Cell | undefined;
    for (const net of nets) {
      const driver = module.driverOf(net);
      if (!driver || driver === last) continue;
      observed.set(driver, graph.or(observed.get(driver) ?? FALSE, when));
      last = driver;
    }
  };
  const readers = new Map<Cell, Cell>();
  const observeOnce = (reader: Cell, nets: Bus, when: Condition): void =>
    observe(
      nets.filter(net => {
        const driver = module.driverOf(net);
        return driver && readers.get(driver) !== reader && readers.set(driver, reader);
      }),
      when,
    );

  const listed = new Set<Cell>();
  for (const cell of module.cells) {
    if (cell.kind === 'flip-flop') {
      const { data, enable, syncReset, ...others } = cell.inputs;
      observe([...enable, ...syncReset, ...Object.values(others).flat()], TRUE);
      observeOnce(cell, data, graph.and(conditions.of(enable[0]), conditions.of(syncReset[0]) ^ 1));
    } else {
      // What is read before it is listed lies on a loop, and is taken to matter always.
      const always = !COMBINATIONAL.has(cell.kind);
      forEachInputNet(cell, net => (always || !listed.has(module.driverOf(net)!)) && observe([net], TRUE));
    }
    listed.add(cell);
  }

  for (const cell of module.cells.toReversed()) {
    if (!COMBINATIONAL.has(cell.kind)) continue;
    const when = observed.get(cell) ?? FALSE;
    if (!isSelection(cell)) {
      observeOnce(cell, Object.values(cell.inputs).flat(), when);
      continue;
    }
    observeOnce(cell, inputsOf(cell)[LAYOUTS[cell.kind]!.controls[0]], when);
    const branches = conditions.branches(cell);
    const taking = new Map<Cell, Set<Condition>>();
    for (const [i, word] of branchWords(cell).entries()) {
      if (!isTaken(cell, i, graph.and(when, branches[i]))) continue;
      for (const net of word) {
        const driver = module.driverOf(net);
        if (driver && COMBINATIONAL.has(driver.kind))
          taking.set(driver, (taking.get(driver) ?? new Set<Condition>()).add(branches[i]));
      }
    }
    for (const [driver, list] of taking) observe([driver.output[0]], graph.and(when, conditions.any([...list])));
  }
  return observed;
}
