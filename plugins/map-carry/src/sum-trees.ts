import { Builder, type Bus, type Cell, type Module, type Net, ONE, ZERO, isConstant } from '@gatewright/kernel';
import { BitHeap } from './compressor.ts';

interface Term {
  readonly net: Net;
  readonly place: number;
  readonly negative: boolean;
}

/** What a tree of adders computes, before it is cut to its width. */
interface Sum {
  readonly terms: Term[];
  least: bigint;
  most: bigint;
  /** The bits of all its adders. */
  area: number;
  adders: number;
}

/** Follows trees of adders in which no part is needed by itself and none overflows. */
class SumFinder {
  readonly roots = new Map<Cell, Sum>();
  /** By the first output of an adder or a multiplexer: the cells that read it. */
  private readonly readers = new Map<Net, Set<Cell>>();

  constructor(private readonly module: Module) {
    for (const cell of module.cells)
      for (const net of Object.values<Bus>(cell.inputs).flat()) {
        const driver = module.driverOf(net);
        if (driver?.kind !== 'add' && driver?.kind !== 'mux') continue;
        this.readers.set(driver.output[0], (this.readers.get(driver.output[0]) ?? new Set<Cell>()).add(cell));
      }
    for (const cell of module.cells) {
      if (cell.kind === 'add') this.visitAdder(cell);
      else if (cell.kind === 'mux') this.visitCount(cell);
    }
  }

  private visitAdder(cell: Cell<'add'>): void {
    const { a, b, carry } = cell.inputs;
    // An increment that a multiplexer may undo is part of that multiplexer's sum.
    if ([...(this.readers.get(cell.output[0]) ?? [])].some(reader => this.incrementOf(reader) === cell)) return;
    const sum = this.start(cell);
    for (const operand of [a, b]) this.addOperand(sum, operand, [cell]);
    this.addTerm(sum, { net: carry[0], place: 0, negative: false });
  }

  /** `if c then n := n + 1` adds c. */
  private visitCount(cell: Cell<'mux'>): void {
    const adder = this.incrementOf(cell);
    if (!adder) return;
    const sum = this.start(cell);
    this.addOperand(sum, cell.inputs.whenFalse, [cell, adder]);
    for (const [place, net] of adder.inputs.b.entries())
      if (net === ONE) this.addTerm(sum, { net: cell.inputs.select[0], place, negative: false });
  }

  private incrementOf(cell: Cell): Cell<'add'> | undefined {
    if (cell.kind !== 'mux') return undefined;
    const { whenTrue, whenFalse } = cell.inputs;
    const adder = this.module.driverOf(whenTrue[0]);
    if (adder?.kind !== 'add' || adder.output.length !== whenTrue.length) return undefined;
    const { a, b, carry } = adder.inputs;
    const matches = whenTrue.every((net, i) => net === adder.output[i] && whenFalse[i] === a[i] && b[i] <= ONE);
    return matches && carry[0] === ZERO && this.readers.get(whenTrue[0])!.size === 1 ? adder : undefined;
  }

  private start(cell: Cell): Sum {
    const sum = { terms: [], least: 0n, most: 0n, area: cell.output.length, adders: 1 };
    this.roots.set(cell, sum);
    return sum;
  }

  private addTerm(sum: Sum, term: Term): void {
    if (isConstant(term.net) && term.net !== ONE) return;
    const weight = (term.negative ? -1n : 1n) << BigInt(term.place);
    sum.terms.push(term);
    if (term.net === ONE || term.negative) sum.least += weight;
    if (term.net === ONE || !term.negative) sum.most += weight;
  }

  private addOperand(sum: Sum, operand: Bus, readers: readonly Cell[]): void {
    const shift = Math.max(
      0,
      operand.findIndex(net => net !== ZERO),
    );
    const source = this.module.driverOf(operand[shift]);
    const inner = source && this.roots.get(source);
    const isPrivate = (cell: Cell): boolean =>
      [...this.readers.get(cell.output[0])!].every(each => readers.includes(each));
    if (inner && isPrivate(source) && spells(operand.slice(shift), source.output, inner)) {
      this.roots.delete(source);
      for (const term of inner.terms) this.addTerm(sum, { ...term, place: term.place + shift });
      sum.area += inner.area;
      sum.adders += inner.adders;
      return;
    }
    let top = operand.length - 1;
    while (top > 0 && operand[top] === operand[top - 1]) top--;
    const extended = top < operand.length - 1;
    for (let place = 0; place <= top; place++)
      this.addTerm(sum, { net: operand[place], place, negative: extended && place === top });
  }
}

/** Whether `operand` is the whole of a sum whose cut result is `output`, as far as `operand` goes. */
function spells(operand: Bus, output: Bus, { least, most }: Sum): boolean {
  if (output.some((net, i) => i < operand.length && net !== operand[i])) return false;
  const extension = operand.slice(output.length);
  const limit = 1n << BigInt(output.length);
  if (extension.length === 0) return true;
  if (extension.every(net => net === ZERO)) return least >= 0n && most < limit;
  return extension.every(net => net === output.at(-1)) && 2n * least >= -limit && 2n * most < limit;
}

/**
 * Turns trees of adders into compressor trees with one adder at the end. Without a carry chain that is always faster.
 * With one, a full adder takes two LUTs where a chain takes one, so only sums of many narrow terms gain.
 */
export function compressSums(module: Module, hasCarryChain: boolean): void {
  if (module.cellsOf('add').length < 2) return;
  const build = new Builder(module);
  for (const [root, { terms, area, adders }] of new SumFinder(module).roots) {
    const width = root.output.length;
    const heights = root.output.map(
      (_, place) => terms.filter(term => term.place === place && term.net !== ONE).length,
    );
    let fullAdders = 0;
    let carries = 0;
    for (const height of heights) fullAdders += carries = Math.max(0, Math.ceil((height + carries - 2) / 2));
    if (adders < 2 || (hasCarryChain && 2 * fullAdders + width >= area)) continue;
    build.span = root.span;
    const heap = new BitHeap(build, width);
    for (const { net, place, negative } of terms) heap.add(net, place, negative);
    module.replace(root.output, heap.sum());
  }
}
