import { ONE, X, ZERO } from '@gatewright/kernel';
import type { Edition, Value } from '@gatewright/vhdl-elaboration';
import {
  BOOLEAN,
  type Entry,
  RELATIONS,
  type Relation,
  STD_ULOGIC,
  UNKNOWN,
  compare,
  declareFunction,
  elementsOf,
  findElement,
  matchingEquality,
  surelyMatches,
} from '@gatewright/vhdl-vectors';
import { type Binary, type NumericType, declareBinary, eitherNull } from './numeric-type.ts';

/** `?=` and `?/=` extend the shorter operand and match elements; the others compare numbers. */
function matching({ logic, signed }: NumericType, relation: Relation): Binary['apply'] {
  // `bit` has no 'X', and follows the ordinary comparison.
  const unknown = logic === STD_ULOGIC ? UNKNOWN : Number(relation === '/=');
  return (a, b, call, integer, [l, r]) => {
    if (eitherNull(a, b)) return unknown;
    if (relation !== '=' && relation !== '/=')
      return a.includes(X) || b.includes(X) ? unknown : logic.scalar(compare(call, relation, a, b, signed));
    const extended = (elements: Value[]): Value[] => [
      ...new Array<Value>(Math.max(a.length, b.length) - elements.length).fill(signed ? elements[0] : logic.zero),
      ...elements,
    ];
    const left = extended(integer === 'left' ? logic.elements(a) : elementsOf(l));
    const right = extended(integer === 'right' ? logic.elements(b) : elementsOf(r));
    return matchingEquality(logic, relation, left, right, call);
  };
}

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
      apply: matching(numeric, relation),
    });
  for (const end of ['leftmost', 'rightmost'] as const)
    yield declareFunction(`find_${end}`, `arg : ${type}; y : ${logic.type}`, 'integer', ([arg, y], call) =>
      findElement(logic, end, arg, y, -1, call),
    );
}

export function* stdMatch(vectorTypes: readonly string[]): Iterable<Entry> {
  yield declareFunction('std_match', 'l, r : std_ulogic', 'boolean', ([l, r], call) =>
    BOOLEAN.scalar(surelyMatches(STD_ULOGIC, [l], [r], call)),
  );
  for (const type of vectorTypes)
    yield declareFunction('std_match', `l, r : ${type}`, 'boolean', ([l, r], call) =>
      BOOLEAN.scalar(surelyMatches(STD_ULOGIC, elementsOf(l), elementsOf(r), call)),
    );
}
