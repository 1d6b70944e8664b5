import { type Builder, type Bus, type Net, ONE, X, ZERO, repeat, resize } from '@gatewright/kernel';
import type { BuiltInCall, Edition } from '@gatewright/vhdl-elaboration';
import {
  type Division,
  type Entry,
  areSpoilt,
  compare,
  declareFunction,
  declareOperator,
  divide,
  magnitude,
  negateIf,
  nullVector,
  product,
  resizeKeepingSign,
  signOf,
  sum,
} from '@gatewright/vhdl-vectors';
import { type IntegerSide, type NumericType, declareBinary, eitherNull } from './numeric-type.ts';

function* sums(numeric: NumericType, edition: Edition): Iterable<Entry> {
  const { type, logic, signed } = numeric;
  for (const operator of ['+', '-'] as const) {
    yield* declareBinary(numeric, {
      name: `"${operator}"`,
      result: type,
      integers: 'wraps',
      apply(a, b, { builder }) {
        const width = eitherNull(a, b) ? 0 : Math.max(a.length, b.length);
        return logic.vector(sum(builder, operator, resize(a, width, signed), resize(b, width, signed)));
      },
    });
    if (edition !== '08') continue;
    yield declareOperator(operator, [type, logic.type], type, ([l, r], { builder }) => {
      const a = logic.bus(l);
      return logic.vector(sum(builder, operator, a, resize([logic.net(r)], a.length)));
    });
    yield declareOperator(operator, [logic.type, type], type, ([l, r], { builder }) => {
      const b = logic.bus(r);
      return logic.vector(sum(builder, operator, resize([logic.net(l)], b.length), b));
    });
  }
}

/** Whether a number keeps its value in `width` bits. */
const fits = (call: BuiltInCall, bus: Bus, width: number, signed: boolean): Net =>
  compare(call, '=', bus, bus.slice(0, width), signed);

/** Whether a number is minus a power of two, and at least `width` bits are needed to write it. */
function isLeastOfItsWidth(builder: Builder, bus: Bus, width: number): Net {
  const onesThenZeros = builder.reduce('and', builder.or(builder.not(bus.slice(0, -1)), bus.slice(1)));
  return builder.reduce('and', [signOf(bus), onesThenZeros, ...builder.not(bus.slice(0, width - 1))]);
}

/** An integer operand is as wide as its value needs, and the result is resized to the vector's width. */
function division(operator: Division, a: Bus, b: Bus, integer: IntegerSide, signed: boolean, call: BuiltInCall): Bus {
  const { builder } = call;
  if (integer === 'right' && operator === '/') {
    // The package gives 0 for any divisor wider than the dividend, even -8 / 8 in four bits.
    const inRange = fits(call, b, a.length, signed);
    if (inRange === ZERO) return repeat(ZERO, a.length);
    return builder.mux(inRange, divide(call, '/', a, b.slice(0, a.length), signed), repeat(ZERO, a.length));
  }
  const result = divide(call, operator, a, b, signed);
  if (integer === 'neither') return result;
  const resized = resizeKeepingSign(result, integer === 'left' ? b.length : a.length, signed);
  if (operator !== '/' || !signed || a.length === b.length || areSpoilt(result)) return resized;
  // Divided by -1, the least number of a width overflows and stays negative. Here it may have been given more bits.
  const overflows = builder.andBit(builder.reduce('and', b), isLeastOfItsWidth(builder, a, b.length));
  return [...resized.slice(0, -1), builder.orBit(signOf(resized), overflows)];
}

function* extremes(numeric: NumericType): Iterable<Entry> {
  const { type, logic, signed } = numeric;
  for (const name of ['minimum', 'maximum'])
    yield* declareBinary(numeric, {
      name,
      result: type,
      integers: 'cut',
      apply(left, right, call) {
        if (eitherNull(left, right)) return nullVector();
        const width = Math.max(left.length, right.length);
        if (left.includes(X) || right.includes(X)) return logic.vector(repeat(X, width));
        const [a, b] = [resize(left, width, signed), resize(right, width, signed)];
        const less = compare(call, '<', a, b, signed);
        return logic.vector(name === 'minimum' ? call.builder.mux(less, a, b) : call.builder.mux(less, b, a));
      },
    });
}

export function* arithmetic(numeric: NumericType, edition: Edition): Iterable<Entry> {
  const { type, logic, signed } = numeric;
  yield* sums(numeric, edition);
  yield* declareBinary(numeric, {
    name: '"*"',
    result: type,
    integers: 'cut',
    apply: (a, b, { builder }) => logic.vector(eitherNull(a, b) ? [] : product(builder, a, b, signed)),
  });
  for (const operator of ['/', 'rem', 'mod'] as const)
    yield* declareBinary(numeric, {
      name: `"${operator}"`,
      result: type,
      integers: 'exact',
      apply: (a, b, call, integer) =>
        logic.vector(eitherNull(a, b) ? [] : division(operator, a, b, integer, signed, call)),
    });
  if (signed) {
    yield declareFunction('"abs"', `arg : ${type}`, type, ([arg], { builder }) =>
      logic.vector(magnitude(builder, logic.bus(arg))),
    );
    yield declareFunction('"-"', `arg : ${type}`, type, ([arg], { builder }) =>
      logic.vector(negateIf(builder, ONE, logic.bus(arg))),
    );
  }
  if (edition === '08') yield* extremes(numeric);
}
