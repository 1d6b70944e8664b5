import type { Span } from '../diagnostics.ts';
import type { CellKind, CellKinds } from './cells.ts';
import type { Module } from './module.ts';
import {
  type Bus,
  type Net,
  ONE,
  X,
  ZERO,
  constant,
  constantValue,
  isConstant,
  repeat,
  resize,
  sameBus,
} from './nets.ts';

const NO_PARAMS = Object.freeze({});

type Fold = (a: Net, b: Net) => Net | undefined;
const foldAnd: Fold = (a, b) =>
  a === ZERO || b === ZERO ? ZERO : a === ONE || a === b ? b : b === ONE ? a : undefined;
const foldOr: Fold = (a, b) => (a === ONE || b === ONE ? ONE : a === ZERO || a === b ? b : b === ZERO ? a : undefined);
const foldXor: Fold = (a, b) => (a === X || b === X ? X : a === b ? ZERO : a === ZERO ? b : b === ZERO ? a : undefined);

/**
 * Adds combinational cells to a module, leaving out the bits whose value is plain without one.
 * It never resolves an X under a multiplexer, since the other branch may be a marker that means storage.
 */
export class Builder {
  /** Given to each new cell. */
  span: Span | undefined;

  constructor(readonly module: Module) {}

  cell<K extends CellKind>(
    kind: K,
    inputs: CellKinds[K]['inputs'],
    params: CellKinds[K]['params'],
    width: number,
  ): Bus {
    return width ? this.module.add(kind, inputs, params, width, this.span).output : [];
  }

  not(a: Bus): Bus {
    return this.unfolded(
      a.map(net => (isConstant(net) ? (net === X ? X : net ^ 1) : this.inverseOf(net))),
      (take, width) => this.cell('not', { a: take(a) }, NO_PARAMS, width),
    );
  }

  and(a: Bus, b: Bus): Bus {
    return this.bitwise('and', foldAnd, a, b);
  }

  or(a: Bus, b: Bus): Bus {
    return this.bitwise('or', foldOr, a, b);
  }

  xor(a: Bus, b: Bus): Bus {
    if (a.every(net => net === ONE)) return this.not(b);
    if (b.every(net => net === ONE)) return this.not(a);
    return this.bitwise(
      'xor',
      (x, y) => foldXor(x, y) ?? (x === ONE || y === ONE ? this.notBit(x === ONE ? y : x) : undefined),
      a,
      b,
    );
  }

  notBit(a: Net): Net {
    return this.not([a])[0];
  }

  andBit(a: Net, b: Net): Net {
    return foldAnd(a, b) ?? this.cell('and', { a: [a], b: [b] }, NO_PARAMS, 1)[0];
  }

  orBit(a: Net, b: Net): Net {
    return foldOr(a, b) ?? this.cell('or', { a: [a], b: [b] }, NO_PARAMS, 1)[0];
  }

  xorBit(a: Net, b: Net): Net {
    return this.xor([a], [b])[0];
  }

  muxBit(select: Net, whenTrue: Net, whenFalse: Net): Net {
    return this.mux(select, [whenTrue], [whenFalse])[0];
  }

  /** Combines all the bits of a bus in a balanced tree. */
  reduce(operator: 'and' | 'or' | 'xor', bus: Bus): Net {
    while (bus.length > 1) {
      const half = bus.length >> 1;
      bus = this[operator](bus.slice(0, half), bus.slice(half, 2 * half)).concat(bus.slice(2 * half));
    }
    return bus[0] ?? (operator === 'and' ? ONE : ZERO);
  }

  mux(select: Net, whenTrue: Bus, whenFalse: Bus): Bus {
    if (isConstant(select)) return select === ONE ? whenTrue : whenFalse;
    return this.unfolded(
      whenTrue.map((net, i) =>
        net === whenFalse[i] ? net : net === ONE && whenFalse[i] === ZERO ? select : undefined,
      ),
      (take, width) =>
        this.cell('mux', { select: [select], whenTrue: take(whenTrue), whenFalse: take(whenFalse) }, NO_PARAMS, width),
    );
  }

  /** At most one of `selects` may be 1 at a time. */
  choose(selects: Bus, cases: readonly Bus[], otherwise: Bus): Bus {
    if (selects.includes(ONE)) return cases[selects.indexOf(ONE)];
    const kept = [...selects.keys()].filter(i => !isConstant(selects[i]) && !sameBus(cases[i], otherwise));
    if (kept.length <= 1) return kept.length ? this.mux(selects[kept[0]], cases[kept[0]], otherwise) : otherwise;
    return this.unfolded(
      otherwise.map((net, bit) => (kept.every(i => cases[i][bit] === net) ? net : undefined)),
      (take, width) =>
        this.cell(
          'choose',
          { selects: kept.map(i => selects[i]), cases: kept.flatMap(i => take(cases[i])), otherwise: take(otherwise) },
          NO_PARAMS,
          width,
        ),
    );
  }

  /** `words` must not be empty. */
  pick(index: Bus, words: readonly Bus[]): Bus {
    const known = constantValue(index);
    if (known !== undefined) return words[Number(known)] ?? repeat(X, words[0].length);
    const reachable = words.slice(0, 2 ** index.length);
    return this.unfolded(
      words[0].map((net, bit) => (reachable.every(word => word[bit] === net) ? net : undefined)),
      (take, width) => this.cell('pick', { index, words: reachable.flatMap(take) }, NO_PARAMS, width),
    );
  }

  equal(a: Bus, b: Bus): Net {
    if (a.some((net, i) => net <= ONE && b[i] === (net ^ 1))) return ZERO;
    const open = [...a.keys()].filter(i => a[i] !== b[i]);
    if (open.length === 0) return ONE;
    if (open.length === 1) {
      const [low, high] = [Math.min(a[open[0]], b[open[0]]), Math.max(a[open[0]], b[open[0]])];
      if (low <= ONE) return low === ONE ? high : this.notBit(high);
    }
    return this.cell('equal', { a: open.map(i => a[i]), b: open.map(i => b[i]) }, NO_PARAMS, 1)[0];
  }

  less(a: Bus, b: Bus, signed: boolean): Net {
    if (sameBus(a, b)) return ZERO;
    const [x, y] = [constantValue(a, signed), constantValue(b, signed)];
    if (x !== undefined && y !== undefined) return x < y ? ONE : ZERO;
    if (y === 0n) return signed ? a[a.length - 1] : ZERO;
    return this.cell('less', { a, b }, { signed }, 1)[0];
  }

  add(a: Bus, b: Bus, carry: Net = ZERO): Bus {
    const [x, y] = [constantValue(a), constantValue(b)];
    if (x !== undefined && y !== undefined && carry <= ONE) return constant(x + y + BigInt(carry), a.length);
    if (carry === ZERO && (x === 0n || y === 0n)) return x === 0n ? b : a;
    return this.cell('add', { a, b, carry: [carry] }, NO_PARAMS, a.length);
  }

  subtract(a: Bus, b: Bus): Bus {
    const known = constantValue(b);
    return known === undefined ? this.add(a, this.not(b), ONE) : this.add(a, constant(-known, a.length));
  }

  negate(a: Bus): Bus {
    return this.subtract(repeat(ZERO, a.length), a);
  }

  /** Minus `a` when `condition` is 1, else `a`. */
  negateIf(condition: Net, a: Bus): Bus {
    return this.add(this.xor(a, repeat(condition, a.length)), repeat(ZERO, a.length), condition);
  }

  multiply(a: Bus, b: Bus, width: number, signed: boolean): Bus {
    const [x, y] = [constantValue(a, signed), constantValue(b, signed)];
    if (x !== undefined && y !== undefined) return constant(x * y, width);
    if (x !== undefined) return this.multiply(b, a, width, signed);
    if (y === 0n) return repeat(ZERO, width);
    if (y !== undefined && (y & (y - 1n)) === 0n) return resize([...repeat(ZERO, b.indexOf(ONE)), ...a], width, signed);
    return this.cell('multiply', { a, b }, { signed }, width);
  }

  /** Unsigned. */
  divide(a: Bus, b: Bus): { quotient: Bus; remainder: Bus } {
    const [x, y] = [constantValue(a), constantValue(b)];
    if (y === 0n) return { quotient: repeat(X, a.length), remainder: repeat(X, b.length) };
    if (x !== undefined && y !== undefined)
      return { quotient: constant(x / y, a.length), remainder: constant(x % y, b.length) };
    if (y !== undefined && (y & (y - 1n)) === 0n) {
      const power = b.indexOf(ONE);
      return { quotient: resize(a.slice(power), a.length), remainder: resize(a.slice(0, power), b.length) };
    }
    const both = this.cell('divide', { a, b }, NO_PARAMS, a.length + b.length);
    return { quotient: both.slice(0, a.length), remainder: both.slice(a.length) };
  }

  shift(direction: 'left' | 'right', value: Bus, amount: Bus, fill: Net = ZERO): Bus {
    const known = constantValue(amount);
    if (known === undefined) return this.cell('shift', { value, amount, fill: [fill] }, { direction }, value.length);
    const offset = direction === 'left' ? -Number(known) : Number(known);
    return value.map((_, i) => value[i + offset] ?? fill);
  }

  private inverseOf(net: Net): Net | undefined {
    const cell = this.module.driverOf(net);
    return cell?.kind === 'not' ? cell.inputs.a[net - cell.output[0]] : undefined;
  }

  private bitwise(kind: 'and' | 'or' | 'xor', fold: Fold, a: Bus, b: Bus): Bus {
    return this.unfolded(
      a.map((net, i) => fold(net, b[i])),
      (take, width) => this.cell(kind, { a: take(a), b: take(b) }, NO_PARAMS, width),
    );
  }

  /** Fills the gaps in `folded` from one cell, which `make` builds on just those bits of its operands. */
  private unfolded(folded: (Net | undefined)[], make: (take: (bus: Bus) => Bus, width: number) => Bus): Bus {
    let width = 0;
    for (const net of folded) if (net === undefined) width++;
    if (width === folded.length) return make(bus => bus, width);
    const made = width ? make(bus => bus.filter((_, i) => folded[i] === undefined), width) : [];
    let next = 0;
    return folded.map(net => net ?? made[next++]);
  }
}
