import type { Loop, ObjectDeclaration, Statement } from '@gatewright/vhdl-analysis';
import { evaluate } from '../expressions/evaluation.ts';
import type { Machine } from '../machine.ts';
import { TargetWalk, bodiesOf, mentions } from '../scope/walking.ts';
import { type Slot, type Unknowable, isUnknowable } from '../values/values.ts';

/** Whether statements change nothing but the targets that they name. */
function isSelfContained(statements: readonly Statement[], loops: readonly Loop[]): boolean {
  return statements.every(statement => {
    if (statement.kind === 'call') return statement.callee.home !== undefined && !statement.receiver;
    if (statement.kind === 'next' || statement.kind === 'exit') return loops.includes(statement.loop);
    return (
      statement.kind !== 'return' &&
      bodiesOf(statement).every(body =>
        isSelfContained(body, statement.kind === 'loop' ? [...loops, statement] : loops),
      )
    );
  });
}

/** Why a loop's number of passes has no hardware form, if it has none. */
function unknowableCount(m: Machine, { scheme }: Loop): Unknowable | undefined {
  const { range } = scheme.kind === 'for' ? scheme : { range: undefined };
  const ofRange =
    range?.kind === 'bounds'
      ? [range.left, range.right]
      : range?.kind === 'of' && range.prefix.kind === 'value'
        ? [range.prefix.value]
        : [];
  const controls = scheme.kind === 'while' ? [scheme.condition] : ofRange;
  for (const control of controls) {
    const inner = control.kind === 'bound' && control.prefix.kind === 'value' ? control.prefix.value : control;
    const holds = (object: ObjectDeclaration): boolean => {
      const binding = m.frame.find(object);
      return binding?.kind === 'slot' && (isUnknowable(binding.value) || object.class === 'file');
    };
    if (!mentions(inner, each => each.kind === 'object' && holds(each.object))) continue;
    const value = evaluate(m, inner);
    if (isUnknowable(value)) return value;
  }
  return undefined;
}

/**
 * Passes over a loop that runs for as long as something with no hardware says, such as the length of a line of text,
 * when it assigns only variables. Those become unknowable, which is an error only if a signal then depends on them.
 */
export function skippedAsLogging(m: Machine, loop: Loop): boolean {
  const unknowable = unknowableCount(m, loop);
  if (!unknowable) return false;
  const slots: Slot[] = [];
  new TargetWalk(target => {
    while (target.kind === 'index' || target.kind === 'slice' || target.kind === 'field') target = target.prefix;
    const binding =
      target.kind === 'object' && target.object.class === 'variable' ? m.frame.find(target.object) : undefined;
    slots.push(binding?.kind === 'slot' ? binding : m.refuse(unknowable.problem));
  }).body([], loop.body);
  if (!isSelfContained(loop.body, [loop])) m.refuse(unknowable.problem);
  for (const slot of slots) m.flow.write(slot, unknowable);
  return true;
}
