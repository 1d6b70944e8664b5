import { type Literal, enlarged } from './aig.ts';
import type { Graph } from './circuit.ts';

/** A reason is the gate that forced a value, or minus the place of a learnt clause. */
const DECIDED = 0;

/**
 * A CDCL solver that works on the graph itself and only justifies: it decides nothing but a fanin of a gate that must
 * be 0, and propagates through no gate that it has not met (Lu et al., "A Circuit SAT Solver with Signal Correlation
 * Guided Learning"). It keeps nothing between questions, so an easy one costs little however large the cone.
 */
export class CircuitSolver {
  work = 0;

  /** By literal: 1 true, -1 false. */
  private values = new Int32Array(0);
  private levels = new Int32Array(0);
  private places = new Int32Array(0);
  private reasons = new Int32Array(0);
  private seen = new Int32Array(0);
  private activity = new Int32Array(0);
  /** By node: a list of the gates met so far that read it, and of learnt clauses that have it. */
  private firstWatch = new Int32Array(0);
  /** 1 for a node that this question has touched, 2 once it also watches its fanins. */
  private met = new Int32Array(0);
  private trail = new Int32Array(0);
  private assigned = 0;
  private propagated = 0;
  private conflicts = 0;
  private readonly touched: number[] = [];
  /** Pairs of a reason and the next pair's place. */
  private readonly watches: number[] = [];
  /** Each clause is its size and its literals. */
  private readonly clauses: number[] = [];
  /** The gates that are 0 with no fanin that is. Each level has its own copy, from `frontierStart` on. */
  private frontier = new Int32Array(256);
  private frontierStart = 0;
  private frontierEnd = 0;
  /** For each decision: the length of the trail and the two ends of the frontier before it. */
  private readonly saved: number[] = [];

  constructor(private readonly graph: Graph) {}

  /** Whether all the literals, none of them constant, can be true. Undefined when either limit is reached. */
  solve(literals: readonly Literal[], conflictLimit: number, workLimit: number): boolean | undefined {
    this.reset();
    for (const literal of literals) {
      if (this.values[literal] < 0) return false;
      if (this.values[literal] === 0) this.assign(literal, DECIDED);
    }
    for (const lastWork = this.work + workLimit; ;) {
      const conflict = this.propagate();
      if (conflict && this.saved.length === 0) return false;
      if (conflict) this.learn(conflict);
      else if (this.conflicts > conflictLimit || this.work > lastWork) return undefined;
      else if (!this.decide()) return true;
    }
  }

  /** The input literals that the solution just found needs. */
  example(): Literal[] {
    const inputs: Literal[] = [];
    for (let i = 0; i < this.assigned; i++) if (!this.graph.left[this.trail[i] >> 1]) inputs.push(this.trail[i]);
    return inputs;
  }

  private reset(): void {
    const { size } = this.graph;
    if (this.levels.length < size) {
      this.values = new Int32Array(4 * size);
      for (const key of ['levels', 'places', 'reasons', 'seen', 'activity', 'firstWatch', 'met', 'trail'] as const)
        this[key] = new Int32Array(2 * size);
    }
    const { touched, values } = this;
    for (let i = 0; i < touched.length; i++) {
      const node = touched[i];
      values[2 * node] = values[2 * node + 1] = this.firstWatch[node] = this.met[node] = this.activity[node] = 0;
    }
    touched.length = this.saved.length = this.watches.length = this.clauses.length = 0;
    this.watches.push(0);
    this.clauses.push(0);
    this.assigned = this.propagated = this.frontierStart = this.frontierEnd = this.conflicts = 0;
  }

  private touch(node: number): void {
    if (this.met[node]) return;
    this.met[node] = 1;
    this.touched.push(node);
  }

  private watch(node: number, reason: number): void {
    this.touch(node);
    this.firstWatch[node] = this.watches.push(reason, this.firstWatch[node]) - 2;
  }

  private assign(literal: Literal, reason: number): void {
    this.touch(literal >> 1);
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.saved.length;
    this.reasons[literal >> 1] = reason;
    this.places[literal >> 1] = this.assigned;
    this.trail[this.assigned++] = literal;
  }

  /** The reason that has been contradicted, or 0. */
  private propagate(): number {
    const { left, right } = this.graph;
    const { watches, values } = this;
    while (this.propagated < this.assigned) {
      const literal = this.trail[this.propagated++];
      const node = literal >> 1;
      this.work += 4;
      if (left[node]) {
        if (this.met[node] === 1) {
          this.met[node] = 2;
          this.watch(left[node] >> 1, node);
          this.watch(right[node] >> 1, node);
        }
        if (!this.checkGate(node)) return node;
        if (literal & 1 && values[left[node]] === 0 && values[right[node]] === 0) {
          this.reserve(1);
          this.frontier[this.frontierEnd++] = node;
        }
      }
      for (let at = this.firstWatch[node]; at !== 0; at = watches[at + 1]) {
        const reason = watches[at];
        if (!(reason > 0 ? this.checkGate(reason) : this.checkClause(-reason))) return reason;
      }
    }
    return 0;
  }

  private checkGate(gate: number): boolean {
    const { values } = this;
    const a = this.graph.left[gate];
    const b = this.graph.right[gate];
    const output = values[2 * gate];
    if (values[a] < 0 || values[b] < 0) {
      if (output === 0) this.assign(2 * gate + 1, gate);
      return output <= 0;
    }
    if (values[a] > 0 && values[b] > 0) {
      if (output === 0) this.assign(2 * gate, gate);
      return output >= 0;
    }
    if (output > 0) {
      if (values[a] === 0) this.assign(a, gate);
      if (values[b] === 0) this.assign(b, gate);
    } else if (output < 0 && values[a] !== values[b]) this.assign((values[a] > 0 ? b : a) ^ 1, gate);
    return true;
  }

  private checkClause(clause: number): boolean {
    const { clauses, values } = this;
    let open = 0;
    this.work++;
    for (let at = clause + 1, end = at + clauses[clause]; at < end; at++) {
      if (values[clauses[at]] < 0) continue;
      if (open || values[clauses[at]] > 0) return true;
      open = clauses[at];
    }
    if (open) this.assign(open, -clause);
    return open !== 0;
  }

  private reserve(count: number): void {
    const needed = this.frontierEnd + count;
    if (needed > this.frontier.length) this.frontier = enlarged(this.frontier, 2 * needed);
  }

  /** Justifies the gate most involved in conflicts, or else the one nearest the outputs. False if none is left. */
  private decide(): boolean {
    const { left, right } = this.graph;
    const { values, activity, frontierStart: start, frontierEnd: end } = this;
    this.reserve(end - start);
    const { frontier } = this;
    let next = end;
    let best = 0;
    let highest = -1;
    for (let i = start; i < end; i++) {
      const gate = frontier[i];
      if (values[left[gate]] !== 0 || values[right[gate]] !== 0) continue;
      frontier[next++] = gate;
      const merit = Math.max(activity[left[gate] >> 1], activity[right[gate] >> 1]);
      if (merit < highest || (merit === highest && gate < best)) continue;
      highest = merit;
      best = gate;
    }
    this.work += (end - start) >> 1;
    if (best === 0) return false;
    this.saved.push(this.assigned, start, end);
    this.frontierStart = end;
    this.frontierEnd = next;
    this.assign((activity[left[best] >> 1] >= activity[right[best] >> 1] ? left[best] : right[best]) ^ 1, DECIDED);
    return true;
  }

  /** Lists the false literals of the clause by which `reason` forced the node `forced`, or was contradicted. */
  private explain(reason: number, forced: number, into: Literal[]): void {
    const { values, clauses, places } = this;
    if (reason < 0) {
      for (let at = 1 - reason, end = at + clauses[-reason]; at < end; at++) into.push(clauses[at]);
      return;
    }
    const a = this.graph.left[reason];
    const b = this.graph.right[reason];
    if (values[2 * reason] > 0) {
      if (forced === reason) into.push(a ^ 1, b ^ 1);
      else into.push(2 * reason + 1, forced ? 2 * forced : values[a] < 0 ? a : b);
    } else if (forced === reason)
      into.push(values[b] >= 0 || (values[a] < 0 && places[a >> 1] < places[b >> 1]) ? a : b);
    else into.push(2 * reason, a ^ 1, b ^ 1);
  }

  private learn(conflict: number): void {
    const { seen, levels, trail, saved, clauses } = this;
    const clause = clauses.push(0) - 1;
    const literals: Literal[] = [];
    let pivot = 0;
    let back = 0;
    this.conflicts++;
    for (let reason = conflict, open = 0, index = this.assigned; ; reason = this.reasons[pivot >> 1]) {
      literals.length = 0;
      this.explain(reason, pivot >> 1, literals);
      for (const literal of literals) {
        const node = literal >> 1;
        if (node === pivot >> 1 || seen[node] || levels[node] === 0) continue;
        seen[node] = 1;
        this.activity[node] = (this.activity[node] + this.conflicts + 1) >> 1;
        if (levels[node] === saved.length) open++;
        else {
          clauses.push(literal);
          back = Math.max(back, levels[node]);
        }
      }
      do pivot = trail[--index];
      while (!seen[pivot >> 1]);
      seen[pivot >> 1] = 0;
      if (--open === 0) break;
    }
    clauses[clause] = clauses.push(pivot ^ 1) - clause - 1;
    for (let at = clause + 1; at < clauses.length; at++) {
      seen[clauses[at] >> 1] = 0;
      this.watch(clauses[at] >> 1, -clause);
    }
    while (this.assigned > saved[back]) {
      const literal = trail[--this.assigned];
      this.values[literal] = this.values[literal ^ 1] = 0;
    }
    this.propagated = this.assigned;
    this.frontierStart = saved[back + 1];
    this.frontierEnd = saved[back + 2];
    saved.length = back;
    this.assign(pivot ^ 1, -clause);
  }
}
