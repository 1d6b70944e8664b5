import { type Bus, type Net, ONE, X, ZERO, bitsFor, constant } from '@gatewright/kernel';
import type { BuiltIn, BuiltInCall, Edition, Value } from '@gatewright/vhdl-elaboration';
import {
  BOOLEAN,
  DONT_CARE,
  type Entry,
  type Logic,
  RELATIONS,
  type Relation,
  STD_ULOGIC,
  UNINITIALIZED,
  UNKNOWN,
  asArray,
  compare,
  declareFunction,
  elementsOf,
  invert,
  isNumber,
  warnOfMetavalue,
} from '@gatewright/vhdl-vectors';
import { type Binary, type NumericType, declareBinary, eitherNull } from './numeric-type.ts';

/** Compares equally long vectors but for their '-' elements. X when another metavalue is left. */
function match(logic: Logic, left: readonly Value[], right: readonly Value[], call: BuiltInCall): Net {
  const cared = [...left.keys()].filter(i => left[i] !== DONT_CARE && right[i] !== DONT_CARE).reverse();
  const [a, b] = [left, right].map(elements => cared.map(i => logic.net(elements[i])));
  if (!a.includes(X) && !b.includes(X)) return call.builder.equal(a, b);
  if (!left.every(isNumber) || !right.every(isNumber)) warnOfMetavalue(call, false);
  return X;
}

function matchesSurely(logic: Logic, left: readonly Value[], right: readonly Value[], call: BuiltInCall): Net {
  const net = left.length === right.length && left.length > 0 ? match(logic, left, right, call) : ZERO;
  return net === X ? ZERO : net;
}

/** `?=` and `?/=`, which extend the shorter operand and then match elements. */
function matchingEquality({ logic, signed }: NumericType, relation: Relation): Binary['apply'] {
  return (a, b, call, integer, [l, r]) => {
    if (eitherNull(a, b)) return unknownOf(logic, relation);
    const extended = (elements: Value[]): Value[] => [
      ...new Array<Value>(Math.max(a.length, b.length) - elements.length).fill(signed ? elements[0] : logic.zero),
      ...elements,
    ];
    const left = extended(integer === 'left' ? logic.elements(a) : elementsOf(l));
    const right = extended(integer === 'right' ? logic.elements(b) : elementsOf(r));
    const net = match(logic, left, right, call);
    const meetsU = (x: Value[], y: Value[]): boolean =>
      x.some((each, i) => each === UNINITIALIZED && y[i] !== DONT_CARE);
    if (net === X && logic === STD_ULOGIC && (meetsU(left, right) || meetsU(right, left))) return UNINITIALIZED;
    return relation === '=' ? logic.scalar(net) : invert(logic, logic.scalar(net), call);
  };
}

/** What a matching comparison gives for a null operand. `bit` has no 'X', and follows the ordinary comparison. */
const unknownOf = (logic: Logic, relation: Relation): number =>
  logic === STD_ULOGIC ? UNKNOWN : Number(relation === '/=');

function matchingOrder({ logic, signed }: NumericType, relation: Relation): Binary['apply'] {
  return (a, b, call) =>
    eitherNull(a, b) || a.includes(X) || b.includes(X)
      ? unknownOf(logic, relation)
      : logic.scalar(compare(call, relation, a, b, signed));
}

/** The index of the first element from one end that matches `y`, or -1. */
const finder =
  (logic: Logic, end: 'leftmost' | 'rightmost'): BuiltIn =>
  ([arg, y], call) => {
    const { elements, bounds } = asArray(arg);
    const width = 1 + bitsFor(Math.max(bounds.left, bounds.right) + 1);
    const offsets = end === 'leftmost' ? [...elements.keys()].reverse() : [...elements.keys()];
    let found: Bus = constant(-1, width);
    for (const offset of offsets) {
      const index = constant(bounds.left + (bounds.ascending ? offset : -offset), width);
      found = call.builder.mux(matchesSurely(logic, [elements[offset]], [y], call), index, found);
    }
    return call.integer(found, true);
  };

export function* comparisons(numeric: NumericType, edition: Edition): Iterable<Entry> {
  const { type, logic, signed } = numeric;
  for (const relation of RELATIONS)
    yield* declareBinary(numeric, {
      name: `"${relation}"`,
      result: 'boolean',
      integers: 'exact',
      apply: (a, b, call) =>
        BOOLEAN.scalar(eitherNull(a, b) ? (relation === '/=' ? ONE : ZERO) : compare(call, relation, a, b, signed)),
    });
  if (edition !== '08') return;
  for (const relation of RELATIONS)
    yield* declareBinary(numeric, {
      name: `"?${relation}"`,
      result: logic.type,
      integers: logic === STD_ULOGIC ? 'cut' : 'exact',
      apply: (relation === '=' || relation === '/=' ? matchingEquality : matchingOrder)(numeric, relation),
    });
  for (const end of ['leftmost', 'rightmost'] as const)
    yield declareFunction(`find_${end}`, `arg : ${type}; y : ${logic.type}`, 'integer', finder(logic, end));
}

export function* stdMatch(vectorTypes: readonly string[]): Iterable<Entry> {
  yield declareFunction('std_match', 'l, r : std_ulogic', 'boolean', ([l, r], call) =>
    BOOLEAN.scalar(matchesSurely(STD_ULOGIC, [l], [r], call)),
  );
  for (const type of vectorTypes)
    yield declareFunction('std_match', `l, r : ${type}`, 'boolean', ([l, r], call) =>
      BOOLEAN.scalar(matchesSurely(STD_ULOGIC, elementsOf(l), elementsOf(r), call)),
    );
}
