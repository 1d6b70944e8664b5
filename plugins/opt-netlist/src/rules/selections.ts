import { type Builder, type Bus, type Cell, type Net, ONE, X, ZERO, repeat, words } from '@gatewright/kernel';
import { type Selection, column } from '../columns.ts';
import { asOffset } from './adders.ts';
import { type Rule, adderOf, bitRule, complementOf, rule } from './rule.ts';

/** The one value that a bit can take, X aside. */
function onlyValue(cell: Selection, bit: number): Net | undefined {
  let value = X;
  for (const net of column(cell, bit)) {
    if (value === X) value = net;
    else if (net !== X && net !== value) return undefined;
  }
  return value;
}

/** What an inverter reads, unless that is one too: a ring of them has no positive end. */
function uninverted(build: Builder, net: Net): Net | undefined {
  const source = complementOf(build, net);
  return source !== undefined && complementOf(build, source) === undefined ? source : undefined;
}

/** What `net` is while `select` has `value`, looking through multiplexers on the same select. */
function given({ module }: Builder, select: Net, value: Net, net: Net): Net {
  if (net === select) return value;
  const driver = module.driverOf(net);
  if (driver?.kind !== 'mux' || driver.inputs.select[0] !== select) return net;
  const branch = driver.inputs[value === ONE ? 'whenTrue' : 'whenFalse'][net - driver.output[0]];
  // Only a combinational loop leads to a net that is no older.
  return branch < driver.output[0] ? branch : net;
}

function knownSelect({ inputs }: Cell<'mux'>, build: Builder): Bus | undefined {
  const [select] = inputs.select;
  let changed = false;
  const [whenTrue, whenFalse] = [ONE, ZERO].map(value =>
    inputs[value === ONE ? 'whenTrue' : 'whenFalse'].map(net => {
      const known = given(build, select, value, net);
      changed ||= known !== net;
      return known;
    }),
  );
  return changed ? build.mux(select, whenTrue, whenFalse) : undefined;
}

/** Drops cases that are never chosen or say nothing new, and joins the cases that have one value. */
function fewerCases({ inputs: { selects, cases, otherwise } }: Cell<'choose'>, build: Builder): Bus | undefined {
  const values = words(cases, otherwise.length);
  if (selects.includes(ONE)) return values[selects.indexOf(ONE)];
  const groups = new Map<string, { value: Bus; selects: Net[] }>();
  for (const [i, value] of values.entries()) {
    if (selects[i] <= X || value.every((net, bit) => net === X || net === otherwise[bit])) continue;
    const key = value.join();
    const group = groups.get(key);
    if (group) group.selects.push(selects[i]);
    else groups.set(key, { value, selects: [selects[i]] });
  }
  const kept = [...groups.values()];
  if (kept.length === 2 && otherwise.every(net => net === X))
    return build.mux(build.reduce('or', kept[0].selects), kept[0].value, kept[1].value);
  if (kept.length === selects.length && kept.length > 1) return undefined;
  return build.choose(
    kept.map(group => build.reduce('or', group.selects)),
    kept.map(group => group.value),
    otherwise,
  );
}

/** Removes one index bit that is constant, repeats another or makes no difference. */
function shorterIndex({ inputs: { index, words: all }, output }: Cell<'pick'>, build: Builder): Bus | undefined {
  const width = output.length;
  const count = all.length / width;
  const undefinedWord = repeat(X, width);
  const word = (i: number): Bus => (i < count ? all.slice(i * width, (i + 1) * width) : undefinedWord);
  if (index.length <= 1) return build.mux(index[0] ?? ZERO, word(1), word(0));
  const needed = index.findIndex((_, position) => 2 ** position >= count);
  if (needed >= 0) return build.pick(index.slice(0, needed), words(all, width));

  for (const [position, net] of index.entries()) {
    const step = 2 ** position;
    const twin = index.indexOf(net);
    const matters = (): boolean =>
      all.some((value, i) => !(Math.floor(i / width) & step) && value !== (all[i + step * width] ?? value));
    if (net > X && twin === position && matters()) continue;
    const kept = Array.from({ length: 2 ** (index.length - 1) }, (_, i) => {
      const low = (i >> position) * 2 * step + (i % step);
      return word(net === ONE || (net > X && twin < position && (low >> twin) & 1) ? low + step : low);
    });
    return build.pick(index.toSpliced(position, 1), kept);
  }
  return undefined;
}

/** Inverting bits of an index, or adding a constant to it, only puts the words in another order. */
function reorderedWords({ inputs: { index, words: all }, output }: Cell<'pick'>, build: Builder): Bus | undefined {
  const plain = index.map(net => uninverted(build, net) ?? net);
  const flips = plain.reduce((mask, net, i) => mask | (Number(net !== index[i]) << i), 0);
  const adder = adderOf(build, index);
  const sum = adder && asOffset(adder, index.length);
  if (!flips && !sum?.base.every(net => net < index[0])) return undefined;
  const list = words(all, output.length);
  const size = 2 ** index.length;
  const offset = Number((sum?.offset ?? 0n) % BigInt(size));
  return build.pick(
    sum?.base ?? plain,
    Array.from({ length: size }, (_, i) => list[((i ^ flips) + offset) % size] ?? repeat(X, output.length)),
  );
}

export const selectionRules: readonly Rule[] = [
  rule('mux', ({ inputs: { select, whenTrue, whenFalse } }, build) => {
    if (select[0] <= X) return select[0] === ONE ? whenTrue : whenFalse;
    const positive = uninverted(build, select[0]);
    return positive === undefined ? undefined : build.mux(positive, whenFalse, whenTrue);
  }),
  rule('mux', knownSelect),
  bitRule('mux', ({ inputs: { select, whenTrue, whenFalse } }, bit, build) => {
    const [high, low] = [whenTrue[bit], whenFalse[bit]];
    if (high === low || low === X) return high;
    if (high === X) return low;
    return high > ONE || low > ONE ? undefined : high === ONE ? select[0] : build.notBit(select[0]);
  }),

  rule('choose', fewerCases),
  bitRule('choose', onlyValue),

  rule('pick', shorterIndex),
  rule('pick', reorderedWords),
  bitRule('pick', onlyValue),
];
