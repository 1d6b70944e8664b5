import {
  type Attributes,
  type Bits,
  type Bus,
  ONE,
  ZERO,
  constant,
  constantValue,
  repeat,
  words,
} from '@gatewright/kernel';
import { MOST_MEMORY_BITS, type MemoryRead, type MemoryWrite, addMemory } from '../memories.ts';
import { MOST_BITS } from '../ports.ts';
import type { InternalCell } from './internal-cell.ts';

const MOST_PORTS = 2 ** 16;

/** Port number `index` of those whose pins and parameters start with `prefix`. */
class PortView {
  constructor(
    readonly cell: InternalCell,
    private readonly prefix = '',
    private readonly index = 0,
    private readonly count = 1,
  ) {}

  input(pin: string, width: number): Bus {
    return this.cell.input(this.prefix + pin, width * this.count).slice(this.index * width, (this.index + 1) * width);
  }

  flag(parameter: string, offset = 0, stride = 1): boolean {
    return this.cell.flag(this.prefix + parameter, this.index * stride + offset);
  }

  word(parameter: string, width: number): Bits {
    const end = (this.count - this.index) * width;
    return this.cell.bits(this.prefix + parameter, width * this.count).slice(end - width, end);
  }

  get address(): Bus {
    return this.input('ADDR', this.cell.number('ABITS', MOST_BITS));
  }

  get edge(): 'rising' | 'falling' {
    return this.flag('CLK_POLARITY') ? 'rising' : 'falling';
  }

  write(width: number): MemoryWrite {
    if (!this.flag('CLK_ENABLE')) this.cell.refuse('it writes without a clock');
    const { address, edge } = this;
    return {
      clock: this.input('CLK', 1)[0],
      edge,
      address,
      enable: this.input('EN', width),
      data: this.input('DATA', width),
    };
  }

  /** `writes` has the number by which the masks know each write port. The older cells have no masks and no resets. */
  read(width: number, writes: readonly number[]): MemoryRead {
    const { address, cell } = this;
    if (!this.flag('CLK_ENABLE')) return { address };
    const isNew = cell.type.endsWith('_v2');
    const [enable] = this.input('EN', 1);
    const [reset, asyncReset] = ['SRST', 'ARST'].map(pin => (isNew ? this.input(pin, 1)[0] : ZERO));
    const [init, resetValue, asyncValue] = ['INIT', 'SRST', 'ARST'].map(name =>
      isNew ? this.word(`${name}_VALUE`, width) : 'x'.repeat(width),
    );
    const duringWrite = writes.map(write => {
      if (!isNew) return this.flag('TRANSPARENT') ? 'new' : 'old';
      if (this.flag('COLLISION_X_MASK', write, writes.length)) return 'undefined';
      return this.flag('TRANSPARENCY_MASK', write, writes.length) ? 'new' : 'old';
    });
    const gated = cell.wiring.builder.andBit(reset, isNew && this.flag('CE_OVER_SRST') ? enable : ONE);
    const [clockNet] = this.input('CLK', 1);
    return {
      address,
      register: {
        clock: this.edge,
        clockNet,
        enable,
        reset: gated,
        asyncReset,
        init,
        resetValue,
        asyncValue,
        duringWrite,
      },
    };
  }
}

export interface MemorySize {
  readonly depth: number;
  readonly wordWidth: number;
  readonly offset: number;
}

function checkSize(cell: InternalCell, { depth, wordWidth, offset }: MemorySize): void {
  if (depth < 1 || wordWidth < 1 || offset < 0) cell.refuse('its memory is empty, or starts at a negative address');
  if (wordWidth > MOST_BITS || depth * wordWidth > MOST_MEMORY_BITS)
    cell.refuse(`its memory has more than ${MOST_MEMORY_BITS} bits`);
}

export const memoryName = (cell: InternalCell): string => cell.text('MEMID').replace(/^\\/, '');

/** Adds a `$mem` or `$mem_v2`; false for any other cell. A wide port is already several narrow ones there. */
export function addWholeMemory(cell: InternalCell): boolean {
  if (cell.type !== '$mem' && cell.type !== '$mem_v2') return false;
  const size = { depth: cell.number('SIZE'), wordWidth: cell.number('WIDTH'), offset: cell.number('OFFSET') };
  checkSize(cell, size);
  const views = (prefix: string): PortView[] => {
    const count = cell.number(`${prefix}PORTS`, MOST_PORTS);
    return Array.from({ length: count }, (_, i) => new PortView(cell, prefix, i, count));
  };
  const writes = views('WR_').map(port => port.write(size.wordWidth));
  const reads = views('RD_').map(port => port.read(size.wordWidth, [...writes.keys()]));
  const init = cell.bits('INIT').slice(-size.depth * size.wordWidth);
  const memory = { ...size, name: memoryName(cell), init, reads, writes, attributes: cell.attributes };
  cell.drive('RD_DATA', addMemory(cell.wiring.builder, memory).flat());
  return true;
}

function initialContents(cells: readonly InternalCell[], { depth, wordWidth, offset }: MemorySize): Bits {
  if (!cells.length) return '';
  const bits = new Array<string>(depth * wordWidth).fill('x');
  for (const cell of cells.toSorted((a, b) => a.number('PRIORITY') - b.number('PRIORITY'))) {
    const [address, data] = [constantValue(cell.input('ADDR')), cell.input('DATA')];
    const enable = cell.has('EN') ? cell.input('EN', wordWidth) : repeat(ONE, wordWidth);
    if (address === undefined || [...data, ...enable].some(net => cell.wiring.isWire(net)))
      cell.refuse('its initial contents are not constant', 'run `opt` in Yosys first');
    const start = (Number(address) - offset) * wordWidth;
    for (const [i, net] of data.entries())
      if (enable[i % wordWidth] === ONE && start + i >= 0 && start + i < bits.length)
        bits[start + i] = '01'[net] ?? 'x';
  }
  return bits.reverse().join('');
}

/** Adds a memory whose ports and contents are cells of their own, as they are before Yosys's `memory_collect`. */
export function addScatteredMemory(
  cells: readonly InternalCell[],
  size: MemorySize,
  attributes: Attributes | undefined,
): void {
  const [first] = cells;
  const { wordWidth } = size;
  checkSize(first, size);
  const ofKind = (kind: string): InternalCell[] => cells.filter(cell => cell.type.startsWith(kind));
  /** A wide port reaches several words, whose numbers are the low bits of its address. */
  const wordsOf = (cell: InternalCell, address: Bus): Bus[] => {
    const count = cell.width('DATA') / wordWidth;
    const low = Math.log2(count);
    if (!Number.isInteger(low) || low < 0) cell.refuse("its width does not fit its memory's");
    return Array.from({ length: count }, (_, i) => [...constant(i, low), ...address.slice(low)]);
  };
  const order = (cell: InternalCell): number => cell.number(cell.type.endsWith('_v2') ? 'PORTID' : 'PRIORITY');
  const writes = ofKind('$memwr')
    .sort((a, b) => order(a) - order(b))
    .flatMap(cell => {
      const port = new PortView(cell).write(cell.width('DATA'));
      const [enables, data] = [words(port.enable, wordWidth), words(port.data, wordWidth)];
      return wordsOf(cell, port.address).map((address, i) => ({
        ...port,
        address,
        enable: enables[i],
        data: data[i],
        id: order(cell),
      }));
    });
  const readers = ofKind('$memrd');
  const reads = readers.flatMap(cell => {
    const { address: whole, register } = new PortView(cell).read(
      cell.width('DATA'),
      writes.map(write => write.id),
    );
    return wordsOf(cell, whole).map((address, i): MemoryRead => {
      if (!register) return { address };
      const part = (bits: Bits): Bits => bits.slice(bits.length - (i + 1) * wordWidth, bits.length - i * wordWidth);
      const { init, resetValue, asyncValue } = register;
      return {
        address,
        register: { ...register, init: part(init), resetValue: part(resetValue), asyncValue: part(asyncValue) },
      };
    });
  });
  const init = initialContents(ofKind('$meminit'), size);
  const data = addMemory(first.wiring.builder, {
    ...size,
    name: memoryName(first),
    init,
    reads,
    writes,
    attributes,
  }).flat();
  let at = 0;
  for (const cell of readers) cell.drive('DATA', data.slice(at, (at += cell.width('DATA'))));
}
