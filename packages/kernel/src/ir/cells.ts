import type { Span } from '../diagnostics.ts';
import type { Bits, Bus, Net } from './nets.ts';

type Kind<Input extends string, Params = Record<never, never>> = {
  inputs: Record<Input, Bus>;
  params: Params;
};

/** A generic of a black box, a parameter of a library cell, or a vendor attribute. */
export type Constant = number | boolean | string | { readonly bits: Bits } | { readonly real: number };

export type Attributes = Readonly<Record<string, Constant>>;

export type Direction = 'in' | 'out' | 'inout';

/**
 * A pin of an instance or a primitive. The cell's `inputs` hold a bus under the name of each `in` and `inout` pin; its
 * output is the `out` and `inout` pins one after another. An `inout` pin reads its input and drives its output, and
 * the two are one wire in a written netlist.
 */
export interface Pin {
  readonly name: string;
  readonly direction: Direction;
  readonly width: number;
}

/** What the designer has promised or asked for about the control signals of a driver's register. */
export interface ControlHint {
  readonly kind: 'async-set-reset' | 'sync-set-reset' | 'one-hot' | 'one-cold';
  /** How many nets of the driver's `hinted` input belong to this hint. Zero asks it of every signal. */
  readonly count: number;
}

export interface MemoryReadPort {
  /** Without a clock the data follows the address. */
  readonly clock?: 'rising' | 'falling';
  /** A clocked port's output at power-up. */
  readonly init?: Bits;
  /** What a clocked port loads while `readReset` is 1, whatever its enable. */
  readonly resetValue?: Bits;
  /** What a clocked port reads when write port i writes the same word at the same edge. */
  readonly duringWrite?: readonly ('old' | 'new' | 'undefined')[];
}

/**
 * The inputs and parameters of each kind of cell. An input is as wide as the output unless its comment says otherwise;
 * `select`, `carry`, `clock` and the like are one bit. Controls are active high. A plugin adds a kind by extending
 * this interface and registering a schema.
 */
export interface CellKinds {
  /** The value on an `in` or `inout` port of the module. */
  input: Kind<never, { name: string }>;
  /** What the module drives on an `out` or `inout` port. Has no output. */
  output: Kind<'value', { name: string }>;
  /** Passes its input on. Stands for a value that is used before it is known; `Module.sweep` removes it. */
  wire: Kind<'value'>;
  /** Holds its input in the netlist under `name`, even when nothing else reads it. Has no output. */
  keep: Kind<'value', { name: string }>;

  not: Kind<'a'>;
  and: Kind<'a' | 'b'>;
  or: Kind<'a' | 'b'>;
  xor: Kind<'a' | 'b'>;
  mux: Kind<'select' | 'whenTrue' | 'whenFalse'>;
  /** The word of `cases` whose bit of `selects` is 1, or `otherwise`. At most one select is ever 1. */
  choose: Kind<'selects' | 'cases' | 'otherwise'>;
  /** Word number `index` of `words`; X past the last. */
  pick: Kind<'index' | 'words'>;
  /** One bit; the operands are equally wide. */
  equal: Kind<'a' | 'b'>;
  /** One bit; the operands are equally wide. */
  less: Kind<'a' | 'b', { signed: boolean }>;
  /** a + b + carry. A difference is a + not b + 1. */
  add: Kind<'a' | 'b' | 'carry'>;
  /** The low bits of the product. The operands have any widths and are extended as `signed` says. */
  multiply: Kind<'a' | 'b', { signed: boolean }>;
  /** Unsigned. The quotient, as wide as `a`, then the remainder, as wide as `b`. Undefined when `b` is 0. */
  divide: Kind<'a' | 'b'>;
  /** Moves `value` by the unsigned `amount`, left being toward the high bits, and brings in the one bit `fill`. */
  shift: Kind<'value' | 'amount' | 'fill', { direction: 'left' | 'right' }>;
  /** One bit: bit number `inputs` of `table`. */
  lut: Kind<'inputs', { table: Bits }>;

  /**
   * In order of priority: `clear` and `set` (a net for each bit) and `load` (one net; the output follows `loadData`)
   * act at once. At the clock's edge, `syncReset` loads `resetValue` whatever the enable, else `enable` loads `data`.
   * An unused control is constant. With `exclusive`, `clear` and `set` of a bit are never 1 together.
   */
  'flip-flop': Kind<
    'clock' | 'data' | 'enable' | 'syncReset' | 'clear' | 'set' | 'load' | 'loadData',
    { name: string; edge: 'rising' | 'falling'; init: Bits; resetValue: Bits; exclusive: boolean }
  >;
  /** Follows `data` while `enable` is 1. `clear`, `set` and `exclusive` are as on a flip-flop. */
  latch: Kind<'enable' | 'data' | 'clear' | 'set', { name: string; init: Bits; exclusive: boolean }>;
  /**
   * Each input holds its ports' buses one after another, and the output their read data. Addresses have
   * `bitsFor(depth)` bits; `writeEnable` has a net for each bit of a word. Of two writes to one bit at one edge, the
   * later port wins. Past `depth`, a read gives X and a write is undefined. `init` has word 0 in its lowest bits, and
   * is X where it falls short.
   */
  memory: Kind<
    | 'readAddress'
    | 'readClock'
    | 'readEnable'
    | 'readReset'
    | 'writeAddress'
    | 'writeClock'
    | 'writeEnable'
    | 'writeData',
    {
      name: string;
      depth: number;
      wordWidth: number;
      init: Bits;
      reads: readonly MemoryReadPort[];
      writes: readonly { readonly clock: 'rising' | 'falling' }[];
    }
  >;
  /** Drives `data` while the one net `enable` is 1, and floats otherwise. */
  'three-state': Kind<'data' | 'enable', { name: string }>;
  /** Joins the words of `drivers`, which can float, into one wire. */
  bus: Kind<'drivers', { name: string }>;
  /** Another module of the design. */
  instance: Kind<string, { name: string; module: string; pins: readonly Pin[] }>;
  /** A cell of the target's library, or a black box. Only `removable` ones go when nothing reads them. */
  primitive: Kind<
    string,
    { type: string; name?: string; pins: readonly Pin[]; parameters: Attributes; removable: boolean }
  >;

  /**
   * Marker: what one process gives a signal, or leaves in a variable, as an expression over the other markers.
   * Its output is that value once storage is inferred. `init` is the declared initial value, X where there is none;
   * `implicitInit` is where simulation starts otherwise, and matters only to storage with no reset.
   * `hinted` holds the nets of `hints`, in order.
   */
  driver: Kind<
    'value' | 'hinted',
    { name: string; variable: boolean; init: Bits; implicitInit: Bits; hints: readonly ControlHint[] }
  >;
  /** Marker: the value that the driver outputs in `of` had before the process ran. */
  hold: Kind<'of'>;
  /** Marker, one bit: 1 at the instant of the clock's edge. */
  edge: Kind<'clock', { edge: 'rising' | 'falling' }>;
  /** Marker, one bit: not driven. */
  'high-impedance': Kind<never>;
  /**
   * Marker: output bit i is 1 while the process is suspended at its wait number i; it starts at number 0. `next` says
   * in the same way where it is suspended after it has run, which it does when `resume` (an edge) is 1.
   */
  'resume-points': Kind<'next' | 'resume', { name: string }>;
  /**
   * Marker: the words of `drivers` are several drivers of one signal, at `places`. `method` is `none` for an unresolved
   * type, and `three-state` for `std_logic`.
   */
  resolve: Kind<
    'drivers',
    { name: string; method: 'none' | 'three-state' | 'wired-and' | 'wired-or'; places: readonly (Span | null)[] }
  >;
  /**
   * Marker: an array that is indexed at run time. Its one output net stands for the whole stored contents. Each net of
   * `written` is the end of one process's chain of `array-write` cells, which starts at this cell. The parameters are
   * as on `driver` and `memory`, except that `implicitInit` is one word. `absent` lists the addresses that are no element.
   */
  array: Kind<
    'written',
    {
      name: string;
      variable: boolean;
      depth: number;
      wordWidth: number;
      init: Bits;
      implicitInit: Bits;
      absent?: readonly number[];
    }
  >;
  /** Marker: one net standing for `array` with those bits of a word replaced whose `enable` is 1. */
  'array-write': Kind<'array' | 'address' | 'data' | 'enable'>;
  /** Marker: a word of `array`. A signal's reads see the `array` cell; a variable's see the writes so far. */
  'array-read': Kind<'array' | 'address'>;
}

export type CellKind = keyof CellKinds;

export interface CellOf<K extends CellKind> {
  readonly kind: K;
  readonly inputs: CellKinds[K]['inputs'];
  params: CellKinds[K]['params'];
  /** Consecutive nets that this cell owns. */
  readonly output: Bus;
  span: Span | undefined;
  attributes: Attributes | undefined;
}

export type Cell<K extends CellKind = CellKind> = { [Each in K]: CellOf<Each> }[K];

/** A cell's inputs by name, whatever its kind. */
export const inputsOf = (cell: Cell): Record<string, Bus> => cell.inputs;

export function forEachInputNet(cell: Cell, visit: (net: Net) => void): void {
  const inputs = inputsOf(cell);
  for (const name in inputs) for (const net of inputs[name]) visit(net);
}

/** The nets that an instance or a primitive drives, by pin name. */
export function pinOutputs(cell: Cell<'instance' | 'primitive'>): Map<string, Bus> {
  const outputs = new Map<string, Bus>();
  let offset = 0;
  for (const { name, direction, width } of cell.params.pins)
    if (direction !== 'in') outputs.set(name, cell.output.slice(offset, (offset += width)));
  return outputs;
}

export const pinOutputWidth = (pins: readonly Pin[]): number =>
  pins.reduce((sum, pin) => sum + (pin.direction === 'in' ? 0 : pin.width), 0);
