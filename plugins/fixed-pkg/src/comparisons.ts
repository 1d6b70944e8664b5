import { X, ZERO, repeat } from '@gatewright/kernel';
import type { BuiltInCall, Edition, Value } from '@gatewright/vhdl-elaboration';
import {
  BOOLEAN,
  type Entry,
  RELATIONS,
  STD_ULOGIC,
  UNKNOWN,
  compare,
  declareFunction,
  declareOperator,
  elementsOf,
  findElement,
  lengthOf,
  matchingEquality,
  nullVector,
  signOf,
  surelyMatches,
} from '@gatewright/vhdl-vectors';
import { type FixedType, aligned, alignedElements, fixedOf, hull, rangeOf, valueOf } from './fixed.ts';

/** Both operands in the range that holds either. Undefined if one is null. */
function alignedOperands([left, right]: readonly Value[], signed: boolean, call: BuiltInCall) {
  if (lengthOf(left) === 0 || lengthOf(right) === 0) return undefined;
  const [l, r] = [fixedOf(left, signed, call), fixedOf(right, signed, call)];
  const range = hull(l, r);
  const [a, b] = [aligned(l, range), aligned(r, range)];
  return { l, r, range, a, b, unknown: a.includes(X) || b.includes(X) };
}

export function* comparisons({ type, signed }: FixedType, edition: Edition): Iterable<Entry> {
  for (const relation of RELATIONS) {
    yield declareOperator(relation, [type, type], 'boolean', (args, call) => {
      const operands = alignedOperands(args, signed, call);
      return operands
        ? BOOLEAN.scalar(compare(call, relation, operands.a, operands.b, signed))
        : Number(relation === '/=');
    });
    if (edition === '08')
      yield declareOperator(`?${relation}`, [type, type], 'std_ulogic', (args, call) => {
        const operands = alignedOperands(args, signed, call);
        if (!operands) return UNKNOWN;
        const { l, r, range, a, b, unknown } = operands;
        if (relation !== '=' && relation !== '/=')
          return unknown ? UNKNOWN : STD_ULOGIC.scalar(compare(call, relation, a, b, signed));
        return matchingEquality(
          STD_ULOGIC,
          relation,
          alignedElements(args[0], l, range),
          alignedElements(args[1], r, range),
          call,
        );
      });
  }
  for (const name of ['minimum', 'maximum'])
    yield declareFunction(name, `l, r : ${type}`, type, (args, call) => {
      const operands = alignedOperands(args, signed, call);
      if (!operands) return nullVector();
      const {
        a,
        b,
        range: { low },
        unknown,
      } = operands;
      if (unknown) return valueOf(repeat(X, a.length), low);
      const greater = compare(call, '>', a, b, signed);
      return valueOf(name === 'maximum' ? call.builder.mux(greater, a, b) : call.builder.mux(greater, b, a), low);
    });
  yield declareFunction('std_match', `l, r : ${type}`, 'boolean', ([l, r], call) =>
    BOOLEAN.scalar(
      rangeOf(l, call).low === rangeOf(r, call).low
        ? surelyMatches(STD_ULOGIC, elementsOf(l), elementsOf(r), call)
        : ZERO,
    ),
  );
  for (const end of ['leftmost', 'rightmost'] as const)
    yield declareFunction(`find_${end}`, `arg : ${type}; y : std_ulogic`, 'integer', ([arg, y], call) => {
      const { high, low } = rangeOf(arg, call);
      return findElement(STD_ULOGIC, end, arg, y, end === 'leftmost' ? low - 1 : high + 1, call);
    });
  if (signed)
    yield declareFunction('is_negative', `arg : ${type}`, 'boolean', ([arg]) => {
      const sign = signOf(STD_ULOGIC.bus(arg));
      return BOOLEAN.scalar(sign === X ? ZERO : sign);
    });
}
