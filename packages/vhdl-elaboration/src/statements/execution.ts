import { ONE, X, ZERO, isRefusal } from '@gatewright/kernel';
import type { Statement, StatementOf } from '@gatewright/vhdl-analysis';
import { conditionOf } from '../control/conditions.ts';
import type { Outcome } from '../control/flow.ts';
import { byCases } from '../control/splitting.ts';
import { RETURN, callProcedure } from '../expressions/calls.ts';
import { conform } from '../expressions/conforming.ts';
import { evaluate } from '../expressions/evaluation.ts';
import type { Machine } from '../machine.ts';
import { type Value, textOf } from '../values/values.ts';
import { executeSignalAssignment, executeVariableAssignment } from './assignments.ts';
import { executeCase } from './cases.ts';
import { executeLoop } from './loops.ts';

/** Runs a list of statements. A process with waits has its own. */
export type Runner = (m: Machine, statements: readonly Statement[]) => void;

export function executeAll(m: Machine, statements: readonly Statement[]): void {
  for (let i = 0; i < statements.length && m.flow.alive; i++) execute(m, statements[i]);
}

/** The branches are opened one inside another without recursion, since an `elsif` chain can be very long. */
export function executeIf(m: Machine, { branches, otherwise, span }: StatementOf<'if'>, run: Runner): void {
  const { flow, process } = m;
  const wasClocked = process?.clocked ?? false;
  const taken: { net: number; outcome: Outcome }[] = [];
  let last = otherwise;
  for (const { condition, body } of branches) {
    const edges = m.edgeCount;
    const reads = process?.reads.size ?? 0;
    const { net, events } = conditionOf(m, condition);
    if (net === ZERO || net === X) continue;
    if (net === ONE) {
      last = body;
      break;
    }
    if (process && m.edgeCount > edges) process.enterClocked(reads);
    for (const part of events ?? [{ net, clock: undefined, level: ZERO }]) {
      if (part.clock !== undefined) m.clockLevels.set(part.clock, part.level);
      taken.push({ net: part.net, outcome: flow.branch(part.net, () => run(m, body)) });
      if (part.clock !== undefined) m.clockLevels.delete(part.clock);
      m.builder.span = m.elaboration.userSpan(span);
      flow.openBranch(m.builder.notBit(part.net));
    }
    if (process) process.clocked = wasClocked;
  }
  run(m, last);
  for (let next; (next = taken.pop());) {
    const { net, outcome } = next;
    m.builder.span = m.elaboration.userSpan(span);
    flow.join([net], [outcome, flow.closeBranch()]);
  }
}

const SEVERITIES = ['note', 'warning', 'error', 'failure'];

/** Only what is settled at synthesis counts: an assertion on signals, or under a condition on them, is skipped. */
function executeAssertion(m: Machine, { condition, report, severity, span }: StatementOf<'assert'>): void {
  if (!m.flow.certain || m.asserting || !m.elaboration.assertions) return;
  const reads = m.signalReadCount;
  const restore = m.checkpoint();
  let level: Value | undefined;
  let text: string | undefined;
  m.asserting = true;
  m.flow.openBranch(ONE);
  try {
    if (condition && (evaluate(m, condition) !== 0 || m.signalReadCount > reads)) return;
    level = severity ? evaluate(m, severity) : condition ? 2 : 0;
    text = report && textOf(evaluate(m, report));
  } catch (thrown) {
    if (!isRefusal(thrown) || thrown.problem.code === 'limit') throw thrown;
  } finally {
    restore();
  }
  if (typeof level !== 'number') return;
  const problem = {
    code: 'assertion',
    message: text ?? (condition ? 'an assertion failed' : `a ${SEVERITIES[level]} is reported`),
    span,
  };
  if (level >= 2) m.refuse(problem);
  m.elaboration.report(level ? 'warn' : 'note', problem);
}

function executeReturn(m: Machine, { value }: StatementOf<'return'>): void {
  const { result } = m;
  if (value && result) m.flow.write(result, conform(m, evaluate(m, value, result.subtype), result.subtype, value));
  m.flow.escape(RETURN);
}

export function execute(m: Machine, statement: Statement): void {
  m.builder.span = m.elaboration.userSpan(statement.span);
  m.elaboration.steps++;
  switch (statement.kind) {
    case 'variable-assignment':
      return byCases(m, () => executeVariableAssignment(m, statement));
    case 'signal-assignment':
      return byCases(m, () => executeSignalAssignment(m, statement));
    case 'if':
      return executeIf(m, statement, executeAll);
    case 'case':
      return executeCase(m, statement, executeAll);
    case 'loop':
      return executeLoop(m, statement);
    case 'next':
    case 'exit': {
      const tag = statement.kind === 'exit' ? statement.loop : statement.loop.scheme;
      return m.flow.when(statement.condition ? conditionOf(m, statement.condition).net : ONE, () => m.flow.escape(tag));
    }
    case 'return':
      return byCases(m, () => executeReturn(m, statement));
    case 'call':
      return callProcedure(m, statement);
    case 'assert':
      return executeAssertion(m, statement);
    case 'wait':
      return m.refuse({
        code: 'wait',
        message: 'a wait cannot stand in a function, or in a process with a sensitivity list',
        span: statement.span,
      });
    case 'unsupported':
      return m.refuse({
        code: 'unsupported',
        message: `${statement.construct} has no meaning in synthesis`,
        span: statement.span,
      });
  }
}
