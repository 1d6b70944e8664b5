import { type Bus, type Cell, type Module, ONE, X, inputsOf, pinOutputs, repeat } from '@gatewright/kernel';

/**
 * Copies `child` into `parent` in place of `instance`, with the instance's name before each of its names, and gives
 * the instances among the copies. An inout pin needs nothing special: it reads the parent's signal and drives it.
 */
export function inline(parent: Module, instance: Cell<'instance'>, child: Module): Cell<'instance'>[] {
  const prefix = `${instance.params.name}.`;
  const nets = new Int32Array(child.netCount).fill(X);
  nets[0] = 0;
  nets[ONE] = ONE;
  const translate = (bus: Bus): Bus => bus.map(net => nets[net]);
  const copies: [Cell, Record<string, Bus>][] = [];
  const instances: Cell<'instance'>[] = [];

  for (const cell of child.cells) {
    if (cell.kind === 'output') continue;
    let output: Bus;
    if (cell.kind === 'input') output = instance.inputs[cell.params.name] ?? repeat(X, cell.output.length);
    else {
      const inputs = {};
      const name = 'name' in cell.params ? cell.params.name : undefined;
      const params = name === undefined ? cell.params : { ...cell.params, name: prefix + name };
      const copy = parent.add(cell.kind, inputs, params, cell.output.length, cell.span) as Cell;
      copy.attributes = cell.attributes;
      if (copy.kind === 'instance') instances.push(copy);
      copies.push([cell, inputs]);
      output = copy.output;
    }
    for (let i = 0; i < output.length; i++) nets[cell.output[i]] = output[i];
  }

  for (const [cell, inputs] of copies) {
    const original = inputsOf(cell);
    for (const name in original) inputs[name] = translate(original[name]);
  }
  for (const label of child.labels)
    parent.labels.push({ ...label, name: prefix + label.name, nets: translate(label.nets) });

  const driven = new Map(child.cellsOf('output').map(cell => [cell.params.name, cell.inputs.value]));
  for (const [name, pin] of pinOutputs(instance)) {
    const value = driven.get(name);
    // Through a wire, so that a pin which is looped back to itself comes out as undriven.
    parent.replace(
      pin,
      parent.add('wire', { value: value ? translate(value) : repeat(X, pin.length) }, {}, pin.length).output,
    );
  }
  parent.remove(instance);
  return instances;
}
