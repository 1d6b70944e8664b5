import { isFixed } from '../../src/naming.ts';
import { type Circuit, netsOf } from '../circuit.ts';
import { push } from '../dom.ts';
import type { Model } from '../model.ts';
import { type Part, type Pin, partOf } from './parts.ts';

/** Flattening leaves no pins, so they are found again: the nets that cross, under the ports that had them. */
function pinsFor(circuit: Circuit, scope: number, crossing: ReadonlySet<number>, side: 'in' | 'out'): Pin[] {
  const groups = new Map<string, number[]>();
  const left = new Set(crossing);
  for (const { name, nets, port, scope: home } of circuit.signals)
    if (home === scope && (port === side || port === 'inout'))
      for (const net of nets) if (left.delete(net)) push(groups, name.replace(/(?<!\\)[.(].*/, ''), net);
  for (const net of left) push(groups, '(other nets)', net);
  return [...groups].map(([label, nets]) => ({ label, nets }));
}

/** The pins of an instance that was flattened into the circuit. */
function boundaryOf(circuit: Circuit, scope: number): Pick<Part, 'inputs' | 'outputs'> {
  const path = circuit.scopes[scope];
  const within = circuit.scopes.map(each => each === path || each.startsWith(`${path}.`));
  const [entering, leaving] = [new Set<number>(), new Set<number>()];
  for (const cell of circuit.cells)
    for (const net of netsOf(cell.inputs)) {
      const driver = isFixed(net) ? undefined : circuit.driverOf(net);
      if (driver && within[driver.scope] !== within[cell.scope]) (within[cell.scope] ? entering : leaving).add(net);
    }
  return { inputs: pinsFor(circuit, scope, entering, 'in'), outputs: pinsFor(circuit, scope, leaving, 'out') };
}

export const cellsIn = (circuit: Circuit, scope: number): number[] =>
  [...circuit.cells.keys()].filter(id => circuit.cells[id].scope === scope);

/** The parts for some cells. An instance that was kept leads to its place in the hierarchy. */
export function partsFor(model: Model, circuit: Circuit, instance: number, cells: readonly number[]): Part[] {
  const { hierarchy } = model.report;
  return cells.map(id => {
    const [part, { kind, name, scope }] = [partOf(circuit, id, hierarchy[instance].scope), circuit.cells[id]];
    if (kind !== 'instance') return part;
    const path = circuit.scopes[scope];
    const siblings = model.children[model.instanceOf(hierarchy[instance].module, scope, instance)];
    return { ...part, instance: siblings.find(each => (path ? `${path}.` : '') + hierarchy[each].name === name) };
  });
}

/** The ports of an instance and the instances within it, where flattening left no cells for them. */
export function frameOf(model: Model, circuit: Circuit, instance: number): Part[] {
  const { hierarchy } = model.report;
  const children = model.children[instance].filter(child => hierarchy[child].scope > 0);
  const boxes = children.map((child): Part => {
    const { name, entity, scope } = hierarchy[child];
    return { outline: 'instance', title: name, text: entity, instance: child, ...boundaryOf(circuit, scope) };
  });
  const { scope } = hierarchy[instance];
  const { inputs, outputs } = scope ? boundaryOf(circuit, scope) : { inputs: [], outputs: [] };
  return [
    ...inputs.map(({ label, nets }): Part => ({
      outline: 'input',
      text: label,
      inputs: [],
      outputs: [{ label: '', nets }],
    })),
    ...boxes,
    ...outputs.map(({ label, nets }): Part => ({
      outline: 'output',
      text: label,
      inputs: [{ label: '', nets }],
      outputs: [],
    })),
  ];
}
