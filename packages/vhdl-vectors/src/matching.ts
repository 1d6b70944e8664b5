import { type Net, X, ZERO } from '@gatewright/kernel';
import type { BuiltInCall, Scalar, Value } from '@gatewright/vhdl-elaboration';
import { invert } from './gates.ts';
import { DONT_CARE, type Logic, STD_ULOGIC, UNINITIALIZED, asArray, isNumber } from './logic.ts';
import { integerBus, integerWidth, warnOfMetavalue } from './words.ts';

/** Compares equally long vectors but for their '-' elements. X when another metavalue is left. */
function match(logic: Logic, left: readonly Value[], right: readonly Value[], call: BuiltInCall): Net {
  const cared = [...left.keys()].filter(i => left[i] !== DONT_CARE && right[i] !== DONT_CARE).reverse();
  const [a, b] = [left, right].map(elements => cared.map(i => logic.net(elements[i])));
  if (!a.includes(X) && !b.includes(X)) return call.builder.equal(a, b);
  if (!left.every(isNumber) || !right.every(isNumber)) warnOfMetavalue(call);
  return X;
}

/** What `std_match` gives: null vectors, unequal lengths and metavalues never match. */
export function surelyMatches(logic: Logic, left: readonly Value[], right: readonly Value[], call: BuiltInCall): Net {
  const net = left.length === right.length && left.length > 0 ? match(logic, left, right, call) : ZERO;
  return net === X ? ZERO : net;
}

/** What `?=` or `?/=` gives for equally long vectors. */
export function matchingEquality(
  logic: Logic,
  relation: '=' | '/=',
  left: readonly Value[],
  right: readonly Value[],
  call: BuiltInCall,
): Value {
  const net = match(logic, left, right, call);
  const meetsU = (x: readonly Value[], y: readonly Value[]): boolean =>
    x.some((each, i) => each === UNINITIALIZED && y[i] !== DONT_CARE);
  if (net === X && logic === STD_ULOGIC && (meetsU(left, right) || meetsU(right, left))) return UNINITIALIZED;
  return relation === '=' ? logic.scalar(net) : invert(logic, logic.scalar(net), call);
}

/** The index of the first element from one end that matches `wanted`, or `absent`. */
export function findElement(
  logic: Logic,
  end: 'leftmost' | 'rightmost',
  vector: Value,
  wanted: Value,
  absent: number,
  call: BuiltInCall,
): Scalar {
  const { elements, bounds } = asArray(vector);
  const width = Math.max(...[bounds.left, bounds.right, absent].map(index => integerWidth(index, true)));
  const offsets = end === 'leftmost' ? [...elements.keys()].reverse() : [...elements.keys()];
  let found = integerBus(absent, width, call);
  for (const offset of offsets) {
    const index = integerBus(bounds.left + (bounds.ascending ? offset : -offset), width, call);
    found = call.builder.mux(surelyMatches(logic, [elements[offset]], [wanted], call), index, found);
  }
  return call.integer(found, true);
}
