import * as v from 'valibot';
import {
  activeLow,
  amount,
  bit,
  constant,
  count,
  flag,
  indices,
  name,
  names,
  nanoseconds,
  setting,
  table,
  use,
  variant,
} from './values.ts';

/** Pins, lowest bit first: `DI` is every bit of that pin, and `DI.3` one of them. */
const pinBits = v.optional(names, []);

const depth = v.pipe(
  count,
  v.check(words => words > 1 && Number.isInteger(Math.log2(words)), 'expected a power of two'),
);

const memoryPort = v.pipe(
  v.strictObject({
    clock: v.optional(name),
    falling: v.optional(v.strictObject({ ...variant.entries, clock: v.optional(name) })),
    address: names,
    enable: pinBits,
    writeEnable: pinBits,
    laneEnables: pinBits,
    writeData: pinBits,
    readData: pinBits,
    asynchronousRead: flag,
    activeLow: activeLow('laneEnables'),
    duringWrite: v.optional(
      v.strictObject({ old: v.optional(variant), new: v.optional(variant), held: v.optional(variant) }),
      {},
    ),
  }),
  v.check(port => port.readData.length + port.writeData.length > 0, 'give `readData`, `writeData` or both'),
  v.check(
    port => !port.writeData.length || (port.clock !== undefined && port.writeEnable.length > 0),
    'a port that writes needs `clock` and `writeEnable`',
  ),
  v.check(port => port.asynchronousRead || port.clock !== undefined, 'give `clock` or `asynchronousRead`'),
);

const memoryShape = v.pipe(
  v.strictObject({
    ...setting,
    depth,
    width: count,
    lanes: v.optional(count),
    addressBits: v.optional(indices),
    dataBits: v.optional(indices),
    initStrides: v.optional(indices),
    initOffsets: v.optional(indices),
  }),
  v.check(shape => shape.width % (shape.lanes ?? 1) === 0, '`lanes` must divide `width`'),
  v.check(shape => (shape.dataBits?.length ?? shape.width) === shape.width, '`dataBits` must list `width` bits'),
  v.check(
    shape => !shape.addressBits || 2 ** shape.addressBits.length === shape.depth,
    '`addressBits` must list the bits that number `depth` words',
  ),
);

export const memory = v.strictObject({
  ...use,
  style: v.picklist(['distributed', 'block', 'huge']),
  cost: amount,
  needsDevice: flag,
  ports: v.pipe(v.array(memoryPort), v.minLength(1)),
  shapes: v.pipe(v.array(memoryShape), v.minLength(1)),
  allFalling: v.optional(name),
  otherPortsRead: v.optional(v.picklist(['old', 'undefined']), 'undefined'),
  init: v.optional(v.array(v.strictObject({ parameters: names, bits: v.optional(indices) })), []),
  delay: nanoseconds(0),
});

export const multiplier = v.strictObject({
  ...use,
  needsDevice: flag,
  pins: v.strictObject({ a: names, b: names, product: names }),
  unsignedA: v.optional(variant),
  unsignedB: v.optional(variant),
  minimumWidth: v.optional(count, 5),
  delay: nanoseconds(0),
});

export const shiftRegister = v.strictObject({
  ...use,
  depth,
  minimumLength: v.optional(count, 3),
  pins: v.strictObject({ clock: name, data: name, enable: name, address: names, output: name }),
  init: name,
});

/** The cell that stands for a primitive in the netlist. `pins` lists the pins that it names differently. */
const replacement = v.strictObject({
  cell: name,
  pins: v.optional(table(name), {}),
  parameters: v.optional(table(constant), {}),
  attributes: v.optional(table(constant), {}),
});

export const primitive = v.strictObject({
  inputs: v.optional(table(count), {}),
  outputs: v.optional(table(count), {}),
  inouts: v.optional(table(count), {}),
  defaults: v.optional(table(bit), {}),
  parameters: v.optional(table(constant), {}),
  pads: v.optional(names, []),
  controls: v.optional(names, []),
  model: v.optional(name),
  becomes: v.optional(replacement),
});

/** How much of each resource a device has. */
export const device = table(amount);

export type Memory = v.InferOutput<typeof memory>;
export type MemoryPort = v.InferOutput<typeof memoryPort>;
export type MemoryShape = v.InferOutput<typeof memoryShape>;
export type Multiplier = v.InferOutput<typeof multiplier>;
export type ShiftRegister = v.InferOutput<typeof shiftRegister>;
export type Primitive = v.InferOutput<typeof primitive>;
