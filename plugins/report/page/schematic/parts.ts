import { bitsOf, constantText, isFixed } from '../../src/naming.ts';
import type { ReportCell } from '../../src/schema.ts';
import { type Circuit, type Nets, sameNets } from '../circuit.ts';

export type Outline =
  'and' | 'or' | 'xor' | 'buffer' | 'mux' | 'round' | 'box' | 'register' | 'instance' | 'input' | 'output';

export interface Pin {
  readonly label: string;
  readonly nets: Nets;
  /** A `control` comes in from below. */
  readonly role?: 'clock' | 'control' | undefined;
  readonly literals?: Readonly<Record<string, string>> | undefined;
}

/** Something to draw: a cell, an instance that was flattened, or a port of one. */
export interface Part {
  readonly outline: Outline;
  readonly inverted?: boolean;
  /** Within the outline. */
  readonly text?: string | undefined;
  /** Above it. */
  readonly title?: string | undefined;
  readonly inputs: readonly Pin[];
  readonly outputs: readonly Pin[];
  readonly cell?: number;
  readonly instance?: number | undefined;
  /** The comparisons that the labels of its inputs stand for. */
  readonly absorbs?: readonly number[];
}

const OPERATORS: Readonly<Record<string, string | undefined>> = {
  add: '+',
  multiply: '×',
  divide: '÷',
  equal: '=',
  less: '<',
};
const STORAGE_PINS: Readonly<Record<string, string | undefined>> = {
  data: 'D',
  enable: 'EN',
  syncReset: 'SR',
  clear: 'CLR',
  set: 'PRE',
  load: 'LD',
  loadData: 'AD',
  clock: '',
};
const MOST_WORDS = 32;

const wordsOf = (nets: Nets, width: number): Nets[] =>
  Array.from({ length: width && nets.length / width }, (_, i) => nets.slice(i * width, (i + 1) * width));

/** The symbol that a library gate's truth table has, if any. */
function gateOutline(table: string): Pick<Part, 'outline' | 'inverted'> | undefined {
  for (const inverted of [false, true]) {
    const rows = [...table].reverse().map(bit => (bit === '1') !== inverted);
    const is = (rule: (row: number) => boolean): boolean => rows.every((value, row) => value === rule(row));
    if (is(row => row === rows.length - 1)) return { outline: rows.length === 2 ? 'buffer' : 'and', inverted };
    if (is(row => row > 0)) return { outline: 'or', inverted };
    if (is(row => row.toString(2).replaceAll('0', '').length % 2 === 1)) return { outline: 'xor', inverted };
  }
  return undefined;
}

/** The comparisons of a bus with constants that a select is the `or` of. */
function testsBehind(circuit: Circuit, net: number, depth = 6): { cells: number[]; tests: ReportCell[] } | undefined {
  const [id, cell] = [circuit.drivers.get(net) ?? -1, circuit.driverOf(net)];
  if (cell?.kind === 'equal') return cell.inputs.b.every(isFixed) ? { cells: [id], tests: [cell] } : undefined;
  if (cell?.kind !== 'or' || !depth) return undefined;
  const bit = cell.outputs.output.indexOf(net);
  const [a, b] = [cell.inputs.a, cell.inputs.b].map(nets => testsBehind(circuit, nets[bit], depth - 1));
  return a && b && { cells: [id, ...a.cells, ...b.cells], tests: [...a.tests, ...b.tests] };
}

/** A `case` is drawn as one multiplexer with its choices on its inputs. Any other shows each select above its word. */
function choice(circuit: Circuit, { inputs, outputs }: ReportCell): Pick<Part, 'inputs' | 'absorbs'> {
  const literals = circuit.literalsOf(outputs.output);
  const words = wordsOf(inputs.cases, outputs.output.length);
  const others = inputs.otherwise.every(net => net === 2)
    ? []
    : [{ label: 'others', nets: inputs.otherwise, literals }];
  const found = inputs.selects.flatMap(net => testsBehind(circuit, net) ?? []);
  const subject = found.at(0)?.tests[0].inputs.a ?? [];
  if (
    found.length < words.length ||
    !found.every(({ tests }) => tests.every(test => sameNets(test.inputs.a, subject)))
  ) {
    const pairs = words.flatMap((nets, i) => [
      { label: 'if', nets: [inputs.selects[i]] },
      { label: 'then', nets, literals },
    ]);
    return { inputs: [...pairs, ...others] };
  }
  const names = circuit.literalsOf(subject, 0);
  const labelOf = ({ inputs: { b } }: ReportCell): string => names?.[bitsOf(b)] ?? constantText(b);
  const cases = words.map((nets, i) => ({ label: found[i].tests.map(labelOf).join(' | '), nets, literals }));
  return {
    inputs: [...cases, ...others, { label: '', nets: subject, role: 'control' }],
    absorbs: found.flatMap(({ cells }) => cells),
  };
}

function symbolOf(circuit: Circuit, cell: ReportCell): Omit<Part, 'outputs'> | undefined {
  const { kind, type, inputs, outputs, parameters = {} } = cell;
  const bare = (literals?: Pin['literals']): Pin[] =>
    Object.values(inputs).map(nets => ({ label: '', nets, literals }));
  const control = (nets: Nets): Pin => ({ label: '', nets, role: 'control' });
  const { gate } = circuit.report.cellTypes[type];
  const outline = gate && gateOutline(gate);
  if (outline) return { ...outline, title: type, inputs: bare() };
  const text = OPERATORS[kind];
  if (text) {
    const literals = kind === 'equal' ? circuit.literalsOf(inputs.a, 0) : undefined;
    const carry = inputs.carry?.[0] ? [control(inputs.carry)] : [];
    return {
      outline: 'round',
      text,
      inputs: [{ label: '', nets: inputs.a }, { label: '', nets: inputs.b, literals }, ...carry],
    };
  }
  switch (kind) {
    case 'input':
    case 'output':
      return { outline: kind, text: cell.name, inputs: bare() };
    case 'and':
    case 'or':
    case 'xor':
      return { outline: kind, inputs: bare() };
    case 'not':
      return { outline: 'buffer', inverted: true, inputs: bare() };
    case 'three-state':
      return { outline: 'buffer', inputs: [{ label: '', nets: inputs.data }, control(inputs.enable)] };
    case 'mux': {
      const literals = circuit.literalsOf(outputs.output);
      const branches = [inputs.whenFalse, inputs.whenTrue].map((nets, i) => ({ label: `${i}`, nets, literals }));
      return { outline: 'mux', inputs: [...branches, control(inputs.select)] };
    }
    case 'choose':
      return { outline: 'mux', ...choice(circuit, cell) };
    case 'pick': {
      const words = wordsOf(inputs.words, outputs.output.length).map((nets, i) => ({ label: `${i}`, nets }));
      const shown = words.length > MOST_WORDS ? [{ label: `0…${words.length - 1}`, nets: inputs.words }] : words;
      return { outline: 'mux', inputs: [...shown, control(inputs.index)] };
    }
    case 'flip-flop':
    case 'latch': {
      const literals = circuit.literalsOf(outputs.output, 0);
      const pins = Object.keys(STORAGE_PINS).filter(pin => pin in inputs);
      const pinOf = (pin: string): Pin => ({
        label:
          kind === 'latch' && pin === 'enable'
            ? 'G'
            : pin === 'clock' && parameters.edge === 'falling'
              ? '↓'
              : (STORAGE_PINS[pin] ?? pin),
        nets: pin === 'clear' || pin === 'set' ? [...new Set(inputs[pin].filter(net => net > 0))] : inputs[pin],
        role: pin === 'clock' ? 'clock' : undefined,
        literals,
      });
      return { outline: 'register', text: kind === 'latch' ? 'latch' : undefined, inputs: pins.map(pinOf) };
    }
    case 'lut':
      return {
        outline: 'box',
        text: `LUT${inputs.inputs.length}`,
        inputs: inputs.inputs.map((net, i) => ({ label: `I${i}`, nets: [net] })),
      };
  }
  return undefined;
}

function captionOf({ kind, type, parameters = {} }: ReportCell): string {
  if (kind === 'memory') return `memory ${parameters.depth} × ${parameters.wordWidth}`;
  return kind === 'instance' ? parameters.module : kind === 'shift' ? `shift ${parameters.direction}` : type;
}

export function partOf(circuit: Circuit, id: number, scope: number): Part {
  const cell = circuit.cells[id];
  const { resource, clocks = [] } = circuit.report.cellTypes[cell.type];
  const symbol = symbolOf(circuit, cell);
  const title = circuit.isStorage(id) || cell.kind === 'instance' ? circuit.titleOf(id, scope) : undefined;
  const labelOf = (pin: string): string =>
    symbol?.outline === 'register' ? 'Q' : symbol || pin === 'output' ? '' : pin;
  const outputs = Object.entries(cell.outputs).map(([pin, nets]) => ({ label: labelOf(pin), nets }));
  if (symbol) return { title, ...symbol, outputs, cell: id };
  const isClock = (pin: string): boolean => clocks.includes(pin) || (cell.kind === 'memory' && pin.endsWith('Clock'));
  const isIdle = (pin: string, nets: Nets): boolean =>
    !nets.length ||
    (resource === 'lut' && nets[0] === 0) ||
    (cell.kind === 'memory' && !pin.endsWith('Address') && nets.every(isFixed));
  const inputs = Object.entries(cell.inputs)
    .filter(([pin, nets]) => !isIdle(pin, nets))
    .map(([label, nets]): Pin => ({ label, nets, role: isClock(label) ? 'clock' : undefined }))
    .sort((a, b) => Number(a.role === 'clock') - Number(b.role === 'clock'));
  const outline = cell.kind === 'instance' ? 'instance' : circuit.isStorage(id) ? 'register' : 'box';
  return { outline, text: captionOf(cell), title, inputs, outputs, cell: id };
}
