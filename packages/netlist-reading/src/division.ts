import { type Builder, type Bus, ZERO, repeat } from '@gatewright/kernel';

/** Of operands that are equally wide. The quotient rounds toward zero, or down with `floor`. */
export function divideSigned(builder: Builder, a: Bus, b: Bus, floor = false): { quotient: Bus; remainder: Bus } {
  const [aSign, bSign] = [a[a.length - 1], b[b.length - 1]];
  const magnitudes = builder.divide(builder.negateIf(aSign, a), builder.negateIf(bSign, b));
  const differ = builder.xorBit(aSign, bSign);
  const [quotient, remainder] = [
    builder.negateIf(differ, magnitudes.quotient),
    builder.negateIf(aSign, magnitudes.remainder),
  ];
  const down = repeat(floor ? builder.andBit(differ, builder.reduce('or', magnitudes.remainder)) : ZERO, a.length);
  return { quotient: builder.add(quotient, down), remainder: builder.add(remainder, builder.and(b, down)) };
}
