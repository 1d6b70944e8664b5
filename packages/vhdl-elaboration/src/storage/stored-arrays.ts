import {
  type Attributes,
  type Bus,
  type CellOf,
  type Net,
  ONE,
  type Span,
  X,
  ZERO,
  bitsFor,
  constant,
  repeat,
} from '@gatewright/kernel';
import type { ObjectDeclaration } from '@gatewright/vhdl-analysis';
import { checkWidth } from '../limits.ts';
import type { Machine } from '../machine.ts';
import type { Write } from '../scope/writes.ts';
import { integerBits } from '../values/integers.ts';
import { type Step, conditionalOffsets, follow, frozen, partAt, selectAmong } from '../values/steps.ts';
import { type ArraySubtype, type RuntimeSubtype, boundsOf, defaultValue } from '../values/subtypes.ts';
import { updated } from '../values/updating.ts';
import { type Bounds, type Value, arrayOf, highOf, isStatic, lengthOf, lowOf } from '../values/values.ts';
import { placesOf, powerUpOf, subtypeAfter } from './signals.ts';

/**
 * An object that is written at a run-time index, or a shared variable. It is never spread into nets: it is one `array`
 * cell for each value of its leading static indexes, read and written a word at a time.
 */
export interface StoredArray {
  readonly kind: 'stored';
  readonly name: string;
  readonly declaration: ObjectDeclaration;
  readonly subtype: RuntimeSubtype;
  /** The dimensions above the word. The first `banked` of them choose a cell, and the rest make the address. */
  readonly dimensions: readonly ArraySubtype[];
  readonly banked: number;
  readonly word: RuntimeSubtype;
  /** Declarations may still change a shared variable, through impure functions. */
  initial: Value | undefined;
  readonly cells: Map<string, CellOf<'array'>>;
  attributes: Attributes | undefined;
}

/** A vector that is written one bit at a time is plain flip-flops unless it is at least this long. */
const SHORTEST_BIT_MEMORY = 128;

export function storedArray(
  m: Machine,
  declaration: ObjectDeclaration,
  subtype: RuntimeSubtype,
  initial: Value | undefined,
  writes: readonly Write[],
): StoredArray | undefined {
  const levels: ArraySubtype[] = [];
  for (let level = subtype; level.kind === 'array'; level = level.element) levels.push(level);
  const isWord = (level: ArraySubtype, i: number): boolean =>
    m.encodings.isLogic(level.element.type) && (i > 0 || lengthOf(boundsOf(level)) < SHORTEST_BIT_MEMORY);
  const usable = levels.some(isWord) ? levels.findIndex(isWord) : levels.length;
  const indexed = writes.map(write => write.runTimeIndexes.slice(0, usable)).filter(indexes => indexes.includes(true));
  const isShared = declaration.role === 'shared' || m.declaringShared;
  // A variable that is also assigned whole is a scratch value, and a port cannot write a word at a time.
  const spread = writes.some(write =>
    declaration.class === 'variable'
      ? !write.runTimeIndexes.length
      : !write.assigned && !write.runTimeIndexes.includes(true),
  );
  if (!m.codec.width(subtype) || (!isShared && (!indexed.length || spread))) return undefined;
  const banked = indexed.length ? Math.min(...indexed.map(indexes => indexes.indexOf(true))) : 0;
  let count = indexed.length ? banked + 1 : 0;
  while (count && indexed.every(indexes => indexes[count])) count++;
  const dimensions = levels.slice(0, count);
  m.hasStoredArrays = true;
  const word = dimensions.at(-1)?.element ?? subtype;
  checkWidth(m, 'memoryBits', declaration.name, m.codec.width(subtype));
  return {
    kind: 'stored',
    name: m.prefix + declaration.name,
    declaration,
    subtype,
    dimensions,
    banked,
    word,
    initial,
    cells: new Map(),
    attributes: undefined,
  };
}

const indexAt = (bounds: Bounds, offset: number): number => bounds.left + (bounds.ascending ? offset : -offset);

/** An index's part of the address is its own low bits, so no lower bound is subtracted. */
const addressWidth = (dimension: ArraySubtype): number => bitsFor(lengthOf(boundsOf(dimension)));

function depthOf([outer, ...inner]: readonly ArraySubtype[]): number {
  if (!outer) return 1;
  const size = 2 ** addressWidth(outer);
  const [first, last] = [lowOf(boundsOf(outer)) & (size - 1), highOf(boundsOf(outer)) & (size - 1)];
  return inner.reduce((depth, dimension) => depth * 2 ** addressWidth(dimension), first <= last ? last + 1 : size);
}

/** The addresses below the depth that no element has. */
function absentOf(dimensions: readonly ArraySubtype[]): { absent?: number[] } {
  const depth = depthOf(dimensions);
  if (dimensions.reduce((count, dimension) => count * lengthOf(boundsOf(dimension)), 1) === depth) return {};
  const inward = dimensions
    .toReversed()
    .map(dimension => ({ bounds: boundsOf(dimension), width: addressWidth(dimension) }));
  const isAbsent = (address: number): boolean =>
    inward.some(({ bounds, width }) => {
      const position = (address - lowOf(bounds)) & (2 ** width - 1);
      address >>= width;
      return position >= lengthOf(bounds);
    });
  return { absent: Array.from({ length: depth }, (_, address) => address).filter(isAbsent) };
}

function initialBits(m: Machine, stored: StoredArray, contents: Value): string {
  const addressed = stored.dimensions.slice(stored.banked);
  const words = new Array<string>(depthOf(addressed)).fill('x'.repeat(m.codec.width(stored.word)));
  let [lastWord, lastBits]: [Value | undefined, string] = [undefined, ''];
  const fill = (value: Value, level: number, address: number): void => {
    if (level === addressed.length) {
      if (value !== lastWord) [lastWord, lastBits] = [value, m.codec.spell(value, stored.word)];
      words[address] = lastBits;
      return;
    }
    const [bounds, size] = [boundsOf(addressed[level]), 2 ** addressWidth(addressed[level])];
    for (let offset = 0; offset < lengthOf(bounds); offset++)
      fill(partAt(value, offset, undefined), level + 1, address * size + (indexAt(bounds, offset) & (size - 1)));
  };
  fill(contents, 0, 0);
  return words.reverse().join('');
}

function cellOf(m: Machine, stored: StoredArray, bank: readonly number[]): CellOf<'array'> {
  const name = stored.name + bank.map((offset, i) => `(${indexAt(boundsOf(stored.dimensions[i]), offset)})`).join('');
  let cell = stored.cells.get(name);
  if (cell) return cell;
  const initial = m.elaboration.initialValues ? stored.initial : undefined;
  const params = {
    name,
    variable: stored.declaration.class === 'variable',
    depth: depthOf(stored.dimensions.slice(stored.banked)),
    wordWidth: m.codec.width(stored.word),
    ...absentOf(stored.dimensions.slice(stored.banked)),
    init:
      initial === undefined
        ? ''
        : initialBits(
            m,
            stored,
            bank.reduce((value: Value, offset) => partAt(value, offset, undefined), initial),
          ),
    implicitInit: powerUpOf(m, stored.word, initial === undefined ? undefined : defaultValue(stored.word)).implicitInit,
  };
  stored.cells.set(name, (cell = m.module.add('array', { written: [] }, params, 1, stored.declaration.span)));
  cell.attributes = stored.attributes;
  return cell;
}

function locate(m: Machine, stored: StoredArray, steps: readonly Step[]): { cell: CellOf<'array'>; address: Bus } {
  const bank = steps.slice(0, stored.banked).map(step => step.at as number);
  const parts = stored.dimensions.slice(stored.banked).map((dimension, i) => {
    const { at } = steps[stored.banked + i];
    const [bounds, width] = [boundsOf(dimension), addressWidth(dimension)];
    if (typeof at === 'number') return constant(indexAt(bounds, at), width);
    // An alias may number the elements differently.
    const distance =
      at.bounds.ascending === bounds.ascending ? at.bounds.left - bounds.left : at.bounds.left + bounds.left;
    const index =
      at.bounds.ascending === bounds.ascending
        ? distance
          ? m.integers.subtract(at.index, distance)
          : at.index
        : m.integers.subtract(distance, at.index);
    return integerBits(index, width);
  });
  return { cell: cellOf(m, stored, bank), address: parts.reverse().flat() };
}

/** The first dimension for which `steps` do not give what `locate` needs, or -1. */
const firstUnsettled = ({ dimensions, banked }: StoredArray, steps: readonly Step[]): number =>
  dimensions.findIndex(
    (_, i) => i >= steps.length || steps[i].length !== undefined || (i < banked && typeof steps[i].at !== 'number'),
  );

/** `steps` with step `level`, a slice that starts at `offset`, folded into the one after it or into element `inner`. */
function throughSlice(
  steps: readonly Step[],
  level: number,
  offset: number,
  dimension: ArraySubtype,
  inner: Step,
): Step[] {
  const { at, length } = inner;
  const left = typeof at === 'number' ? 0 : indexAt(at.bounds, -offset);
  const whole = (bounds: Bounds): Bounds => ({
    left,
    right: indexAt({ ...bounds, left }, lengthOf(boundsOf(dimension)) - 1),
    ascending: bounds.ascending,
  });
  return [
    ...steps.slice(0, level),
    { at: typeof at === 'number' ? offset + at : { index: at.index, bounds: whole(at.bounds) }, length },
    ...steps.slice(level + 2),
  ];
}

const element = (at: number): Step => ({ at, length: undefined });

export function readStored(m: Machine, stored: StoredArray, steps: readonly Step[], span: Span): Value {
  if (!m.process || m.process.once)
    return follow(m, stored.initial ?? defaultValue(stored.subtype), stored.subtype.type, steps);
  const level = firstUnsettled(stored, steps);
  if (level < 0) {
    const { cell, address } = locate(m, stored, steps);
    if (!cell.params.variable) m.process.noteRead(stored, span);
    m.signalReadCount++;
    const array = (cell.params.variable ? m.process.chains.get(cell) : undefined) ?? cell.output[0];
    m.builder.span = m.elaboration.userSpan(span);
    const bits = m.builder.cell('array-read', { array: [array], address }, {}, cell.params.wordWidth);
    return follow(m, m.codec.decode(bits, stored.word), stored.word.type, steps.slice(stored.dimensions.length));
  }
  const dimension = stored.dimensions[level];
  const { at, length } = steps[level] ?? { at: 0, length: lengthOf(boundsOf(dimension)) };
  if (typeof at !== 'number') {
    const { type } = steps.reduce(subtypeAfter, stored.subtype);
    return selectAmong(m, at, length, type, offset =>
      readStored(m, stored, steps.with(level, { at: offset, length }), span),
    );
  }
  if (level + 1 < steps.length)
    return readStored(m, stored, throughSlice(steps, level, at, dimension, steps[level + 1]), span);
  return arrayOf(
    Array.from({ length: length ?? 0 }, (_, i) =>
      readStored(m, stored, throughSlice(steps, level, at, dimension, element(i)), span),
    ),
  );
}

function writeWord(
  m: Machine,
  stored: StoredArray,
  steps: readonly Step[],
  value: Value,
  condition: Net,
  span: Span,
): void {
  const { cell, address } = locate(m, stored, steps);
  const inner = steps.slice(stored.dimensions.length);
  const bits = m.codec.encode(value, inner.reduce(subtypeAfter, stored.word));
  const [data, enable] = [repeat(X, cell.params.wordWidth), repeat(ZERO, cell.params.wordWidth)];
  for (const place of placesOf(m, stored.word, inner)) {
    const enabled = m.builder.andBit(condition, place.condition);
    for (const [i, bit] of bits.entries()) {
      const at = place.lowest + i;
      data[at] = enable[at] === ZERO ? bit : m.builder.muxBit(place.condition, bit, data[at]);
      enable[at] = m.builder.orBit(enable[at], enabled);
    }
  }
  const array = [m.process?.chains.get(cell) ?? cell.output[0]];
  m.process?.chains.set(cell, m.module.add('array-write', { array, address, data, enable }, {}, 1, span).output[0]);
}

function writeParts(
  m: Machine,
  stored: StoredArray,
  steps: readonly Step[],
  value: Value,
  condition: Net,
  span: Span,
): void {
  const level = firstUnsettled(stored, steps);
  if (level < 0) return writeWord(m, stored, steps, value, condition, span);
  const dimension = stored.dimensions[level];
  const step = steps[level] ?? { at: 0, length: lengthOf(boundsOf(dimension)) };
  const { at, length } = step;
  if (typeof at !== 'number')
    for (const [chosen, offset] of conditionalOffsets(m.builder, step))
      writeParts(
        m,
        stored,
        steps.with(level, { at: offset, length }),
        value,
        m.builder.andBit(condition, chosen),
        span,
      );
  else if (level + 1 < steps.length)
    writeParts(m, stored, throughSlice(steps, level, at, dimension, steps[level + 1]), value, condition, span);
  else
    for (let i = 0; i < (length ?? 0); i++)
      writeParts(
        m,
        stored,
        throughSlice(steps, level, at, dimension, element(i)),
        partAt(value, i, undefined),
        condition,
        span,
      );
}

export function writeStored(m: Machine, stored: StoredArray, steps: readonly Step[], value: Value, span: Span): void {
  if (m.process && !m.process.once) return writeParts(m, stored, steps, value, m.flow.pathCondition(), span);
  if (m.flow.pathCondition() !== ONE || !isStatic(value) || steps.some(step => typeof step.at !== 'number')) return;
  // What is written before time starts is the initial contents.
  const contents = updated(
    m,
    stored.initial ?? defaultValue(stored.subtype),
    stored,
    stored.subtype.type,
    steps,
    frozen(value),
  );
  stored.initial = contents;
  if (stored.cells.size) m.staleArrays.add(stored);
}

/** Spells the initial contents again for the cells that were made before those were complete. */
export function refreshInitialContents(m: Machine, stored: StoredArray): void {
  const banks = stored.dimensions
    .slice(0, stored.banked)
    .reduce<number[][]>(
      (all, dimension) =>
        all.flatMap(bank => Array.from({ length: lengthOf(boundsOf(dimension)) }, (_, i) => [...bank, i])),
      [[]],
    );
  const old = new Map(stored.cells);
  stored.cells.clear();
  for (const bank of banks) {
    const { params } = cellOf(m, stored, bank);
    const cell = old.get(params.name);
    if (cell) stored.cells.set(params.name, Object.assign(cell, { params }));
  }
}
