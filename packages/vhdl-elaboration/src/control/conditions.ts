import { type Builder, type Gates, type Net, ONE, X, ZERO, forEachInputNet } from '@gatewright/kernel';
import type { Expression } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import { isUnknowable } from '../values/values.ts';
import { evaluateByCases } from './splitting.ts';

const gatesOn = (builder: Builder): Gates => ({
  zero: ZERO,
  one: ONE,
  unknown: X,
  not: a => builder.notBit(a),
  and: (a, b) => builder.andBit(a, b),
  or: (a, b) => builder.orBit(a, b),
  xor: (a, b) => builder.xorBit(a, b),
  mux: (select, whenTrue, whenFalse) => builder.muxBit(select, whenTrue, whenFalse),
});

/** `root` with some nets replaced, looking only through the logic whose nets start at `since`. */
export function substituted(m: Machine, root: Net, since: Net, given: Iterable<readonly [Net, Net]>): Net {
  const known = new Map(given);
  const { schemas } = m.elaboration.run;
  const visit = (net: Net): Net => {
    const cell = m.module.driverOf(net);
    if (known.has(net) || net < since || !cell || !schemas.isCombinational(cell)) return known.get(net) ?? net;
    let changed = false;
    forEachInputNet(cell, input => (changed = visit(input) !== input || changed));
    const output = changed ? schemas.lower(cell, gatesOn(m.builder), visit) : cell.output;
    for (const [i, each] of cell.output.entries()) known.set(each, output[i]);
    return output[net - cell.output[0]];
  };
  return visit(root);
}

/** A condition as a net. `events` has its part at each edge when it is true at both edges of one clock. */
export interface Condition {
  readonly net: Net;
  readonly events?: readonly { readonly net: Net; readonly clock: Net; readonly level: Net }[];
}

/**
 * Turns the `'event` in whatever `build` makes into edges: at a rising edge the clock reads as 1, and at a falling one
 * as 0. That makes one case of every spelling of an edge, in whatever order and through whatever functions.
 */
export function withEdges(m: Machine, build: () => Net): Condition {
  const since = m.module.netCount;
  const firstEvent = m.events.length;
  let net = build();
  if (net === X) net = ZERO;
  if (m.clockLevels.size) net = substituted(m, net, since, m.clockLevels);
  if (m.events.length === firstEvent) return { net };
  const occurrences = m.events.splice(firstEvent);
  for (const clock of new Set(occurrences.map(each => each.clock))) {
    const at = (event: Net, level: Net): Net =>
      substituted(m, net, since, [
        [clock, level],
        ...occurrences.filter(each => each.clock === clock).map(each => [each.net, event] as const),
      ]);
    const between = at(ZERO, clock);
    const events = [ONE, ZERO]
      .map(level => ({ net: at(ONE, level), clock, level }))
      .filter(event => event.net !== ZERO)
      .map(event => ({
        ...event,
        net: m.builder.andBit(m.edge(clock, event.level === ONE ? 'rising' : 'falling'), event.net),
      }));
    if (between !== ZERO) continue;
    net = m.builder.reduce(
      'or',
      events.map(event => event.net),
    );
    if (events.length > 1) return { net, events };
  }
  return { net };
}

/** The net of a boolean. */
export function truthOf(m: Machine, expression: Expression): Net {
  const value = evaluateByCases(m, expression);
  if (isUnknowable(value) && m.process && !m.process.once) return m.codec.placeholder(value);
  const scalar = m.codec.scalar(value);
  return typeof scalar === 'number' ? scalar : scalar.bits[0];
}

export const conditionOf = (m: Machine, expression: Expression): Condition =>
  withEdges(m, () => truthOf(m, expression));
