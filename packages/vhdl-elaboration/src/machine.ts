import {
  Builder,
  type Bus,
  type CellKind,
  type CellKinds,
  type ControlHint,
  type Module,
  type Net,
  type Problem,
  Refusal,
  type Span,
  X,
} from '@gatewright/kernel';
import type { Type } from '@gatewright/vhdl-analysis';
import { Flow } from './control/flow.ts';
import type { Elaboration } from './elaboration.ts';
import { sizeOf } from './limits.ts';
import { Frame } from './scope/frames.ts';
import type { ProcessState } from './statements/processes.ts';
import type { Register } from './storage/registers.ts';
import type { StoredArray } from './storage/stored-arrays.ts';
import type { Signal } from './storage/signals.ts';
import { Codec } from './values/codec.ts';
import type { Encodings } from './values/encodings.ts';
import { Integers } from './values/integers.ts';
import type { RuntimeSubtype } from './values/subtypes.ts';
import { type Slot, type Unknowable, type Value, type Wires, highOf } from './values/values.ts';

/** A builder that can be told to reuse equal cells, so that two spellings of one expression have the same nets. */
class SharingBuilder extends Builder {
  shared: Map<string, Bus> | undefined;
  /** The size of what instances and operators stand for, beyond their own cells. */
  hiddenSize = 0;

  override cell<K extends CellKind>(
    kind: K,
    inputs: CellKinds[K]['inputs'],
    params: CellKinds[K]['params'],
    width: number,
  ): Bus {
    if (kind === 'multiply' || kind === 'divide') {
      const { a, b } = inputs as CellKinds['multiply']['inputs'];
      this.hiddenSize += sizeOf(0, a.length * b.length);
    }
    if (!this.shared) return super.cell(kind, inputs, params, width);
    const key = JSON.stringify([kind, inputs, params, width]);
    const output = this.shared.get(key) ?? super.cell(kind, inputs, params, width);
    this.shared.set(key, output);
    return output;
  }
}

/** A control hint with the nets that it speaks of. */
export interface Hint {
  readonly kind: ControlHint['kind'];
  readonly nets: Bus;
}

/** The state of the evaluator while it builds one module. */
export class Machine {
  readonly builder: SharingBuilder;
  readonly encodings: Encodings;
  readonly codec: Codec;
  readonly integers: Integers;
  /** The outermost frame of the module, which also holds its copies of package signals. */
  readonly rootFrame: Frame;
  frame: Frame;
  flow: Flow;
  /** Undefined while declarations are elaborated; a signal then reads as its initial value. */
  process: ProcessState | undefined;
  /** The labels of the enclosing blocks and generates, each followed by a dot. */
  prefix = '';
  callDepth = 0;
  /** Where the function that is running leaves its result. */
  result: Slot | undefined;
  /** Within an assertion, where nothing becomes hardware. */
  asserting = false;
  hasStoredArrays = false;
  /** Declaring the variables of a shared object of a protected type. */
  declaringShared = false;
  /** The clock of the edge that was last asked for. */
  lastClock: Net = X;

  /** The variables of the process being run. */
  readonly registers = new Map<Slot, Register>();
  /** Arrays whose initial contents changed after their cells were made. */
  readonly staleArrays = new Set<StoredArray>();

  readonly signals = new Map<object | undefined, Signal>();
  readonly hints: Hint[] = [];
  /** The cells to move into modules of their own, by where they stand in the module's list. */
  readonly groups: { name: string; instance: string; start: number; end: number; span: Span }[] = [];
  /** Each `'event` that no condition has turned into an edge yet. */
  readonly events: { net: Net; clock: Net }[] = [];
  /** What a clock reads as, within `if clock'event then`. */
  readonly clockLevels = new Map<Net, Net>();
  /** How often an edge was asked for, and a signal read. */
  edgeCount = 0;
  signalReadCount = 0;
  /** How many calls have become instances or groups. */
  mappedCalls = 0;
  /** The values that run-time integers are being tried with. */
  readonly pins: { atom: Wires; value: number }[] = [];
  private readonly edges = new Map<number, Net>();

  constructor(
    readonly elaboration: Elaboration,
    readonly module: Module,
    frame: Frame = new Frame(elaboration.packages),
  ) {
    this.builder = new SharingBuilder(module);
    this.encodings = elaboration.encodings;
    this.codec = new Codec(this.builder, this.encodings);
    this.integers = new Integers(this.builder);
    this.frame = this.rootFrame = frame;
    this.flow = new Flow(this);
  }

  within<T>(frame: Frame, body: () => T): T {
    const outer = this.frame;
    this.frame = frame;
    try {
      return body();
    } finally {
      this.frame = outer;
    }
  }

  /** Runs `body` with control flow of its own, as part of `process` or of none. */
  apart<T>(process: ProcessState | undefined, body: () => T): T {
    const outer = {
      flow: this.flow,
      process: this.process,
      callDepth: this.callDepth,
      asserting: this.asserting,
      result: this.result,
      frame: this.frame,
    };
    this.flow = new Flow(this);
    this.process = process;
    this.asserting = false;
    try {
      return body();
    } finally {
      Object.assign(this, outer);
    }
  }

  /** Gives a function that comes back to this point of the run, after a refusal was thrown from further in. */
  checkpoint(): () => void {
    const { frame, callDepth, asserting, result, flow } = this;
    const { scope } = flow;
    return () => {
      flow.unwindTo(scope);
      Object.assign(this, { frame, callDepth, asserting, result });
    };
  }

  slot(value: Value, subtype: RuntimeSubtype): Slot {
    return { kind: 'slot', value, subtype, birth: this.elaboration.clock };
  }

  edge(clock: Net, edge: 'rising' | 'falling'): Net {
    this.edgeCount++;
    this.lastClock = clock;
    const key = 2 * clock + Number(edge === 'rising');
    const net = this.edges.get(key) ?? this.builder.cell('edge', { clock: [clock] }, { edge }, 1)[0];
    this.edges.set(key, net);
    return net;
  }

  /** Run-time arithmetic for a type; undefined when its values are too big to keep exact intervals of. */
  integersFor(type: Type): Integers | undefined {
    const range = this.elaboration.wideRanges.get(type);
    if (!range) return this.integers;
    return highOf(range) < 2 ** 53 ? new Integers(this.builder, highOf(range) + 1) : undefined;
  }

  unknowable(message: string, span: Span | undefined = this.builder.span): Unknowable {
    const help = 'compute it from constants and generics only, or keep it away from what drives signals';
    return {
      kind: 'unknowable',
      problem: { code: 'no-hardware', message, span: this.elaboration.userSpan(span), help },
    };
  }

  refuse(problem: Problem): never {
    throw new Refusal({ ...problem, span: this.elaboration.userSpan(problem.span ?? this.builder.span) });
  }

  warn(problem: Problem): void {
    if (!this.asserting) this.elaboration.report('warn', { ...problem, span: problem.span ?? this.builder.span });
  }
}
