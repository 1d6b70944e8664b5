import { X } from '@gatewright/kernel';
import { FALSE, type Literal, TRUE } from '@gatewright/logic';
import type { Machine, State } from '../model/machine.ts';
import { AFTER, BEFORE, type Pair, type Side } from '../model/pair.ts';

/** A function of one machine's state, with the inputs idle: a stored bit, its complement, or something derived. */
export interface Member {
  readonly side: Side;
  readonly literal: Literal;
  readonly state: State | undefined;
  /** Where a derived member of the original is X, and nothing is believed of it. */
  readonly unknown?: Literal;
}

/** Members that are believed to be equal at all times, and with `constant` to be false. */
export interface Belief {
  readonly constant: boolean;
  readonly members: readonly Member[];
}

export const saysSomething = ({ constant, members }: Belief): boolean => members.length > (constant ? 0 : 1);

export function memberOf({ machines }: Pair, side: Side, literal: Literal): Member {
  return { side, literal, state: machines[side].stateAt.get(literal >> 1) };
}

/** The member that is false at power-up, as far as can be guessed. */
export const atRest = (side: Side, state: State): Member => ({ side, state, literal: state.literal ^ state.start });

/** A bit of the original whose power-up value may be chosen to suit. */
export const isOpen = ({ side, state }: Member): boolean => side === BEFORE && state?.init === X;

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string | number): Map<string | number, T[]> {
  const groups = new Map<string | number, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** A state machine's register being at one code. */
export interface Decoding {
  readonly literal: Literal;
  /** The stored bits, each in the polarity that is true at this code. */
  readonly bits: readonly Literal[];
}

/**
 * A test for each code of the state registers that have a bit with no counterpart. They say which codes are never
 * reached, and which flip-flop of a new encoding stands for each of the others.
 */
export function decodings(machine: Machine, isMatched: (state: State) => boolean): Decoding[] {
  return machine.design.stateRegisters.flatMap(signals => {
    const states = signals.flatMap(signal => machine.stateAt.get((machine.literalOf(signal) ?? FALSE) >> 1) ?? []);
    if (states.every(isMatched)) return [];
    return Array.from({ length: 2 ** states.length }, (_, code) => {
      const bits = states.map(({ literal }, i) => literal ^ (~(code >> i) & 1));
      return { bits, literal: bits.reduce((a, b) => machine.aig.and(a, b), TRUE) };
    });
  });
}

/**
 * What each bit of the new design's memories will be after the next clock edge, with the inputs idle. That is the
 * original's bit now, when a pass has delayed the writes by a cycle.
 */
export function pendingContents(pair: Pair): Member[] {
  const { aig, states, clocks } = pair.after;
  const contents = states.filter(({ inMemory }) => inMemory);
  const atEdge = pair.copy(
    AFTER,
    aig,
    i => (pair.inputs[i].steady ? 2 * pair.inputs[i].nodes[AFTER] : FALSE),
    i => states[i].literal,
  );
  for (const [clock, wasLow] of clocks) {
    atEdge.set(wasLow >> 1, TRUE);
    atEdge.set(clock >> 1, ~clock & 1);
  }
  atEdge.build(aig.cone(contents.map(({ next }) => next.value)));
  return contents
    .map(({ next, start }) => memberOf(pair, AFTER, atEdge.of(next.value) ^ start))
    .filter(({ state, literal }) => !state && literal > TRUE);
}
