import { type Builder, type Bus, type Cell, type Net, ONE, X, ZERO, constant, constantValue } from '@gatewright/kernel';
import { asOffset } from './adders.ts';
import { type Rule, adderOf, areComplements, defined, rule } from './rule.ts';

/** Drops the pairs of bits that always agree or repeat another, and puts the lower net of each pair in `b`. */
function fewerPairs({ inputs }: Cell<'equal'>, build: Builder): Bus | undefined {
  const [left, right] = [defined(inputs.a), defined(inputs.b)];
  const partners = new Map<Net, Net>();
  const [a, b]: Net[][] = [[], []];
  for (let i = 0; i < left.length; i++) {
    const [high, low] = [Math.max(left[i], right[i]), Math.min(left[i], right[i])];
    const earlier = partners.get(high);
    if (high === low || earlier === low) continue;
    if (areComplements(build, high, low) || (earlier !== undefined && areComplements(build, earlier, low)))
      return [ZERO];
    partners.set(high, low);
    a.push(high);
    b.push(low);
  }
  if (a.length === 1) return build.not(build.xor(a, b));
  if (a.length === 0 || a.length < left.length || inputs.a.includes(X) || inputs.b.includes(X))
    return [build.equal(a, b)];
  [inputs.a, inputs.b] = [a, b];
  return undefined;
}

/** x + 1 = 5 is x = 4, and x - y = 0 is x = y: neither need wait for a carry chain. */
function throughAdder({ inputs: { a, b } }: Cell<'equal'>, build: Builder): Bus | undefined {
  const adder = adderOf(build, a);
  const wanted = constantValue(b);
  if (!adder || wanted === undefined) return undefined;
  const [x, y] = [adder.inputs.a.slice(0, a.length), adder.inputs.b.slice(0, a.length)];
  if ([...x, ...y].some(net => net >= a[0])) return undefined;
  const sum = asOffset(adder, a.length);
  if (sum) return [build.equal(sum.base, constant(wanted - sum.offset, a.length))];
  return wanted === 0n && adder.inputs.carry[0] === ONE ? [build.equal(x, build.not(y))] : undefined;
}

/** Drops the positions that cannot decide a comparison: the highest one that differs does. */
function fewerPositions({ inputs, params: { signed } }: Cell<'less'>, build: Builder): Bus | undefined {
  const [left, right] = [defined(inputs.a), defined(inputs.b)];
  const top = left.length - 1;
  const kept: number[] = [];
  for (let i = 0; i <= top; i++) {
    const isSign = signed && i === top;
    if (left[i] === right[i] || (left[i] === left[i + 1] && right[i] === right[i + 1])) continue;
    if (areComplements(build, left[i], right[i])) kept.length = 0;
    if (kept.length === 0 && (isSign ? left[i] === ZERO || right[i] === ONE : left[i] === ONE || right[i] === ZERO))
      continue;
    kept.push(i);
  }
  const stillSigned = signed && kept.at(-1) === top;
  const [a, b] = [kept.map(i => left[i]), kept.map(i => right[i])];
  if (kept.length === 1) return stillSigned ? build.and(a, build.not(b)) : build.and(build.not(a), b);
  if (kept.length && kept.length === left.length && !inputs.a.includes(X) && !inputs.b.includes(X)) return undefined;
  return [build.less(a, b, stillSigned)];
}

export const comparisonRules: readonly Rule[] = [
  rule('equal', fewerPairs),
  rule('equal', throughAdder),
  rule('less', fewerPositions),
];
