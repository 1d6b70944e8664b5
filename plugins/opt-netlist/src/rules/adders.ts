import {
  type Builder,
  type Bus,
  type Cell,
  type Net,
  ONE,
  X,
  ZERO,
  constant,
  constantValue,
  sameBus,
} from '@gatewright/kernel';
import { type Rule, adderOf, areComplements, defined, rule } from './rule.ts';

/** In bits. A constant with this many low zeros is taken as an addition to the high part alone. */
const LARGEST_STEP = 4;

/** The sum and carry of a full adder, when two of its inputs are equal or opposite. */
function degenerateStage(build: Builder, a: Net, b: Net, c: Net): [sum: Net, carry: Net] | undefined {
  for (const [x, y, third] of [
    [a, b, c],
    [a, c, b],
    [b, c, a],
  ]) {
    if (x === y) return [third, x];
    if (areComplements(build, x, y)) return [build.notBit(third), third];
  }
  return undefined;
}

/** Peels off the low bits that need no adder. A word plus a constant stays whole, for the rules that look for one. */
function plainLowBits(cell: Cell<'add'>, build: Builder): Bus | undefined {
  const { a, b, carry } = cell.inputs;
  const plus = asOffset(cell, a.length);
  if (plus && plus.base[0] > X && BigInt.asUintN(Math.min(a.length - 1, LARGEST_STEP), plus.offset) !== 0n)
    return undefined;
  const sum: Net[] = [];
  let [into] = carry;
  while (sum.length < a.length) {
    const stage = degenerateStage(build, a[sum.length], b[sum.length], into);
    if (!stage) break;
    sum.push(stage[0]);
    into = stage[1];
  }
  return sum.length ? [...sum, ...build.add(a.slice(sum.length), b.slice(sum.length), into)] : undefined;
}

/** Where both operands have the same bit, the carry out is that bit, so the chain falls into two. */
function brokenChain({ inputs: { a, b, carry } }: Cell<'add'>, build: Builder): Bus | undefined {
  const at = a.findIndex((net, i) => net === b[i]);
  if (at < 0 || (at === a.length - 1 && a[at] === ZERO)) return undefined;
  return [
    ...build.add([...a.slice(0, at), ZERO], [...b.slice(0, at), ZERO], carry[0]),
    ...build.add(a.slice(at + 1), b.slice(at + 1), a[at]),
  ];
}

/** A stage that repeats the one below passes its carry on, so from the third on they all give the same sum. */
function repeatedStages({ inputs: { a, b, carry } }: Cell<'add'>, build: Builder): Bus | undefined {
  const repeats = (i: number): boolean =>
    (a[i] === a[i - 1] && b[i] === b[i - 1]) || (a[i] === b[i - 1] && b[i] === a[i - 1]);
  const isNew = a.map((_, i) => i < 2 || !repeats(i) || !repeats(i - 1));
  if (!isNew.includes(false)) return undefined;
  const take = (bus: Bus): Bus => bus.filter((_, i) => isNew[i]);
  const sum = build.add(take(a), take(b), carry[0]);
  let at = -1;
  return isNew.map(fresh => sum[fresh ? ++at : at]);
}

/** The low `width` bits of an adder as a bus plus a number, if it adds a constant. */
export function asOffset({ inputs }: Cell<'add'>, width: number): { base: Bus; offset: bigint } | undefined {
  if (inputs.carry[0] > ONE) return undefined;
  const [a, b] = [inputs.a.slice(0, width), inputs.b.slice(0, width)];
  const offset = constantValue(a.map((net, i) => Math.min(net, b[i])));
  if (offset === undefined) return undefined;
  return { base: a.map((net, i) => Math.max(net, b[i])), offset: offset + BigInt(inputs.carry[0]) };
}

/** (x + 1) + 2 is x + 3. */
function joinedOffsets(cell: Cell<'add'>, build: Builder): Bus | undefined {
  const width = cell.output.length;
  const outer = asOffset(cell, width);
  const adder = outer && adderOf(build, outer.base);
  const inner = adder && adder.output[0] < cell.output[0] && asOffset(adder, width);
  if (!inner || inner.base.some(net => net >= adder.output[0])) return undefined;
  return build.add(inner.base, constant(inner.offset + outer.offset, width));
}

/** Stepping a sum up or down by one on some condition only changes its carry in. */
function conditionalStep({ inputs: { select, whenTrue, whenFalse } }: Cell<'mux'>, build: Builder): Bus | undefined {
  const width = whenTrue.length;
  const [stepped, plain] = [adderOf(build, whenTrue), adderOf(build, whenFalse)];
  const step = stepped && asOffset(stepped, width);
  if (!plain || !step || width < 2 || !sameBus(step.base, whenFalse)) return undefined;
  const { a, b, carry } = plain.inputs;
  if (carry[0] > ONE || BigInt.asIntN(width, step.offset) !== (carry[0] === ONE ? -1n : 1n)) return undefined;
  return build.add(a.slice(0, width), b.slice(0, width), build.xorBit(carry[0], select[0]));
}

export const adderRules: readonly Rule[] = [
  rule('mux', conditionalStep),
  rule('add', ({ inputs: { a, b, carry } }, build) =>
    a.includes(X) || b.includes(X) || carry[0] === X ? build.add(defined(a), defined(b), defined(carry)[0]) : undefined,
  ),
  rule('add', ({ inputs: { a, b, carry } }, build) => (a.length === 1 ? build.xor(build.xor(a, b), carry) : undefined)),
  rule('add', joinedOffsets),
  rule('add', plainLowBits),
  rule('add', repeatedStages),
  rule('add', brokenChain),
];
