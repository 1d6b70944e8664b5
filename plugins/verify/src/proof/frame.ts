import { X } from '@gatewright/kernel';
import { type Aig, FALSE, type Literal, TRUE, graphWithInputs } from '@gatewright/logic';
import type { Value } from '../model/machine.ts';
import { AFTER, BEFORE, type Copy, type Pair, type Side, breach } from '../model/pair.ts';
import type { Belief, Member } from './beliefs.ts';

/** The inputs of every frame's graph: the same numbers in each, so that patterns carry over. */
export class Variables {
  readonly count: number;
  private readonly firsts: number[] = [];

  constructor({ inputs, before, after }: Pair) {
    let node = 1;
    for (const { length } of [before.states, after.states, after.states, after.choices, inputs]) {
      this.firsts.push(node);
      node += length;
    }
    this.count = node - 1;
  }

  state(side: Side, index: number): Literal {
    return 2 * (this.firsts[side] + index);
  }

  /** What a stored bit of the new design takes when it is given X. */
  readonly arbitrary = (index: number): Literal => 2 * (this.firsts[2] + index);
  readonly choice = (index: number): Literal => 2 * (this.firsts[3] + index);
  readonly input = (index: number): Literal => 2 * (this.firsts[4] + index);
}

/** One instant at which beliefs are put to the test: power-up, or a step after a state in which they held. */
export class Frame {
  readonly aig: Aig;
  /** True where the beliefs held beforehand, as far as that is not built into the graph. */
  assumption = TRUE;
  /** For each output bit, true where the designs differ. */
  breaches: Literal[] = [];

  private readonly values = new Map<Member, Value>();
  private readonly cones: number[][];

  private constructor(
    private readonly pair: Pair,
    private readonly variables: Variables,
    private readonly beliefs: readonly Belief[],
  ) {
    this.aig = graphWithInputs(variables.count, variables.count + pair.size);
    const derived = beliefs.flatMap(({ members }) => members.filter(({ state }) => !state));
    this.cones = pair.machines.map(({ aig }, side) =>
      aig.cone(
        derived.filter(member => member.side === side).flatMap(({ literal, unknown = FALSE }) => [literal, unknown]),
      ),
    );
  }

  /** Unless `strict`, a bit of the new design with no power-up value is taken to have the likely one. */
  static atPowerUp(pair: Pair, variables: Variables, beliefs: readonly Belief[], strict: boolean): Frame {
    const frame = new Frame(pair, variables, beliefs);
    const [before, after] = ([BEFORE, AFTER] as const).map(side => {
      const { aig, states } = pair.machines[side];
      const cone = aig.cone(states.flatMap(({ contents }) => (contents ? [contents.value, contents.unknown] : [])));
      const copy = pair.copy(side, frame.aig, variables.input, () => FALSE).build(cone);
      return states.map(({ init, start, contents }) =>
        contents ? copy.valueOf(contents) : { value: start, unknown: Number(init === X) },
      );
    });
    frame.arrive(
      before,
      after.map(({ value, unknown }, i) => (strict ? frame.aig.mux(unknown, variables.arbitrary(i), value) : value)),
    );
    return frame;
  }

  static afterStep(pair: Pair, variables: Variables, beliefs: readonly Belief[]): Frame {
    const frame = new Frame(pair, variables, beliefs);
    const { aig } = frame;
    const states = frame.assume();
    const [before, after] = ([BEFORE, AFTER] as const).map(side =>
      pair.copy(side, aig, variables.input, i => states[side][i], variables.choice).build(),
    );
    frame.breaches = pair.outputs.map(({ values }) =>
      breach(aig, before.valueOf(values[BEFORE]), after.valueOf(values[AFTER])),
    );
    frame.arrive(
      pair.before.states.map(({ next }) => before.valueOf(next)),
      pair.after.states.map(({ next, index }) =>
        aig.mux(after.of(next.unknown), variables.arbitrary(index), after.of(next.value)),
      ),
    );
    return frame;
  }

  /** `unknown` is where the member is free to follow its belief's leader. */
  valueOf(member: Member): Value {
    return this.values.get(member)!;
  }

  /** True where the member breaks its belief. */
  dissent({ constant, members }: Belief, member: Member): Literal {
    const { value, unknown } = this.valueOf(member);
    return this.aig.and(unknown ^ 1, this.aig.xor(value, constant ? FALSE : this.valueOf(members[0]).value));
  }

  private derive(side: Side, states: readonly Literal[]): Copy {
    const { pair } = this;
    return pair
      .copy(
        side,
        this.aig,
        i => (pair.inputs[i].steady ? this.variables.input(i) : Number(pair.inputs[i].resetLevel === 0)),
        i => states[i],
      )
      .build(this.cones[side]);
  }

  /** Each side's stored bits in a state that is as general as the beliefs allow. */
  private assume(): Literal[][] {
    const { pair, variables, beliefs, aig } = this;
    const states = ([BEFORE, AFTER] as const).map(side =>
      pair.machines[side].states.map(({ index }) => variables.state(side, index)),
    );
    const assign = ({ members }: Belief, value: Literal): void => {
      for (const { side, state, literal } of members) if (state) states[side][state.index] = value ^ (literal & 1);
    };
    const derive = (): Copy[] => [this.derive(BEFORE, states[BEFORE]), this.derive(AFTER, states[AFTER])];
    const variableOf = ({ constant, members }: Belief): Literal => {
      const stored = members.find(({ state }) => state);
      return constant || !stored ? FALSE : variables.state(stored.side, stored.state!.index);
    };
    for (const belief of beliefs) assign(belief, variableOf(belief));
    const mixed = beliefs.filter(({ members }) => members.some(({ state }) => !state));
    if (!mixed.length) return states;
    const first = derive();
    for (const belief of mixed) {
      const { side, literal, unknown = FALSE } = belief.members.find(({ state }) => !state)!;
      if (!belief.constant)
        assign(belief, aig.mux(first[side].of(unknown), variableOf(belief), first[side].of(literal)));
    }
    const second = derive();
    for (const { constant, members } of mixed) {
      const now = members.map(({ side, literal, unknown = FALSE }) =>
        second[side].valueOf({ value: literal, unknown }),
      );
      for (const { value, unknown } of now)
        this.assumption = aig.and(
          this.assumption,
          aig.or(unknown, aig.xor(value, constant ? FALSE : now[0].value) ^ 1),
        );
    }
    return states;
  }

  /** X may become anything, so a bit of the original that is given X takes the value that keeps its belief true. */
  private arrive(before: readonly Value[], after: readonly Literal[]): void {
    const { aig, beliefs, values } = this;
    const theirs = this.derive(AFTER, after);
    const settled = before.map(({ value }) => value);
    for (const { constant, members } of beliefs) {
      const leader = constant ? FALSE : members[0].side === AFTER ? theirs.of(members[0].literal) : undefined;
      for (const member of members) {
        const { side, state, literal } = member;
        if (side === AFTER) values.set(member, { value: theirs.of(literal), unknown: FALSE });
        if (side === AFTER || !state || leader === undefined) continue;
        const { value, unknown } = before[state.index];
        settled[state.index] = aig.mux(unknown, leader ^ (literal & 1), value);
        values.set(member, { value: value ^ (literal & 1), unknown });
      }
    }
    const ours = this.derive(BEFORE, settled);
    for (const { members } of beliefs)
      for (const member of members)
        if (!values.has(member))
          values.set(member, ours.valueOf({ value: member.literal, unknown: member.unknown ?? FALSE }));
  }
}
