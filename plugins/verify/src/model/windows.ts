import { libraryOf } from '@gatewright/cell-library';
import { type Bus, type Cell, type Module, type Net, bitsFor, isConstant } from '@gatewright/kernel';
import type { Context } from './flattening.ts';
import { ramOf } from './library-blocks.ts';
import { Network } from './network.ts';
import { PlacedCell } from './placed-cell.ts';
import type { FrozenModule, Snapshot } from './snapshot.ts';

/** A memory of fewer bits is quicker to model whole. */
const FEWEST_BITS = 128;

/** Some bits of a memory's address. Only the words are modelled in which they have one chosen, arbitrary value. */
export interface Window {
  readonly first: number;
  readonly count: number;
}

/** A net with a memory's read data, and what the pass replaced it by. */
export type Seam = readonly [old: Net, now: Net];

/**
 * How to compare memories whatever their depth. What holds for a word at an arbitrary address holds for each.
 * Reading any other word gives X, so the
 * read data is compared at the seams, and the logic beyond them is given inputs that both designs share.
 */
export interface Narrowing {
  /** By the output of a memory or RAM cell, of either design. */
  readonly windows: Map<Bus, Window>;
  readonly seams: Map<Module, Seam[]>;
}

const netsReadBy = (cell: Cell): Net[] => Object.values<Bus>(cell.inputs).flat();

/** What one pass did to one module. */
class Change {
  private readonly drivers = new Map<Net, Cell>();
  private readonly old: Set<Bus>;
  private readonly readers = new Map<Net, Set<Cell>>();

  constructor(
    private readonly before: FrozenModule,
    after: FrozenModule,
    private readonly context: Context,
  ) {
    this.old = new Set(before.cells.map(({ output }) => output));
    for (const cell of after.cells) for (const net of cell.output) this.drivers.set(net, cell);
    for (const cell of before.cells)
      for (const net of netsReadBy(cell)) this.readers.set(net, (this.readers.get(net) ?? new Set()).add(cell));
  }

  /** The first nets after a memory that the new design still has, such as those of a register that it took in. */
  seamsOf(memory: Cell): Seam[] {
    const seams: Seam[] = [];
    const cells = new Set([memory]);
    const isGone = ({ output }: Cell): boolean => output.length > 0 && !this.drivers.has(output[0]);
    const isAbsorbed = (cell: Cell): boolean => isGone(cell) && cell.kind !== 'memory';
    for (const { output } of cells)
      for (const net of output) {
        const now = this.before.live.resolve(net);
        const readers = [...(this.readers.get(net) ?? [])];
        const isTakenIn = this.drivers.get(now)?.kind === 'memory' && readers.every(isAbsorbed);
        if (!isTakenIn && (isConstant(now) || this.drivers.has(now))) seams.push([net, now]);
        else for (const reader of readers.filter(isGone)) cells.add(reader);
      }
    return seams;
  }

  /** The new design's memories and RAM cells behind some seams, each with a read address. */
  blocksBehind(memory: Cell, seams: readonly Seam[], stops: ReadonlySet<Net>): Map<Bus, Bus> {
    const blocks = new Map<Bus, Bus>();
    const cells = new Set(seams.flatMap(([, now]) => this.drivers.get(now) ?? []));
    for (const cell of cells) {
      if (this.old.has(cell.output) && cell.output !== memory.output) continue;
      const address = this.addressOf(cell);
      if (address) blocks.set(cell.output, address);
      else
        for (const net of netsReadBy(cell))
          if (!stops.has(net) && !isConstant(net)) cells.add(this.drivers.get(net) ?? cell);
    }
    return blocks;
  }

  private addressOf(cell: Cell): Bus | undefined {
    if (cell.kind === 'memory') return cell.inputs.readAddress.slice(0, bitsFor(cell.params.depth));
    const library = libraryOf(this.context);
    const definition = cell.kind === 'primitive' && library.cell(cell.params.type);
    if (!definition) return undefined;
    const scratch = new Network();
    const placed = new PlacedCell(scratch, cell, definition, net => net);
    const reads = ramOf(scratch, placed, library.memories(), '')?.ram.reads;
    return reads?.find(({ address }) => !address.every(isConstant))?.address ?? reads?.[0].address;
  }
}

/** Which bit of the memory's address is the blocks' lowest. It is not bit 0 when words were joined into wider rows. */
function offsetOf(module: Module, { inputs, params }: Cell<'memory'>, addresses: readonly Bus[]): number {
  const lowest = new Set(addresses.map(([net]) => net));
  const at = inputs.readAddress.findIndex(net => !isConstant(net) && lowest.has(module.resolve(net)));
  return Math.max(at, 0) % bitsFor(params.depth);
}

/** Undefined when the pass turned no memory into others. All this is a guess, which a proof can only fail from. */
export function narrowingOf(
  before: Snapshot,
  after: Snapshot,
  untouched: ReadonlySet<Bus>,
  context: Context,
): Narrowing | undefined {
  const narrowing: Narrowing = { windows: new Map(), seams: new Map() };
  for (const [name, frozen] of before.modules) {
    const memories = frozen.cells.flatMap(cell =>
      cell.kind === 'memory' && !untouched.has(cell.output) && cell.params.depth * cell.params.wordWidth >= FEWEST_BITS
        ? [cell]
        : [],
    );
    const now = after.modules.get(name);
    if (!memories.length || now?.live !== frozen.live) continue;
    const change = new Change(frozen, now, context);
    const seams = memories.map(memory => change.seamsOf(memory));
    const stops = new Set(seams.flat().map(([, net]) => net));
    const used: Seam[] = [];
    for (const [i, memory] of memories.entries()) {
      const blocks = change.blocksBehind(memory, seams[i], stops);
      const addresses = [...blocks.values()];
      const first = offsetOf(frozen.live, memory, addresses);
      const count = Math.min(bitsFor(memory.params.depth) - first, ...addresses.map(({ length }) => length));
      if (!blocks.size || !count) continue;
      for (const output of blocks.keys()) narrowing.windows.set(output, { first: 0, count });
      narrowing.windows.set(memory.output, { first, count });
      used.push(...seams[i]);
    }
    if (used.length) narrowing.seams.set(frozen.live, used);
  }
  return narrowing.windows.size ? narrowing : undefined;
}
