import { type Net, type Problem, Refusal, isRefusal, sameBus } from '@gatewright/kernel';
import type { Expression } from '@gatewright/vhdl-analysis';
import { evaluate } from '../expressions/evaluation.ts';
import type { Machine } from '../machine.ts';
import { baseOf } from '../scope/subtypes.ts';
import { sumOf } from '../values/integers.ts';
import type { Scalar, Value, Wires } from '../values/values.ts';
import type { Outcome } from './flow.ts';

/** A refusal that would not be one if `atom` were static, as with a slice whose length depends on it. */
export class NeedsValue extends Refusal {
  constructor(
    problem: Problem,
    readonly atom: Wires,
  ) {
    super(problem);
  }
}

const MOST_CASES = 1024;

/** An integer, static when the cases being tried settle it. */
export function pinned(m: Machine, value: Scalar): Scalar {
  if (!m.pins.length) return value;
  const { terms, offset } = sumOf(value);
  const known = terms.map(({ atom }) => m.pins.find(pin => sameBus(pin.atom.bits, atom.bits))?.value);
  if (known.every(each => each === undefined)) return value;
  return terms.reduce(
    (sum: Scalar, { atom, scale }, i) => m.integers.add(sum, m.integers.multiply(known[i] ?? atom, scale)),
    offset,
  );
}

function tryEach(m: Machine, need: NeedsValue, attempt: () => void, cases: number): void {
  const { atom } = need;
  const count = atom.high - atom.low + 1;
  if (cases * count > MOST_CASES || m.pins.some(pin => sameBus(pin.atom.bits, atom.bits))) throw need;
  const conditions: Net[] = [];
  const outcomes: Outcome[] = [];
  let failure: Refusal | undefined;
  for (let value = atom.low; value <= atom.high; value++) {
    const condition = m.integers.equal(atom, value);
    const restore = m.checkpoint();
    m.pins.push({ atom, value });
    try {
      outcomes.push(m.flow.branch(condition, () => byCases(m, attempt, cases * count)));
      conditions.push(condition);
    } catch (thrown) {
      // Simulation would stop at this value, so the design never has it here.
      if (!isRefusal(thrown) || !['out-of-range', 'width-mismatch'].includes(thrown.problem.code)) throw thrown;
      failure ??= thrown;
      restore();
    } finally {
      m.pins.pop();
    }
  }
  if (!outcomes.length) throw failure;
  m.flow.join(conditions.slice(0, -1), outcomes);
}

/** Runs `attempt`, once for each value of whatever run-time integer it turns out to need as a static one. */
export function byCases(m: Machine, attempt: () => void, cases = 1): void {
  const { scope } = m.flow;
  const { frame, callDepth } = m;
  try {
    attempt();
  } catch (thrown) {
    // From within a call it has been tried already, with less to repeat.
    if (!(thrown instanceof NeedsValue) || m.flow.scope !== scope || m.callDepth !== callDepth) throw thrown;
    m.frame = frame;
    if (m.builder.shared) return tryEach(m, thrown, attempt, cases);
    // Each try must find the same nets for the integer.
    m.builder.shared = new Map();
    try {
      byCases(m, attempt, cases);
    } finally {
      m.builder.shared = undefined;
    }
  }
}

/** The same for an expression of a scalar type. */
export function evaluateByCases(m: Machine, expression: Expression): Value {
  const { scope } = m.flow;
  try {
    return evaluate(m, expression);
  } catch (thrown) {
    if (!(thrown instanceof NeedsValue) || m.flow.scope !== scope) throw thrown;
    const slot = m.slot(0, baseOf(m, expression.type));
    byCases(m, () => m.flow.write(slot, evaluate(m, expression)));
    return slot.value;
  }
}
