import { type Aig, FALSE, type Literal } from '@gatewright/logic';
import { CHOSEN_WORD, Unmodelled } from './flattening.ts';
import type { Machine, Pins, Value } from './machine.ts';

export const BEFORE = 0;
export const AFTER = 1;
export type Side = typeof BEFORE | typeof AFTER;

/** A bit that both designs read. */
export interface SharedInput {
  readonly name: string;
  readonly bit: number;
  /** Whether it keeps one arbitrary level for all time. */
  readonly steady: boolean;
  /** By side; 0 where that design lacks it. */
  readonly nodes: [number, number];
  /** The levels whose arrival clocks something. */
  readonly activeEdges: Set<number>;
  /** The level at which it resets something asynchronously. */
  resetLevel: number | undefined;
}

/** A bit that both designs drive. */
export interface SharedOutput {
  readonly name: string;
  readonly bit: number;
  readonly values: readonly [Value, Value];
}

/** A machine's graph in another graph, with the given literals for its inputs. */
export class Copy {
  private readonly map: Int32Array;

  constructor(
    private readonly source: Pick<Aig, 'size' | 'left' | 'right'>,
    private readonly target: Aig,
  ) {
    this.map = new Int32Array(source.size);
  }

  set(node: number, literal: Literal): void {
    if (node) this.map[node] = literal;
  }

  /** Copies the gates, or only those of a cone. */
  build(cone?: readonly number[]): this {
    const { map, target } = this;
    const { left, right } = this.source;
    for (let i = 0, count = (cone ?? map).length; i < count; i++) {
      const node = cone ? cone[i] : i;
      const a = left[node];
      const b = right[node];
      if (a) map[node] = target.and(map[a >> 1] ^ (a & 1), map[b >> 1] ^ (b & 1));
    }
    return this;
  }

  of(literal: Literal): Literal {
    return this.map[literal >> 1] ^ (literal & 1);
  }

  valueOf({ value, unknown }: Value): Value {
    return { value: this.of(value), unknown: this.of(unknown) };
  }
}

/** True when `after` is not a value that `before` allows. */
export const breach = (aig: Aig, before: Value, after: Value): Literal =>
  aig.and(before.unknown ^ 1, aig.or(after.unknown, aig.xor(before.value, after.value)));

/** A port can have the name that a cell's pin is given. */
const keyOf = ({ name, box }: Omit<Pins<never>, 'bits'>): string => `${box === undefined ? 'port' : 'pin'} ${name}`;

/** Two machines side by side, with their ports and open cells matched by name. */
export class Pair {
  readonly machines: readonly [Machine, Machine];
  readonly inputs: SharedInput[] = [];
  readonly outputs: SharedOutput[] = [];
  /** False when a difference could come from how black boxes were matched. */
  readonly exact: boolean;

  constructor(
    readonly before: Machine,
    readonly after: Machine,
  ) {
    this.machines = [before, after];
    this.exact = this.matchBoxes();
    this.shareInputs();
    const theirs = new Map(after.outputs.map(pins => [keyOf(pins), pins]));
    for (const { name, box, bits } of before.outputs) {
      const other = theirs.get(keyOf({ name, box }));
      theirs.delete(keyOf({ name, box }));
      if (other?.bits.length === bits.length)
        for (const [bit, value] of bits.entries()) this.outputs.push({ name, bit, values: [value, other.bits[bit]] });
      else if (box === undefined || after.design.boxes.has(box) || !before.design.boxes.has(box))
        throw new Unmodelled(`\`${name}\` has no counterpart`);
    }
    for (const { name, box } of theirs.values())
      if (box !== undefined && before.design.boxes.has(box)) throw new Unmodelled(`\`${name}\` has no counterpart`);
  }

  get size(): number {
    return this.before.aig.size + this.after.aig.size;
  }

  /** One side's graph in `target`, for these inputs and states. */
  copy(
    side: Side,
    target: Aig,
    input: (index: number) => Literal,
    state: (index: number) => Literal,
    choice: (index: number) => Literal = () => FALSE,
  ): Copy {
    const machine = this.machines[side];
    const copy = new Copy(machine.aig, target);
    for (const [i, { nodes }] of this.inputs.entries()) copy.set(nodes[side], input(i));
    for (const { literal, index } of machine.states) copy.set(literal >> 1, state(index));
    for (const [i, literal] of machine.choices.entries()) copy.set(literal >> 1, choice(i));
    return copy;
  }

  private matchBoxes(): boolean {
    let exact = true;
    for (const side of [BEFORE, AFTER])
      for (const [name, { type, essential, ambiguous }] of this.machines[side].design.boxes) {
        const other = this.machines[side ^ 1].design.boxes.get(name);
        if (other ? other.type !== type : essential)
          throw new Unmodelled(
            `the cell \`${name}\` (${type.split(' ')[0]}) has no model, and ${other ? 'is set up differently' : 'only one design has it'}`,
          );
        if (!other || ambiguous) exact = false;
      }
    return exact;
  }

  private shareInputs(): void {
    const byName = new Map<string, SharedInput[]>();
    for (const side of [BEFORE, AFTER]) {
      const machine = this.machines[side];
      const byNode = new Map<number, SharedInput>();
      const share = ({ name, box, bits }: Pins<Literal>): void => {
        const shared = byName.get(keyOf({ name, box })) ?? [];
        byName.set(keyOf({ name, box }), shared);
        for (const [bit, literal] of bits.entries()) {
          if (!shared[bit])
            this.inputs.push(
              (shared[bit] = {
                name,
                bit,
                steady: box === CHOSEN_WORD,
                nodes: [0, 0],
                activeEdges: new Set(),
                resetLevel: undefined,
              }),
            );
          shared[bit].nodes[side] = literal >> 1;
          byNode.set(literal >> 1, shared[bit]);
        }
      };
      machine.inputs.forEach(share);
      for (const clock of machine.clocks.keys()) byNode.get(clock >> 1)?.activeEdges.add(~clock & 1);
      for (const reset of machine.resets) {
        const input = byNode.get(reset >> 1);
        if (input) input.resetLevel ??= ~reset & 1;
      }
    }
  }
}
