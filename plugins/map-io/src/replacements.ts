import type { Library } from '@gatewright/cell-library';
import { type Bus, type Module, type Pin, X, pinOutputWidth, pinOutputs, repeat } from '@gatewright/kernel';

/** Turns each instantiated primitive that the library says `becomes` another cell into that cell. */
export function replacePrimitives(module: Module, library: Library): void {
  for (const cell of module.cellsOf('primitive')) {
    const { params } = cell;
    const becomes = params.removable ? undefined : library.cell(params.type)?.becomes;
    if (!becomes) continue;
    const renamed = (pin: string): string => becomes.pins[pin] ?? pin;
    const declared = library.cell(becomes.cell)?.pins ?? [];
    const pins = params.pins.map(
      (pin): Pin => declared.find(({ name }) => name === renamed(pin.name)) ?? { ...pin, name: renamed(pin.name) },
    );
    const inputs: Record<string, Bus> = {};
    for (const [i, pin] of pins.entries())
      if (pin.direction !== 'out') inputs[pin.name] = cell.inputs[params.pins[i].name] ?? repeat(X, pin.width);
    const parameters = { ...becomes.parameters, ...params.parameters };
    const added = module.add(
      'primitive',
      inputs,
      { ...params, type: becomes.cell, pins, parameters },
      pinOutputWidth(pins),
      cell.span,
    );
    added.attributes = { ...becomes.attributes, ...cell.attributes };
    const driven = pinOutputs(added);
    for (const [pin, nets] of pinOutputs(cell))
      module.replace(nets, driven.get(renamed(pin)) ?? repeat(X, nets.length));
    module.remove(cell);
  }
}
