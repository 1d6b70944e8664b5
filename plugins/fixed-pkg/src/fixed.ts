import { type Builder, type Bus, type Net, ONE, X, ZERO, repeat, sameBus } from '@gatewright/kernel';
import { type BuiltInCall, type Value, arrayOf } from '@gatewright/vhdl-elaboration';
import { STD_ULOGIC, areSpoilt, asArray, nullVector, signOf, staticArgument } from '@gatewright/vhdl-vectors';

/** `ufixed` or `sfixed`, with the types that go with it. */
export interface FixedType {
  readonly name: 'ufixed' | 'sfixed';
  readonly type: string;
  readonly signed: boolean;
  readonly integer: string;
}

/** The weights of a number's highest and lowest bits, as powers of two. */
export interface Range {
  readonly high: number;
  readonly low: number;
}

export interface Fixed extends Range {
  readonly bus: Bus;
  readonly signed: boolean;
}

export interface Styles {
  readonly saturates: boolean;
  readonly rounds: boolean;
}

export const OVERFLOW = 'overflow_style : fixed_overflow_style_type := fixed_overflow_style';
export const ROUND = 'round_style : fixed_round_style_type := fixed_round_style';
export const GUARD = 'guard_bits : natural := fixed_guard_bits';

/** `fixed_round` and `fixed_saturate` are the first literals of their types. */
export const isFirstLiteral = (args: readonly Value[], index: number, call: BuiltInCall): boolean =>
  staticArgument(args, index, call) === 0;

/** An overflow style and the round style after it. */
export const stylesAt = (args: readonly Value[], index: number, call: BuiltInCall): Styles => ({
  saturates: isFirstLiteral(args, index, call),
  rounds: isFirstLiteral(args, index + 1, call),
});

export const widthOf = ({ high, low }: Range): number => Math.max(0, high - low + 1);

export function rangeOf(value: Value, call: BuiltInCall): Range {
  const { bounds, elements } = asArray(value);
  if (bounds.ascending && elements.length > 0)
    call.refuse({
      code: 'fixed-point-range',
      message: `an operand of \`${call.subprogram.name}\` has an ascending range, which gives it no binary point`,
      help: 'declare it with `downto`; put a literal in a constant, or convert it with `to_ufixed` or `to_sfixed`',
    });
  return bounds.ascending ? { high: bounds.right, low: bounds.left } : { high: bounds.left, low: bounds.right };
}

export const fixedOf = (value: Value, signed: boolean, call: BuiltInCall): Fixed => ({
  ...rangeOf(value, call),
  bus: STD_ULOGIC.bus(value),
  signed,
});

export const fixedFrom = (bus: Bus, low: number, signed: boolean): Fixed => ({
  bus,
  high: low + bus.length - 1,
  low,
  signed,
});

/** Elements whose rightmost has the index `low`. */
export const placed = (elements: Value[], low: number): Value =>
  elements.length ? arrayOf(elements, { left: low + elements.length - 1, right: low, ascending: false }) : nullVector();

export const valueOf = (bus: Bus, low: number): Value => placed(STD_ULOGIC.elements(bus), low);

export const hull = (a: Range, b: Range): Range => ({ high: Math.max(a.high, b.high), low: Math.min(a.low, b.low) });

/** The bits of a number in another range, which wraps and truncates. */
export function aligned(number: Fixed, range: Range): Bus {
  const fill = number.signed ? signOf(number.bus) : ZERO;
  return Array.from({ length: widthOf(range) }, (_, i) =>
    range.low + i > number.high ? fill : (number.bus[range.low + i - number.low] ?? ZERO),
  );
}

/** The same for the elements of `vector`, which is read as `number`. Left to right. */
export function alignedElements(vector: Value, number: Fixed, range: Range): Value[] {
  const { elements } = asArray(vector);
  const fill = number.signed ? elements[0] : STD_ULOGIC.zero;
  return Array.from({ length: widthOf(range) }, (_, i) =>
    range.high - i > number.high ? fill : (elements[number.high - range.high + i] ?? STD_ULOGIC.zero),
  );
}

export const greatest = (width: number, signed: boolean): Bus =>
  signed && width > 0 ? [...repeat(ONE, width - 1), ZERO] : repeat(ONE, width);

/** Rounds to the nearest, and from halfway to the even. */
function roundsUp(builder: Builder, number: Fixed, low: number): Net {
  if (low <= number.low || low > number.high + 1) return ZERO;
  const [half, odd] = aligned(number, { high: low, low: low - 1 });
  return builder.andBit(half, builder.reduce('or', [odd, ...number.bus.slice(0, low - 1 - number.low)]));
}

/** A vector, read as `number`, in another range. Metavalues move as they are, and are never rounded. */
export function resizedValue(call: BuiltInCall, vector: Value, number: Fixed, range: Range, styles: Styles): Value {
  if (number.bus.length === 0) return nullVector();
  const moved = aligned(number, range);
  const bus = areSpoilt(number.bus) ? moved : resized(call.builder, number, range, styles);
  return sameBus(bus, moved) ? placed(alignedElements(vector, number, range), range.low) : valueOf(bus, range.low);
}

/** A number in another range. */
export function resized(builder: Builder, number: Fixed, range: Range, { saturates, rounds }: Styles): Bus {
  const width = widthOf(range);
  if (width === 0 || areSpoilt(number.bus)) return repeat(X, width);
  const { signed } = number;
  const kept = aligned(number, range);
  const increment = rounds ? roundsUp(builder, number, range.low) : ZERO;
  const rounded = builder.add(kept, repeat(ZERO, width), increment);
  if (!saturates) return rounded;
  const sign = signed ? signOf(number.bus) : ZERO;
  const beyond = aligned(number, { high: number.high, low: signed ? range.high : range.high + 1 });
  const most = greatest(width, signed);
  const overflows = builder.orBit(
    builder.notBit(builder.equal(beyond, repeat(sign, beyond.length))),
    increment === ZERO ? ZERO : builder.andBit(increment, builder.equal(kept, most)),
  );
  return overflows === ZERO ? rounded : builder.mux(overflows, builder.xor(most, repeat(sign, width)), rounded);
}
