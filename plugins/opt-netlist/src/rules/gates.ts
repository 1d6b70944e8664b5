import { type Builder, type Net, ONE, X, ZERO, bitAt, isConstant } from '@gatewright/kernel';
import { type Rule, areComplements, bitRule, complementOf, rule } from './rule.ts';

/** A rule for a commutative gate. `low` is the lower net, so it is the constant if there is one. */
const gate = (kind: 'and' | 'or' | 'xor', apply: (low: Net, high: Net, build: Builder) => Net | undefined): Rule =>
  bitRule(kind, ({ inputs: { a, b } }, bit, build) => apply(Math.min(a[bit], b[bit]), Math.max(a[bit], b[bit]), build));

export const gateRules: readonly Rule[] = [
  bitRule('not', ({ inputs: { a } }, bit, build) => (a[bit] === X ? X : complementOf(build, a[bit]))),

  gate('and', (a, b, build) =>
    a === ONE || a === b ? b : isConstant(a) || areComplements(build, a, b) ? ZERO : undefined,
  ),
  gate('or', (a, b, build) =>
    a === ONE || areComplements(build, a, b) ? ONE : isConstant(a) || a === b ? b : undefined,
  ),
  gate('xor', (a, b, build) => {
    if (a === X || b === X) return X;
    if (a <= ONE) return a === ONE ? build.notBit(b) : b;
    return a === b ? ZERO : areComplements(build, a, b) ? ONE : undefined;
  }),

  rule('lut', ({ inputs: { inputs }, params: { table } }, build) => {
    if (inputs.length > 0 && !inputs.some(isConstant)) return undefined;
    return build.pick(
      inputs,
      Array.from(table, (_, row) => [bitAt(table, row)]),
    );
  }),
];
