import { type Net, ONE, ZERO } from '@gatewright/kernel';
import type { Expression, StatementOf } from '@gatewright/vhdl-analysis';
import { conditionOf, substituted, truthOf, withEdges } from '../control/conditions.ts';
import { clockNet, eventOn } from '../expressions/attributes.ts';
import { isName, referenceTo } from '../expressions/names.ts';
import type { Machine } from '../machine.ts';
import { operandsOf } from '../scope/walking.ts';

export type Wait = StatementOf<'wait'>;

const HELP = "wait for a clock edge, as in `wait until rising_edge(clk)` or `wait until clk = '1'`";

function signalNames(m: Machine, expression: Expression): Expression[] {
  if (isName(expression) && referenceTo(m, expression).root.kind === 'signal') return [expression];
  return operandsOf(expression).flatMap(operand => signalNames(m, operand));
}

/** The edge at which a wait ends, and the further condition on which it does. */
export function wakeUpOf(m: Machine, { on, until, timeout, span }: Wait): { edge: Net; condition: Net } {
  const refuse = (message: string): never => m.refuse({ code: 'wait', message, span, help: HELP });
  if (timeout) refuse('hardware cannot wait for a length of time; count clock cycles instead');
  if (!until) return refuse('this wait has no clock edge');
  const [since, edges] = [m.module.netCount, m.edgeCount];
  let { net } = conditionOf(m, until);
  const clocks = new Set((on.length ? on : signalNames(m, until)).map(name => clockNet(m, name)));
  if (m.edgeCount === edges) {
    const [clock] = clocks;
    if (clock === undefined || clocks.size > 1)
      return refuse('this wait can end at a change of more than one bit, so none of them is a clock');
    ({ net } = withEdges(m, () => m.builder.andBit(eventOn(m, clock), truthOf(m, until))));
  }
  if (on.length && !clocks.has(m.lastClock)) refuse('the clock of this wait is not among the signals that it waits on');
  const edge = (['rising', 'falling'] as const)
    .map(each => m.edge(m.lastClock, each))
    .find(each => substituted(m, net, since, [[each, ZERO]]) === ZERO);
  if (edge === undefined || net === ZERO) return refuse('this wait does not end at just one edge of one clock');
  return { edge, condition: substituted(m, net, since, [[edge, ONE]]) };
}
