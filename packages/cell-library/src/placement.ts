import {
  type Attributes,
  type Bits,
  type Builder,
  type Bus,
  type Cell,
  type Net,
  type Pin,
  ZERO,
  constant,
  pinOutputWidth,
} from '@gatewright/kernel';
import type { Lut } from './schema.ts';
import type { Use } from './values.ts';

/**
 * Adds one cell of the library, with the parameters and ties of `use`. `outputs` gives the width of each output pin,
 * in the order of the cell's output; a pin that is in `inputs` too is `inout`.
 */
export function addCell(
  builder: Builder,
  use: Use,
  inputs: Readonly<Record<string, Bus>>,
  outputs: Readonly<Record<string, number>>,
  parameters?: Attributes,
): Cell<'primitive'> {
  const connected: Record<string, Bus> = { ...inputs };
  for (const name in use.ties) connected[name] ??= constant(use.ties[name], 1);
  const pins: Pin[] = [];
  for (const name in connected)
    if (!(name in outputs)) pins.push({ name, direction: 'in', width: connected[name].length });
  for (const name in outputs) pins.push({ name, direction: name in connected ? 'inout' : 'out', width: outputs[name] });
  const params = { type: use.cell, pins, parameters: { ...use.parameters, ...parameters }, removable: true };
  return builder.module.add('primitive', connected, params, pinOutputWidth(pins), builder.span);
}

/** Adds the library's smallest LUT that takes `inputs`, or a kernel `lut` cell where the library names none. */
export function addLut(builder: Builder, lut: Lut, inputs: Bus, table: Bits): Net {
  let smallest: Lut['cells'][number] | undefined;
  for (const cell of lut.cells)
    if (cell.inputs.length >= inputs.length && cell.inputs.length < (smallest?.inputs.length ?? Infinity))
      smallest = cell;
  if (!smallest) return builder.cell('lut', { inputs }, { table }, 1)[0];
  const connected = Object.fromEntries(smallest.inputs.map((pin, i) => [pin, [inputs[i] ?? ZERO]]));
  const bits = table.repeat(2 ** (smallest.inputs.length - inputs.length));
  return addCell(builder, smallest, connected, { [smallest.output]: 1 }, { [smallest.table]: { bits } }).output[0];
}
