import { type Builder, type Bus, type Cell, type Net, ONE, ZERO, resize } from '@gatewright/kernel';

/** Restoring division, a subtraction for each bit of the quotient. Each is only as wide as the remainder so far. */
export function quotientAndRemainder(build: Builder, { inputs: { a, b } }: Cell<'divide'>): Bus {
  const complement = build.not(b);
  /** Entry i: the divisor has no bit at i or above. */
  const below = complement.reduceRight((rest, net) => [build.andBit(net, rest[0]), ...rest], [ONE]);
  const quotient: Net[] = [];
  let remainder: Bus = [];
  for (const bit of a.toReversed()) {
    const shifted = [bit, ...remainder];
    const width = shifted.length;
    const difference = build.add([...shifted, ZERO], [...shifted.map((_, i) => complement[i] ?? ONE), ZERO], ONE);
    const fits = build.andBit(difference[width], below[width] ?? ONE);
    const kept = Math.min(width, b.length);
    quotient.push(fits);
    remainder = build.mux(fits, difference.slice(0, kept), shifted.slice(0, kept));
  }
  return [...quotient.reverse(), ...resize(remainder, b.length)];
}
