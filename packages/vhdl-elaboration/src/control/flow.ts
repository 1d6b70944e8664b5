import { type Net, ONE, ZERO } from '@gatewright/kernel';
import type { Machine } from '../machine.ts';
import { type Selector, exclusive, merge, prioritised } from '../values/merging.ts';
import { frozen } from '../values/steps.ts';
import { BEFORE_PROCESSES, type Slot, type Value } from '../values/values.ts';
import { PendingSignals } from './pending-signals.ts';
import { canBeTrue } from './satisfiable.ts';

/** Values of variables and of signal bits. A signal bit that is undefined has not been assigned. */
export interface Changes {
  readonly slots: Map<Slot, Value>;
  readonly bits: Map<Net, Net | undefined>;
}

/** How a branch ended: what it changed, and the condition on which control left it at its end. */
export interface Outcome extends Changes {
  readonly active: Net;
  readonly serial: number;
}

interface Escape extends Changes {
  /** True when it is taken, given that no earlier escape was. */
  readonly condition: Net;
  /** The target's `active` at the time. */
  readonly reached: Net;
  /** The serial of the scope that it was taken in. */
  readonly origin: number;
}

/** A branch, a loop, an iteration or a call. Its conditions are relative to its entry. */
export interface Scope {
  readonly parent: Scope | undefined;
  readonly serial: number;
  /** What `next`, `exit`, `return` and `wait` find their target by. */
  readonly tag: object | undefined;
  readonly entry: Net;
  /** No escape has been taken. */
  active: Net;
  /** An escape was taken for certain, so the state as it stands is the outcome. */
  finished: boolean;
  /** An escape has gone through it to an outer scope. */
  crossed: boolean;
  /** The old values of what has changed. A branch always has it; other scopes from their first escape on. */
  undo: Changes | undefined;
  escapes: Escape[] | undefined;
}

const noChanges = (): Changes => ({ slots: new Map(), bits: new Map() });

/**
 * Control flow under conditions that are nets. Assignments are made outright and logged; a branch is rolled back when
 * it ends and merged with its siblings. An escape records the state that it leaves with, so the statements after it
 * need no guard and their static values stay static.
 */
export class Flow {
  readonly signals: PendingSignals;
  scope: Scope;

  constructor(private readonly m: Machine) {
    this.signals = new PendingSignals(m);
    this.scope = this.newScope(undefined, undefined, ONE);
  }

  /** Whether statements are still being reached. */
  get alive(): boolean {
    return this.scope.active !== ZERO && !this.scope.finished;
  }

  /** The same, but asks a solver, since conditions can exclude each other in ways that folding does not see. */
  provenAlive(): boolean {
    if (this.alive && this.scope.active !== ONE && !canBeTrue(this.m, this.scope.active)) this.scope.active = ZERO;
    return this.alive;
  }

  /** Whether the current statement runs whatever the signals are. */
  get certain(): boolean {
    return this.certainSince(0);
  }

  /** The same, given that control reached the point at which something with this birth was made. */
  certainSince(birth: number): boolean {
    for (let scope: Scope | undefined = this.scope; scope && scope.serial >= birth; scope = scope.parent)
      if ((scope.entry !== ONE && scope.serial > birth) || scope.active !== ONE) return false;
    return true;
  }

  /** The condition on which the current statement is reached from the current point of `outer`, or from the start. */
  pathCondition(outer?: Scope): Net {
    const { builder } = this.m;
    let condition = ONE;
    for (let scope: Scope | undefined = this.scope; scope && scope !== outer; scope = scope.parent)
      condition = builder.andBit(builder.andBit(scope.entry, scope.active), condition);
    return condition;
  }

  /** Call it before changing a slot's value. */
  log(slot: Slot): void {
    const { m } = this;
    if (slot.birth === BEFORE_PROCESSES && m.process && !m.process.once && !m.asserting)
      m.refuse({
        code: 'no-hardware',
        message: 'a process cannot change this object in hardware',
        help: 'a shared variable must be declared in the architecture, with a type that is made of bits',
      });
    for (let scope: Scope | undefined = this.scope; scope && scope.serial > slot.birth; scope = scope.parent) {
      if (!scope.undo) continue;
      if (!scope.undo.slots.has(slot)) scope.undo.slots.set(slot, frozen(slot.value));
      return;
    }
  }

  write(slot: Slot, value: Value): void {
    this.log(slot);
    slot.value = value;
  }

  drive(bit: Net, value: Net): void {
    const undo = this.nearestUndo();
    if (undo && !undo.bits.has(bit)) undo.bits.set(bit, this.signals.values.get(bit));
    this.signals.values.set(bit, value);
  }

  openBranch(condition: Net): void {
    this.scope = this.newScope(this.scope, undefined, condition);
    this.scope.undo = noChanges();
  }

  /** Ends the innermost branch and takes its changes back. */
  closeBranch(): Outcome {
    const { parent, active, undo, serial } = this.scope;
    if (!parent || !undo) throw new Error('no branch is open');
    this.scope = parent;
    for (const [slot, old] of undo.slots) {
      undo.slots.set(slot, frozen(slot.value));
      slot.value = old;
    }
    const { values } = this.signals;
    for (const [bit, old] of undo.bits) {
      undo.bits.set(bit, values.get(bit));
      if (old === undefined) values.delete(bit);
      else values.set(bit, old);
    }
    return { slots: undo.slots, bits: undo.bits, active, serial };
  }

  branch(condition: Net, body: () => void): Outcome {
    this.openBranch(condition);
    body();
    return this.closeBranch();
  }

  /** Goes on with the outcome whose condition holds, or else with the one more outcome. */
  join(conditions: readonly Net[], outcomes: readonly Outcome[]): void {
    const { builder } = this.m;
    if (outcomes.filter(outcome => outcome.active !== ONE).length > 1) this.fuseEscapes(conditions, outcomes);
    const live = [...outcomes.keys()].filter(i => outcomes[i].active !== ZERO);
    if (live.length)
      this.mergeChanges(
        exclusive(
          builder,
          live.slice(0, -1).map(i => conditions[i]),
        ),
        live.map(i => outcomes[i]),
      );
    if (outcomes.every(outcome => outcome.active === ONE)) return;
    const [active] = exclusive(builder, conditions)(outcomes.map(outcome => [outcome.active]));
    this.scope.active = builder.andBit(this.scope.active, active);
  }

  /** Runs `body` only on a condition. */
  when(condition: Net, body: () => void): void {
    if (condition === ONE) body();
    else if (condition !== ZERO)
      this.join([condition], [this.branch(condition, body), { ...noChanges(), active: ONE, serial: Infinity }]);
  }

  /** Starts a scope that can be escaped from. */
  open(tag: object): Scope {
    return (this.scope = this.newScope(this.scope, tag, ONE));
  }

  /** Leaves the innermost scope with this tag. */
  escape(tag: object): void {
    const between: Scope[] = [];
    let target: Scope | undefined = this.scope;
    for (; target && target.tag !== tag; target = target.parent) between.push(target);
    if (!target) throw new Error('an escape has no target');
    const condition = this.pathCondition(target);
    if (condition === ONE && between.every(scope => !scope.undo)) {
      for (const scope of [...between, target]) scope.finished = true;
      return;
    }
    const escape: Escape = { ...noChanges(), condition, reached: target.active, origin: this.scope.serial };
    target.undo ??= noChanges();
    for (const { undo } of [...between, target]) {
      for (const slot of undo?.slots.keys() ?? [])
        if (slot.birth < target.serial) escape.slots.set(slot, frozen(slot.value));
      for (const bit of undo?.bits.keys() ?? []) escape.bits.set(bit, this.signals.values.get(bit));
    }
    for (const scope of between) scope.crossed = true;
    (target.escapes ??= []).push(escape);
    this.scope.active = ZERO;
  }

  /** Ends the scope that `open` started, and gathers its escapes. */
  close(): void {
    const { parent, crossed, escapes, active } = this.scope;
    if (!parent) throw new Error('no scope is open');
    const { builder } = this.m;
    if (escapes) {
      const ways: Changes[] = [...escapes, this.closeBranch()];
      // Control that falls through takes no way of its own when some escape always comes first.
      if (active === ZERO) ways.pop();
      this.mergeChanges(
        prioritised(
          builder,
          escapes.slice(0, ways.length - 1).map(escape => escape.condition),
        ),
        ways,
      );
    } else this.scope = parent;
    if (!crossed) return;
    const arrivals = (escapes ?? []).map(escape => builder.andBit(escape.reached, escape.condition));
    parent.active = builder.andBit(parent.active, builder.reduce('or', [active, ...arrivals]));
  }

  /** Drops the scopes within `scope`, and takes back what its branches changed. */
  unwindTo(scope: Scope): void {
    while (this.scope !== scope)
      if (this.scope.undo) this.closeBranch();
      else this.scope = this.scope.parent ?? scope;
  }

  /** Makes one escape of those that sibling branches take to one target, so that a case of returns is one selection. */
  private fuseEscapes(conditions: readonly Net[], outcomes: readonly Outcome[]): void {
    const { builder } = this.m;
    for (let target: Scope | undefined = this.scope; target; target = target.parent) {
      const { escapes = [] } = target;
      const first = escapes.findLastIndex(escape => escape.origin < outcomes[0].serial) + 1;
      const siblings = escapes.slice(first);
      let branch = 0;
      const branches = siblings.map(({ origin }) => {
        while (origin >= outcomes[branch + 1]?.serial) branch++;
        return branch;
      });
      if (siblings.length < 2 || new Set(branches).size < siblings.length) continue;
      const always =
        siblings.length === outcomes.length &&
        outcomes.every(outcome => outcome.active === ZERO) &&
        !this.escapesElsewhere(target, outcomes[0].serial);
      const condition = always
        ? this.pathCondition(target)
        : builder.reduce(
            'or',
            siblings.map(escape => escape.condition),
          );
      const changes = this.merged(
        exclusive(
          builder,
          branches.slice(0, -1).map(each => conditions[each]),
        ),
        siblings,
      );
      escapes.splice(first, Infinity, { ...siblings[0], ...changes, condition });
    }
  }

  private escapesElsewhere(target: Scope, since: number): boolean {
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.parent)
      if (scope !== target && (scope.escapes?.at(-1)?.origin ?? 0) >= since) return true;
    return false;
  }

  private merged(selector: Selector, ways: readonly Changes[]): Changes {
    const changes = noChanges();
    const slots = new Set<Slot>();
    const bits = new Set<Net>();
    for (const way of ways) {
      for (const slot of way.slots.keys()) slots.add(slot);
      for (const bit of way.bits.keys()) bits.add(bit);
    }
    for (const slot of slots)
      changes.slots.set(
        slot,
        merge(
          this.m,
          selector,
          ways.map(way => way.slots.get(slot) ?? slot.value),
          slot.subtype.type,
        ),
      );
    const { signals } = this;
    for (const word of signals.bySignal(bits)) {
      const words = ways.map(way =>
        signals.orHeld(
          word,
          word.map(bit => (way.bits.has(bit) ? way.bits.get(bit) : signals.values.get(bit))),
        ),
      );
      for (const [i, net] of selector(words).entries()) changes.bits.set(word[i], net);
    }
    return changes;
  }

  private mergeChanges(selector: Selector, ways: readonly Changes[]): void {
    const { slots, bits } = this.merged(selector, ways);
    for (const [slot, value] of slots) this.write(slot, value);
    for (const [bit, net] of bits) if (net !== undefined) this.drive(bit, net);
  }

  private nearestUndo(): Changes | undefined {
    let scope: Scope | undefined = this.scope;
    while (scope && !scope.undo) scope = scope.parent;
    return scope?.undo;
  }

  private newScope(parent: Scope | undefined, tag: object | undefined, entry: Net): Scope {
    const serial = ++this.m.elaboration.clock;
    return {
      parent,
      serial,
      tag,
      entry,
      active: ONE,
      finished: false,
      crossed: false,
      undo: undefined,
      escapes: undefined,
    };
  }
}
