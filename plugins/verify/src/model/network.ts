import { type Gates, ONE, X, ZERO } from '@gatewright/kernel';

/** Twice a node's number, plus one for its complement. The constants are the kernel's: 0, 1 and X. */
export type Signal = number;

export const Op = {
  constant: 0,
  input: 1,
  stored: 2,
  wire: 3,
  and: 4,
  xor: 5,
  mux: 6,
  doubt: 7,
  threeState: 8,
  driven: 9,
  edge: 10,
  visiblyDriven: 11,
} as const;

export interface StoredBit {
  /** Pairs the bit with one of another design that has no net for it. */
  readonly name: string | undefined;
  readonly init: Signal;
  /** The power-up value that a pass is most likely to assume where there is none. */
  readonly likely: Signal;
  readonly inMemory?: boolean;
  /** In place of `init`, for a word whose address is an input: its level, unless that is `open`. */
  readonly contents?: { readonly value: Signal; readonly open: Signal } | undefined;
  next: Signal;
}

/** Where a design meets the outside: a port, or a pin of a cell whose behaviour is left open. */
export interface Terminal {
  readonly name: string;
  /** The cell that it belongs to; undefined for a port. */
  readonly box: string | undefined;
  readonly signals: readonly Signal[];
}

/** A design as single-bit gates. A gate may read a `wire` that is connected later, so cells can come in any order. */
export class Network implements Gates {
  readonly zero = ZERO;
  readonly one = ONE;
  readonly unknown = X;

  readonly ops: number[] = [Op.constant, Op.constant];
  /** Three for each node. A wire has where it ends, and the signal that it was joined to, which is 0 for a buffer. */
  readonly operands: Signal[] = [0, 0, 0, 0, 0, 0];
  readonly stored = new Map<number, StoredBit>();
  /** By node: the stored bit that it shows while no asynchronous control is active. */
  readonly shown = new Map<number, Signal>();
  /** The nodes whose complement is a net that is read before it is driven. */
  readonly invertedNets = new Set<number>();
  readonly inputs: Terminal[] = [];
  readonly outputs: Terminal[] = [];
  readonly resets = new Set<Signal>();
  readonly partialReads: number[] = [];

  private readonly edges = new Map<Signal, Signal>();

  input(name: string, width: number, box?: string): Signal[] {
    const signals = Array.from({ length: width }, () => this.add(Op.input));
    this.inputs.push({ name, box, signals });
    return signals;
  }

  output(name: string, signals: readonly Signal[], box?: string): void {
    this.outputs.push({ name, box, signals });
  }

  store(bit: StoredBit): Signal {
    const signal = this.add(Op.stored);
    this.stored.set(signal >> 1, bit);
    return signal;
  }

  wire(): Signal {
    return this.add(Op.wire, X);
  }

  connect(wire: Signal, source: Signal): void {
    const end = this.follow(source);
    if (end >> 1 === wire >> 1) return;
    this.operands[3 * (wire >> 1)] = end;
    this.operands[3 * (wire >> 1) + 1] = source;
    if (end & 1) this.invertedNets.add(end >> 1);
  }

  /** What a signal is connected to so far. A wire that is never connected reads as X. */
  follow(signal: Signal): Signal {
    while (this.ops[signal >> 1] === Op.wire) {
      const source = this.operands[3 * (signal >> 1)];
      if (source === X) break;
      signal = source ^ (signal & 1);
    }
    return signal;
  }

  /** The same level, from a gate's output: where `signal` floats this is X. */
  buffer(signal: Signal): Signal {
    const op = this.ops[signal >> 1];
    return op === Op.wire || op === Op.threeState ? this.add(Op.wire, signal) : signal;
  }

  /** The `threeState` node that a signal is wired to with no gate between. */
  threeStateOf(signal: Signal): number | undefined {
    while (this.ops[signal >> 1] === Op.wire) signal = this.operands[3 * (signal >> 1) + 1];
    return this.ops[signal >> 1] === Op.threeState ? signal >> 1 : undefined;
  }

  not(a: Signal): Signal {
    return a === X ? X : a ^ 1;
  }

  and(a: Signal, b: Signal): Signal {
    if (a === ZERO || b === ZERO) return ZERO;
    return a === ONE || a === b ? b : b === ONE ? a : this.add(Op.and, a, b);
  }

  or(a: Signal, b: Signal): Signal {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  xor(a: Signal, b: Signal): Signal {
    if (a === X || b === X) return X;
    return a <= ONE || b <= ONE ? a ^ b : this.add(Op.xor, a, b);
  }

  mux(select: Signal, whenTrue: Signal, whenFalse: Signal): Signal {
    if (select === ONE || whenTrue === whenFalse) return whenTrue;
    return select === ZERO ? whenFalse : this.add(Op.mux, select, whenTrue, whenFalse);
  }

  all(signals: readonly Signal[]): Signal {
    return signals.reduce((a, b) => this.and(a, b), ONE);
  }

  any(signals: readonly Signal[]): Signal {
    return signals.reduce((a, b) => this.or(a, b), ZERO);
  }

  /** X while `condition`, which may well be impossible, holds. */
  doubt(condition: Signal, value: Signal): Signal {
    return condition === ZERO || value === X ? value : this.add(Op.doubt, condition, value);
  }

  /** Data from a memory of which only some words are modelled. It is X unless one of those is read. */
  partialRead(isModelled: Signal, data: Signal): Signal {
    const signal = this.mux(isModelled, data, X);
    if (isModelled !== ONE && signal !== X) this.partialReads.push(signal >> 1);
    return signal;
  }

  /** Reads as X while it floats. */
  threeState(enable: Signal, data: Signal): Signal {
    return this.add(Op.threeState, enable, data);
  }

  /** 1 unless the signal comes from a `threeState` that floats. */
  driven(signal: Signal): Signal {
    return this.add(Op.driven, signal);
  }

  /** As `driven`, but X while X is driven, since that may become floating too. */
  visiblyDriven(signal: Signal): Signal {
    return this.add(Op.visiblyDriven, signal);
  }

  /** 1 in the step in which the clock has its edge. */
  edge(clock: Signal, edge: 'rising' | 'falling'): Signal {
    const active = edge === 'rising' ? clock : this.not(clock);
    const signal = this.edges.get(active) ?? this.add(Op.edge, active);
    this.edges.set(active, signal);
    return signal;
  }

  private add(op: number, a = 0, b = 0, c = 0): Signal {
    this.operands.push(a, b, c);
    return 2 * (this.ops.push(op) - 1);
  }
}
