import type { Literal } from '@gatewright/logic';
import { AFTER, BEFORE, type Pair } from '../model/pair.ts';
import type { History } from '../search/simulation.ts';
import { type Belief, type Member, decodings, memberOf, saysSomething } from './beliefs.ts';

const MOST_COMPARISONS = 5e7;

/** Sampled values, and which of them are undefined. */
interface Waveform {
  readonly values: Int32Array;
  readonly unknowns: Int32Array;
}

interface Group {
  readonly values: Int32Array;
  readonly members: Member[];
}

/** How often the guessed values differ from the group's; infinite if a defined one does. */
function distance({ values, unknowns }: Waveform, group: Group, flip: number): number {
  let words = 0;
  for (let i = 0; i < values.length; i++) {
    const differences = values[i] ^ group.values[i] ^ -flip;
    if (differences & ~unknowns[i]) return Infinity;
    if (differences) words++;
  }
  return words;
}

function conjunction(history: History, bits: readonly Waveform[]): Waveform {
  const values = new Int32Array(history.length).fill(-1);
  const [unknowns, possible] = [new Int32Array(history.length), values.slice()];
  for (const bit of bits)
    for (let i = 0; i < values.length; i++) {
      values[i] &= bit.values[i];
      unknowns[i] |= bit.unknowns[i];
      possible[i] &= bit.values[i] | bit.unknowns[i];
    }
  return { values, unknowns: unknowns.map((word, i) => word & possible[i]) };
}

/** Believes that the stored bits which behaved alike in simulation are equal. */
export function beliefsFromResemblance(pair: Pair, history: History): Belief[] {
  const { before, after } = pair;
  const still: Group = { values: new Int32Array(history.length), members: [] };
  const groups = new Map<string, Group>([[still.values.join(), still]]);
  const waveformOf = ({ side, literal, state }: Member): Waveform => {
    const [values, unknowns] = history.of(side, state!.index);
    return { values: literal & 1 ? values.map(word => ~word) : values, unknowns };
  };
  let comparisons = 0;
  const place = (member: Member, waveform: Waveform): Group => {
    let flip = waveform.values[0] & 1;
    const values = waveform.values.map(word => word ^ -flip);
    const key = values.join();
    let group = groups.get(key);
    if (!group && waveform.unknowns.some(word => word !== 0) && (comparisons += groups.size) < MOST_COMPARISONS) {
      let least = Infinity;
      for (const other of groups.values())
        for (const phase of other === still || other.members[0].side === AFTER ? [0, 1] : []) {
          const far = distance(waveform, other, phase);
          if (far < least) [least, group, flip] = [far, other, phase];
        }
    }
    if (!group) groups.set(key, (group = { values, members: [] }));
    group.members.push({ ...member, literal: member.literal ^ flip });
    return group;
  };

  for (const { literal } of after.states)
    place(memberOf(pair, AFTER, literal), waveformOf(memberOf(pair, AFTER, literal)));
  const waveform = (literal: Literal): Waveform => waveformOf(memberOf(pair, BEFORE, literal));
  const homes = before.states.map(({ literal }) => place(memberOf(pair, BEFORE, literal), waveform(literal)));
  for (const { literal, bits } of decodings(
    before,
    ({ index }) => homes[index].members[0].side === AFTER && homes[index] !== still,
  ))
    if (bits.length > 1) place(memberOf(pair, BEFORE, literal), conjunction(history, bits.map(waveform)));
  return [...groups.values()]
    .map(group => ({ constant: group === still, members: group.members }))
    .filter(saysSomething);
}
