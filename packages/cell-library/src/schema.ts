import * as v from 'valibot';
import { functionFault } from './gate-function.ts';
import { device, memory, multiplier, primitive, shiftRegister } from './block-schema.ts';
import {
  activeLow,
  nanoseconds,
  amount,
  bit,
  count,
  flag,
  name,
  names,
  setting,
  table,
  use,
  variant,
} from './values.ts';

const optionalName = v.optional(name);

const lutCell = v.strictObject({ ...use, inputs: names, output: name, table: name });

const wideMux = v.strictObject({
  ...use,
  pins: v.strictObject({ select: name, whenFalse: name, whenTrue: name, output: name }),
  delay: nanoseconds(0),
});

const lut = v.pipe(
  v.strictObject({
    size: v.pipe(count, v.minValue(3), v.maxValue(8)),
    delay: nanoseconds(1),
    cells: v.optional(v.array(lutCell), []),
    muxes: v.optional(v.array(wideMux), []),
  }),
  v.forward(
    v.check(
      ({ size, cells }) => !cells.length || cells.some(cell => cell.inputs.length >= size),
      'no cell has as many inputs as `size`',
    ),
    ['cells'],
  ),
);

const gate = v.pipe(
  v.strictObject({
    cell: optionalName,
    ...setting,
    inputs: v.pipe(names, v.maxLength(6, 'a gate has at most 6 inputs')),
    output: v.optional(name, 'Y'),
    function: name,
    area: v.optional(amount, 1),
    delay: nanoseconds(1),
  }),
  v.forward(
    v.check(
      given => functionFault(given.function, given.inputs) === undefined,
      ({ input }) => functionFault(input.function, input.inputs) ?? '',
    ),
    ['function'],
  ),
);

const carry = v.pipe(
  v.strictObject({
    ...use,
    bits: v.optional(count, 1),
    minimumWidth: v.optional(count, 4),
    pins: v.strictObject({
      carryIn: name,
      carryOut: name,
      carryStart: optionalName,
      a: v.optional(names),
      b: v.optional(names),
      propagate: v.optional(names),
      generate: v.optional(names),
      sum: v.optional(names),
    }),
    carryOutWidth: v.optional(count, 1),
    sumLut: v.optional(v.strictObject({ a: name, b: name, carryIn: name })),
    subtract: v.optional(variant),
    delays: v.optional(v.strictObject({ operand: nanoseconds(0), carry: nanoseconds(0), sum: nanoseconds(0) }), {}),
  }),
  v.forward(
    v.check(
      ({ pins: { a, b, propagate, generate } }) => !a === !b && !propagate === !generate && !a !== !propagate,
      'give either `a` and `b`, or `propagate` and `generate`',
    ),
    ['pins'],
  ),
  v.check(({ pins, sumLut }) => !pins.sum !== !sumLut, 'give either `pins.sum` or `sumLut`'),
);

const storage = {
  ...use,
  powerUp: v.optional(v.union([bit, v.strictObject({ parameter: name })])),
  activeLow: activeLow('enable', 'syncReset', 'syncSet', 'asyncReset', 'asyncSet'),
};

const storagePins = { data: name, output: name, asyncReset: optionalName, asyncSet: optionalName };

const flipFlop = v.strictObject({
  ...storage,
  pins: v.strictObject({
    clock: name,
    ...storagePins,
    enable: optionalName,
    syncReset: optionalName,
    syncSet: optionalName,
  }),
  enableGatesReset: flag,
  falling: v.optional(variant),
});

const latch = v.strictObject({ ...storage, pins: v.strictObject({ enable: name, ...storagePins }) });

const buffer = v.strictObject({ ...use, pins: v.strictObject({ input: name, output: name }) });

const driver = { ...use, activeLow: activeLow('enable') };
const threeState = v.strictObject({ ...driver, pins: v.strictObject({ data: name, enable: name, output: name }) });
const bidirectional = v.strictObject({
  ...driver,
  pins: v.strictObject({ data: name, enable: name, pad: name, received: name }),
});

const io = v.strictObject({
  input: v.optional(buffer),
  output: v.optional(buffer),
  clock: v.optional(v.strictObject({ ...buffer.entries, most: v.optional(count) })),
  threeState: v.optional(threeState),
  bidirectional,
  internalThreeState: v.optional(threeState),
});

/** The sections that may stand in a file of their own, which is then read only by the runs that need it. */
export const sections = {
  memories: v.array(memory),
  multipliers: v.array(multiplier),
  primitives: table(primitive),
  devices: v.strictObject({ resources: table(table(amount)), parts: table(device) }),
};

/** A section in place, or the name of the file that holds it. */
const orFile = <Section extends v.GenericSchema>(section: Section) =>
  v.optional(v.lazy(given => (typeof given === 'string' ? name : section)));

export const librarySchema = v.pipe(
  v.strictObject({
    version: v.literal(1, 'this Gatewright reads version 1 of the cell library format'),
    description: v.optional(v.string(), ''),
    hierarchy: v.optional(v.picklist(['keep', 'flatten']), 'flatten'),
    vhdlLibraries: v.optional(names, []),
    delays: v.optional(
      v.strictObject({ wire: nanoseconds(0), setup: nanoseconds(0), clockToOutput: nanoseconds(0) }),
      {},
    ),
    lut: v.optional(lut),
    gates: v.optional(v.array(gate), []),
    carry: v.optional(carry),
    flipFlops: v.optional(v.array(flipFlop), []),
    latches: v.optional(v.array(latch), []),
    io: v.optional(io),
    shiftRegisters: v.optional(v.array(shiftRegister), []),
    memories: orFile(sections.memories),
    multipliers: orFile(sections.multipliers),
    primitives: orFile(sections.primitives),
    devices: orFile(sections.devices),
  }),
  v.check(given => !given.lut !== !given.gates.length, 'give either `lut` or `gates`'),
);

export type LibraryData = v.InferOutput<typeof librarySchema>;
export type Lut = v.InferOutput<typeof lut>;
export type Gate = v.InferOutput<typeof gate>;
export type Carry = v.InferOutput<typeof carry>;
export type FlipFlop = v.InferOutput<typeof flipFlop>;
export type Latch = v.InferOutput<typeof latch>;
export type BufferCell = v.InferOutput<typeof buffer>;
export type Io = v.InferOutput<typeof io>;
