import { isConstant } from '@gatewright/kernel';
import { FALSE, type Literal, TRUE } from '@gatewright/logic';
import type { Signal } from '../model/network.ts';
import { AFTER, BEFORE, type Pair } from '../model/pair.ts';
import { type Belief, type Member, atRest, decodings, groupBy, memberOf, saysSomething } from './beliefs.ts';

/** Pairs of a signal that shows something stored, and the one that the pass replaced it by. */
function* replacements({ before, after }: Pair): Generator<[Signal, Signal]> {
  for (const [path, { module, signals, landmarks }] of before.design.scopes) {
    const scope = after.design.scopes.get(path);
    if (scope?.module !== module) continue;
    for (const net of landmarks) {
      const replacement = module.resolve(net);
      const signal = isConstant(replacement) ? replacement : scope.signals[replacement];
      if (signal >= 0) yield [signals[net], signal];
    }
  }
}

/** The original's stored nodes that the pass replaced by something that is X at times. */
export function leftUndefined(pair: Pair): Set<number> {
  const { network } = pair.before.design;
  return new Set(
    [...replacements(pair)]
      .filter(([, now]) => pair.after.unknownOf(now) > TRUE)
      .map(([old]) => (network.shown.get(network.follow(old) >> 1) ?? network.follow(old)) >> 1)
      .filter(node => network.stored.has(node)),
  );
}

/** Pairs of a stored value and the literal that the pass replaced it by. */
function* successors(pair: Pair): Generator<[Member, Literal]> {
  const { before, after } = pair;
  for (const [from, to] of replacements(pair)) {
    const [old, now] = [before.literalOf(from), after.literalOf(to)];
    if (old === undefined || now === undefined) continue;
    const plain = memberOf(pair, BEFORE, old);
    const shadow = plain.state?.shadow;
    if (shadow) yield [memberOf(pair, BEFORE, shadow.literal), after.unknownOf(to)];
    const unknown = shadow ? FALSE : before.unknownOf(from);
    const member = unknown ? { ...plain, state: undefined, unknown } : plain;
    if (member.state || ((old > TRUE || unknown) && after.stateAt.has(now >> 1))) yield [member, now];
  }
  const named = new Map(after.states.map(state => [state.name, state.literal]));
  for (const { name, literal } of before.states) {
    const twin = name === undefined ? undefined : named.get(name);
    if (twin !== undefined) yield [memberOf(pair, BEFORE, literal), twin];
  }
}

/**
 * Beliefs about a pass from what it says itself: nets keep their numbers, and a module remembers what replaced each.
 * Every other bit is believed never to change, which induction corrects into the classes that hold.
 */
export function beliefsFromLineage(pair: Pair, further: readonly Member[] = []): Belief[] {
  const { before, after } = pair;
  const placed = new Set<number>();
  const links = [...successors(pair)].filter(
    ([{ literal, unknown }]) => unknown || (!placed.has(literal >> 1) && placed.add(literal >> 1)),
  );
  const byNode = groupBy(links, ([, now]) => now >> 1);
  const beliefs = [...byNode].map(([node, group]): Belief => {
    const members = group.map(([old, now]) => ({ ...old, literal: old.literal ^ (now & 1) }));
    return node
      ? { constant: false, members: [memberOf(pair, AFTER, 2 * Number(node)), ...members] }
      : { constant: true, members };
  });
  const decoded = decodings(before, ({ literal }) => placed.has(literal >> 1)).map(({ literal, bits }) => {
    const atStart = bits.every(bit => before.stateAt.get(bit >> 1)?.start !== (bit & 1));
    return memberOf(pair, BEFORE, literal ^ Number(atStart));
  });
  const rest = [
    ...further,
    ...after.states.filter(({ literal }) => !byNode.has(literal >> 1)).map(state => atRest(AFTER, state)),
    ...before.states.filter(({ literal }) => !placed.has(literal >> 1)).map(state => atRest(BEFORE, state)),
    ...decoded.filter(({ state }) => !state),
  ];
  return [...beliefs, { constant: true, members: rest }].filter(saysSomething);
}
