import { type Attributes, type Net, ONE, X, ZERO, bitsFor, repeat } from '@gatewright/kernel';
import type { WrittenCell } from './cell-modules.ts';
import { TABLES } from './gate-list.ts';
import type { Namespace } from './names.ts';
import type { FlipFlop, Gate, Memory, Netlist, StoredBit, ThreeState } from './netlist.ts';

const cell = (type: string, inputs: Record<string, Net>, output: string, net: Net): WrittenCell => ({
  type,
  pins: [...Object.entries(inputs).map(([name, input]) => [name, 'in', [input]] as const), [output, 'out', [net]]],
});

const GATE_TYPES = new Map<string, string>([
  [TABLES.not, '$_NOT_'],
  [TABLES.and, '$_AND_'],
  [TABLES.or, '$_OR_'],
  [TABLES.xor, '$_XOR_'],
  [TABLES.mux, '$_MUX_'],
]);

function gateCell({ table, inputs, output, isLut }: Gate): WrittenCell {
  const type = isLut ? undefined : GATE_TYPES.get(table);
  if (type) return cell(type, Object.fromEntries(inputs.map((net, i) => ['ABS'[i], net])), 'Y', output);
  return {
    type: '$lut',
    parameters: { WIDTH: inputs.length, LUT: { bits: table } },
    pins: [
      ['A', 'in', inputs],
      ['Y', 'out', [output]],
    ],
  };
}

const threeStateCell = ({ data, enable, output }: ThreeState): WrittenCell =>
  cell('$_TBUF_', { A: data, E: enable }, 'Y', output);

/** The part of a cell's name that tells its asynchronous controls, and their pins. */
function asynchronousPart({ clear, set }: StoredBit): {
  family: string;
  polarities: string;
  pins: Record<string, Net>;
} {
  if (clear !== ZERO && set !== ZERO) return { family: 'SR', polarities: 'PP', pins: { S: set, R: clear } };
  if (clear !== ZERO) return { family: '', polarities: 'P0', pins: { R: clear } };
  return set === ZERO ? { family: '', polarities: '', pins: {} } : { family: '', polarities: 'P1', pins: { R: set } };
}

/** Yosys keeps an initial value on the net, which EDIF and BLIF cannot. Gatewright's readers take it from here. */
const attributesOf = ({ attributes, init }: StoredBit): Attributes | undefined =>
  init === X ? attributes : { ...attributes, init: { bits: String(init) } };

function flipFlopCell(bit: FlipFlop): WrittenCell {
  const synchronous = bit.syncReset !== ZERO;
  const { family, polarities, pins } = synchronous
    ? { family: '', polarities: `P${bit.resetValue}`, pins: { R: bit.syncReset } }
    : asynchronousPart(bit);
  const enabled = bit.enable !== ONE;
  const kind = `${synchronous ? 'S' : ''}DFF${family}${enabled ? 'E' : ''}`;
  const type = `$_${kind}_${bit.edge === 'rising' ? 'P' : 'N'}${polarities}${enabled ? 'P' : ''}_`;
  const inputs = { C: bit.clock, D: bit.data, ...pins, ...(enabled ? { E: bit.enable } : {}) };
  return { ...cell(type, inputs, 'Q', bit.output), attributes: attributesOf(bit) };
}

function latchCell(bit: StoredBit): WrittenCell {
  const { family, polarities, pins } = asynchronousPart(bit);
  const type = `$_DLATCH${family}_P${polarities}_`;
  return { ...cell(type, { E: bit.enable, D: bit.data, ...pins }, 'Q', bit.output), attributes: attributesOf(bit) };
}

function memoryCell(memory: Memory, name: string): WrittenCell {
  const { depth, wordWidth, reads, writes } = memory;
  const all = (bit: string, count: number) => ({ bits: bit.repeat(Math.max(count, 1)) });
  const flags = (values: boolean[]) => ({ bits: values.map(Number).reverse().join('') || '0' });
  const priorities = writes.flatMap((later, i) =>
    writes.map((earlier, j) => j < i && earlier.clock === later.clock && earlier.edge === later.edge),
  );
  return {
    name,
    type: '$mem_v2',
    attributes: memory.attributes,
    parameters: {
      MEMID: `\\${name}`,
      SIZE: depth,
      OFFSET: 0,
      ABITS: Math.max(1, bitsFor(depth)),
      WIDTH: wordWidth,
      INIT: { bits: memory.init.slice(-depth * wordWidth).padStart(depth * wordWidth, 'x') },
      RD_PORTS: reads.length,
      RD_CLK_ENABLE: all('0', reads.length),
      RD_CLK_POLARITY: all('0', reads.length),
      RD_TRANSPARENCY_MASK: all('0', reads.length * writes.length),
      RD_COLLISION_X_MASK: all('0', reads.length * writes.length),
      RD_WIDE_CONTINUATION: all('0', reads.length),
      RD_CE_OVER_SRST: all('0', reads.length),
      RD_ARST_VALUE: all('x', reads.length * wordWidth),
      RD_SRST_VALUE: all('x', reads.length * wordWidth),
      RD_INIT_VALUE: all('x', reads.length * wordWidth),
      WR_PORTS: writes.length,
      WR_CLK_ENABLE: flags(writes.map(() => true)),
      WR_CLK_POLARITY: flags(writes.map(write => write.edge === 'rising')),
      WR_PRIORITY_MASK: flags(priorities),
      WR_WIDE_CONTINUATION: all('0', writes.length),
    },
    pins: [
      ['RD_CLK', 'in', repeat(ZERO, reads.length)],
      ['RD_EN', 'in', repeat(ONE, reads.length)],
      ['RD_ARST', 'in', repeat(ZERO, reads.length)],
      ['RD_SRST', 'in', repeat(ZERO, reads.length)],
      ['RD_ADDR', 'in', reads.flatMap(read => read.address)],
      ['RD_DATA', 'out', reads.flatMap(read => read.data)],
      ['WR_CLK', 'in', writes.map(write => write.clock)],
      ['WR_EN', 'in', writes.flatMap(write => write.enable)],
      ['WR_ADDR', 'in', writes.flatMap(write => write.address)],
      ['WR_DATA', 'in', writes.flatMap(write => write.data)],
    ],
  };
}

/** All that is not an instance, as cells of Yosys's internal library. */
export const yosysCells = (netlist: Netlist, names: Namespace): WrittenCell[] => [
  ...netlist.gates.map(gateCell),
  ...netlist.threeStates.map(threeStateCell),
  ...netlist.flipFlops.map(flipFlopCell),
  ...netlist.latches.map(latchCell),
  ...netlist.memories.map(memory => memoryCell(memory, names.claim(memory.name || 'memory'))),
];
