import { evaluateFunction } from '@gatewright/cell-library';
import {
  type Bits,
  type Builder,
  type Bus,
  type Net,
  ONE,
  ZERO,
  bitAt,
  bitsFor,
  fromBits,
  resize,
  toBits,
} from '@gatewright/kernel';

/** One of Yosys's own cells in a netlist. Asking for a pin or parameter that it lacks refuses the netlist. */
export interface InternalCell {
  readonly name: string;
  readonly type: string;
  input(pin: string, width: number): Bus;
  bits(parameter: string): Bits;
  /** The power-up value of what the pin `Q` drives. */
  init(): Bits;
}

const GATES: Readonly<Record<string, string>> = {
  BUF: 'A',
  NOT: '!A',
  AND: 'A & B',
  NAND: '!(A & B)',
  ANDNOT: 'A & !B',
  OR: 'A | B',
  NOR: '!(A | B)',
  ORNOT: 'A | !B',
  XOR: 'A ^ B',
  XNOR: '!(A ^ B)',
  MUX: 'S ? B : A',
  NMUX: '!(S ? B : A)',
  AOI3: '!(A & B | C)',
  OAI3: '!((A | B) & C)',
  AOI4: '!(A & B | C & D)',
  OAI4: '!((A | B) & (C | D))',
};
const GATE_PINS = ['A', 'B', 'C', 'D', 'S'];

/** For each family of storage: the pins whose polarities follow its name, with `V` for the value that `R` gives. */
const STORAGE: Readonly<Record<string, readonly string[]>> = {
  DFF: ['C', 'CRV'],
  DFFE: ['CE', 'CRVE'],
  DFFSR: ['CSR'],
  DFFSRE: ['CSRE'],
  SDFF: ['CRV'],
  SDFFE: ['CRVE'],
  SDFFCE: ['CRVE'],
  ALDFF: ['CL'],
  ALDFFE: ['CLE'],
  DLATCH: ['E', 'ERV'],
  DLATCHSR: ['ESR'],
};

function addStorage(builder: Builder, cell: InternalCell, family: string, pins: string, polarities: string): Bus {
  const active = (pin: string, otherwise: Net): Net =>
    pins.includes(pin)
      ? builder.xorBit(cell.input(pin, 1)[0], Number(polarities[pins.indexOf(pin)] === 'N'))
      : otherwise;
  const resetValue = polarities[pins.indexOf('V')] ?? '0';
  const [enable, reset] = [active('E', ONE), active('R', ZERO)];
  const synchronous = family.startsWith('SDFF');
  const forces = (value: string): Net => (!synchronous && resetValue === value ? reset : ZERO);
  const inputs = { data: cell.input('D', 1), enable: [enable], clear: [forces('0')], set: [active('S', forces('1'))] };
  const params = { name: cell.name, init: cell.init(), exclusive: false };
  if (!pins.includes('C')) return builder.cell('latch', inputs, params, 1);
  const clocked = {
    clock: cell.input('C', 1),
    syncReset: [synchronous ? builder.andBit(reset, family === 'SDFFCE' ? enable : ONE) : ZERO],
    load: [active('L', ZERO)],
    loadData: pins.includes('L') ? cell.input('AD', 1) : [ZERO],
  };
  const edge = polarities[0] === 'P' ? 'rising' : 'falling';
  return builder.cell('flip-flop', { ...inputs, ...clocked }, { ...params, edge, resetValue }, 1);
}

/** Undefined for a memory with ports that the kernel's has no form for. */
function addMemory(builder: Builder, cell: InternalCell): Bus | undefined {
  const number = (parameter: string): number => parseInt(cell.bits(parameter), 2);
  const flag = (parameter: string, index: number): boolean => bitAt(cell.bits(parameter), index) === ONE;
  const [depth, wordWidth, addressBits, readCount, writeCount] = ['SIZE', 'WIDTH', 'ABITS', 'RD_PORTS', 'WR_PORTS'].map(
    number,
  );
  const isPlain = ['OFFSET', 'RD_WIDE_CONTINUATION', 'WR_WIDE_CONTINUATION', 'RD_CE_OVER_SRST'].every(
    name => !cell.bits(name).includes('1'),
  );
  if (
    !isPlain ||
    addressBits > Math.max(1, bitsFor(depth)) ||
    cell.input('RD_ARST', readCount).some(net => net !== ZERO)
  )
    return undefined;
  const addresses = (pin: string, count: number): Bus => {
    const all = cell.input(pin, count * addressBits);
    return Array.from({ length: count }, (_, i) =>
      resize(all.slice(i * addressBits, (i + 1) * addressBits), bitsFor(depth)),
    ).flat();
  };
  const inputs = {
    readAddress: addresses('RD_ADDR', readCount),
    readClock: cell.input('RD_CLK', readCount),
    readEnable: cell.input('RD_EN', readCount),
    readReset: cell.input('RD_SRST', readCount),
    writeAddress: addresses('WR_ADDR', writeCount),
    writeClock: cell.input('WR_CLK', writeCount),
    writeEnable: cell.input('WR_EN', writeCount * wordWidth),
    writeData: cell.input('WR_DATA', writeCount * wordWidth),
  };
  const edge = (parameter: string, port: number): 'rising' | 'falling' =>
    flag(parameter, port) ? 'rising' : 'falling';
  const word = (parameter: string, port: number): Bits =>
    toBits(fromBits(cell.bits(parameter)).slice(port * wordWidth, (port + 1) * wordWidth));
  const writes = inputs.writeClock.map((_, i) => ({ clock: edge('WR_CLK_POLARITY', i) }));
  if (writes.some((_, i) => !flag('WR_CLK_ENABLE', i))) return undefined;
  const reads = inputs.readClock.map((_, i) => {
    if (!flag('RD_CLK_ENABLE', i)) return {};
    const duringWrite = writes.map((_write, w) => {
      if (flag('RD_COLLISION_X_MASK', i * writeCount + w)) return 'undefined';
      return flag('RD_TRANSPARENCY_MASK', i * writeCount + w) ? 'new' : 'old';
    });
    return {
      clock: edge('RD_CLK_POLARITY', i),
      init: word('RD_INIT_VALUE', i),
      resetValue: word('RD_SRST_VALUE', i),
      duringWrite,
    };
  });
  const params = { name: cell.name, depth, wordWidth, init: cell.bits('INIT'), reads, writes };
  return builder.cell('memory', inputs, params, readCount * wordWidth);
}

/** Adds a gate, LUT, register or memory of Yosys's, and gives its output pin and nets; undefined for any other type. */
export function addInternalCell(builder: Builder, cell: InternalCell): [pin: string, nets: Bus] | undefined {
  const [, family = '', polarities = ''] = /^\$_([A-Z\d]+)_(?:([NP01]+)_)?$/.exec(cell.type) ?? [];
  const pins = STORAGE[family]?.find(({ length }) => length === polarities.length);
  if (pins) return ['Q', addStorage(builder, cell, family, pins, polarities)];
  if (family === 'TBUF')
    return [
      'Y',
      builder.cell('three-state', { data: cell.input('A', 1), enable: cell.input('E', 1) }, { name: cell.name }, 1),
    ];
  if (cell.type === '$lut') {
    const inputs = cell.input('A', parseInt(cell.bits('WIDTH'), 2));
    const rows = 2 ** inputs.length;
    return inputs.length > 16
      ? undefined
      : ['Y', builder.cell('lut', { inputs }, { table: cell.bits('LUT').padStart(rows, '0').slice(-rows) }, 1)];
  }
  if (cell.type === '$mem_v2') {
    const data = addMemory(builder, cell);
    return data && ['RD_DATA', data];
  }
  if (!GATES[family]) return undefined;
  const output = evaluateFunction<Net>(GATES[family], GATE_PINS, {
    input: index => cell.input(GATE_PINS[index], 1)[0],
    not: a => builder.notBit(a),
    and: (a, b) => builder.andBit(a, b),
    or: (a, b) => builder.orBit(a, b),
    xor: (a, b) => builder.xorBit(a, b),
    mux: (select, a, b) => builder.muxBit(select, a, b),
  });
  return ['Y', [output]];
}
