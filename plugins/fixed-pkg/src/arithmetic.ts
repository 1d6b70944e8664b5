import { type Bus, ONE, X, ZERO, repeat, resize } from '@gatewright/kernel';
import type { BuiltIn, BuiltInCall, Value } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  STD_ULOGIC,
  areSpoilt,
  declareFunction,
  declareOperator,
  divide,
  elementsOf,
  lengthOf,
  magnitude,
  negateIf,
  nullVector,
  product,
  signOf,
  staticArgument,
  sum,
  toInteger,
} from '@gatewright/vhdl-vectors';
import {
  type Fixed,
  type FixedType,
  GUARD,
  OVERFLOW,
  ROUND,
  type Range,
  aligned,
  fixedFrom,
  fixedOf,
  greatest,
  hull,
  isFirstLiteral,
  placed,
  rangeOf,
  resized,
  stylesAt,
  valueOf,
  widthOf,
} from './fixed.ts';
import { resultRange } from './result-ranges.ts';

type Operation = (l: Fixed, r: Fixed, range: Range, call: BuiltInCall, args: readonly Value[]) => Bus;

/** A body that gives `apply` its operands and the range that the named operation has. */
const binary =
  (operation: string, signed: boolean, apply: Operation): BuiltIn =>
  (args, call) => {
    if (lengthOf(args[0]) === 0 || lengthOf(args[1]) === 0) return nullVector();
    const [l, r] = [fixedOf(args[0], signed, call), fixedOf(args[1], signed, call)];
    const range = resultRange(operation, l, r, signed);
    return valueOf(areSpoilt(l.bus, r.bus) ? repeat(X, widthOf(range)) : apply(l, r, range, call, args), range.low);
  };

/** Dividing by zero gives the greatest number. */
function unlessZero(divisor: Fixed, range: Range, call: BuiltInCall, result: () => Bus): Bus {
  const isZero = call.builder.equal(divisor.bus, repeat(ZERO, divisor.bus.length));
  const most = greatest(widthOf(range), divisor.signed);
  return isZero === ONE ? most : call.builder.mux(isZero, most, result());
}

/** Divides to `guardBits` places more than the range has, toward zero, and then rounds. */
function quotient(l: Fixed, r: Fixed, range: Range, rounds: boolean, guardBits: number, call: BuiltInCall): Bus {
  return unlessZero(r, range, call, () => {
    const low = range.low - guardBits;
    const dividend = aligned(l, { high: l.high + Number(l.signed), low: low + r.low });
    const exact = fixedFrom(divide(call, '/', dividend, r.bus, l.signed), low, l.signed);
    return resized(call.builder, exact, range, { saturates: false, rounds });
  });
}

/** The remainder of the magnitudes. It is exact, so no style has any effect on it. */
function unsignedRemainder(l: Fixed, r: Fixed, call: BuiltInCall): Fixed {
  const [a, b] = [l, r].map(each =>
    fixedFrom(each.signed ? magnitude(call.builder, each.bus) : each.bus, each.low, false),
  );
  const range = resultRange('r', a, b, false);
  const bus = unlessZero(b, range, call, () => {
    const whole = r.low > l.high ? [] : divide(call, 'rem', aligned(a, { high: l.high, low: r.low }), b.bus, false);
    return aligned(fixedFrom([...a.bus.slice(0, Math.max(0, r.low - l.low)), ...whole], range.low, false), range);
  });
  return fixedFrom(bus, range.low, false);
}

const remainder: Operation = (l, r, _, call) =>
  negateIf(call.builder, l.signed ? signOf(l.bus) : ZERO, unsignedRemainder(l, r, call).bus);

const signedModulo: Operation = (l, r, range, call, args) => {
  const { builder } = call;
  const wide = { high: range.high + 2, low: range.low };
  const size = aligned(unsignedRemainder(l, r, call), wide);
  const wraps = builder.andBit(builder.xorBit(signOf(l.bus), signOf(r.bus)), builder.reduce('or', size));
  const total = sum(
    builder,
    '+',
    negateIf(builder, signOf(l.bus), size),
    builder.and(aligned(r, wide), repeat(wraps, size.length)),
  );
  return resized(builder, fixedFrom(total, range.low, true), range, stylesAt(args, 2, call));
};

function* divisions({ type, signed }: FixedType): Iterable<Entry> {
  const settings = `${ROUND}; ${GUARD}`;
  const divided: Operation = (l, r, range, call, args) =>
    quotient(l, r, range, isFirstLiteral(args, 2, call), call.checkWidth(staticArgument(args, 3, call)), call);
  yield declareFunction('divide', `l, r : ${type}; ${settings}`, type, binary('/', signed, divided));
  yield declareFunction('remainder', `l, r : ${type}; ${settings}`, type, binary('r', signed, remainder));
  yield signed
    ? declareFunction('modulo', `l, r : ${type}; ${OVERFLOW}; ${settings}`, type, binary('m', signed, signedModulo))
    : declareFunction('modulo', `l, r : ${type}; ${settings}`, type, binary('m', signed, remainder));
  yield declareFunction('reciprocal', `arg : ${type}; ${settings}`, type, (args, call) => {
    const one = fixedFrom(signed ? [ONE, ZERO] : [ONE], 0, signed);
    const inverted: Operation = (arg, _, range) => {
      const whole = resultRange('/', one, arg, signed);
      return resize(
        quotient(one, arg, whole, isFirstLiteral(args, 1, call), call.checkWidth(staticArgument(args, 2, call)), call),
        widthOf(range),
      );
    };
    return binary('1', signed, inverted)([args[0], args[0]], call);
  });
}

const addWithCarry =
  (signed: boolean): BuiltIn =>
  (args, call) => {
    const [l, r] = [fixedOf(args[0], signed, call), fixedOf(args[1], signed, call)];
    const range = resultRange('+', l, r, signed);
    const [a, b, carry] = [aligned(l, range), aligned(r, range), STD_ULOGIC.net(args[2])];
    const total = areSpoilt([...a, carry], b) ? repeat(X, a.length) : call.builder.add(a, b, carry);
    call.output(3, valueOf(total.slice(0, -1), hull(l, r).low));
    call.output(4, STD_ULOGIC.scalar(signOf(total)));
    return undefined;
  };

export function* arithmetic(fixed: FixedType): Iterable<Entry> {
  const { type, signed } = fixed;
  for (const operator of ['+', '-'] as const) {
    const apply: Operation = (l, r, range, { builder }) => sum(builder, operator, aligned(l, range), aligned(r, range));
    yield declareOperator(operator, [type, type], type, binary(operator, signed, apply));
  }
  const multiplied: Operation = (l, r, _, { builder }) => product(builder, l.bus, r.bus, signed);
  yield declareOperator('*', [type, type], type, binary('*', signed, multiplied));
  yield* divisions(fixed);
  yield [
    `procedure add_carry (l, r : in ${type}; c_in : in std_ulogic; result : out ${type}; c_out : out std_ulogic);`,
    addWithCarry(signed),
  ];
  for (const exponent of ['integer', 'signed'])
    yield declareFunction('scalb', `y : ${type}; n : ${exponent}`, type, ([y, n], call) => {
      const places =
        exponent === 'integer' ? n : areSpoilt(STD_ULOGIC.bus(n)) ? 0 : toInteger(STD_ULOGIC.bus(n), true, call);
      return placed(elementsOf(y).slice(), rangeOf(y, call).low + staticArgument([y, places], 1, call));
    });
  if (!signed) return;
  for (const symbol of ['abs', '-'])
    yield declareFunction(`"${symbol}"`, `arg : ${type}`, type, ([arg], call) => {
      const { bus, low } = fixedOf(arg, true, call);
      const wider = resize(bus, bus.length && bus.length + 1, true);
      return valueOf(negateIf(call.builder, symbol === '-' ? ONE : signOf(bus), wider), low);
    });
}
