import { type CellOf, type Net, ONE, type Span, X, isConstant } from '@gatewright/kernel';
import type { Expression, Loop, ObjectDeclaration, Process, Statement } from '@gatewright/vhdl-analysis';
import { conditionOf } from '../control/conditions.ts';
import type { Outcome } from '../control/flow.ts';
import { type CallSite, RETURN, bindArguments, bodyOf, copyBack, enterCall, homeOf } from '../expressions/calls.ts';
import { conform } from '../expressions/conforming.ts';
import { refuseOverLimit } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { declare } from '../scope/declarations.ts';
import { Frame } from '../scope/frames.ts';
import { bodiesOf, mentions } from '../scope/walking.ts';
import { newRegister } from '../storage/registers.ts';
import { type RuntimeSubtype, isHardware } from '../values/subtypes.ts';
import { type Slot, type Value, isStatic, isUnknowable, lengthOf } from '../values/values.ts';
import { executeCase } from './cases.ts';
import { execute, executeAll, executeIf } from './execution.ts';
import { continueWhile, iterate, loopRange } from './loops.ts';
import type { ProcessState } from './processes.ts';
import { type Wait, wakeUpOf } from './wait-conditions.ts';

const waiting = new WeakMap<Statement, boolean>();

function waits(statement: Statement): boolean {
  let known = waiting.get(statement);
  if (known === undefined) {
    waiting.set(statement, false);
    const inner =
      statement.kind === 'call' && !statement.callee.implicit
        ? [statement.callee.body()?.statements ?? []]
        : bodiesOf(statement);
    waiting.set(statement, (known = statement.kind === 'wait' || inner.some(containsWait)));
  }
  return known;
}

export const containsWait = (statements: readonly Statement[]): boolean => statements.some(waits);

function startVariables(m: Machine): void {
  for (const { slot, initial } of m.registers.values()) m.flow.write(slot, initial);
}

/** A process that ends in `wait;` gives constants. */
export function runOnce(m: Machine, state: ProcessState, body: readonly Statement[], span: Span): void {
  state.once = true;
  startVariables(m);
  executeAll(m, body);
  const varies = (net: Net): boolean => !isConstant(net) && m.module.driverOf(net)?.kind !== 'high-impedance';
  if ([...m.flow.signals.values.values()].some(varies))
    m.refuse({
      code: 'wait',
      message: 'this process samples signals once and then waits for ever, which hardware cannot do',
      span,
      help: 'give it a sensitivity list instead',
    });
  m.registers.clear();
}

type Action = () => void;

/** A statement that a wait stands within. `reenter` picks it up again, with `inner` in place of the part already begun. */
interface Layer {
  readonly key: string;
  reenter(inner: Action): void;
}

/** A wait, as reached through one chain of calls and unrolled iterations. */
interface ResumePoint {
  readonly wait: Wait;
  readonly layers: readonly Layer[];
  readonly frame: Frame;
  /** Whether the process has stopped here. */
  readonly reached: Slot;
}

/** A `for` loop with a wait gets a state for each pass up to this many, and a counter beyond. */
const MOST_UNROLLED = 16;

/** Runs a process from each of its waits to the waits that follow. */
class Resumption {
  readonly points = new Map<string, ResumePoint>();
  private readonly layers: Layer[] = [];
  private readonly registers = new Map<string, Slot>();
  private readonly numbers = new Map<object, number>();

  constructor(
    private readonly m: Machine,
    private readonly process: Process,
  ) {}

  /** One run, from the start or from a wait. Gives the edge that the wait ends at. */
  run(point: ResumePoint | undefined): Net {
    const { m } = this;
    let edge = X;
    m.flow.open(this);
    if (point) {
      const wake = (): void =>
        m.within(point.frame, () => {
          const wakeUp = wakeUpOf(m, point.wait);
          ({ edge } = wakeUp);
          m.flow.when(m.builder.notBit(wakeUp.condition), () => this.stopAt(point));
        });
      point.layers.reduceRight((inner: Action, layer) => () => layer.reenter(inner), wake)();
    }
    this.sequence(this.process.body);
    if (m.flow.provenAlive()) this.refuseWaitless('process', this.process.span);
    m.flow.close();
    return edge;
  }

  private refuseWaitless(what: string, span: Span): never {
    return this.m.refuse({
      code: 'wait',
      message: `this ${what} can go round without meeting a wait, which takes no time and never ends`,
      span,
      help: 'put a wait on every path through it',
    });
  }

  private keyOf(node: object, detail = ''): string {
    if (!this.numbers.has(node)) this.numbers.set(node, this.numbers.size);
    return `${this.numbers.get(node)}${detail}`;
  }

  private path(): string {
    return this.layers.map(layer => layer.key).join(' ');
  }

  private inside(layer: Layer, action: Action): void {
    this.layers.push(layer);
    action();
    this.layers.pop();
  }

  private stopAt({ reached }: ResumePoint): void {
    this.m.flow.write(reached, 1);
    this.m.flow.escape(this);
  }

  private sequence(statements: readonly Statement[], from = 0, begun?: Action): void {
    const { m } = this;
    for (let i = from; i < statements.length && m.flow.alive; i++) {
      const statement = statements[i];
      if (!waits(statement)) execute(m, statement);
      else
        this.inside(
          { key: this.keyOf(statement), reenter: inner => this.sequence(statements, i, inner) },
          i === from && begun ? begun : () => this.statement(statement),
        );
    }
  }

  private statement(statement: Statement): void {
    const { m } = this;
    m.builder.span = m.elaboration.userSpan(statement.span);
    if (statement.kind === 'if') executeIf(m, statement, (_, body) => this.sequence(body));
    else if (statement.kind === 'case') executeCase(m, statement, (_, body) => this.sequence(body));
    else if (statement.kind === 'call') this.call(statement);
    else if (statement.kind === 'loop' && statement.scheme.kind === 'for') this.forLoop(statement, statement.scheme);
    else if (statement.kind === 'loop') this.openLoop(statement, m.frame);
    else if (statement.kind === 'wait') this.stopAt(this.pointAt(statement));
  }

  private pointAt(wait: Wait): ResumePoint {
    const { m } = this;
    const known = this.points.get(this.path());
    if (known) return known;
    const type = wait.until?.type;
    if (type?.kind !== 'enumeration') wakeUpOf(m, wait);
    if (this.points.size >= m.elaboration.limits.unrolling)
      refuseOverLimit(m, 'unrolling', `this wait is state ${this.points.size + 1} of its process`, wait.span);
    const subtype = { kind: 'scalar', type, range: { left: 0, right: 1, ascending: true } } as RuntimeSubtype;
    const point: ResumePoint = {
      wait,
      layers: [...this.layers],
      frame: m.frame,
      reached: { kind: 'slot', value: 0, subtype, birth: 0 },
    };
    this.points.set(this.path(), point);
    return point;
  }

  /** A slot that outlives the clock cycle, with a first value. */
  private lasting(object: ObjectDeclaration, suffix: string, subtype: RuntimeSubtype, value: Value): Slot {
    const { m } = this;
    const key = `${this.path()} ${this.keyOf(object, suffix)} ${JSON.stringify(subtype, (name, part: unknown) => (name === 'type' || name === 'resolution' ? undefined : part))}`;
    const slot =
      this.registers.get(key) ?? newRegister(m, m.prefix + object.name + suffix, subtype, undefined, object.span);
    this.registers.set(key, slot);
    m.flow.write(slot, value);
    return slot;
  }

  /** Whether an expression can differ from one way of getting here to another. */
  private varies(expression: Expression | undefined): boolean {
    const { m } = this;
    const test = (each: Expression): boolean => {
      if (each.kind !== 'object') return each.kind === 'call' && !each.callee.pure;
      const binding = m.frame.find(each.object);
      return each.object.class !== 'constant' || (binding?.kind === 'slot' && m.registers.has(binding));
    };
    return expression !== undefined && mentions(expression, test);
  }

  /** A loop whose passes are told apart by variables alone. `advance` ends each pass. */
  private openLoop(loop: Loop, frame: Frame, advance?: Action, begun?: Action): void {
    const { m } = this;
    const { scheme } = loop;
    const layer: Layer = { key: 'loop', reenter: inner => this.openLoop(loop, frame, advance, inner) };
    m.flow.open(loop);
    m.within(frame, () => {
      for (let passes = 0; m.flow.alive; begun = undefined) {
        if (!begun && scheme.kind === 'while') continueWhile(m, loop, conditionOf(m, scheme.condition).net);
        if (m.flow.alive) iterate(m, loop, () => this.inside(layer, begun ?? (() => this.sequence(loop.body))));
        if (m.flow.alive) advance?.();
        if (
          !begun &&
          m.flow.provenAlive() &&
          ++passes > (scheme.kind === 'forever' ? 2 : m.elaboration.limits.unrolling / 16)
        )
          this.refuseWaitless('loop', loop.span);
      }
    });
    m.flow.close();
  }

  private forLoop(loop: Loop, { parameter, range }: Extract<Loop['scheme'], { kind: 'for' }>): void {
    const { m } = this;
    const { left, right, hull, subtype } = loopRange(m, range);
    const outer = m.frame;
    const fixed = range.kind !== 'bounds' || (!this.varies(range.left) && !this.varies(range.right));
    if (fixed && (lengthOf(hull) <= MOST_UNROLLED || range.type.kind === 'enumeration')) {
      const unrolled = (from: number, begun?: Action): void => {
        m.flow.open(loop);
        for (let i = from; i < lengthOf(hull) && m.flow.alive; i++) {
          const frame = new Frame(outer);
          frame.bindings.set(parameter, m.slot(hull.ascending ? hull.left + i : hull.left - i, subtype));
          const pass = i === from && begun ? begun : (): void => this.sequence(loop.body);
          m.within(frame, () =>
            iterate(m, loop, () => this.inside({ key: `#${i}`, reenter: inner => unrolled(i, inner) }, pass)),
          );
        }
        m.flow.close();
      };
      return unrolled(0);
    }
    if (range.type.kind === 'enumeration')
      m.refuse({
        code: 'not-static',
        message: 'a loop over an enumeration with a wait in it needs a fixed range',
        span: range.span,
      });
    m.flow.when(m.builder.notBit(hull.ascending ? m.integers.less(right, left) : m.integers.less(left, right)), () => {
      const frame = new Frame(outer);
      const counter = this.lasting(parameter, '', subtype, conform(m, left, subtype, { span: range.span }));
      const end = fixed
        ? undefined
        : this.lasting(parameter, '_end', subtype, conform(m, right, subtype, { span: range.span }));
      frame.bindings.set(parameter, counter);
      const advance = (): void => {
        const value = m.codec.scalar(counter.value);
        continueWhile(m, loop, m.builder.notBit(m.integers.equal(value, m.codec.scalar(end?.value ?? right))));
        if (m.flow.alive)
          m.flow.write(
            counter,
            conform(m, m.integers.add(value, hull.ascending ? 1 : -1), subtype, { span: range.span }),
          );
      };
      // Its range is part of what a state is, since each range has a counter of its own.
      const layer: Layer = { key: `${hull.left}..${hull.right}`, reenter: inner => this.inside(layer, inner) };
      this.inside(layer, () => this.openLoop(loop, frame, advance));
    });
  }

  private call(call: CallSite): void {
    const { m } = this;
    const body = bodyOf(m, call.callee, call.span);
    const [caller, home] = [m.frame, homeOf(m, call)];
    const frame = new Frame(home);
    const keep = (object: ObjectDeclaration, varies: boolean): void => {
      const slot = frame.bindings.get(object);
      if (
        slot?.kind === 'slot' &&
        isHardware(slot.subtype) &&
        (varies || object.class === 'variable' || !isStatic(slot.value))
      )
        frame.bindings.set(object, this.lasting(object, '', slot.subtype, slot.value));
    };
    for (const [i, binding] of bindArguments(m, call, home).entries()) {
      frame.bindings.set(body.parameters[i], binding);
      keep(
        body.parameters[i],
        call.associations.some(each => each.formal === call.callee.parameters[i] && this.varies(each.actual)),
      );
    }
    m.within(frame, () => {
      for (const declaration of body.declarations) {
        declare(m, declaration, undefined);
        if (declaration.kind === 'object') keep(declaration, this.varies(declaration.value));
      }
    });
    const run = (begun?: Action): void => {
      enterCall(m, call);
      m.flow.open(RETURN);
      m.within(frame, () =>
        this.inside({ key: 'call', reenter: run }, begun ?? (() => this.sequence(body.statements))),
      );
      m.flow.close();
      m.callDepth--;
      const bindings = body.parameters.map(parameter => frame.bindings.get(parameter) as Slot);
      if (m.flow.alive) m.within(caller, () => copyBack(m, call, bindings));
    };
    run();
  }
}

/** What the statements before the first wait leave constant is how the registers power up. */
function powerUp(m: Machine, state: ProcessState, resumption: Resumption): void {
  state.once = true;
  const start = m.flow.branch(ONE, () => {
    startVariables(m);
    resumption.run(undefined);
  });
  state.once = false;
  for (const [bit, net] of start.bits)
    if (net !== undefined && m.module.driverOf(net)?.kind !== 'hold') state.startValues.set(bit, net);
  for (const [slot, value] of start.slots) {
    const register = m.registers.get(slot);
    if (register?.driver && value !== register.initial && !isUnknowable(value))
      register.driver.params = { ...register.driver.params, init: m.codec.spell(value, slot.subtype) };
  }
}

/** A process with waits is a state machine: at an edge, it runs from the wait that it is suspended at. */
export function runWaiting(m: Machine, state: ProcessState, process: Process): void {
  const resumption = new Resumption(m, process);
  powerUp(m, state, resumption);
  const placeholder = (): CellOf<'wire'> => m.module.add('wire', { value: [ONE] }, {}, 1, process.span);
  const resume = placeholder();
  const suspended: CellOf<'wire'>[] = [];
  const outcomes: Outcome[] = [];
  let first: Wait | undefined;
  m.flow.when(resume.output[0], () => {
    for (const point of resumption.points.values()) {
      suspended.push(placeholder());
      let edge = X;
      outcomes.push(m.flow.branch(suspended[outcomes.length].output[0], () => (edge = resumption.run(point))));
      if (first && edge !== resume.inputs.value[0])
        m.refuse({
          code: 'wait',
          message: 'the waits of one process must all be for the same edge of the same clock',
          span: point.wait.span,
          related: [{ span: first.span, message: 'this one is for another' }],
          help: 'use a process for each clock edge',
        });
      first ??= point.wait;
      resume.inputs.value = [edge];
    }
    m.builder.span = process.span;
    m.flow.join(
      suspended.slice(0, -1).map(wire => wire.output[0]),
      outcomes,
    );
    if (suspended.length === 1) return;
    const next = Array.from(
      resumption.points.values(),
      ({ reached }) => m.codec.encode(reached.value, reached.subtype)[0],
    );
    const name = m.prefix + (process.label?.name ?? `process_${process.span.line}`);
    const points = m.module.add('resume-points', { next, resume: resume.output }, { name }, next.length, process.span);
    for (const [i, wire] of suspended.entries()) wire.inputs.value = [points.output[i]];
  });
}
