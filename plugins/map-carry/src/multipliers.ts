import type { Carry } from '@gatewright/cell-library';
import {
  type Builder,
  type Bus,
  type Cell,
  type Net,
  ONE,
  ZERO,
  constantValue,
  repeat,
  resize,
} from '@gatewright/kernel';
import { BitHeap } from './compressor.ts';

/** The multiplicand, moved up by `place`, counts when `condition` is 1. */
interface Row {
  readonly condition: Net;
  readonly place: number;
  readonly negative: boolean;
}

/** A chain of conditional adders takes one LUT a bit, and a tree twice that. Short chains under a tree are nearly both. */
const ROWS_IN_A_CHAIN = 4;

/** A constant in signed digits, no two adjacent, which has the fewest rows: 15 is 16 - 1. */
function signedDigits(value: bigint, width: number): Row[] {
  const rows: Row[] = [];
  for (let place = 0; place < width; place++, value >>= 1n) {
    if (!(value & 1n)) continue;
    const negative = (value & 3n) === 3n;
    rows.push({ condition: ONE, place, negative });
    if (negative) value += 1n;
  }
  return rows;
}

function rowsOf(multiplier: Bus, signed: boolean, width: number): Row[] {
  const plain = multiplier
    .map((condition, place) => ({ condition, place, negative: signed && place === multiplier.length - 1 }))
    .filter(row => row.condition !== ZERO && row.place < width);
  const value = constantValue(multiplier, signed);
  const digits = value === undefined ? plain : signedDigits(value, width);
  return digits.length < plain.length ? digits : plain;
}

function compressed(build: Builder, a: Bus, signed: boolean, rows: readonly Row[], width: number): Bus {
  const heap = new BitHeap(build, width);
  for (const { condition, place, negative } of rows) {
    const bits = a.slice(0, width - place);
    for (const [i, net] of build.and(bits, repeat(condition, bits.length)).entries())
      heap.add(net, place + i, negative !== (signed && i === a.length - 1));
  }
  return heap.sum();
}

function chained(build: Builder, a: Bus, signed: boolean, rows: readonly Row[], width: number, carry: Carry): Bus {
  const accumulate = (sum: Bus, { condition, place, negative }: Row): Bus => {
    const high = sum.slice(place);
    const term = resize(a, high.length, signed);
    const apply = (operand: Bus): Bus => (negative ? build.subtract(high, operand) : build.add(high, operand));
    // A LUT that makes the sum can also choose after it; otherwise the LUT in front masks the operand.
    const next = carry.sumLut
      ? build.mux(condition, apply(term), high)
      : apply(build.and(term, repeat(condition, term.length)));
    return [...sum.slice(0, place), ...next];
  };
  const sums: Bus[] = [];
  for (let first = 0; first < rows.length; first += ROWS_IN_A_CHAIN) {
    const group = rows.slice(first, first + ROWS_IN_A_CHAIN);
    const positiveFirst = group.toSorted((x, y) => Number(x.negative) - Number(y.negative));
    sums.push(positiveFirst.reduce(accumulate, repeat(ZERO, width)));
  }
  for (let i = 0; i + 1 < sums.length; i += 2) sums.push(build.add(sums[i], sums[i + 1]));
  return sums.at(-1) ?? repeat(ZERO, width);
}

/** A product as adders for a carry chain, or as a compressor tree when there is none to use. */
export function product(build: Builder, { inputs, params, output }: Cell<'multiply'>, carry: Carry | undefined): Bus {
  const { signed } = params;
  const [byA, byB] = [inputs.a, inputs.b].map(bus => rowsOf(bus, signed, output.length));
  const useA =
    constantValue(inputs.b) === undefined && (constantValue(inputs.a) !== undefined || byA.length < byB.length);
  const [multiplicand, rows] = useA ? [inputs.b, byA] : [inputs.a, byB];
  return carry
    ? chained(build, multiplicand, signed, rows, output.length, carry)
    : compressed(build, multiplicand, signed, rows, output.length);
}
