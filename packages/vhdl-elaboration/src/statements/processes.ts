import { type CellOf, MARKER_KINDS, type Net, type Span, X, isRefusal } from '@gatewright/kernel';
import type { Expression, Process, Statement } from '@gatewright/vhdl-analysis';
import { isName, referenceTo } from '../expressions/names.ts';
import type { Hint, Machine } from '../machine.ts';
import { declare } from '../scope/declarations.ts';
import { Frame } from '../scope/frames.ts';
import { TargetWalk, mentionsObject } from '../scope/walking.ts';
import { Writes } from '../scope/writes.ts';
import { type Signal, powerUpOf, someBits } from '../storage/signals.ts';
import type { StoredArray } from '../storage/stored-arrays.ts';
import { hasUserEncoding, hintsOfLabel } from '../structure/attributes.ts';
import { executeAll } from './execution.ts';
import { containsWait, runOnce, runWaiting } from './waits.ts';

/** What the evaluator tracks while it runs one process. */
export class ProcessState {
  /** The first read of each signal that no clock edge guards: what a sensitivity list must name. */
  readonly reads = new Map<Signal | StoredArray, Span>();
  readonly writes = new Map<Signal, Span>();
  /** Every signal that it reads. */
  readonly inputs = new Set<Signal | StoredArray>();
  /** The last write so far to each array. */
  readonly chains = new Map<CellOf<'array'>, Net>();
  /** The constants that signal bits have when the process first waits. */
  readonly startValues = new Map<Net, Net>();
  readonly birth: number;
  clocked = false;
  /** Running the statements that come before time starts. */
  once = false;

  constructor(private readonly m: Machine) {
    this.birth = m.elaboration.clock;
  }

  noteRead(signal: Signal | StoredArray, span: Span): void {
    this.m.signalReadCount++;
    if (this.m.asserting) return;
    this.inputs.add(signal);
    if (!this.clocked && !this.reads.has(signal)) this.reads.set(signal, span);
  }

  noteWrite(signal: Signal, span: Span): void {
    if (!this.writes.has(signal)) this.writes.set(signal, span);
  }

  /** Of what was read after the first `count` signals, beside an edge, only the clock needs to wake the process. */
  enterClocked(count: number): void {
    this.clocked = true;
    for (const signal of [...this.reads.keys()].slice(count))
      if (signal.kind !== 'signal' || !signal.nets.includes(this.m.lastClock)) this.reads.delete(signal);
  }
}

function hintInputs(hints: readonly Hint[]): { hinted: Net[]; hints: CellOf<'driver'>['params']['hints'] } {
  return {
    hinted: hints.flatMap(hint => hint.nets),
    hints: hints.map(({ kind, nets }) => ({ kind, count: nets.length })),
  };
}

function finishSignals(m: Machine, state: ProcessState, marked: boolean, hints: readonly Hint[]): void {
  const { signals } = m.flow;
  const outputs = new Map<Net, Net>();
  for (const word of signals.bySignal(signals.values.keys())) {
    const signal = m.signals.get(m.module.driverOf(word[0]));
    if (!signal) continue;
    const span = m.elaboration.userSpan(state.writes.get(signal));
    const bits = word.map(net => net - signal.driven.output[0]);
    let nets = signals.orHeld(
      word,
      word.map(net => signals.values.get(net)),
    );
    if (marked || state.inputs.has(signal)) {
      const powerUp = (signal.powerUp ??= powerUpOf(m, signal.subtype, signal.explicit));
      const started = (declared: string): string =>
        state.startValues.size
          ? Array.from(
              declared,
              (bit, i) => '01x'[Math.min(X, state.startValues.get(word[word.length - 1 - i]) ?? '01x'.indexOf(bit))],
            ).join('')
          : declared;
      const { hinted, ...rest } = hintInputs(hints);
      const params = {
        name: signal.name,
        variable: false,
        init: started(someBits(powerUp.init, bits)),
        implicitInit: someBits(powerUp.implicitInit, bits),
        ...rest,
      };
      const driver = m.module.add('driver', { value: nets, hinted }, params, nets.length, span);
      driver.attributes = hasUserEncoding(m, signal.subtype)
        ? { ...signal.attributes, enum_encoding: true }
        : signal.attributes;
      nets = driver.output;
      for (const [i, net] of word.entries()) outputs.set(net, nets[i]);
    }
    signal.drivers.push({ bits, nets, span });
  }
  signals.connectHolds(outputs);
}

function finishVariables(m: Machine, hints: readonly Hint[]): void {
  const { hinted, ...rest } = hintInputs(hints);
  for (const { slot, driver } of m.registers.values()) {
    if (!driver) continue;
    m.builder.span = driver.span;
    driver.inputs.hinted = hinted;
    driver.params = { ...driver.params, ...rest };
    driver.inputs.value = m.codec.encode(slot.value, slot.subtype);
  }
}

/** Runs `body` as a process, and makes drivers of what it assigns. */
export function drive(m: Machine, body: (state: ProcessState) => void, hints: readonly Hint[] = []): void {
  const state = new ProcessState(m);
  const [firstCell, edges] = [m.module.cells.length, m.edgeCount];
  m.apart(state, () => {
    body(state);
    const { cells } = m.module;
    let marked = m.edgeCount > edges || m.registers.size > 0;
    for (let i = firstCell; i < cells.length && !marked; i++) marked = MARKER_KINDS.includes(cells[i].kind);
    finishSignals(m, state, marked, hints);
    finishVariables(m, hints);
    for (const [array, last] of state.chains) array.inputs.written = [...array.inputs.written, last];
  });
}

function checkSensitivity(m: Machine, state: ProcessState, list: readonly Expression[], { span }: Process): void {
  const listed = new Set(list.filter(isName).map(name => referenceTo(m, name).root));
  for (const [signal, read] of state.reads)
    if (!listed.has(signal))
      m.warn({
        code: 'sensitivity',
        message: `\`${signal.declaration.name}\` is read but is not in the sensitivity list, so hardware follows it when simulation does not`,
        span: read.file === span.file && read.line >= span.line ? read : span,
        help: `add \`${signal.declaration.name}\` to the list, or write \`process (all)\``,
      });
}

/** Takes a lone `wait on` at either end of a body as the sensitivity list that it stands for. */
function withoutPlainWait({ sensitivity, body }: Process): {
  sensitivity: Process['sensitivity'];
  body: readonly Statement[];
} {
  const wait = [body.at(-1), body[0]].find(
    each => each?.kind === 'wait' && each.on.length && !each.until && !each.timeout,
  );
  const rest = body.filter(statement => statement !== wait);
  return !sensitivity && wait?.kind === 'wait' && !containsWait(rest)
    ? { sensitivity: wait.on, body: rest }
    : { sensitivity, body };
}

function runProcess(m: Machine, process: Process): void {
  const { prefix } = m;
  if (process.declarations.length) {
    if (process.label) m.prefix += `${process.label.name}.`;
    const writes = new Writes(walk => walk.body(process.declarations, process.body));
    for (const declaration of process.declarations) declare(m, declaration, writes);
    m.prefix = prefix;
  }
  const hints = process.label?.attributes.length ? [...m.hints, ...hintsOfLabel(m, process.label)] : m.hints;
  drive(
    m,
    state => {
      const { sensitivity, body } = process.implicit ? process : withoutPlainWait(process);
      const last = body.at(-1);
      if (last?.kind === 'wait' && !last.on.length && !last.until && !last.timeout && !containsWait(body.slice(0, -1)))
        return runOnce(m, state, body.slice(0, -1), last.span);
      if ((!sensitivity || (process.implicit && last?.kind === 'call')) && containsWait(body))
        return runWaiting(m, state, process);
      if (!sensitivity)
        m.warn({
          code: 'sensitivity',
          message: 'this process has no sensitivity list and no wait, so it never ends in simulation',
          span: process.span,
          help: 'write `process (all)`',
        });
      executeAll(m, body);
      if (sensitivity && sensitivity !== 'all') checkSensitivity(m, state, sensitivity, process);
    },
    hints,
  );
}

function drivesNothing({ declarations, body }: Process): boolean {
  let drives = false;
  new TargetWalk(
    target => (drives ||= mentionsObject(target, object => object.class === 'signal' || object.role === 'shared')),
  ).body(declarations, body);
  return !drives;
}

const SIMULATION_ONLY = new Set([
  'wait',
  'no-hardware',
  'unsupported',
  'unbounded-loop',
  'file',
  'not-static',
  'null-access',
]);

export function elaborateProcess(m: Machine, process: Process): void {
  const { prefix, frame } = m;
  try {
    if (process.declarations.length) m.frame = new Frame(frame);
    runProcess(m, process);
  } catch (thrown) {
    if (!isRefusal(thrown) || !SIMULATION_ONLY.has(thrown.problem.code) || !drivesNothing(process)) throw thrown;
    const related = [{ span: thrown.problem.span, message: thrown.problem.message }];
    m.warn({
      code: 'simulation-only',
      message: 'this process drives no signal and has no hardware form, so it is left out',
      span: process.span,
      related,
    });
  } finally {
    m.registers.clear();
    m.prefix = prefix;
    m.frame = frame;
  }
}
