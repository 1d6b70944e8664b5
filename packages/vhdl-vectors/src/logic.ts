import { type Bus, type Net, ONE, Refusal, X, ZERO } from '@gatewright/kernel';
import { type ArrayValue, type Bounds, type Scalar, type Value, arrayOf } from '@gatewright/vhdl-elaboration';

/** The literals of `std_ulogic`, by position. */
export const NINE_VALUES = 'UX01ZWLH-';

export const [UNINITIALIZED, UNKNOWN, LOW, HIGH, FLOATING, DONT_CARE] = [0, 1, 2, 3, 4, 8];

export function asArray(value: Value): ArrayValue {
  if (typeof value !== 'number' && value.kind === 'array') return value;
  throw new Error('a scalar stands where an array is wanted');
}

export const elementsOf = (value: Value): Value[] => asArray(value).elements;

export const lengthOf = (value: Value): number => asArray(value).elements.length;

/** Elements numbered from 1 upward. */
export const ascending = (elements: Value[]): ArrayValue =>
  arrayOf(elements, { left: 1, right: elements.length, ascending: true });

/** Elements with the bounds of an equally long array. */
export const inRangeOf = (elements: Value[], model: Value): ArrayValue => arrayOf(elements, asArray(model).bounds);

const NULL_RANGE: Bounds = { left: 0, right: 1, ascending: false };

/** What the numeric packages return when an operand has no elements. */
export const nullVector = (): ArrayValue => arrayOf([], NULL_RANGE);

/** A type of one bit, and how its values turn into nets and back. */
export class Logic {
  readonly zero: number;
  readonly one: number;
  private readonly unknown: Scalar;

  constructor(
    readonly type: string,
    /** One character for each position. */
    readonly literals: string,
    private readonly nets: Bus,
  ) {
    this.zero = literals.indexOf('0');
    this.one = literals.indexOf('1');
    this.unknown = literals.includes('X') ? literals.indexOf('X') : this.wires(X);
  }

  /** Every metavalue is X, 'Z' too: an operator reads its operands and never passes on a floating one. */
  net(value: Value): Net {
    if (typeof value === 'number') return this.nets[value];
    if (value.kind === 'wires') return value.bits[0];
    if (value.kind === 'unknowable') throw new Refusal(value.problem);
    throw new Error(`a ${value.kind} stands where a bit is wanted`);
  }

  scalar(net: Net): Scalar {
    return net === ZERO ? this.zero : net === ONE ? this.one : net === X ? this.unknown : this.wires(net);
  }

  /** The nets of a vector, rightmost first. */
  bus(vector: Value): Net[] {
    const elements = elementsOf(vector);
    const bus = new Array<Net>(elements.length);
    for (let i = 0; i < bus.length; i++) bus[i] = this.net(elements[bus.length - 1 - i]);
    return bus;
  }

  /** The inverse of `bus`, left to right. */
  elements(bus: Bus): Value[] {
    const elements = new Array<Value>(bus.length);
    for (let i = 0; i < bus.length; i++) elements[i] = this.scalar(bus[bus.length - 1 - i]);
    return elements;
  }

  /** A vector numbered down to 0. */
  vector(bus: Bus): ArrayValue {
    return bus.length ? arrayOf(this.elements(bus)) : nullVector();
  }

  private wires(net: Net): Scalar {
    return { kind: 'wires', bits: [net], low: 0, high: this.literals.length - 1 };
  }
}

export const STD_ULOGIC = new Logic('std_ulogic', NINE_VALUES, [X, X, ZERO, ONE, X, X, ZERO, ONE, X]);
export const BIT = new Logic('bit', '01', [ZERO, ONE]);
export const BOOLEAN = new Logic('boolean', '01', [ZERO, ONE]);

export const isNumber = (value: Value): value is number => typeof value === 'number';

/** A function on `std_ulogic` that leaves 0 and 1 as they are, given as what it makes of "UX01ZWLH-". */
export const strengthStripper =
  (results: string) =>
  (value: Value): Value =>
    isNumber(value) ? NINE_VALUES.indexOf(results[value]) : value;

/** The conversions that drop a value's strength, each with the subtype it gives. */
export const STRIPPERS = [
  { name: 'to_x01', subtype: 'x01', strip: strengthStripper('XX01XX01X') },
  { name: 'to_x01z', subtype: 'x01z', strip: strengthStripper('XX01ZX01X') },
  { name: 'to_ux01', subtype: 'ux01', strip: strengthStripper('UX01XX01X') },
];

/** Hardware carries only 0 and 1, so only a static value can be a metavalue. */
export const isMetavalue = (value: Value): boolean => isNumber(value) && STD_ULOGIC.net(value) === X;

/** The elements as 0 and 1, or all `replacement` when any is a metavalue. */
export function toZeroOne(vector: Value, replacement: Value): Value[] {
  const elements = elementsOf(vector);
  return elements.some(isMetavalue) ? elements.map(() => replacement) : STD_ULOGIC.elements(STD_ULOGIC.bus(vector));
}

/** The resolution function of `std_logic`, on two static values. */
export function resolvePair(a: number, b: number): number {
  if (a === UNINITIALIZED || b === UNINITIALIZED) return UNINITIALIZED;
  if (a === DONT_CARE || b === DONT_CARE) return UNKNOWN;
  const strength = (value: number): number => (value < FLOATING ? 2 : value > FLOATING ? 1 : 0);
  if (a === b || strength(a) !== strength(b)) return strength(a) > strength(b) ? a : b;
  return NINE_VALUES.indexOf(strength(a) === 2 ? 'X' : 'W');
}
