import { type Cell, type Module, type Net, inputsOf } from '@gatewright/kernel';

/** Like `Module.replace`, for a buffer that must itself go on reading the net: `spared` pins are left alone. */
export function redirectReaders(
  module: Module,
  to: ReadonlyMap<Net, Net>,
  spared: (cell: Cell, pin: string) => boolean,
): void {
  for (const cell of module.cells) {
    const inputs = inputsOf(cell);
    for (const pin in inputs)
      if (inputs[pin].some(net => to.has(net)) && !spared(cell, pin))
        inputs[pin] = inputs[pin].map(net => to.get(net) ?? net);
  }
}
