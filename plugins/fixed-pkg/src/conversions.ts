import type { Bus } from '@gatewright/kernel';
import { type BuiltInCall, type Edition, type Value, arrayOf } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  STD_ULOGIC,
  areSpoilt,
  declareAliases,
  declareFunction,
  elementsOf,
  fromBigInt,
  integerBus,
  integerWidth,
  isNumber,
  lengthOf,
  nullVector,
  staticArgument,
  toBigInt,
  toInteger,
} from '@gatewright/vhdl-vectors';
import {
  type FixedType,
  GUARD,
  OVERFLOW,
  ROUND,
  type Range,
  type Styles,
  fixedFrom,
  fixedOf,
  greatest,
  placed,
  rangeOf,
  resized,
  resizedValue,
  stylesAt,
  valueOf,
  widthOf,
} from './fixed.ts';

/** Some parameters, any of which may be left empty. */
const joined = (...parameters: string[]): string => parameters.filter(Boolean).join('; ');

/**
 * Declares a function twice: with the bounds of its result, and with an example of it. They stand after `before`, which
 * is one parameter or none, and `body` learns the position of what comes `after`.
 */
export function* declareSized(
  { type }: FixedType,
  name: string,
  [before, after, lowDefault = '']: readonly string[],
  body: (args: readonly Value[], range: Range, next: number, call: BuiltInCall) => Value,
): Iterable<Entry> {
  const first = before ? 1 : 0;
  yield declareFunction(
    name,
    joined(before, `left_index : integer; right_index : integer${lowDefault}`, after),
    type,
    (args, call) => {
      const range = { high: staticArgument(args, first, call), low: staticArgument(args, first + 1, call) };
      call.checkWidth(range.high - range.low + 1);
      return body(args, range, first + 2, call);
    },
  );
  yield declareFunction(name, joined(before, `size_res : ${type}`, after), type, (args, call) =>
    body(args, rangeOf(args[first], call), first + 1, call),
  );
}

/** Cuts the magnitude `guardBits` places below the range, and rounds from there. */
function fromReal(
  real: number,
  range: Range,
  signed: boolean,
  styles: Styles,
  guardBits: number,
  call: BuiltInCall,
): Bus {
  if (real < 0 && !signed)
    call.refuse({ code: 'fixed-point-range', message: `a \`ufixed\` cannot hold ${real}`, help: 'use `sfixed`' });
  const limit = 2 ** (signed ? range.high : range.high + 1);
  const low = range.low - guardBits;
  // A remainder keeps a wrapping value small enough to scale, and a clamp does so for a saturating one.
  const bounded = styles.saturates ? Math.max(-2 * limit, Math.min(real, limit)) : real % 2 ** (range.high + 1);
  const bus = fromBigInt(BigInt(Math.trunc(bounded * 2 ** -low)), range.high - low + 3);
  return resized(call.builder, fixedFrom(bus, low, signed), range, styles);
}

function relocated(vector: Value, range: Range, call: BuiltInCall): Value {
  if (lengthOf(vector) > 0 && widthOf(range) > 0 && lengthOf(vector) !== widthOf(range))
    call.refuse({
      code: 'fixed-point-range',
      message: `a vector of ${lengthOf(vector)} elements cannot have the range ${range.high} downto ${range.low}`,
      help: 'convert it in its own width, then `resize` it',
    });
  return widthOf(range) ? placed(elementsOf(vector).slice(), range.low) : nullVector();
}

export function* conversionsTo(fixed: FixedType, whole: string, edition: Edition): Iterable<Entry> {
  const { name, type, signed, integer } = fixed;
  const styles = `${OVERFLOW}; ${ROUND}`;
  yield* declareSized(fixed, 'resize', [`arg : ${type}`, styles], (args, range, next, call) =>
    resizedValue(call, args[0], fixedOf(args[0], signed, call), range, stylesAt(args, next, call)),
  );
  for (const from of [whole, integer])
    yield* declareSized(fixed, `to_${name}`, [`arg : ${from}`, styles, ' := 0'], (args, range, next, call) => {
      const vector =
        from === whole
          ? args[0]
          : STD_ULOGIC.vector(integerBus(args[0], Math.max(range.high + 1, integerWidth(args[0], signed)), call));
      return resizedValue(
        call,
        vector,
        fixedFrom(STD_ULOGIC.bus(vector), 0, signed),
        range,
        stylesAt(args, next, call),
      );
    });
  yield* declareSized(fixed, `to_${name}`, ['arg : real', `${styles}; ${GUARD}`], (args, range, next, call) => {
    if (widthOf(range) === 0) return nullVector();
    const [real, guardBits] = [staticArgument(args, 0, call), call.checkWidth(staticArgument(args, next + 2, call))];
    return valueOf(fromReal(real, range, signed, stylesAt(args, next, call), guardBits, call), range.low);
  });
  yield declareFunction(`to_${name}`, `arg : ${whole}`, type, ([arg]) => placed(elementsOf(arg).slice(), 0));
  for (const vector of ['std_ulogic_vector', ...(edition === '08' ? [] : ['std_logic_vector'])]) {
    yield* declareSized(fixed, `to_${name}`, [`arg : ${vector}`, ''], ([arg], range, _, call) =>
      relocated(arg, range, call),
    );
    yield declareFunction(
      `to_${name.slice(0, 4)}`,
      `arg : ${vector}; width, fraction : natural`,
      type,
      (args, call) => {
        const [width, fraction] = [call.checkWidth(staticArgument(args, 1, call)), staticArgument(args, 2, call)];
        return relocated(args[0], { high: width - fraction - 1, low: 0 - fraction }, call);
      },
    );
  }
  yield* declareSized(fixed, 'saturate', ['', ''], (_, range) => valueOf(greatest(widthOf(range), signed), range.low));
}

export function* conversionsFrom({ type, signed, integer }: FixedType, whole: string): Iterable<Entry> {
  const styles = `${OVERFLOW}; ${ROUND}`;
  for (const size of ['size : natural', `size_res : ${whole}`])
    yield declareFunction(
      signed ? 'to_signed' : 'to_unsigned',
      `arg : ${type}; ${size}; ${styles}`,
      whole,
      (args, call) => {
        const width = size.endsWith('natural') ? call.checkWidth(staticArgument(args, 1, call)) : lengthOf(args[1]);
        return resizedValue(
          call,
          args[0],
          fixedOf(args[0], signed, call),
          { high: width - 1, low: 0 },
          stylesAt(args, 2, call),
        );
      },
    );
  yield declareFunction('to_integer', `arg : ${type}; ${styles}`, integer, (args, call) => {
    const number = fixedOf(args[0], signed, call);
    if (number.bus.length === 0 || number.high < -1 || areSpoilt(number.bus)) return 0;
    const range = { high: Math.max(0, number.high + 1), low: 0 };
    return toInteger(resized(call.builder, number, range, stylesAt(args, 1, call)), signed, call);
  });
  yield declareFunction('to_real', `arg : ${type}`, 'real', ([arg], call) => {
    if (!elementsOf(arg).every(isNumber)) return call.unknowable('the real value of a signal');
    const { bus, low } = fixedOf(arg, signed, call);
    return areSpoilt(bus) ? 0 : Number(toBigInt(bus, signed)) * 2 ** low;
  });
  for (const [name, result] of [
    ['to_slv', 'std_logic_vector'],
    ['to_sulv', 'std_ulogic_vector'],
  ]) {
    yield declareFunction(name, `arg : ${type}`, result, ([arg]) =>
      lengthOf(arg) ? arrayOf(elementsOf(arg).slice()) : nullVector(),
    );
    yield* declareAliases([`to_${result}`, `to_${result.replaceAll('_', '')}`], name, `${type} return ${result}`);
  }
}

export const signedFromUnsigned = (from: FixedType, to: FixedType): Entry =>
  declareFunction('to_sfixed', `arg : ${from.type}`, to.type, ([arg], call) =>
    placed(lengthOf(arg) ? [STD_ULOGIC.zero, ...elementsOf(arg)] : [], rangeOf(arg, call).low),
  );
