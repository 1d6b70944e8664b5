import { enlarged } from './aig.ts';
import { VariableOrder } from './variable-order.ts';

// A clause in the arena: its size, its glue (0 unless learnt), the next clause in the watch list of each of its first
// two literals, and the literals. Threading the lists through the clauses means that search allocates nothing.
const GLUE = 1;
const NEXT = 2;
const FIRST = 4;

/**
 * An incremental CDCL solver after MiniSat (Eén and Sörensson, "An Extensible SAT-solver").
 * A literal is twice a variable, plus one for its negation.
 */
export class Solver {
  variableCount = 0;
  /** Assignments made so far: a measure of effort that is the same on every machine. */
  work = 0;

  private arena = new Int32Array(1024);
  private arenaSize = 1;
  private learntCount = 0;
  private learntLimit = 2000;
  private contradictory = false;
  /** By literal: 1 true, -1 false. */
  private values = new Int32Array(0);
  private watches = new Int32Array(0);
  private levels = new Int32Array(0);
  private reasons = new Int32Array(0);
  private phases = new Int32Array(0);
  private seen = new Int32Array(0);
  private scopes = new Int32Array(0);
  private scope = 0;
  private trail = new Int32Array(0);
  private assigned = 0;
  private propagated = 0;
  private readonly decisions: number[] = [];
  private readonly order = new VariableOrder();

  addVariable(): number {
    if (this.variableCount === this.levels.length) {
      const capacity = 2 * this.variableCount + 64;
      for (const key of ['values', 'watches'] as const) this[key] = enlarged(this[key], 2 * capacity);
      for (const key of ['levels', 'reasons', 'phases', 'seen', 'scopes', 'trail'] as const)
        this[key] = enlarged(this[key], capacity);
      this.order.reserve(capacity);
    }
    return this.variableCount++;
  }

  addClause(literals: readonly number[]): void {
    this.backtrack(0, false);
    const open: number[] = [];
    for (const literal of literals) {
      if (this.values[literal] > 0 || open.includes(literal ^ 1)) return;
      if (this.values[literal] === 0 && !open.includes(literal)) open.push(literal);
    }
    if (open.length > 1) this.store(open, 0);
    else if (open.length === 1) this.assign(open[0], 0);
    else this.contradictory = true;
  }

  /** A literal's value in the solution just found; undefined outside the scope. */
  value(literal: number): boolean | undefined {
    return this.values[literal] === 0 ? undefined : this.values[literal] > 0;
  }

  /**
   * Whether the clauses can hold together with `assumptions`; undefined after `conflictLimit` conflicts.
   * Only the variables of `scope` are assigned. That is complete when the rest are functions of those or free.
   */
  solve(assumptions: readonly number[], conflictLimit = Infinity, scope?: readonly number[]): boolean | undefined {
    this.backtrack(0, false);
    this.order.clear();
    this.scope++;
    const count = scope ? scope.length : this.variableCount;
    for (let i = 0; i < count; i++) {
      const variable = scope ? scope[i] : i;
      this.scopes[variable] = this.scope;
      this.order.insert(variable);
    }
    for (let conflicts = 0, restart = 100; !this.contradictory;) {
      const conflict = this.propagate();
      if (conflict) {
        if (this.decisions.length === 0) this.contradictory = true;
        else this.learn(conflict);
        conflicts++;
      } else if (conflicts > conflictLimit) return undefined;
      else if (conflicts >= restart) {
        restart = conflicts + 100 + (conflicts >> 4);
        this.backtrack(0, true);
      } else if (this.decisions.length === 0 && this.learntCount > this.learntLimit) this.forget();
      else {
        const literal = this.decisions.length < assumptions.length ? assumptions[this.decisions.length] : this.pick();
        if (literal < 0) return true;
        if (this.values[literal] < 0) return false;
        this.decisions.push(this.assigned);
        if (this.values[literal] === 0) this.assign(literal, 0);
      }
    }
    return false;
  }

  private pick(): number {
    let variable = this.order.pop();
    while (variable >= 0 && this.values[2 * variable] !== 0) variable = this.order.pop();
    return variable < 0 ? -1 : 2 * variable + (this.phases[variable] ^ 1);
  }

  private store(literals: readonly number[], glue: number): number {
    const clause = this.arenaSize;
    this.arenaSize += FIRST + literals.length;
    if (this.arenaSize > this.arena.length) this.arena = enlarged(this.arena, 2 * this.arenaSize);
    const { arena } = this;
    arena[clause] = literals.length;
    arena[clause + GLUE] = glue;
    for (let i = 0; i < literals.length; i++) arena[clause + FIRST + i] = literals[i];
    this.watch(clause);
    return clause;
  }

  /** A link is twice a clause, plus which of its two watches is meant. */
  private watch(clause: number): void {
    for (let side = 0; side < 2; side++) {
      const literal = this.arena[clause + FIRST + side];
      this.arena[clause + NEXT + side] = this.watches[literal];
      this.watches[literal] = 2 * clause + side;
    }
  }

  private assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.trail[this.assigned++] = literal;
    this.work++;
  }

  private backtrack(level: number, searching: boolean): void {
    if (this.decisions.length <= level) return;
    const { values, trail, phases } = this;
    const keep = this.decisions[level];
    for (let i = this.assigned - 1; i >= keep; i--) {
      const literal = trail[i];
      values[literal] = values[literal ^ 1] = 0;
      phases[literal >> 1] = ~literal & 1;
      if (searching) this.order.insert(literal >> 1);
    }
    this.assigned = this.propagated = keep;
    this.decisions.length = level;
  }

  /** A clause that has become false, or 0. */
  private propagate(): number {
    const { arena, values, watches, scopes, scope } = this;
    const atRoot = this.decisions.length === 0;
    while (this.propagated < this.assigned) {
      const falsified = this.trail[this.propagated++] ^ 1;
      for (let link = watches[falsified], previous = 0; link !== 0;) {
        const clause = link >> 1;
        const side = link & 1;
        const next = arena[clause + NEXT + side];
        const other = arena[clause + FIRST + (side ^ 1)];
        if (values[other] <= 0 && (atRoot || values[other] < 0 || scopes[other >> 1] === scope)) {
          const end = clause + FIRST + arena[clause];
          let at = clause + FIRST + 2;
          while (at < end && values[arena[at]] < 0) at++;
          if (at < end) {
            const literal = arena[at];
            arena[at] = falsified;
            arena[clause + FIRST + side] = literal;
            arena[clause + NEXT + side] = watches[literal];
            watches[literal] = link;
            if (previous) arena[previous] = next;
            else watches[falsified] = next;
            link = next;
            continue;
          }
          if (values[other] < 0) return clause;
          this.assign(other, clause);
        }
        previous = clause + NEXT + side;
        link = next;
      }
    }
    return 0;
  }

  /** Learns the clause at the first unique implication point, and jumps back to where it forces a literal. */
  private learn(conflict: number): void {
    const { arena, seen, levels, trail } = this;
    const found = [0];
    let pivot = -1;
    for (let clause = conflict, open = 0, index = this.assigned; ; clause = this.reasons[pivot >> 1]) {
      for (let at = clause + FIRST, end = at + arena[clause]; at < end; at++) {
        const variable = arena[at] >> 1;
        if (arena[at] === pivot || seen[variable] || levels[variable] === 0) continue;
        seen[variable] = 1;
        this.order.bump(variable);
        if (levels[variable] === this.decisions.length) open++;
        else found.push(arena[at]);
      }
      do pivot = trail[--index];
      while (!seen[pivot >> 1]);
      seen[pivot >> 1] = 0;
      if (--open === 0) break;
    }
    const learnt = [pivot ^ 1];
    let levelBits = 0;
    let glue = 1;
    for (let i = 1; i < found.length; i++) {
      if (this.isImplied(found[i] >> 1)) continue;
      const level = levels[found[i] >> 1];
      if (!(levelBits & (1 << level))) glue++;
      levelBits |= 1 << level;
      learnt.push(found[i]);
      if (level <= levels[learnt[1] >> 1]) continue;
      learnt[learnt.length - 1] = learnt[1];
      learnt[1] = found[i];
    }
    for (let i = 1; i < found.length; i++) seen[found[i] >> 1] = 0;
    this.backtrack(learnt.length > 1 ? levels[learnt[1] >> 1] : 0, true);
    this.assign(learnt[0], learnt.length > 1 ? this.store(learnt, glue) : 0);
    this.learntCount++;
    this.order.decay();
  }

  private isImplied(variable: number): boolean {
    const { arena } = this;
    const reason = this.reasons[variable];
    if (!reason) return false;
    for (let at = reason + FIRST, end = at + arena[reason]; at < end; at++)
      if (!this.seen[arena[at] >> 1] && this.levels[arena[at] >> 1] > 0) return false;
    return true;
  }

  /** Drops the older half of the learnt clauses, but for those of low glue. No reason is in use at level 0. */
  private forget(): void {
    const { arena, arenaSize } = this;
    let toDrop = this.learntCount >> 1;
    this.watches.fill(0);
    this.arenaSize = 1;
    this.learntCount = 0;
    for (let clause = 1, length = 0; clause < arenaSize; clause += length) {
      length = FIRST + arena[clause];
      if (arena[clause + GLUE] > 3 && toDrop-- > 0) continue;
      if (arena[clause + GLUE] > 3) this.learntCount++;
      arena.copyWithin(this.arenaSize, clause, clause + length);
      this.watch(this.arenaSize);
      this.arenaSize += length;
    }
    this.learntLimit += 200;
  }
}
