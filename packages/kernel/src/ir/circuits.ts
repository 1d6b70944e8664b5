import type { Gates } from './schema.ts';

type Word = readonly number[];

/** Combines values in a balanced tree. */
export function tree(values: Word, combine: (a: number, b: number) => number, empty: number): number {
  const queue = [...values];
  for (let i = 0; i + 1 < queue.length; i += 2) queue.push(combine(queue[i], queue[i + 1]));
  return queue.at(-1) ?? empty;
}

const majority = (g: Gates, a: number, b: number, c: number): number => g.or(g.and(a, b), g.and(c, g.or(a, b)));

/** The sum, with the carry out as one more bit. */
export function adder(g: Gates, a: Word, b: Word, carry: number): number[] {
  const sum = a.map((bit, i) => {
    const result = g.xor(g.xor(bit, b[i]), carry);
    carry = majority(g, bit, b[i], carry);
    return result;
  });
  return [...sum, carry];
}

/** Whether a < b. Neighbouring stretches of bits are joined in a tree, each saying "less" and "not greater". */
export function comparator(g: Gates, a: Word, b: Word, signed: boolean): number {
  let stretches = a.map((bit, i) => {
    const [x, y] = signed && i === a.length - 1 ? [bit, g.not(b[i])] : [g.not(bit), b[i]];
    return [g.and(x, y), g.or(x, y)];
  });
  while (stretches.length > 1)
    stretches = stretches.flatMap(([less, passes], i, all) => {
      if (i % 2) return [];
      const [higherLess, higherPasses] = all[i + 1] ?? [g.zero, g.one];
      return [[g.or(higherLess, g.and(higherPasses, less)), g.and(higherPasses, passes)]];
    });
  return stretches[0]?.[0] ?? g.zero;
}

/** Adds a row for each bit of `b`. The row of a sign bit weighs minus its place, so it is subtracted. */
export function multiplier(g: Gates, a: Word, b: Word, width: number, signed: boolean): Word {
  const extension = (signed ? a.at(-1) : undefined) ?? g.zero;
  const product = new Array<number>(width).fill(g.zero);
  for (const [row, bit] of b.slice(0, width).entries()) {
    const negative = signed && row === b.length - 1;
    const partial = product
      .slice(row)
      .map((_, i) => g.and(negative ? g.not(a[i] ?? extension) : (a[i] ?? extension), bit));
    const sum = adder(g, product.slice(row), partial, negative ? bit : g.zero);
    for (let i = row; i < width; i++) product[i] = sum[i - row];
  }
  return product;
}

/** Restoring division: the quotient, then the remainder. */
export function divider(g: Gates, a: Word, b: Word): Word {
  const quotient: number[] = [];
  const divisor = [...b.map(bit => g.not(bit)), g.one];
  let remainder: Word = b.map(() => g.zero);
  for (const bit of a.toReversed()) {
    const shifted = [bit, ...remainder];
    const difference = adder(g, shifted, divisor, g.one);
    const fits = difference[shifted.length];
    quotient.push(fits);
    remainder = b.map((_, i) => g.mux(fits, difference[i], shifted[i]));
  }
  return [...quotient.reverse(), ...remainder];
}

export function shifter(g: Gates, value: Word, amount: Word, fill: number, left: boolean): Word {
  const tooFar = tree(
    amount.filter((_, stage) => 2 ** stage >= value.length),
    (x, y) => g.or(x, y),
    g.zero,
  );
  for (const [stage, bit] of amount.entries()) {
    if (2 ** stage >= value.length) break;
    const [before, offset] = [value, left ? -(2 ** stage) : 2 ** stage];
    value = before.map((kept, i) => g.mux(bit, before[i + offset] ?? fill, kept));
  }
  return value.map(bit => g.mux(tooFar, fill, bit));
}

/** Value number `index`, where any value will do past the last. */
export function multiplexer(g: Gates, index: Word, values: Word): number {
  for (const bit of index) {
    const halved: number[] = [];
    for (let i = 0; i < values.length; i += 2) {
      const [low, high] = [values[i], values[i + 1] ?? g.unknown];
      halved.push(low === high || i + 1 === values.length ? low : g.mux(bit, high, low));
    }
    values = halved;
  }
  return values[0] ?? g.unknown;
}

/** An OR of ANDs for each bit. Cases with the same value share one term. */
export function parallelSelection(g: Gates, selects: Word, cases: Word, otherwise: Word): Word {
  const any = (bits: Word): number => tree(bits, (x, y) => g.or(x, y), g.zero);
  return otherwise.map((fallback, bit) => {
    const groups = new Map<number, number[]>();
    for (const [i, select] of selects.entries()) {
      const value = cases[i * otherwise.length + bit];
      if (value === fallback || value === g.unknown) continue;
      const group = groups.get(value);
      if (group) group.push(select);
      else groups.set(value, [select]);
    }
    const terms = [...groups].map(([value, group]) => [any(group), value]);
    if (fallback === g.unknown && terms.length <= 1) return terms[0]?.[1] ?? g.unknown;
    if (terms.length === 1) return g.mux(terms[0][0], terms[0][1], fallback);
    const chosen = any(terms.map(([select, value]) => g.and(select, value)));
    if (fallback === g.unknown || fallback === g.zero) return chosen;
    return g.or(chosen, g.and(g.not(any(terms.map(([select]) => select))), fallback));
  });
}
