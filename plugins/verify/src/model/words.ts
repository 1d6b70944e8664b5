import { ONE, ZERO } from '@gatewright/kernel';
import type { Network, Signal } from './network.ts';

export type Word = readonly Signal[];

/** A line for each value of `address`. All are low unless `enable` is high. */
export function decode(network: Network, enable: Signal, address: Word): Signal[] {
  return address.reduce(
    (lines, bit) => [network.not(bit), bit].flatMap(level => lines.map(line => network.and(line, level))),
    [enable],
  );
}

export const sameNumber = (network: Network, a: Word, b: Word): Signal =>
  network.all(a.map((bit, i) => network.not(network.xor(bit, b[i]))));

/** Whether the unsigned number is `limit` or more. */
export function reaches(network: Network, number: Word, limit: number): Signal {
  if (limit >= 2 ** number.length) return ZERO;
  return number.reduce(
    (rest, bit, i) => (Math.floor(limit / 2 ** i) % 2 ? network.and(bit, rest) : network.or(bit, rest)),
    ONE,
  );
}

/** Value number `index`; any of them past the last. */
export function select(network: Network, index: Word, values: Word): Signal {
  for (const bit of index) {
    const halved: Signal[] = [];
    for (let i = 0; i < values.length; i += 2) halved.push(network.mux(bit, values[i + 1] ?? values[i], values[i]));
    values = halved;
  }
  return values[0];
}
