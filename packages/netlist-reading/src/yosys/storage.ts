import { type Bits, type Bus, type Net, ONE, ZERO, fromBits, repeat } from '@gatewright/kernel';
import type { InternalCell } from './internal-cell.ts';

/** Clock, enable, a reset to a value, asynchronous load, and a set and a clear for each bit. */
type Control = 'C' | 'E' | 'R' | 'L' | 'S' | 'K';

/** How a family of cells spells its controls. */
interface Storage {
  /** The nets of a control, active high; undefined if the cell has none. */
  control(which: Control, width: number): Bus | undefined;
  readonly edge: 'rising' | 'falling';
  readonly resetValue: Bits;
  /** The reset waits for the clock, or for the enable as well. */
  readonly synchronous: false | 'clock' | 'enable';
}

/** The letters after a gate-level cell's name are the polarities of these, with `V` for the value that `R` gives. */
const GATE_FAMILIES = new Map(
  Object.entries({
    DFF: ['C', 'CRV'],
    DFFE: ['CE', 'CRVE'],
    DFFSR: ['CSK'],
    DFFSRE: ['CSKE'],
    SDFF: ['CRV'],
    SDFFE: ['CRVE'],
    SDFFCE: ['CRVE'],
    ALDFF: ['CL'],
    ALDFFE: ['CLE'],
    DLATCH: ['E', 'ERV'],
    DLATCHSR: ['ESK'],
    SR: ['SK'],
  }),
);

const WORD_FAMILIES = new Map(
  Object.entries({
    dff: 'C',
    dffe: 'CE',
    adff: 'CR',
    adffe: 'CRE',
    sdff: 'CR',
    sdffe: 'CRE',
    sdffce: 'CRE',
    aldff: 'CL',
    aldffe: 'CLE',
    dffsr: 'CSK',
    dffsre: 'CSKE',
    dlatch: 'E',
    adlatch: 'ER',
    dlatchsr: 'ESK',
    sr: 'SK',
  }),
);

const timingOf = (family: string): Storage['synchronous'] =>
  /^sdff/i.test(family) && (/ce$/i.test(family) ? 'enable' : 'clock');

function gateLevel(cell: InternalCell): Storage | undefined {
  const [, family = '', polarities = ''] = /^\$_([A-Z]+)_([NP01]+)_$/.exec(cell.type) ?? [];
  const controls = GATE_FAMILIES.get(family)?.find(({ length }) => length === polarities.length);
  if (!controls || [...controls].some((each, i) => (each === 'V') !== /\d/.test(polarities[i]))) return undefined;
  return {
    control(which) {
      if (!controls.includes(which)) return undefined;
      const nets = cell.input(which === 'K' ? 'R' : which, 1);
      return which !== 'C' && polarities[controls.indexOf(which)] === 'N' ? cell.wiring.builder.not(nets) : nets;
    },
    edge: polarities[0] === 'P' ? 'rising' : 'falling',
    resetValue: polarities[controls.indexOf('V')] ?? '0',
    synchronous: timingOf(family),
  };
}

function wordLevel(cell: InternalCell): Storage | undefined {
  const family = cell.type.slice(1);
  const controls = WORD_FAMILIES.get(family);
  if (!controls) return undefined;
  const synchronous = timingOf(family);
  const pins = { C: 'CLK', E: 'EN', R: synchronous ? 'SRST' : 'ARST', L: 'ALOAD', S: 'SET', K: 'CLR' };
  const width = cell.width('Q');
  return {
    control(which, bits) {
      if (!controls.includes(which)) return undefined;
      const nets = cell.input(pins[which], bits);
      return which === 'C' || cell.flag(`${pins[which]}_POLARITY`) ? nets : cell.wiring.builder.not(nets);
    },
    edge: controls.includes('C') && cell.flag('CLK_POLARITY') ? 'rising' : 'falling',
    resetValue: controls.includes('R') ? cell.bits(`${pins.R}_VALUE`, width) : '0'.repeat(width),
    synchronous,
  };
}

/** Adds a flip-flop or a latch; false for any other cell. */
export function addStorage(cell: InternalCell): boolean {
  const gate = gateLevel(cell);
  const storage = gate ?? wordLevel(cell);
  if (!storage) return false;
  const { builder, module } = cell.wiring;
  const { control, edge, resetValue, synchronous } = storage;
  const width = cell.input('Q', gate && 1).length;
  if (!width) return true;
  const zeros = repeat(ZERO, width);
  const [clock, load, enable] = [control('C', 1), control('L', 1), control('E', 1)];
  const [reset] = control('R', 1) ?? [ZERO];
  const forcing = (level: Net): Bus =>
    fromBits(resetValue).map(bit => (!synchronous && Number(bit === ONE) === level ? reset : ZERO));
  const inputs = {
    data: clock || enable ? cell.input('D', width) : zeros,
    enable: enable ?? [clock ? ONE : ZERO],
    clear: control('K', width) ?? forcing(ZERO),
    set: control('S', width) ?? forcing(ONE),
  };
  const params = { name: cell.nameBy('Q'), init: cell.init(), exclusive: false };
  const clocked = {
    syncReset: [synchronous ? builder.andBit(reset, synchronous === 'enable' ? inputs.enable[0] : ONE) : ZERO],
    load: load ?? [ZERO],
    loadData: load ? cell.input('AD', width) : zeros,
  };
  const added = clock
    ? module.add('flip-flop', { ...inputs, ...clocked, clock }, { ...params, edge, resetValue }, width, builder.span)
    : module.add('latch', inputs, params, width, builder.span);
  added.attributes = cell.attributes;
  cell.drive('Q', added.output);
  return true;
}
