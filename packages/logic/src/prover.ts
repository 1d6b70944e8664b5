import { type Aig, FALSE, type Literal, TRUE, enlarged } from './aig.ts';
import { CircuitSolver } from './circuit-solver.ts';
import { Solver } from './solver.ts';

const DEFAULT_CONFLICTS = 1000;
/** A question goes to the full solver only after this many conflicts in the quick one. */
const QUICK_CONFLICTS = 100;
const WORK_PER_NODE = 200;

/**
 * Answers questions about the literals of a graph, which may grow between questions. A question costs in proportion to
 * the logic that it is about, and what is learnt serves the next. Undefined means that the conflict limit was reached.
 */
export class Prover {
  private readonly quickSolver: CircuitSolver;
  private answeredQuickly = false;
  private readonly solver = new Solver();
  /** By node: one more than its variable, or 0. */
  private variables = new Int32Array(0);
  private encoded = new Int32Array(0);
  private visits = new Int32Array(0);
  private visit = 0;
  private visited = 0;
  private nodes: number[] = [];
  private roots: readonly Literal[] = [];
  private truncated = false;

  constructor(private readonly aig: Aig) {
    this.quickSolver = new CircuitSolver(aig);
  }

  /** Effort so far, the same on every machine. */
  get work(): number {
    return Math.floor(this.quickSolver.work / 4) + this.solver.work + this.visited;
  }

  /**
   * Whether some input makes all of `literals` true at once. A `nodeLimit` bounds the effort however large the cone is,
   * by looking at about so many nodes.
   */
  canBeTrue(
    literals: readonly Literal[],
    conflictLimit = DEFAULT_CONFLICTS,
    nodeLimit = Infinity,
  ): boolean | undefined {
    if (literals.includes(FALSE)) return false;
    const open = literals.filter(literal => literal !== TRUE);
    const quick = this.quickSolver.solve(open, Math.min(conflictLimit, QUICK_CONFLICTS), WORK_PER_NODE * nodeLimit);
    this.answeredQuickly = quick !== undefined;
    if (conflictLimit <= QUICK_CONFLICTS) return quick;
    return quick ?? this.solve(open, conflictLimit, this.load(open, nodeLimit));
  }

  /** Whether the two are the same function. The limits are as for `canBeTrue`. */
  equal(a: Literal, b: Literal, conflictLimit = DEFAULT_CONFLICTS, nodeLimit = Infinity): boolean | undefined {
    if (a === b) return true;
    let differ = this.canBeTrue([a, b ^ 1], conflictLimit, nodeLimit);
    if (differ === false) differ = this.canBeTrue([a ^ 1, b], conflictLimit, nodeLimit);
    return differ === undefined ? undefined : !differ;
  }

  /** Input literals whose truth is enough for the example just found. The other inputs may be anything. */
  example(): Literal[] {
    if (this.answeredQuickly) return this.quickSolver.example();
    const { left, right } = this.aig;
    const holds = (literal: Literal): boolean => this.solver.value(this.inSolver(literal)) === true;
    const inputs: Literal[] = [];
    this.visit++;
    this.nodes = [];
    for (const root of this.roots) this.reach(root >> 1);
    for (const node of this.nodes) {
      const a = left[node];
      const b = right[node];
      const select = this.selectOf(a, b);
      if (a === 0) inputs.push(holds(2 * node) ? 2 * node : 2 * node + 1);
      else if (select) {
        const taken = (holds(select) ? a : b) >> 1;
        this.reach(left[taken] >> 1);
        this.reach(right[taken] >> 1);
      } else if (holds(2 * node)) {
        this.reach(a >> 1);
        this.reach(b >> 1);
      } else this.reach((holds(a) || (!holds(b) && this.visits[b >> 1] === this.visit) ? b : a) >> 1);
    }
    return inputs;
  }

  private solve(literals: readonly Literal[], conflictLimit: number, scope: readonly number[]): boolean | undefined {
    const assumptions = literals.map(literal => this.inSolver(literal));
    const result = this.solver.solve(assumptions, conflictLimit, scope);
    return result && this.truncated ? undefined : result;
  }

  private inSolver(literal: Literal): number {
    this.variables[literal >> 1] ||= this.solver.addVariable() + 1;
    return 2 * (this.variables[literal >> 1] - 1) + (literal & 1);
  }

  private reach(node: number): void {
    if (this.visits[node] === this.visit) return;
    this.visits[node] = this.visit;
    this.nodes.push(node);
  }

  /** Encodes the cone breadth first, and gives its variables. A multiplexer or XOR is one gate to the solver. */
  private load(roots: readonly Literal[], nodeLimit: number): number[] {
    const { left, right, size } = this.aig;
    if (this.variables.length < size)
      for (const key of ['variables', 'encoded', 'visits'] as const) this[key] = enlarged(this[key], left.length);
    const nodes: number[] = (this.nodes = []);
    const scope: number[] = [];
    this.visit++;
    this.roots = roots;
    this.truncated = false;
    for (const root of roots) this.reach(root >> 1);
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      scope.push(this.inSolver(2 * node) >> 1);
      const a = left[node];
      const b = right[node];
      if (a === 0) continue;
      if (i >= nodeLimit) {
        this.truncated = true;
        continue;
      }
      const select = this.selectOf(a, b);
      if (select) {
        const whenTrue = left[a >> 1] ^ right[a >> 1] ^ select;
        const whenFalse = left[b >> 1] ^ right[b >> 1] ^ select ^ 1;
        this.reach(select >> 1);
        this.reach(whenTrue >> 1);
        this.reach(whenFalse >> 1);
        if (!this.encoded[node]) this.encodeMux(2 * node + 1, select, whenTrue, whenFalse);
      } else {
        this.reach(a >> 1);
        this.reach(b >> 1);
        if (!this.encoded[node]) this.encodeAnd(2 * node, a, b);
      }
      this.encoded[node] = 1;
    }
    this.visited += nodes.length;
    return scope;
  }

  /** The literal s when the fanins are not (s and t) and not (not s and f); otherwise 0. */
  private selectOf(a: Literal, b: Literal): Literal {
    const { left, right } = this.aig;
    if (!(a & b & 1) || !left[a >> 1] || !left[b >> 1]) return 0;
    const first = left[a >> 1] ^ 1;
    const second = right[a >> 1] ^ 1;
    if (first === left[b >> 1] || first === right[b >> 1]) return first ^ 1;
    return second === left[b >> 1] || second === right[b >> 1] ? second ^ 1 : 0;
  }

  private encodeAnd(...gate: Literal[]): void {
    const [y, a, b] = gate.map(literal => this.inSolver(literal));
    this.solver.addClause([y ^ 1, a]);
    this.solver.addClause([y ^ 1, b]);
    this.solver.addClause([y, a ^ 1, b ^ 1]);
  }

  private encodeMux(...gate: Literal[]): void {
    const [y, s, t, f] = gate.map(literal => this.inSolver(literal));
    for (let flip = 0; flip < 2; flip++) {
      this.solver.addClause([y ^ flip, t ^ 1 ^ flip, s ^ 1]);
      this.solver.addClause([y ^ flip, f ^ 1 ^ flip, s]);
      this.solver.addClause([y ^ flip, t ^ 1 ^ flip, f ^ 1 ^ flip]);
    }
  }
}
