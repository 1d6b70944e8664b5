import {
  type Bus,
  type CellKinds,
  Design,
  Module,
  type Net,
  ONE,
  X,
  ZERO,
  constant,
  repeat,
  resize,
  toBits,
} from '@gatewright/kernel';
import { randomWords } from '@gatewright/logic';

/** A clocked netlist full of what the passes look for: repeated operands, extensions, constants, holds and resets. */
class RandomNetlist {
  readonly module = new Module('top');
  private readonly random: () => number;
  private readonly buses: Bus[] = [];
  private readonly flags: Net[] = [];
  private readonly widths: number[];

  constructor(seed: number) {
    this.random = randomWords(seed);
    this.widths = [this.below(9) + 4, this.below(9) + 4, this.below(4) + 1];
    const [[clock], [reset]] = ['clock', 'reset'].map(name => this.input(name, 1));
    this.flags.push(...this.input('flags', 4));
    for (const [i, width] of this.widths.entries()) this.buses.push(this.input(`in${i}`, width));
    const registers = Array.from({ length: this.below(5) }, (_, i) => this.register(`r${i}`, clock, reset));
    for (let steps = 4 + this.below(20); steps > 0; steps--) this.buses.push(this.value(this.pick(this.widths)));
    for (const { inputs, output } of registers) {
      inputs.data = this.selection(output.length, 3, () => (this.chance(3) ? output : this.operand(output.length)));
      if (this.chance(4)) inputs.data = resize(this.pick(registers).output, output.length);
      if (this.chance(5)) inputs.enable = [this.flag()];
      if (this.chance(8)) inputs.syncReset = [this.flag()];
    }
    const seen = [
      this.buses.at(-1)!,
      this.pick(this.buses).slice(1),
      ...registers.map(({ output }) => output.slice(this.below(6))),
    ];
    for (const [i, value] of seen.entries()) {
      if (value.length === 0) continue;
      this.module.ports.push({ name: `out${i}`, direction: 'out', width: value.length });
      this.module.add('output', { value }, { name: `out${i}` }, 0);
    }
    this.module.sweep();
  }

  private below(limit: number): number {
    return (this.random() >>> 0) % limit;
  }

  private chance(oneIn: number): boolean {
    return this.below(oneIn) === 0;
  }

  private pick<T>(list: readonly T[]): T {
    return list[this.below(list.length)];
  }

  private cell<K extends keyof CellKinds>(kind: K, inputs: CellKinds[K]['inputs'], width: number, params = {}): Bus {
    return this.module.add(kind, inputs, params as CellKinds[K]['params'], width).output;
  }

  private input(name: string, width: number): Bus {
    this.module.ports.push({ name, direction: 'in', width });
    return this.cell('input', {}, width, { name });
  }

  private register(name: string, clock: Net, reset: Net) {
    const width = this.pick(this.widths);
    const zeros = repeat(ZERO, width);
    const value = this.chance(2) ? zeros : this.number(width);
    const [clear, set] = [ZERO, ONE].map(level => value.map(bit => (bit === level ? reset : ZERO)));
    const controls = { clock: [clock], enable: [ONE], syncReset: [ZERO], load: [ZERO], loadData: zeros };
    const cell = this.module.add(
      'flip-flop',
      { ...controls, data: zeros as Bus, ...(this.chance(2) ? { clear, set } : { clear: zeros, set: zeros }) },
      {
        name,
        edge: 'rising',
        init: this.chance(4) ? 'x'.repeat(width) : toBits(this.chance(4) ? this.number(width) : value),
        resetValue: toBits(this.number(width)),
        exclusive: false,
      },
      width,
    );
    this.buses.push(cell.output);
    return cell;
  }

  private number(width: number): Bus {
    return constant(this.chance(2) ? this.below(5) - 1 : this.random(), width);
  }

  private operand(width: number): Bus {
    if (this.chance(5)) return this.chance(20) ? repeat(X, width) : this.number(width);
    const bus = this.pick(this.chance(2) ? this.buses.slice(-4) : this.buses);
    if (this.chance(12)) return resize([...this.number(2), ...bus], width);
    if (this.chance(12)) return Array.from({ length: width }, () => this.pick([...bus.slice(0, 3), ZERO, ONE]));
    if (this.chance(12)) return this.cell('not', { a: resize(bus, width) }, width);
    return resize(this.chance(6) ? bus.slice(0, 1 + this.below(bus.length)) : bus, width, this.chance(2));
  }

  private flag(): Net {
    if (!this.chance(3)) return this.chance(30) ? this.below(2) : this.pick(this.flags);
    const width = this.pick(this.widths);
    const [a, b] = [this.operand(width), this.operand(width)];
    const [net] = this.pick([
      () => this.cell('equal', { a, b }, 1),
      () => this.cell('less', { a, b }, 1, { signed: this.chance(2) }),
      () => this.cell('not', { a: [this.flag()] }, 1),
      () => this.cell(this.pick(['and', 'or', 'xor'] as const), { a: [this.flag()], b: [this.flag()] }, 1),
    ])();
    this.flags.push(net);
    return net;
  }

  private selection(width: number, depth: number, leaf: () => Bus): Bus {
    if (depth === 0 || this.chance(6)) return leaf();
    const branch = (): Bus => this.selection(width, this.below(depth), leaf);
    if (!this.chance(3))
      return this.cell('mux', { select: [this.flag()], whenTrue: branch(), whenFalse: branch() }, width);
    const index = this.chance(2) ? this.operand(2 + this.below(2)) : [this.flag(), this.flag(), this.flag()];
    const cases = Array.from({ length: 2 ** index.length - this.below(3) }, branch);
    if (this.chance(3)) return this.cell('pick', { index, words: cases.flat() }, width);
    const selects = cases.flatMap((_, i) => this.cell('equal', { a: index, b: constant(i, index.length) }, 1));
    return this.cell('choose', { selects, cases: cases.flat(), otherwise: branch() }, width);
  }

  /** Adds flags and narrow terms to `start`, through sums of any width. */
  private count(start: Bus): Bus {
    let sum = start;
    for (let terms = 1 + this.below(6); terms > 0; terms--) {
      const a = resize(sum, 1 + this.below(start.length + 1), this.chance(3));
      const b = this.chance(2) ? this.number(a.length) : resize(this.operand(2), a.length, this.chance(2));
      sum = this.cell('add', { a, b, carry: [ZERO] }, a.length);
      if (this.chance(2)) sum = this.cell('mux', { select: [this.flag()], whenTrue: sum, whenFalse: a }, a.length);
    }
    return resize(sum, start.length, this.chance(2));
  }

  /** Neighbouring bits of a word, from a place that is known only at run time. */
  private window(width: number): Bus {
    const [place, words] = [this.operand(4), this.operand(16 - this.below(2))];
    return Array.from({ length: width }, (_, i) => {
      const index = this.cell('add', { a: place, b: constant(i, 4), carry: [ZERO] }, 4);
      return this.cell('pick', { index, words }, 1)[0];
    });
  }

  private value(width: number): Bus {
    const [a, b] = [this.operand(width), this.operand(width)];
    const other = (): Bus => this.operand(this.pick(this.widths));
    const sum = (): Bus =>
      this.cell('add', { a, b: this.operand(width), carry: [this.pick([0, 1, this.flag()])] }, width);
    const signed = this.chance(2);
    const operator = this.pick([
      sum,
      sum,
      () => this.cell(this.pick(['and', 'or', 'xor'] as const), { a, b }, width),
      () => this.cell('multiply', { a: other(), b: other() }, width, { signed }),
      () => resize(this.cell('divide', { a: this.operand(4), b: this.operand(3) }, 7).slice(4 * this.below(2)), width),
      () =>
        this.cell('shift', { value: a, amount: this.operand(3), fill: [this.pick([0, a.at(-1)!])] }, width, {
          direction: this.chance(2) ? 'left' : 'right',
        }),
      () =>
        this.cell('pick', { index: this.operand(2), words: [...a, ...b, ...b.toReversed(), ...a.toReversed()] }, width),
      () => this.count(a),
      () => this.cell('add', { a, b: this.number(width), carry: [ZERO] }, width),
      () => this.window(width),
      () => this.operand(width),
    ]);
    return this.chance(2) ? operator() : this.selection(width, 2, operator);
  }
}

export function randomDesign(seed: number): Design {
  const design = new Design();
  design.topName = design.add(new RandomNetlist(seed).module).name;
  return design;
}
