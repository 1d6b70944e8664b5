import type { BuiltInCall, Value } from '@gatewright/vhdl-elaboration';
import { type Entry, declareFunction, staticArgument } from '@gatewright/vhdl-vectors';
import { type FixedType, type Range, hull, rangeOf } from './fixed.ts';

/** The range of a result, for an operation named as `ufixed_high` names it. */
export function resultRange(operation: string, l: Range, r: Range, signed: boolean): Range {
  const low = Math.min(l.low, r.low);
  const sign = Number(signed);
  switch (operation.toLowerCase()) {
    case '+':
    case '-':
      return { high: hull(l, r).high + 1, low };
    case '*':
      return { high: l.high + r.high + 1, low: l.low + r.low };
    case '/':
      return { high: l.high - r.low + sign, low: l.low - r.high - 1 + sign };
    case '1':
      return { high: -l.low + sign, low: -l.high - 1 + sign };
    case 'r':
      return { high: Math.min(l.high, r.high), low };
    case 'm':
      return { high: signed ? r.high : Math.min(l.high, r.high), low };
    case 'a':
    case 'n':
      return { high: l.high + sign, low: l.low };
    default:
      return l;
  }
}

/** The functions that tell a result's bounds from its operands' bounds, from examples of them, or from their widths. */
export function* rangeFunctions({ name, type, signed }: FixedType): Iterable<Entry> {
  const operation = "operation : character := 'X'";
  for (const bound of ['high', 'low'] as const) {
    const fromPairs =
      (range: (first: number, second: number) => Range) =>
      (args: readonly Value[], call: BuiltInCall): number => {
        const [a, b, code, c, d] = args.map((_, i) => staticArgument(args, i, call));
        return resultRange(String.fromCharCode(code), range(a, b), range(c, d), signed)[bound] + 0;
      };
    yield declareFunction(
      `${name}_${bound}`,
      `left_index, right_index : integer; ${operation}; left_index2, right_index2 : integer := 0`,
      'integer',
      fromPairs((high, low) => ({ high, low })),
    );
    yield declareFunction(
      `${name.slice(0, 4)}_${bound}`,
      `width, fraction : natural; ${operation}; width2, fraction2 : natural := 0`,
      'integer',
      // Unlike `to_sfix`, `sfix_high` does not count the sign as part of the width.
      fromPairs((width, fraction) => ({ high: width - fraction - (signed ? 0 : 1), low: -fraction })),
    );
    yield declareFunction(
      `${name}_${bound}`,
      `size_res : ${type}; ${operation}; size_res2 : ${type}`,
      'integer',
      (args, call) => {
        const code = String.fromCharCode(staticArgument(args, 1, call));
        return resultRange(code, rangeOf(args[0], call), rangeOf(args[2], call), signed)[bound] + 0;
      },
    );
  }
}
