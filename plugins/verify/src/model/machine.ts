import { type Net, ONE, X, ZERO } from '@gatewright/kernel';
import { Aig, FALSE, type Literal, Prover, TRUE } from '@gatewright/logic';
import type { Flattening } from './flattening.ts';
import { type Network, Op, type Signal, type Terminal } from './network.ts';

/** `value` means nothing while `unknown` is true. */
export interface Value {
  readonly value: Literal;
  readonly unknown: Literal;
}

export interface State {
  readonly index: number;
  readonly literal: Literal;
  readonly name: string | undefined;
  readonly init: Net;
  /** `init`, or a guess at what a pass would take it to be. */
  start: Net;
  /** Whether it stands for the delay around a combinational loop. */
  readonly loop: boolean;
  readonly inMemory: boolean;
  /** In place of `init`, where that depends on which word of a memory is chosen. */
  contents?: Value;
  /** The stored bit that says that this one is still X, if it has one. */
  shadow?: State;
  next: Value;
}

export interface Pins<T> extends Omit<Terminal, 'signals'> {
  readonly bits: readonly T[];
}

const [NEW, OPEN, DONE] = [0, 1, 2];
const ARITY = [0, 0, 0, 0, 2, 2, 3, 2, 2, 0, 1, 0];
const DOUBT_CONFLICTS = 100;

/**
 * A design as a state machine in an and-inverter graph, with only what its outputs depend on. A step is a delta cycle:
 * clocks are inputs like any other, and a flip-flop whose clock has just had its edge shows its data in the next step.
 */
export class Machine {
  readonly aig = new Aig();
  readonly inputs: Pins<Literal>[];
  readonly outputs: Pins<Value>[];
  readonly states: State[] = [];
  /** By node. */
  readonly stateAt = new Map<number, State>();
  /** The inputs that stand for X, when it is not tracked. */
  readonly choices: Literal[] = [];
  /** For each literal whose rise is a clock edge, the stored bit that says it was low. */
  readonly clocks = new Map<Literal, Literal>();
  /** The asynchronous ones. */
  readonly resets: Literal[] = [];

  private readonly network: Network;
  private readonly values: Int32Array;
  private readonly unknowns: Int32Array;
  private readonly marks: Uint8Array;
  private readonly loops = new Map<number, Literal>();
  private readonly pasts = new Map<string, Literal>();
  private readonly names = new Map<number, string>();
  private readonly waiting: (() => void)[] = [];
  private readonly impossible = new Map<Literal, boolean>();
  private readonly prover = new Prover(this.aig);

  /**
   * X is either `tracked` through the gates in three-valued logic, or a `free` input at each of its uses.
   * A stored bit settles on a level when it is given X, unless it is one of the `lingering` nodes, which may stay X.
   */
  constructor(
    readonly design: Flattening,
    private readonly xs: 'tracked' | 'free',
    private readonly lingering?: ReadonlySet<number>,
  ) {
    const network = (this.network = design.network);
    this.values = new Int32Array(network.ops.length);
    this.unknowns = new Int32Array(network.ops.length);
    this.marks = new Uint8Array(network.ops.length);
    this.inputs = network.inputs.map(({ name, box, signals }) => {
      const bits = signals.map(signal => this.valueOf(signal).value);
      for (const [i, literal] of bits.entries()) this.names.set(literal >> 1, `${name} ${i}`);
      return { name, box, bits };
    });
    this.outputs = network.outputs.map(({ name, box, signals }) => ({
      name,
      box,
      bits: signals.map(signal => this.valueOf(signal)),
    }));
    for (const finish of this.waiting) finish();
    for (const reset of network.resets) this.resets.push(this.literalOf(reset) ?? FALSE);
  }

  /** The state that a signal shows, or else its function; undefined if no output depends on it. */
  literalOf(given: Signal): Literal | undefined {
    const end = this.network.follow(given);
    const shown = this.network.shown.get(end >> 1);
    const signal = shown === undefined ? end : shown ^ (end & 1);
    if (signal <= ONE) return signal;
    const literal = this.loops.get(signal >> 1) ?? (this.marks[signal >> 1] === DONE ? this.values[signal >> 1] : -1);
    return literal < 0 ? undefined : literal ^ (signal & 1);
  }

  /** Where `literalOf` gives a function: when that is X. */
  unknownOf(given: Signal): Literal {
    const node = this.network.follow(given) >> 1;
    return node <= X >> 1 || this.network.shown.has(node) || this.loops.has(node) ? FALSE : this.unknowns[node];
  }

  private valueOf(signal: Signal): Value {
    const stack = [this.network.follow(signal) >> 1];
    const { marks } = this;
    while (stack.length) {
      const node = stack[stack.length - 1];
      if (marks[node] === NEW) {
        marks[node] = OPEN;
        for (const operand of this.operandsOf(node)) if (marks[operand >> 1] === NEW) stack.push(operand >> 1);
      } else {
        stack.pop();
        if (marks[node] === OPEN) this.convert(node);
      }
    }
    const { value, unknown } = this.read(this.network.follow(signal));
    return { value: Math.max(value, FALSE), unknown };
  }

  private operandsOf(node: number): Signal[] {
    const { network } = this;
    const { ops, operands } = network;
    const found: Signal[] = [];
    for (let i = 0; i < ARITY[ops[node]]; i++) found.push(network.follow(operands[3 * node + i]));
    if (ops[node] !== Op.driven && ops[node] !== Op.visiblyDriven) return found;
    const source = network.threeStateOf(operands[3 * node]);
    const enable = source === undefined ? ONE : network.follow(operands[3 * source]);
    return ops[node] === Op.driven ? [enable] : [enable, network.follow(operands[3 * node])];
  }

  private undefinedValue(): Value {
    if (this.xs === 'tracked') return { value: this.aig.unknown, unknown: TRUE };
    this.choices.push(this.aig.addInput());
    return { value: this.choices[this.choices.length - 1], unknown: FALSE };
  }

  private read(signal: Signal): Value {
    const node = signal >> 1;
    if (node === 0) return { value: signal, unknown: FALSE };
    if (node === X >> 1 || this.network.ops[node] === Op.wire) return this.undefinedValue();
    if (this.marks[node] !== DONE) return { value: this.cutLoop(node) ^ (signal & 1), unknown: FALSE };
    return { value: signal & 1 ? this.aig.not(this.values[node]) : this.values[node], unknown: this.unknowns[node] };
  }

  /** The net that closes a loop takes a step to come round, and is 0 at power-up. */
  private cutLoop(node: number): Literal {
    const init = Number(this.network.invertedNets.has(node));
    const literal = this.loops.get(node) ?? this.addState({ name: undefined, init, start: init, loop: true }, 2 * node);
    this.loops.set(node, literal);
    return literal;
  }

  private addState(about: Pick<State, 'name' | 'init' | 'start'> & Partial<State>, next: Signal): Literal {
    const literal = this.aig.addInput();
    const state = {
      loop: false,
      inMemory: false,
      ...about,
      index: this.states.length,
      literal,
      next: { value: FALSE, unknown: FALSE },
    };
    this.states.push(state);
    this.stateAt.set(literal >> 1, state);
    this.waiting.push(() => void (state.next = this.valueOf(next)));
    return literal;
  }

  /** It is X whenever the bit is given X, so a proof is free to choose whether the bit settles. */
  private addShadow(state: State): Literal {
    const literal = this.addState({ name: undefined, init: state.init === X ? X : ZERO, start: ZERO }, ZERO);
    const shadow = (state.shadow = this.stateAt.get(literal >> 1)!);
    this.waiting.push(() => void (shadow.next = { value: FALSE, unknown: state.next.unknown }));
    return literal;
  }

  private convert(node: number): void {
    const [a, b, c] = this.operandsOf(node).map(operand => this.read(operand));
    const { value, unknown } = this.gate(node, a, b, c);
    this.values[node] = value;
    this.unknowns[node] = unknown;
    this.marks[node] = DONE;
  }

  private gate(node: number, a: Value, b: Value, c: Value): Value {
    const { aig, network } = this;
    switch (network.ops[node]) {
      case Op.input:
        return { value: aig.addInput(), unknown: FALSE };
      case Op.stored: {
        const { name, init, likely, next, contents, inMemory = false } = network.stored.get(node)!;
        const value = this.addState({ name, init, start: init === X ? likely : init, inMemory }, next);
        const state = this.stateAt.get(value >> 1)!;
        if (contents)
          this.waiting.push(() => {
            state.contents = { value: this.valueOf(contents.value).value, unknown: this.valueOf(contents.open).value };
          });
        return { value, unknown: this.lingering?.has(node) ? this.addShadow(state) : FALSE };
      }
      case Op.and:
        return this.and(a, b);
      case Op.xor:
        return { value: aig.xor(a.value, b.value), unknown: aig.or(a.unknown, b.unknown) };
      case Op.mux:
        return this.mux(a, b, c);
      case Op.doubt:
        return this.isImpossible(a) ? b : this.mux(a, this.undefinedValue(), b);
      case Op.threeState:
        return this.mux(a, b, this.undefinedValue());
      case Op.driven:
        return a;
      case Op.visiblyDriven:
        return { value: a.value, unknown: aig.or(a.unknown, aig.and(Math.max(a.value, FALSE), b.unknown)) };
      case Op.edge:
        return this.and(a, { value: this.wasLow(a, node), unknown: FALSE });
      default:
        return { value: FALSE, unknown: FALSE };
    }
  }

  private wasLow({ value, unknown }: Value, edge: number): Literal {
    const clock = Math.max(value, FALSE);
    const next = this.network.not(this.network.operands[3 * edge]);
    // A clock that can be X has a past of its own, which would otherwise be lent to the clock that it resembles.
    const key = unknown === FALSE ? clock : this.aig.or(clock, unknown);
    const input = this.names.get(key >> 1);
    const about = { name: input && `${input} was ${key & 1}`, init: ZERO, start: ZERO };
    const literal = this.pasts.get(`${clock} ${unknown}`) ?? this.addState(about, next);
    this.pasts.set(`${clock} ${unknown}`, literal);
    this.clocks.set(key, literal);
    return literal;
  }

  private isImpossible({ value, unknown }: Value): boolean {
    const literal = this.aig.or(Math.max(value, FALSE), unknown);
    if (!this.impossible.has(literal))
      this.impossible.set(literal, this.prover.canBeTrue([literal], DOUBT_CONFLICTS) === false);
    return this.impossible.get(literal) === true;
  }

  private and(a: Value, b: Value): Value {
    const { aig } = this;
    const mayBeOne = ({ value, unknown }: Value): Literal => aig.or(Math.max(value, FALSE), unknown);
    const either = aig.or(a.unknown, b.unknown);
    return { value: aig.and(a.value, b.value), unknown: either && aig.and(either, aig.and(mayBeOne(a), mayBeOne(b))) };
  }

  private mux(select: Value, a: Value, b: Value): Value {
    const { aig } = this;
    const [s, x, y] = [Math.max(select.value, FALSE), Math.max(a.value, FALSE), Math.max(b.value, FALSE)];
    const chosen = aig.mux(s, a.unknown, b.unknown);
    const unsure = select.unknown && aig.and(select.unknown, aig.or(aig.xor(x, y), aig.or(a.unknown, b.unknown)));
    return { value: aig.mux(select.value, a.value, b.value), unknown: aig.or(chosen, unsure) };
  }
}
