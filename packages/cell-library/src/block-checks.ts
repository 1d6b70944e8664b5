import type { Memory, Multiplier } from './block-schema.ts';
import type { CellDefinition } from './definitions.ts';
import { initPlanes, portLayout } from './memory-layout.ts';
import type { KeyPath } from './reading.ts';
import type { Variant } from './values.ts';
import { pinBits } from './wiring.ts';

/** A key within one entry of a section, and what is wrong with it. */
export type Fault = readonly [path: KeyPath, message: string];

function* pinFaults(definition: CellDefinition, path: KeyPath, references: readonly string[]): Generator<Fault> {
  for (const reference of references)
    if (!pinBits(definition, [reference]).length) yield [path, `${definition.name} has no pin \`${reference}\``];
}

function* settingFaults(definition: CellDefinition, path: KeyPath, setting: Variant | undefined): Generator<Fault> {
  yield* pinFaults(definition, [...path, 'ties'], Object.keys(setting?.ties ?? {}));
  for (const name in setting?.parameters)
    if (!(name in definition.parameters))
      yield [[...path, 'parameters', name], `${definition.name} has no parameter \`${name}\``];
}

const PORT_PINS = ['address', 'enable', 'writeEnable', 'laneEnables', 'writeData', 'readData'] as const;

export function* memoryFaults(memory: Memory, definition: CellDefinition): Generator<Fault> {
  yield* settingFaults(definition, [], memory);
  for (const [i, port] of memory.ports.entries()) {
    yield* pinFaults(definition, ['ports', i, 'clock'], port.clock ? [port.clock] : []);
    for (const key of PORT_PINS) yield* pinFaults(definition, ['ports', i, key], port[key]);
    for (const [mode, setting] of Object.entries(port.duringWrite))
      yield* settingFaults(definition, ['ports', i, 'duringWrite', mode], setting);
  }
  for (const [i, shape] of memory.shapes.entries()) {
    yield* settingFaults(definition, ['shapes', i], shape);
    for (const port of memory.ports) {
      const layout = portLayout(definition, port, shape);
      if (layout.address.some(pins => !pins.length)) yield [['shapes', i, 'depth'], 'a port has too few address pins'];
      if (port.writeData.length && (shape.lanes ?? 0) > layout.lanes.filter(pins => pins.length).length)
        yield [['shapes', i, 'lanes'], 'a port has too few `laneEnables`'];
      for (const key of ['writeData', 'readData'] as const)
        if (port[key].length && layout[key].length < shape.width)
          yield [['shapes', i, 'width'], `a port has too few \`${key}\` pins`];
    }
    const planes = initPlanes(definition, memory, shape);
    for (const { parameters, parameterWidth, offsets, strides, bits } of planes) {
      const highest = strides.reduce((sum, stride) => sum + stride, Math.max(...offsets));
      if (offsets.length !== bits.length || highest >= parameters.length * parameterWidth)
        yield [['shapes', i], `the contents do not fit the bit-vector parameters from \`${parameters[0]}\` on`];
    }
    if (memory.init.length && new Set(planes.flatMap(plane => plane.bits)).size < shape.width)
      yield [['init'], 'some bits of a word are in no parameter'];
  }
}

export function* multiplierFaults(multiplier: Multiplier, definition: CellDefinition): Generator<Fault> {
  yield* settingFaults(definition, [], multiplier);
  for (const key of ['unsignedA', 'unsignedB'] as const) yield* settingFaults(definition, [key], multiplier[key]);
  for (const [key, pins] of Object.entries(multiplier.pins)) yield* pinFaults(definition, ['pins', key], pins);
  const [a, b, product] = [multiplier.pins.a, multiplier.pins.b, multiplier.pins.product].map(
    pins => pinBits(definition, pins).length,
  );
  if (Math.min(a, b) < 2) yield [['pins'], 'an operand needs at least two bits'];
  if (product < a + b) yield [['pins', 'product'], 'the product must be as wide as both operands together'];
}
