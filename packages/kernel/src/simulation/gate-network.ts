import { ONE, X, ZERO } from '../ir/nets.ts';
import type { Gates } from '../ir/schema.ts';

/** The level of a wire that nothing drives. The others are ZERO, ONE and X. */
export const FLOATING = 3;

const [STORED, COPY, NOT, AND, OR, XOR, MUX, THREE_STATE, JOIN] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** What is known of a level that is one of two. */
export const either = (a: number, b: number): number => (a === b ? a : X);

/** Gates of one bit, evaluated on four levels. */
export class GateNetwork implements Gates {
  readonly zero = ZERO;
  readonly one = ONE;
  readonly unknown = X;
  readonly levels: number[] = [];
  private readonly operators: number[] = [];
  private readonly operands: number[] = [];
  private order: number[] | undefined;
  private loops = 0;

  /** `undefinedLevel` is what stands for X. */
  constructor(private readonly undefinedLevel: number) {
    for (const level of [ZERO, ONE, undefinedLevel]) this.stored(level);
  }

  /** A node whose level is set from outside, or that `connect` later makes a copy of another. */
  stored(level: number): number {
    const node = this.gate(STORED, ZERO);
    this.levels[node] = this.define(level);
    return node;
  }

  define(level: number): number {
    return level === X ? this.undefinedLevel : level;
  }

  /** A node's level as a gate's input sees it. */
  read(node: number): number {
    const level = this.levels[node];
    return level === FLOATING ? this.undefinedLevel : this.define(level);
  }

  connect(node: number, source: number): void {
    this.operators[node] = COPY;
    this.operands[3 * node] = source;
  }

  not(a: number): number {
    return this.gate(NOT, a);
  }

  and(a: number, b: number): number {
    return this.gate(AND, a, b);
  }

  or(a: number, b: number): number {
    return this.gate(OR, a, b);
  }

  xor(a: number, b: number): number {
    return this.gate(XOR, a, b);
  }

  mux(select: number, whenTrue: number, whenFalse: number): number {
    return this.gate(MUX, select, whenTrue, whenFalse);
  }

  threeState(enable: number, data: number): number {
    return this.gate(THREE_STATE, enable, data);
  }

  join(a: number, b: number): number {
    return this.gate(JOIN, a, b);
  }

  /** Evaluates until nothing changes. A loop that oscillates ends as X. */
  settle(): void {
    const { levels } = this;
    const order = (this.order ??= this.sort());
    for (let round = 0, changed = true; changed; round++) {
      changed = false;
      const oscillating = round > 2 * this.loops + 2;
      for (const node of order) {
        const level = oscillating ? either(levels[node], this.evaluate(node)) : this.evaluate(node);
        changed ||= level !== levels[node] && this.loops > 0;
        levels[node] = level;
      }
    }
  }

  private gate(operator: number, a: number, b = ZERO, c = ZERO): number {
    this.operands.push(a, b, c);
    this.levels.push(this.undefinedLevel);
    return this.operators.push(operator) - 1;
  }

  private evaluate(node: number): number {
    const { operands, levels } = this;
    const [first, second] = [operands[3 * node], operands[3 * node + 1]];
    const a = this.read(first);
    const b = this.read(second);
    switch (this.operators[node]) {
      case NOT:
        return a === X ? X : a ^ 1;
      case AND:
        return a === ZERO || b === ZERO ? ZERO : either(a, b);
      case OR:
        return a === ONE || b === ONE ? ONE : either(a, b);
      case XOR:
        return a === X || b === X ? X : a ^ b;
      case MUX: {
        const c = this.read(operands[3 * node + 2]);
        return a === X ? either(b, c) : a === ONE ? b : c;
      }
      case THREE_STATE:
        return a === X ? X : a === ONE ? b : FLOATING;
      case JOIN:
        return levels[first] === FLOATING ? levels[second] : levels[second] === FLOATING ? a : either(a, b);
      default:
        return levels[first];
    }
  }

  /** Depth first without recursion, counting the edges that close a loop. */
  private sort(): number[] {
    const order: number[] = [];
    const visited = new Uint8Array(this.levels.length);
    const DONE = 5;
    for (let root = 0; root < visited.length; root++) {
      const stack = visited[root] ? [] : [root];
      while (stack.length) {
        const node = stack[stack.length - 1];
        const step = visited[node]++;
        if (step < 3 && this.operators[node] !== STORED) {
          const operand = this.operands[3 * node + step];
          if (!visited[operand]) stack.push(operand);
          else if (visited[operand] !== DONE) this.loops++;
        } else {
          visited[node] = DONE;
          stack.pop();
          if (this.operators[node] !== STORED) order.push(node);
        }
      }
    }
    return order;
  }
}
