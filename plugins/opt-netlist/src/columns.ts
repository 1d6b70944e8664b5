import { type Bits, type Bus, type Cell, type Module, type Net, X, inputsOf } from '@gatewright/kernel';

/** `data` inputs hold whole words, of which output bit i reads only bit i. Every bit reads the `controls`. */
interface Layout {
  readonly controls: readonly string[];
  readonly data: readonly string[];
}

const GATE: Layout = { controls: [], data: ['a', 'b'] };

/** The kinds of cell whose bits are independent of each other. */
export const LAYOUTS: Readonly<Record<string, Layout | undefined>> = {
  not: { controls: [], data: ['a'] },
  and: GATE,
  or: GATE,
  xor: GATE,
  mux: { controls: ['select'], data: ['whenTrue', 'whenFalse'] },
  choose: { controls: ['selects'], data: ['cases', 'otherwise'] },
  pick: { controls: ['index'], data: ['words'] },
  'flip-flop': { controls: ['clock', 'enable', 'syncReset', 'load'], data: ['data', 'clear', 'set', 'loadData'] },
  latch: { controls: ['enable'], data: ['data', 'clear', 'set'] },
};

export type Selection = Cell<'mux' | 'choose' | 'pick'>;

export const isSelection = (cell: Cell | undefined): cell is Selection =>
  cell !== undefined && (cell.kind === 'mux' || cell.kind === 'choose' || cell.kind === 'pick');

/** The data nets that one output bit reads. For a selection, that is one net for each branch. */
export function column(cell: Cell, bit: number): Net[] {
  const nets: Net[] = [];
  const width = cell.output.length;
  for (const name of LAYOUTS[cell.kind]!.data) {
    const bus = inputsOf(cell)[name];
    for (let i = bit; i < bus.length; i += width) nets.push(bus[i]);
  }
  return nets;
}

/** The inputs of a cell like this one whose output bits read `columns`. */
export function inputsFromColumns<C extends Cell>(cell: C, columns: readonly Bus[]): C['inputs'] {
  const inputs = { ...inputsOf(cell) };
  let row = 0;
  for (const name of LAYOUTS[cell.kind]!.data) {
    const bus: Net[] = [];
    for (const end = row + inputs[name].length / cell.output.length; row < end; row++)
      for (const nets of columns) bus.push(nets[row]);
    inputs[name] = bus;
  }
  return inputs;
}

const someBits = (bits: Bits, positions: readonly number[]): Bits =>
  positions
    .map(i => bits[bits.length - 1 - i] ?? 'x')
    .reverse()
    .join('');

/** Moves some bits of a cell into a cell of their own. */
export function splitOff<C extends Cell>(module: Module, cell: C, bits: readonly number[]): C {
  const params = { ...cell.params };
  if ('init' in params) params.init = someBits(String(params.init), bits);
  if ('resetValue' in params) params.resetValue = someBits(String(params.resetValue), bits);
  const columns = bits.map(bit => column(cell, bit));
  const part = module.add(cell.kind, inputsFromColumns(cell, columns), params, bits.length, cell.span);
  part.attributes = cell.attributes;
  module.replace(
    bits.map(bit => cell.output[bit]),
    part.output,
  );
  return part as C;
}

/** Entry `index` of the column of one bit of a selection. */
export interface BranchBit {
  readonly cell: Selection;
  readonly bit: number;
  readonly index: number;
}

/** Makes branches undefined, for the local rules to fold away. */
export function forgetBranches(branches: readonly BranchBit[]): void {
  const columns = new Map<Selection, Net[][]>();
  for (const { cell, bit, index } of branches) {
    if (!columns.has(cell))
      columns.set(
        cell,
        cell.output.map((_, i) => column(cell, i)),
      );
    columns.get(cell)![bit][index] = X;
  }
  for (const [cell, edited] of columns) Object.assign(cell.inputs, inputsFromColumns(cell, edited));
}
