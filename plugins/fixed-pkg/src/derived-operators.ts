import type { Edition } from '@gatewright/vhdl-elaboration';
import { RELATIONS } from '@gatewright/vhdl-vectors';
import type { FixedType } from './fixed.ts';

/** A function that is one VHDL expression. */
export interface Derived {
  readonly specification: string;
  readonly expression: string;
}

/**
 * The operators that take their rounding and overflow styles from the package's generics. They are written in VHDL,
 * as calls that leave those styles to their defaults.
 */
export function* derivedOperators({ name, type, integer }: FixedType, edition: Edition): Iterable<Derived> {
  for (const [symbol, callee] of Object.entries({ '/': 'divide', rem: 'remainder', mod: 'modulo' }))
    yield { specification: `function "${symbol}" (l, r : ${type}) return ${type}`, expression: `${callee}(l, r)` };
  const families = [
    { names: ['"+"', '"-"', '"*"', '"/"', '"rem"', '"mod"'], result: type, wholeIntegers: true },
    { names: ['minimum', 'maximum'], result: type },
    { names: RELATIONS.map(relation => `"${relation}"`), result: 'boolean' },
    { names: edition === '08' ? RELATIONS.map(relation => `"?${relation}"`) : [], result: 'std_ulogic' },
  ];
  for (const { names, result, wholeIntegers } of families)
    for (const callee of names)
      for (const scalar of ['real', integer]) {
        const converted = (value: string, model: string): string =>
          `to_${name}(${value}, ${model}'high, ${wholeIntegers && scalar !== 'real' ? 0 : `${model}'low`})`;
        yield {
          specification: `function ${callee} (l : ${type}; r : ${scalar}) return ${result}`,
          expression: `${callee}(l, ${converted('r', 'l')})`,
        };
        yield {
          specification: `function ${callee} (l : ${scalar}; r : ${type}) return ${result}`,
          expression: `${callee}(${converted('l', 'r')}, r)`,
        };
      }
}
