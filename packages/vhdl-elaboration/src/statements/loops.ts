import { type Net, ONE, bitsFor } from '@gatewright/kernel';
import type { Loop, Range } from '@gatewright/vhdl-analysis';
import { conditionOf } from '../control/conditions.ts';
import { positionOf } from '../expressions/names.ts';
import { spend } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { Frame } from '../scope/frames.ts';
import { baseOf, rangeOf } from '../scope/subtypes.ts';
import type { RuntimeSubtype } from '../values/subtypes.ts';
import { type Bounds, type Scalar, lengthOf } from '../values/values.ts';
import { skippedAsLogging } from './logging.ts';
import { executeAll } from './execution.ts';

export interface LoopRange {
  readonly left: Scalar;
  readonly right: Scalar;
  /** Every value that the parameter can take, whatever the signals are. */
  readonly hull: Bounds;
  readonly subtype: RuntimeSubtype;
}

export function loopRange(m: Machine, range: Range): LoopRange {
  const { left, right, ascending } =
    range.kind === 'bounds'
      ? { left: positionOf(m, range.left), right: positionOf(m, range.right), ascending: range.ascending }
      : rangeOf(m, range);
  const end = (value: Scalar, lowest: boolean): number =>
    typeof value === 'number' ? value : lowest ? value.low : value.high;
  const hull = { left: end(left, ascending), right: end(right, !ascending), ascending };
  const base = baseOf(m, range.type);
  return { left, right, hull, subtype: base.kind === 'scalar' ? { ...base, range: hull } : base };
}

/** Leaves a loop unless a condition holds. */
export function continueWhile(m: Machine, loop: Loop, condition: Net): void {
  if (condition !== ONE) m.flow.when(m.builder.notBit(condition), () => m.flow.escape(loop));
}

/** One pass through a loop's body, which `next` ends early. */
export function iterate(m: Machine, loop: Loop, body: () => void): void {
  spend(m, 1, loop.span);
  m.flow.open(loop.scheme);
  body();
  m.flow.close();
}

/** Whether a loop whose end depends on signals can make one more pass. The solver is asked less often as it goes on. */
function mayGoOn(m: Machine, { span }: Loop, passes: number): boolean {
  const stride = 2 ** Math.max(0, bitsFor(passes + 1) - 4);
  if (!(passes % stride ? m.flow.alive : m.flow.provenAlive())) return false;
  if (passes < m.elaboration.limits.unrolling) return true;
  return m.refuse({
    code: 'unbounded-loop',
    message: `when this loop ends depends on signals, and it can run more than ${m.elaboration.limits.unrolling} times; each pass is a copy of its hardware`,
    span,
    help: 'narrow the range of what it counts to, or use a `for` loop with a fixed range and an `exit`; or raise the `unrolling` option of the elaborate pass',
  });
}

function executeFor(
  m: Machine,
  loop: Loop,
  { parameter, range }: Extract<Loop['scheme'], { kind: 'for' }>,
  body: () => void,
): void {
  const { left, right, hull, subtype } = loopRange(m, range);
  const { ascending } = hull;
  const isStatic = typeof left === 'number' && typeof right === 'number';
  m.elaboration.observe?.({ kind: 'loop', span: range.span, length: lengthOf(hull), runTime: !isStatic });
  const before = (a: Scalar, b: Scalar): Net => (ascending ? m.integers.less(a, b) : m.integers.less(b, a));
  const slot = m.slot(hull.left, subtype);
  const outer = m.frame;
  m.frame = new Frame(outer);
  m.frame.bindings.set(parameter, slot);
  for (let i = 0, count = lengthOf(hull); i < count && m.flow.alive; i++) {
    const value = (slot.value = ascending ? hull.left + i : hull.left - i);
    if (isStatic) iterate(m, loop, body);
    else {
      continueWhile(m, loop, m.builder.notBit(before(right, value)));
      if (mayGoOn(m, loop, i)) iterate(m, loop, () => m.flow.when(m.builder.notBit(before(value, left)), body));
    }
  }
  m.frame = outer;
}

/** Unrolls a loop with no wait in it. */
export function executeLoop(m: Machine, loop: Loop): void {
  const { scheme } = loop;
  if (m.process && skippedAsLogging(m, loop)) return;
  const body = (): void => executeAll(m, loop.body);
  const scope = m.flow.open(loop);
  if (scheme.kind === 'for') executeFor(m, loop, scheme, body);
  else
    for (let doubtful = 0; m.flow.alive;) {
      if (scheme.kind === 'while') continueWhile(m, loop, conditionOf(m, scheme.condition).net);
      if (scope.active === ONE ? m.flow.alive : mayGoOn(m, loop, doubtful++)) iterate(m, loop, body);
    }
  m.builder.span = m.elaboration.userSpan(loop.span);
  m.flow.close();
}
