import {
  type Bits,
  type Builder,
  type Bus,
  type Cell,
  type Module,
  type Net,
  ONE,
  X,
  ZERO,
  bitsFor,
  constant,
  constantValue,
  fromBits,
  repeat,
  resize,
  sameBus,
  words,
} from '@gatewright/kernel';
import { groupBy } from './grouping.ts';

/** An array with the operations on it. */
export interface ArrayUse {
  readonly array: Cell<'array'>;
  /** Each comes after the write that it builds on. */
  readonly writes: Cell<'array-write'>[];
  readonly reads: Cell<'array-read'>[];
}

export function arrayUses(module: Module): ArrayUse[] {
  const arrays = module.cellsOf('array');
  if (!arrays.length) return [];
  const operations = [...module.cellsOf('array-write'), ...module.cellsOf('array-read')];
  const users = new Map(
    groupBy(operations, cell => cell.inputs.array[0]).map(group => [group[0].inputs.array[0], group]),
  );
  return arrays.map(array => {
    const use: ArrayUse = { array, writes: [], reads: [] };
    const states = [array.output[0]];
    for (const state of states)
      for (const cell of users.get(state) ?? []) {
        if (cell.kind === 'array-read') use.reads.push(cell);
        else {
          use.writes.push(cell);
          states.push(cell.output[0]);
        }
      }
    return use;
  });
}

/** The writes that lead from an array to `state`, the first first. */
export function writesBefore(module: Module, state: Net): Cell<'array-write'>[] {
  const chain: Cell<'array-write'>[] = [];
  for (let cell = module.driverOf(state); cell?.kind === 'array-write'; cell = module.driverOf(cell.inputs.array[0]))
    chain.push(cell);
  return chain.reverse();
}

/** An address with as many bits as the array needs. The others matter only to an index out of range. */
export const addressIn = ({ params }: Cell<'array'>, address: Bus): Bus => resize(address, bitsFor(params.depth));

/**
 * Replaces an array by a driver over all its bits, with multiplexers for the reads and writes. Several processes share
 * that driver, as they would a memory, unless the array is a signal whose drivers are to be `resolved`.
 */
export function lowerArray(builder: Builder, use: ArrayUse, processes: 'shared' | 'resolved' = 'shared'): void {
  const { module } = builder;
  const { array, reads } = use;
  const { name, variable } = array.params;
  const ends = array.inputs.written;
  if (processes === 'resolved' && !variable && ends.length > 1) {
    const drivers = ends.flatMap(end => {
      const { driver, old } = addDriver(module, array);
      for (const write of writesBefore(module, end)) applyWrite(builder, array, write, old);
      driver.inputs.value = old.flat();
      return driver.output;
    });
    const places = ends.map(end => module.driverOf(end)?.span ?? null);
    const joined = module.add(
      'resolve',
      { drivers },
      { name, method: 'three-state', places },
      drivers.length / ends.length,
      array.span,
    );
    for (const read of reads) lowerRead(builder, array, read, elementsOf(array, joined.output));
  } else if (ends.length) {
    const { driver, old } = addDriver(module, array);
    module.labels.push({ name, nets: driver.output });
    driver.inputs.value = lowerChains(builder, use, old, variable ? old : elementsOf(array, driver.output)).flat();
  } else {
    const contents = elementsOf(array, fromBits(powerUpContents(array)));
    lowerChains(builder, use, contents, contents);
  }
}

/** All the bits of an array as simulation starts it. */
export function powerUpContents({ params: { depth, wordWidth, init, implicitInit } }: Cell<'array'>): Bits {
  const declared = init.padStart(depth * wordWidth, 'x');
  if (!/[01]/.test(implicitInit) || !declared.includes('x')) return declared;
  const word = implicitInit.padStart(wordWidth, 'x');
  return /[01]/.test(init) ? declared.replace(/x/g, (_, at: number) => word[at % wordWidth]) : word.repeat(depth);
}

/** An address that is no element has no word. */
function elementsOf({ params: { wordWidth, absent } }: Cell<'array'>, bits: Bus): Bus[] {
  const elements = words(bits, wordWidth);
  for (const address of absent ?? []) elements[address] = repeat(X, wordWidth);
  return elements;
}

function addDriver(module: Module, array: Cell<'array'>): { driver: Cell<'driver'>; old: Bus[] } {
  const { name, variable, depth, wordWidth } = array.params;
  const width = depth * wordWidth;
  const init = array.params.init.padStart(width, 'x');
  const implicitInit = array.params.implicitInit.padStart(wordWidth, 'x').repeat(depth);
  const driver = module.add(
    'driver',
    { value: [], hinted: [] },
    { name, variable, init, implicitInit, hints: [] },
    width,
    array.span,
  );
  driver.attributes = array.attributes;
  return { driver, old: elementsOf(array, module.add('hold', { of: driver.output }, {}, width, array.span).output) };
}

function lowerRead(builder: Builder, array: Cell<'array'>, read: Cell<'array-read'>, contents: readonly Bus[]): void {
  builder.span = read.span;
  const address = addressIn(array, read.inputs.address);
  const known = constantValue(address);
  const word = known === undefined ? builder.pick(address, contents) : contents[Number(known)];
  builder.module.replace(read.output, word ?? repeat(X, read.output.length));
}

/** Writes start from `old`, and reads of the array itself see `stored`. Gives the contents after all the writes. */
function lowerChains(builder: Builder, { array, writes, reads }: ArrayUse, old: Bus[], stored: Bus[]): Bus[] {
  const { module } = builder;
  const readers = new Map(groupBy(reads, read => read.inputs.array[0]).map(group => [group[0].inputs.array[0], group]));
  const serve = (state: Net, contents: readonly Bus[]): void => {
    for (const read of readers.get(state) ?? []) lowerRead(builder, array, read, contents);
  };
  serve(array.output[0], stored);

  // A state is changed in place by the last write that builds on it, so a chain costs no copies.
  const [first, ...later] = array.inputs.written;
  const waiting = new Map<Net, number>([[first, 1]]);
  for (const write of writes) waiting.set(write.inputs.array[0], (waiting.get(write.inputs.array[0]) ?? 0) + 1);
  const states = new Map([[array.output[0], [...old]]]);
  for (const write of writes) {
    const [source] = write.inputs.array;
    const left = (waiting.get(source) ?? 1) - 1;
    waiting.set(source, left);
    const before = states.get(source) ?? old;
    const contents = left ? [...before] : before;
    applyWrite(builder, array, write, contents);
    states.set(write.output[0], contents);
    serve(write.output[0], contents);
  }
  const final = states.get(first) ?? old;
  for (const end of later) for (const write of writesBefore(module, end)) applyWrite(builder, array, write, final);
  return final;
}

function applyWrite(builder: Builder, array: Cell<'array'>, write: Cell<'array-write'>, contents: Bus[]): void {
  builder.span = write.span;
  const { data, enable } = write.inputs;
  const address = addressIn(array, write.inputs.address);
  const known = constantValue(address);
  const absent = new Set(known === undefined ? array.params.absent : []);
  const lanes = groupBy(enable.keys(), bit => enable[bit]).filter(([bit]) => enable[bit] !== ZERO);
  for (const index of known === undefined ? contents.keys() : [Number(known)]) {
    if (index >= contents.length || absent.has(index)) continue;
    const addressed = known === undefined ? builder.equal(address, constant(index, address.length)) : ONE;
    const word = [...contents[index]];
    for (const bits of lanes) {
      const [fresh, before] = [bits.map(bit => data[bit]), bits.map(bit => word[bit])];
      if (sameBus(fresh, before)) continue;
      const merged = builder.mux(builder.andBit(enable[bits[0]], addressed), fresh, before);
      for (const [i, bit] of bits.entries()) word[bit] = merged[i];
    }
    contents[index] = word;
  }
}
