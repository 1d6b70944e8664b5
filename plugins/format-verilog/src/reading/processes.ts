import { type Builder, type Bus, type Net, ONE, X, ZERO, isConstant, repeat, toBits } from '@gatewright/kernel';
import { type MemoryWrite, unsupported } from '@gatewright/netlist-reading';
import type { Evaluator } from './evaluator.ts';
import { THROUGH_YOSYS } from './scanner.ts';
import type { Assignment, Process, Statement } from './syntax.ts';

/** What a statement gives each wire that it assigns, and when. */
type Effect = Map<Net, { readonly enable: Net; readonly data: Net }>;

/** A leading branch that acts at once, while `active` is 1. */
interface Override {
  readonly active: Net;
  readonly effect: Effect;
}

type Clock = Pick<MemoryWrite, 'clock' | 'edge'>;

/** Turns an `always` block into flip-flops, latches, memory writes or plain logic. */
export class ProcessBuilder {
  private readonly builder: Builder;
  private readonly muxes = new Map<string, Net>();
  private clock: Clock | undefined;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly process: Process,
    private readonly inits: ReadonlyMap<Net, Net>,
  ) {
    this.builder = evaluator.wiring.builder;
  }

  build(): void {
    const { evaluator, process, builder } = this;
    const { floats } = evaluator;
    builder.span = process.span;
    if (process.edges.length) this.buildClocked();
    else if (!this.buildLevels()) return evaluator.stale.clear();
    evaluator.stale.clear();
    if (evaluator.floats > floats)
      unsupported(process.span, 'this block stores a `z`', 'put the `z` in an `assign` after the register');
  }

  /** Each edge but the clock's must be tested by a leading `if`. */
  private buildClocked(): void {
    const { evaluator, builder, process } = this;
    let edges = process.edges.map(({ edge, signal }): Clock => ({ edge, clock: evaluator.valueOf(signal)[0] ?? X }));
    let [rest, idle] = [process.body, ONE];
    const overrides: Override[] = [];
    while (edges.length > 1) {
      const condition = rest.kind === 'if' ? evaluator.isTrue(rest.condition) : X;
      const tested = edges.findLast(
        ({ clock, edge }) => clock === (edge === 'rising' ? condition : builder.notBit(condition)),
      );
      if (rest.kind !== 'if' || !tested)
        unsupported(process.span, 'this block must test each asynchronous control first, with `if` and `else`');
      overrides.push({ active: builder.andBit(idle, condition), effect: this.execute(rest.whenTrue, ONE) });
      evaluator.stale.clear();
      [rest, idle, edges] = [
        rest.whenFalse,
        builder.andBit(idle, builder.notBit(condition)),
        edges.filter(each => each !== tested),
      ];
    }
    [this.clock] = edges;
    this.store(this.execute(rest, idle), overrides);
  }

  /** Whether it needs a latch. Leading branches that assign constants become its set and clear, which cannot race. */
  private buildLevels(): boolean {
    const { evaluator, builder, process } = this;
    const whole = this.execute(process.body, ONE);
    if ([...whole].every(([wire, { enable, data }]) => enable === ONE && data !== wire)) {
      for (const [wire, { data }] of whole) evaluator.wiring.drive([wire], [data]);
      return false;
    }
    let [rest, idle] = [process.body, ONE];
    const overrides: Override[] = [];
    while (
      rest.kind === 'if' &&
      rest.whenFalse.kind === 'if' &&
      rest.whenTrue.kind === 'assignment' &&
      rest.whenTrue.value.kind === 'number'
    ) {
      evaluator.stale.clear();
      const condition = evaluator.isTrue(rest.condition);
      overrides.push({ active: builder.andBit(idle, condition), effect: this.execute(rest.whenTrue, ONE) });
      [rest, idle] = [rest.whenFalse, builder.andBit(idle, builder.notBit(condition))];
    }
    evaluator.stale.clear();
    this.store(overrides.length ? this.execute(rest, ONE) : whole, overrides);
    return true;
  }

  private store(effect: Effect, overrides: readonly Override[]): void {
    const { wiring, scope } = this.evaluator;
    const groups = new Map<string, { enable: Net; bits: { wire: Net; data: Net; clear: Net; set: Net }[] }>();
    for (const wire of new Set([...effect.keys(), ...overrides.flatMap(each => [...each.effect.keys()])])) {
      const { enable: own = ZERO, data = X } = effect.get(wire) ?? {};
      let [enable, clear, set] = [data === wire ? ZERO : own, ZERO, ZERO];
      for (const { active, effect: forced } of overrides) {
        const { enable: forces = ZERO, data: level = X } = forced.get(wire) ?? {};
        if (forces !== ONE || level === wire) enable = this.mux(active, ZERO, enable);
        const when = level === wire ? ZERO : this.mux(forces, active, ZERO);
        clear = this.mux(this.mux(level, ZERO, when), ONE, clear);
        set = this.mux(this.mux(level, when, ZERO), ONE, set);
      }
      const key = `${enable} ${wiring.nameOf(wire)}`;
      if (!groups.has(key)) groups.set(key, { enable, bits: [] });
      groups.get(key)?.bits.push({ wire, data, clear, set });
    }
    for (const { enable, bits } of groups.values()) {
      const column = (name: keyof (typeof bits)[number]): Bus => bits.map(bit => bit[name]);
      const [name, width] = [wiring.nameOf(bits[0].wire), bits.length];
      const inputs = { data: column('data'), enable: [enable], clear: column('clear'), set: column('set') };
      const params = { name, init: toBits(column('wire').map(wire => this.inits.get(wire) ?? X)), exclusive: true };
      const { clock, process } = this;
      const unused = { syncReset: [ZERO], load: [ZERO], loadData: repeat(ZERO, width) };
      const cell = clock
        ? wiring.module.add(
            'flip-flop',
            { ...inputs, ...unused, clock: [clock.clock] },
            { ...params, edge: clock.edge, resetValue: '0'.repeat(width) },
            width,
            process.span,
          )
        : wiring.module.add('latch', inputs, params, width, process.span);
      const signal = scope.get(name);
      cell.attributes = signal?.kind === 'reg' ? signal.attributes : undefined;
      wiring.drive(column('wire'), cell.output);
    }
  }

  /** One net for each distinct choice, so that the bits of a word go on sharing their controls. */
  private mux(select: Net, whenTrue: Net, whenFalse: Net): Net {
    const { builder, muxes } = this;
    if (isConstant(select)) return select === ONE ? whenTrue : whenFalse;
    const key = `${select} ${whenTrue} ${whenFalse}`;
    const net =
      muxes.get(key) ??
      (whenTrue === ONE ? builder.orBit(select, whenFalse) : builder.muxBit(select, whenTrue, whenFalse));
    muxes.set(key, net);
    return net;
  }

  /** `guard` is the condition under which the statement runs, which only a write to a memory needs. */
  private execute(statement: Statement, guard: Net): Effect {
    const { builder, evaluator } = this;
    if (statement.kind === 'assignment') return this.assign(statement, guard);
    const effect: Effect = new Map();
    if (statement.kind === 'block') {
      for (const inner of statement.statements)
        for (const [wire, later] of this.execute(inner, guard)) {
          const earlier = effect.get(wire);
          effect.set(
            wire,
            earlier
              ? {
                  enable: this.mux(later.enable, ONE, earlier.enable),
                  data: this.mux(later.enable, later.data, earlier.data),
                }
              : later,
          );
        }
      return effect;
    }
    const condition = evaluator.isTrue(statement.condition);
    const yes = this.execute(statement.whenTrue, builder.andBit(guard, condition));
    const no = this.execute(statement.whenFalse, builder.andBit(guard, builder.notBit(condition)));
    for (const [wire, { data }] of new Map([...yes, ...no])) {
      const [a, b] = [yes.get(wire), no.get(wire)];
      effect.set(wire, {
        enable: this.mux(condition, a?.enable ?? ZERO, b?.enable ?? ZERO),
        data: a && b ? this.mux(condition, a.data, b.data) : data,
      });
    }
    return effect;
  }

  private assign({ target, value, blocking }: Assignment, guard: Net): Effect {
    const { evaluator, clock } = this;
    const word = target.kind === 'select' && evaluator.memoryOf(target.base) ? target.base : target;
    const memory = evaluator.memoryOf(word);
    if (!memory || word.kind !== 'select') {
      const wires = evaluator.targetOf(target, 'reg');
      const data = evaluator.assigned(value, wires.length);
      if (blocking) for (const wire of wires) evaluator.stale.add(wire);
      return new Map(wires.map((wire, i) => [wire, { enable: ONE, data: data[i] }]));
    }
    if (!clock || blocking)
      unsupported(target.span, 'a memory must be written with `<=` at a clock edge', THROUGH_YOSYS);
    const [low, width] =
      target !== word && target.kind === 'select'
        ? [evaluator.lowOf(target), evaluator.widthOf(target)]
        : [0, evaluator.vectorOf(word).width];
    const placed = (nets: Bus, fill: Net): Bus => [
      ...repeat(fill, low),
      ...nets,
      ...repeat(fill, memory.width - low - width),
    ];
    const write = {
      ...clock,
      address: evaluator.indexOf(word.first),
      enable: placed(repeat(guard, width), ZERO),
      data: placed(evaluator.assigned(value, width), X),
    };
    const last = memory.writes.at(-1);
    // The lanes of one word are one port.
    const isSamePort =
      last?.clock === write.clock && last.edge === write.edge && last.address.join() === write.address.join();
    if (isSamePort && last.enable.slice(low, low + width).every(net => net === ZERO)) {
      const merged = (old: Bus, added: Bus): Bus => old.map((net, i) => (i >= low && i < low + width ? added[i] : net));
      memory.writes[memory.writes.length - 1] = {
        ...last,
        enable: merged(last.enable, write.enable),
        data: merged(last.data, write.data),
      };
    } else memory.writes.push(write);
    return new Map();
  }
}
