import type { Carry, Library } from '@gatewright/cell-library';
import {
  Builder,
  type Bus,
  type Cell,
  type Module,
  type Net,
  type Schemas,
  type Span,
  X,
  resize,
} from '@gatewright/kernel';
import { type Load, addChain, grouped, sparePins } from './carry-cells.ts';
import { Inverters, type Signal, signalOf } from './polarity.ts';

interface Sum {
  readonly a: readonly Signal[];
  readonly b: readonly Signal[];
  readonly carryIn: Signal;
}

/** One carry chain, and the operators that take their results from it. */
interface Chain extends Sum {
  readonly span: Span | undefined;
  readonly readers: ((sum: Bus, carryOut: Net) => void)[];
  needsCarryOut: boolean;
  needsSum: boolean;
}

const inverted = (signals: readonly Signal[]): Signal[] => signals.map(signal => signal ^ 1);

/** Inverting every input of an adder inverts every output. */
const dual = ({ a, b, carryIn }: Sum): Sum => ({ a: inverted(a), b: inverted(b), carryIn: carryIn ^ 1 });

const keyOf = ({ a, b, carryIn }: Sum): string =>
  `${carryIn} ${a.map((signal, i) => `${Math.min(signal, b[i])}+${Math.max(signal, b[i])}`).join()}`;

/** Puts the adders and comparators of one module on carry chains, one chain for all that have the same operands. */
class ChainMapper {
  private readonly build: Builder;
  private readonly chains = new Map<string, Chain>();
  private readonly inverters: Inverters;
  private readonly fanouts: Uint32Array;
  /** The multiplexer that alone reads a net, where a sum LUT has room for one. */
  private readonly muxes = new Map<Net, Cell<'mux'>>();

  constructor(
    private readonly module: Module,
    schemas: Schemas,
    private readonly library: Library,
    private readonly carry: Carry,
  ) {
    this.build = new Builder(module);
    this.fanouts = module.fanouts();
    this.inverters = new Inverters(module, schemas);
  }

  map(): void {
    if (sparePins(this.carry, this.library.lut).length)
      for (const mux of this.module.cellsOf('mux'))
        for (const net of [...mux.inputs.whenTrue, ...mux.inputs.whenFalse])
          if (this.fanouts[net] === 1) this.muxes.set(net, mux);
    for (const cell of this.module.cellsOf('add')) this.planAdder(cell);
    for (const cell of this.module.cellsOf('less')) this.planComparison(cell);
    if (this.chains.size === 0) return;
    for (const cell of this.module.cellsOf('equal')) this.planEquality(cell);
    for (const cell of this.module.cellsOf('flip-flop')) this.inverters.claimNets(cell.inputs.data);
    // Sums with no inverted operand have no choice worth making, so they settle the polarities first.
    const inversions = ({ a, b }: Sum): number => [...a, ...b].filter(signal => signal > 1 && signal & 1).length;
    for (const chain of [...this.chains.values()].sort((x, y) => inversions(x) - inversions(y))) this.place(chain);
  }

  private signals(bus: Bus): Signal[] {
    return bus.map(net => signalOf(this.module, net));
  }

  private net(signal: Signal): Net {
    return signal <= 1 ? signal : signal & 1 ? this.build.notBit(signal >> 1) : signal >> 1;
  }

  /** A sum of few variable bits is a few LUTs, which can also take in the logic around them. */
  private pays({ a, b, carryIn }: Sum): boolean {
    const variables = new Set([...a, ...b, carryIn].filter(signal => signal > 1).map(signal => signal >> 1)).size;
    return a.length >= this.carry.minimumWidth && variables > (this.library.lut?.size ?? 0) + 1;
  }

  private request(sum: Sum, span: Span | undefined, needsCarryOut: boolean, read: Chain['readers'][number]): Chain {
    const opposite = this.chains.get(keyOf(dual(sum)));
    const chain = opposite ??
      this.chains.get(keyOf(sum)) ?? { ...sum, span, readers: [], needsCarryOut, needsSum: false };
    if (!opposite) this.chains.set(keyOf(sum), chain);
    chain.needsCarryOut ||= needsCarryOut;
    chain.readers.push(opposite ? (bits, out) => read(this.build.not(bits), this.build.notBit(out)) : read);
    return chain;
  }

  private planAdder(cell: Cell<'add'>): void {
    const { build } = this;
    const [a, b, [start]] = [cell.inputs.a, cell.inputs.b, cell.inputs.carry].map(bus => this.signals(bus));
    const top = a.length - 1;
    const sumBit = (i: number, carry: Net): Net => build.xorBit(build.xorBit(this.net(a[i]), this.net(b[i])), carry);

    // While two of its three inputs are constant, a stage only hands on one of them.
    const carries = [start];
    for (let i = 0; i < top; i++) {
      const [low, middle, high] = [a[i], b[i], carries[i]].sort((x, y) => x - y);
      if (middle > 1) break;
      carries.push(low === middle ? low : high);
    }
    const first = carries.length - 1;
    const extended = (a[top] <= 1 || a[top] === a[top - 1]) && (b[top] <= 1 || b[top] === b[top - 1]);
    const end = extended ? top : top + 1;
    const sum = { a: a.slice(first, end), b: b.slice(first, end), carryIn: carries[first] };
    if (!this.pays(sum)) return;
    const low = (): Bus => carries.slice(0, first).map((carry, i) => sumBit(i, this.net(carry)));
    const loads = b.map((signal, i) => (i >= first && signal > 1 ? this.loadOf(cell.output[i], signal) : undefined));
    if (loads.some(Boolean)) {
      build.span = cell.span;
      const [highA, highB] = [a, b].map(signals => signals.slice(first).map(signal => this.net(signal)));
      const operands = {
        a: highA,
        b: highB,
        carryIn: this.net(sum.carryIn),
        subtract: false,
        loads: loads.slice(first),
      };
      const results = [...low(), ...addChain(build, this.carry, this.library.lut, operands)];
      for (const [i, load] of loads.entries()) if (load) this.module.replace([load.output], [results[i]]);
      return this.module.replace(
        cell.output,
        results.map((net, i) => (loads[i] ? X : net)),
      );
    }
    const chain = this.request(sum, cell.span, extended, (bits, out) =>
      this.module.replace(cell.output, [...low(), ...bits, ...(extended ? [sumBit(top, out)] : [])]),
    );
    chain.needsSum ||= cell.output.slice(first, end).some(net => this.fanouts[net] > 0);
  }

  /** The multiplexer bit that follows a sum, if its select is the operand `b` that the sum's LUT has already. */
  private loadOf(sum: Net, b: Signal): (Load & { output: Net }) | undefined {
    const mux = this.muxes.get(sum);
    const select = mux && signalOf(this.module, mux.inputs.select[0]);
    if (!mux || select === undefined || select >> 1 !== b >> 1) return undefined;
    const { whenTrue, whenFalse } = mux.inputs;
    const [own, other, level] = whenTrue.includes(sum) ? [whenTrue, whenFalse, 0] : [whenFalse, whenTrue, 1];
    const bit = own.indexOf(sum);
    // Two sums that meet in one multiplexer cannot both take it in.
    if (this.module.resolve(mux.output[bit]) !== mux.output[bit]) return undefined;
    return { level: level ^ select ^ b, value: other[bit], output: mux.output[bit] };
  }

  private difference(a: Bus, b: Bus): Sum {
    return { a: this.signals(a), b: inverted(this.signals(b)), carryIn: 1 };
  }

  private isPlanned(sum: Sum): boolean {
    return this.chains.has(keyOf(sum)) || this.chains.has(keyOf(dual(sum)));
  }

  /** a < b when a - b borrows. A comparison with a constant takes one LUT for several bits, and stays logic. */
  private planComparison({ inputs: { a, b }, params, output, span }: Cell<'less'>): void {
    const sum = this.difference(a, b);
    const pairs = sum.a.filter((signal, i) => signal > 1 && sum.b[i] > 1).length;
    if (!this.isPlanned(sum) && (pairs < this.carry.minimumWidth || !this.pays(sum))) return;
    this.request(sum, span, true, (_, out) => {
      const signsDiffer = params.signed ? this.build.xor(a.slice(-1), b.slice(-1)) : [0];
      this.module.replace(output, this.build.xor(signsDiffer, this.build.not([out])));
    });
  }

  /** Two values are equal when neither difference borrows. */
  private planEquality({ inputs: { a, b }, output, span }: Cell<'equal'>): void {
    if (a.length < this.carry.minimumWidth || b.every(net => net <= 1)) return;
    const both = [this.difference(a, b), this.difference(b, a)];
    if (!both.every(sum => this.isPlanned(sum))) return;
    const carries: Net[] = [];
    for (const sum of both)
      this.request(sum, span, true, (_, out) => {
        if (carries.push(out) === 2) this.module.replace(output, [this.build.andBit(carries[0], carries[1])]);
      });
  }

  private place(chain: Chain): void {
    const { build, carry, inverters } = this;
    build.span = chain.span;
    const [mirrored, swapped] = [dual(chain), { ...chain, a: chain.b, b: chain.a }];
    const forms = [
      { ...chain, flipped: false, subtract: false },
      ...(carry.subtract
        ? [chain, swapped].map(sum => ({ ...sum, b: inverted(sum.b), flipped: false, subtract: true }))
        : []),
      ...(carry.sumLut ? [{ ...mirrored, flipped: true, subtract: false }] : []),
    ];
    const cost = (form: Sum): number => inverters.cost([...form.a, ...form.b, form.carryIn]);
    const best = forms.reduce((least, form) => (cost(form) < cost(least) ? form : least));
    inverters.claim([...best.a, ...best.b]);

    const nets = (signals: readonly Signal[], extension: Signal): Bus =>
      (chain.needsCarryOut ? [...signals, extension] : signals).map(signal => this.net(signal));
    const operands = { a: nets(best.a, 0), b: nets(best.b, Number(best.subtract)), subtract: best.subtract };
    const { lut } = this.library;
    const whole = { ...operands, carryIn: this.net(best.carryIn) };
    const isGrouped = carry.pins.propagate && !chain.needsSum && !best.subtract && lut && lut.size >= 6;
    const placed = addChain(build, carry, lut, isGrouped ? grouped(build, whole, lut.size >> 1) : whole);
    const sum = best.flipped ? build.not(placed) : placed;
    for (const read of chain.readers) read(resize(sum, chain.a.length), sum.at(-1)!);
  }
}

export function mapChains(module: Module, schemas: Schemas, library: Library, carry: Carry): void {
  if (module.cells.some(({ kind }) => kind === 'add' || kind === 'less'))
    new ChainMapper(module, schemas, library, carry).map();
}
