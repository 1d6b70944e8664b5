import {
  type Builder,
  type Bus,
  type Cell,
  type Module,
  type Net,
  ONE,
  type Run,
  X,
  bitsFor,
  isConstant,
  resize,
  sameBus,
  toBits,
  words,
} from '@gatewright/kernel';
import { Names } from '@gatewright/storage-analysis';
import { addMemory } from './memories.ts';

/** A smaller table is left to logic optimisation. */
const LEAST_WORDS = 32;
const LEAST_BITS = 512;
/** A case statement is a table when it names at least one address in this many. */
const SPARSEST = 4;

interface Table {
  readonly address: Bus;
  readonly words: readonly Bus[];
}

/** Makes ROMs of the selections among many constants. */
export function inferTables(run: Run, builder: Builder): void {
  const { module } = builder;
  const names = new Names(module);
  let found = false;
  for (const cell of module.cells.filter(isLarge)) {
    const table = cell.kind === 'pick' ? indexed(cell) : cell.kind === 'choose' ? cased(module, cell) : undefined;
    if (!table || table.words.length * cell.output.length < LEAST_BITS) continue;
    const depth = table.words.length;
    const [data] = addMemory(run, builder, {
      name: names.nameOf(cell.output[0]) ?? 'table',
      depth,
      wordWidth: cell.output.length,
      init: table.words.map(toBits).reverse().join(''),
      readAddresses: [resize(table.address, bitsFor(depth))],
      writes: [],
      span: cell.span,
      attributes: cell.attributes,
    });
    module.replace(cell.output, data);
    found = true;
  }
  if (found) module.sweep();
}

function isLarge(cell: Cell): boolean {
  const bits =
    cell.kind === 'pick'
      ? cell.inputs.words.length
      : cell.kind === 'choose'
        ? cell.inputs.cases.length + cell.output.length
        : 0;
  return bits >= (LEAST_WORDS * cell.output.length) / (cell.kind === 'pick' ? 1 : 2);
}

function indexed({ inputs, output }: Cell<'pick'>): Table | undefined {
  return inputs.words.every(isConstant)
    ? { address: inputs.index, words: words(inputs.words, output.length) }
    : undefined;
}

function cased(module: Module, { inputs, output }: Cell<'choose'>): Table | undefined {
  if (!inputs.cases.every(isConstant)) return undefined;
  const cases = words(inputs.cases, output.length);
  const entries = new Map<number, Bus>();
  let address: Bus | undefined;
  for (const [i, select] of inputs.selects.entries())
    for (const test of alternatives(module, select)) {
      if (test?.kind !== 'equal') return undefined;
      const { a, b } = test.inputs;
      const [subject, value] = b.every(net => net <= ONE) ? [a, b] : [b, a];
      if (!value.every(net => net <= ONE) || !sameBus(subject, (address ??= subject))) return undefined;
      entries.set(
        value.reduceRight((sum, bit) => 2 * sum + bit, 0),
        cases[i],
      );
    }
  if (!address || 2 ** address.length < LEAST_WORDS || 2 ** address.length > SPARSEST * entries.size) return undefined;
  if (entries.size < 2 ** address.length && inputs.otherwise.some(net => net > X)) return undefined;
  return { address, words: Array.from({ length: 2 ** address.length }, (_, i) => entries.get(i) ?? inputs.otherwise) };
}

/** The cells whose outputs are ORed into a net, as for `when 1 | 2 | 3`. */
function alternatives(module: Module, root: Net): (Cell | undefined)[] {
  const cells: (Cell | undefined)[] = [];
  const nets = new Set([root]);
  for (const net of nets) {
    const cell = module.driverOf(net);
    if (cell?.kind === 'or') nets.add(cell.inputs.a[net - cell.output[0]]).add(cell.inputs.b[net - cell.output[0]]);
    else cells.push(cell);
  }
  return cells;
}
