import type { CellOf, Pin } from './cells.ts';
import { adder, comparator, divider, multiplexer, multiplier, parallelSelection, shifter, tree } from './circuits.ts';
import { bitsFor, fromBits } from './nets.ts';
import type { CellSchema } from './schema.ts';

const ANY = undefined;

/** Inputs that are as wide as the output, and others with the widths given. */
const wide =
  (names: readonly string[], others: Record<string, number | undefined> = {}) =>
  ({ output }: { output: readonly number[] }): Record<string, number | undefined> => ({
    ...others,
    ...Object.fromEntries(names.map(name => [name, output.length])),
  });

const pinWidths = ({ params }: { params: { pins: readonly Pin[] } }): Record<string, number> =>
  Object.fromEntries(params.pins.filter(pin => pin.direction !== 'out').map(pin => [pin.name, pin.width]));

function memoryWidths({ params: { depth, wordWidth, reads, writes } }: CellOf<'memory'>): Record<string, number> {
  return {
    readAddress: reads.length * bitsFor(depth),
    readClock: reads.length,
    readEnable: reads.length,
    readReset: reads.length,
    writeAddress: writes.length * bitsFor(depth),
    writeClock: writes.length,
    writeEnable: writes.length * wordWidth,
    writeData: writes.length * wordWidth,
  };
}

const combinational: CellSchema[] = [
  { kind: 'wire', construct: 'a connection', inputs: wide(['value']), params: {}, lower: (_, { value }) => value },
  {
    kind: 'not',
    construct: 'a `not` operator',
    inputs: wide(['a']),
    params: {},
    lower: (g, { a }) => a.map(bit => g.not(bit)),
  },
  {
    kind: 'and',
    construct: 'an `and` operator',
    inputs: wide(['a', 'b']),
    params: {},
    lower: (g, { a, b }) => a.map((bit, i) => g.and(bit, b[i])),
  },
  {
    kind: 'or',
    construct: 'an `or` operator',
    inputs: wide(['a', 'b']),
    params: {},
    lower: (g, { a, b }) => a.map((bit, i) => g.or(bit, b[i])),
  },
  {
    kind: 'xor',
    construct: 'an `xor` operator',
    inputs: wide(['a', 'b']),
    params: {},
    lower: (g, { a, b }) => a.map((bit, i) => g.xor(bit, b[i])),
  },
  {
    kind: 'mux',
    construct: 'a choice between two values',
    inputs: wide(['whenTrue', 'whenFalse'], { select: 1 }),
    params: {},
    lower: (g, { select, whenTrue, whenFalse }) => whenTrue.map((bit, i) => g.mux(select[0], bit, whenFalse[i])),
  },
  {
    kind: 'choose',
    construct: 'a choice among cases',
    inputs: ({ inputs, output }) => ({
      selects: ANY,
      cases: inputs.selects.length * output.length,
      otherwise: output.length,
    }),
    params: {},
    lower: (g, { selects, cases, otherwise }) => parallelSelection(g, selects, cases, otherwise),
  },
  {
    kind: 'pick',
    construct: 'an index that is known only at run time',
    inputs: () => ({ index: ANY, words: ANY }),
    params: {},
    lower: (g, { index, words }, { output }) =>
      output.map((_, bit) =>
        multiplexer(
          g,
          index,
          Array.from({ length: words.length / output.length }, (_, word) => words[word * output.length + bit]),
        ),
      ),
  },
  {
    kind: 'equal',
    construct: 'a test for equality',
    inputs: ({ inputs }) => ({ a: ANY, b: inputs.a.length }),
    params: {},
    lower: (g, { a, b }) => [
      tree(
        a.map((bit, i) => g.not(g.xor(bit, b[i]))),
        (x, y) => g.and(x, y),
        g.one,
      ),
    ],
  },
  {
    kind: 'less',
    construct: 'a comparison',
    inputs: ({ inputs }) => ({ a: ANY, b: inputs.a.length }),
    params: { signed: 'boolean' },
    lower: (g, { a, b }, { params }) => [comparator(g, a, b, params.signed)],
  },
  {
    kind: 'add',
    construct: 'an addition or subtraction',
    inputs: wide(['a', 'b'], { carry: 1 }),
    params: {},
    lower: (g, { a, b, carry }) => adder(g, a, b, carry[0]).slice(0, -1),
  },
  {
    kind: 'multiply',
    construct: 'a multiplication',
    inputs: () => ({ a: ANY, b: ANY }),
    params: { signed: 'boolean' },
    lower: (g, { a, b }, { output, params }) => multiplier(g, a, b, output.length, params.signed),
  },
  {
    kind: 'divide',
    construct: 'a division',
    inputs: ({ inputs, output }) => ({ a: ANY, b: output.length - inputs.a.length }),
    params: {},
    lower: (g, { a, b }) => divider(g, a, b),
  },
  {
    kind: 'shift',
    construct: 'a shift',
    inputs: wide(['value'], { amount: ANY, fill: 1 }),
    params: { direction: 'string' },
    lower: (g, { value, amount, fill }, { params }) => shifter(g, value, amount, fill[0], params.direction === 'left'),
  },
  {
    kind: 'lut',
    construct: 'a look-up table',
    inputs: ({ params }) => ({ inputs: Math.log2(params.table.length) }),
    params: { table: 'string' },
    lower: (g, { inputs }, { params }) => {
      const values = [g.zero, g.one, g.unknown];
      return [
        multiplexer(
          g,
          inputs,
          fromBits(params.table).map(bit => values[bit]),
        ),
      ];
    },
  },
];

const structural: CellSchema[] = [
  { kind: 'input', construct: 'an input port', inputs: () => ({}), params: { name: 'string' } },
  { kind: 'output', construct: 'an output port', inputs: () => ({ value: ANY }), params: { name: 'string' } },
  { kind: 'keep', construct: 'a kept signal', inputs: () => ({ value: ANY }), params: { name: 'string' } },
  {
    kind: 'flip-flop',
    construct: 'a flip-flop',
    inputs: wide(['data', 'clear', 'set', 'loadData'], { clock: 1, enable: 1, syncReset: 1, load: 1 }),
    params: { name: 'string', edge: 'string', init: 'string', resetValue: 'string', exclusive: 'boolean' },
  },
  {
    kind: 'latch',
    construct: 'a latch',
    inputs: wide(['data', 'clear', 'set'], { enable: 1 }),
    params: { name: 'string', init: 'string', exclusive: 'boolean' },
  },
  {
    kind: 'memory',
    construct: 'a memory',
    inputs: memoryWidths,
    params: { name: 'string', depth: 'number', wordWidth: 'number', init: 'string', reads: 'object', writes: 'object' },
  },
  {
    kind: 'three-state',
    construct: 'a three-state buffer',
    inputs: wide(['data'], { enable: 1 }),
    params: { name: 'string' },
  },
  { kind: 'bus', construct: 'a three-state bus', inputs: () => ({ drivers: ANY }), params: { name: 'string' } },
  {
    kind: 'instance',
    construct: 'an instance',
    inputs: pinWidths,
    params: { name: 'string', module: 'string', pins: 'object' },
  },
  {
    kind: 'primitive',
    construct: 'a library cell or black box',
    inputs: pinWidths,
    params: { type: 'string', name: 'string?', pins: 'object', parameters: 'object', removable: 'boolean' },
  },
];

const markers: CellSchema[] = [
  {
    kind: 'driver',
    construct: 'a value that a process may keep',
    inputs: wide(['value'], { hinted: ANY }),
    params: { name: 'string', variable: 'boolean', init: 'string', implicitInit: 'string', hints: 'object' },
  },
  { kind: 'hold', construct: 'a signal or variable that keeps its value', inputs: wide(['of']), params: {} },
  { kind: 'edge', construct: 'a clock edge', inputs: () => ({ clock: 1 }), params: { edge: 'string' } },
  { kind: 'high-impedance', construct: "a high-impedance value ('Z')", inputs: () => ({}), params: {} },
  {
    kind: 'resume-points',
    construct: 'a process with several waits',
    inputs: wide(['next'], { resume: 1 }),
    params: { name: 'string' },
  },
  {
    kind: 'resolve',
    construct: 'a signal with several drivers',
    inputs: ({ params, output }) => ({ drivers: params.places.length * output.length }),
    params: { name: 'string', method: 'string', places: 'object' },
  },
  {
    kind: 'array',
    construct: 'an array that is indexed at run time',
    inputs: () => ({ written: ANY }),
    params: {
      name: 'string',
      variable: 'boolean',
      depth: 'number',
      wordWidth: 'number',
      init: 'string',
      implicitInit: 'string',
      absent: 'object?',
    },
  },
  {
    kind: 'array-write',
    construct: 'a write to an array that is indexed at run time',
    inputs: ({ inputs }) => ({ array: 1, address: ANY, data: ANY, enable: inputs.data.length }),
    params: {},
  },
  {
    kind: 'array-read',
    construct: 'a read of an array that is indexed at run time',
    inputs: () => ({ array: 1, address: ANY }),
    params: {},
  },
];

export const coreSchemas: readonly CellSchema[] = [...combinational, ...structural, ...markers];
