import { FALSE, type Literal, Patterns, Prover, Signatures, TRUE } from '@gatewright/logic';
import type { State } from '../model/machine.ts';
import { AFTER, type Pair } from '../model/pair.ts';
import { type Belief, type Member, groupBy, isOpen, saysSomething } from './beliefs.ts';
import { Frame, Variables } from './frame.ts';
import { type Budget, allImpossible } from './questions.ts';

const WORDS = 8;
const QUICK_CONFLICTS = 100;
/** After so many questions in a row that the quick way leaves open, the rest go straight to sweeping. */
const MOST_MISSES = 8;
const WORK_PER_NODE = 3;

/** `unproved` says nothing of the designs: they may differ only in states that are never reached. */
export type Outcome = 'proved' | 'unproved' | 'exhausted';

/** The parts of a belief whose members have the same key. A constant one stays so for the key 0. */
function partition({ constant, members }: Belief, keyOf: (member: Member) => number): Belief[] {
  return [...groupBy(members, keyOf)].map(([key, part]) => ({ constant: constant && key === 0, members: part }));
}

/** A bit that is given X follows its belief, so it cannot be in two. Beliefs come from hints, which are not trusted. */
function disjoint(beliefs: readonly Belief[]): Belief[] {
  const seen = new Set<State>();
  const isFirst = ({ state }: Member): boolean => !state || seen.size < seen.add(state).size;
  return beliefs.map(({ constant, members }) => ({ constant, members: members.filter(isFirst) })).filter(saysSomething);
}

/** Splits by power-up value. Bits that may start at anything are dealt out in order among the new design's. */
function splitAtPowerUp(frame: Frame, prover: Prover, belief: Belief): Belief[] {
  const holds = (member: Member): boolean =>
    prover.canBeTrue([frame.dissent(belief, member)], QUICK_CONFLICTS) === false;
  if (belief.members.every(holds)) return [belief];
  const theirs = belief.members.filter(member => member.side === AFTER && frame.valueOf(member).value <= TRUE);
  const open = new Map(belief.members.filter(isOpen).map((member, i) => [member, theirs[i % theirs.length]]));
  const parts = partition(belief, member => frame.valueOf(open.get(member) ?? member).value);
  return parts.length === 1 && parts[0].constant === belief.constant ? [] : parts;
}

/** That a member keeps its belief. The literal is true where it does not. */
interface Claim {
  readonly belief: Belief;
  readonly member: Member;
  readonly literal: Literal;
}

/** One attempt to keep the beliefs through a step. */
class Round {
  readonly beliefs: Set<Belief>;
  changed = false;
  outputsDiffer = false;

  private readonly signatures: Signatures;
  private readonly homes = new Map<Member, Belief>();

  constructor(
    private readonly frame: Frame,
    beliefs: readonly Belief[],
    private readonly patterns: Patterns,
    private readonly budget: Budget,
  ) {
    this.beliefs = new Set(beliefs);
    this.signatures = new Signatures(frame.aig, patterns);
    for (const belief of beliefs) for (const member of belief.members) this.homes.set(member, belief);
  }

  /** Whether the beliefs and the outputs all hold. Simulation comes first, then quick questions, then hard ones. */
  run(): boolean {
    const { frame, budget } = this;
    const claims = [...this.beliefs]
      .flatMap(belief => belief.members.map(member => ({ belief, member, literal: frame.dissent(belief, member) })))
      .filter(({ literal }) => literal !== FALSE);
    const breaches = [...new Set(frame.breaches)].filter(literal => literal !== FALSE);
    this.outputsDiffer = breaches.some(literal => this.isSeen(literal));
    if (this.outputsDiffer) return false;
    const prover = new Prover(frame.aig);
    const seen = new Set(claims.filter(({ literal }) => this.isSeen(literal)).map(claim => claim.belief));
    for (const belief of seen) this.split(belief, false);
    this.splitWhereDefined(prover, claims);
    if (!this.changed) for (const belief of seen) this.split(belief);
    if (this.changed) return false;

    const questions = [...claims, ...breaches.map(literal => ({ literal, belief: undefined, member: undefined }))];
    const refute = ({ member }: (typeof questions)[number], example: Literal[]): boolean => {
      this.patterns.add(example);
      if (member) this.split(this.homes.get(member)!);
      return (this.outputsDiffer = !member);
    };
    const hard: typeof questions = [];
    let [misses, refuted] = [0, false];
    for (const question of questions) {
      const { belief, member, literal } = question;
      if (member ? this.hasLeft(belief, member) : this.changed) continue;
      const answer =
        misses < MOST_MISSES ? budget.ask(prover, [frame.assumption, literal], QUICK_CONFLICTS) : undefined;
      misses = answer === undefined ? misses + 1 : 0;
      if (answer === undefined) hard.push(question);
      else if (answer && refute(question, prover.example())) return false;
      refuted ||= answer === true;
    }
    if (refuted) return false;
    const literals = hard.map(({ literal }) => literal);
    return allImpossible(frame.aig, frame.assumption, literals, budget, (i, example) => refute(hard[i], example));
  }

  /**
   * A member that is X follows its leader, away from its true partner. So a belief that may hold several classes is
   * first tested where none of its members is X.
   */
  private splitWhereDefined(prover: Prover, claims: readonly Claim[]): void {
    const { frame, budget } = this;
    const defined = new Map<Belief, Literal>();
    let misses = 0;
    for (const { member } of claims) {
      const home = this.homes.get(member)!;
      if (home.members.length <= (home.constant ? 1 : 2) || misses > MOST_MISSES) continue;
      if (!defined.has(home))
        defined.set(
          home,
          home.members.reduce((all, each) => frame.aig.and(all, frame.valueOf(each).unknown ^ 1), TRUE),
        );
      if (defined.get(home) === TRUE) continue;
      const literals = [frame.assumption, defined.get(home)!, frame.dissent(home, member)];
      const answer = budget.ask(prover, literals, QUICK_CONFLICTS);
      if (answer === undefined) misses++;
      if (!answer) continue;
      this.patterns.add(prover.example());
      this.split(home, false);
    }
  }

  private hasLeft(belief: Belief, member: Member): boolean {
    const home = this.homes.get(member)!;
    return belief.constant ? !home.constant : home.members[0] !== belief.members[0];
  }

  private wordsOf(literal: Literal): Int32Array {
    const at = this.signatures.refresh(literal >> 1);
    return this.signatures.values.subarray(at, at + WORDS).map(word => word ^ -(literal & 1));
  }

  private isSeen(literal: Literal): boolean {
    return !this.signatures.isZero(this.frame.aig.and(literal, this.frame.assumption));
  }

  /** Splits by the patterns in which no member is X, or failing that, if `forced`, by who disagrees with the leader. */
  private split(belief: Belief, forced = true): void {
    const { frame } = this;
    const care = this.wordsOf(frame.assumption);
    for (const unknown of new Set(belief.members.map(member => frame.valueOf(member).unknown)))
      this.wordsOf(unknown).forEach((word, i) => (care[i] &= ~word));
    const digest = (member: Member): number =>
      this.wordsOf(frame.valueOf(member).value).reduce(
        (hash, word, i) => (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + (word & care[i])) | 0,
        0,
      );
    const isWhole = (parts: Belief[]): boolean => parts.length === 1 && parts[0].constant === belief.constant;
    let parts = partition(belief, digest);
    if (forced && isWhole(parts))
      parts = partition(belief, member => Number(this.isSeen(frame.dissent(belief, member))));
    this.budget.left -= WORDS * belief.members.length;
    if (isWhole(parts)) return;
    this.changed = true;
    this.beliefs.delete(belief);
    for (const part of parts) {
      this.beliefs.add(part);
      for (const member of part.members) this.homes.set(member, part);
    }
  }
}

/**
 * Gives up beliefs until the rest hold at power-up and are kept by every step, and proves the outputs equal under them
 * (van Eijk, "Sequential equivalence checking based on structural similarities", 2000).
 */
export function prove(pair: Pair, given: readonly Belief[], budget: Budget): Outcome {
  const variables = new Variables(pair);
  const patterns = new Patterns(variables.count, WORDS);
  let beliefs = disjoint(given);
  const holdAtPowerUp = (strict: boolean): boolean => {
    const [old, frame] = [beliefs, Frame.atPowerUp(pair, variables, beliefs, strict)];
    const prover = new Prover(frame.aig);
    beliefs = old.flatMap(belief => splitAtPowerUp(frame, prover, belief)).filter(saysSomething);
    return beliefs.length === old.length && beliefs.every((belief, i) => belief === old[i]);
  };
  holdAtPowerUp(false);
  while (!budget.spent) {
    budget.left -= WORK_PER_NODE * pair.size;
    const round = new Round(Frame.afterStep(pair, variables, beliefs), beliefs, patterns, budget);
    const holds = round.run();
    if (holds && holdAtPowerUp(true)) return 'proved';
    if (round.outputsDiffer) return 'unproved';
    if (!holds && !round.changed) break;
    if (!holds) beliefs = [...round.beliefs].filter(saysSomething);
  }
  return 'exhausted';
}
