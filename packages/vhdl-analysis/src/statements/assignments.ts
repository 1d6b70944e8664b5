import type { Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { condition, interpret, resolve, resolveStandard } from '../expressions/expressions.ts';
import { buildAlone, buildAs, cheapest, costAs, IMPOSSIBLE } from '../expressions/operands.ts';
import { fail } from '../faults.ts';
import type { ArrayElement, Expression, Statement, Subtype, Type } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import type { ObjectSymbol } from '../scopes/symbols.ts';
import { isComposite, rootObject } from '../types/classes.ts';
import { selection } from './choices.ts';
import { checkTarget } from './targets.ts';
import { staticNumber, subtypeBounds, subtypeOf } from '../types/static-values.ts';

type Assignment = Syntax.StatementOf<'assignment'>;

/** An aggregate as a target takes its type from the value. */
function aggregateTargetType({ target, arms }: Assignment, elements: readonly Syntax.Element[], scope: Scope): Type {
  const parts = elements.map(({ value }) => interpret(value, scope));
  const fits = (type: Type) =>
    type.kind !== 'array' ||
    type.indexes.length > 1 ||
    parts.every(part => Math.min(costAs(part, type.element.type), costAs(part, type)) !== IMPOSSIBLE);
  const values = arms.flatMap(({ waveform }) => waveform.map(({ value }) => interpret(value, scope)));
  const candidates = new Set(values.flatMap(({ readings }) => readings.map(({ type }) => type)));
  const best = cheapest([...candidates], type =>
    isComposite(type) && fits(type) ? values.reduce((sum, value) => sum + costAs(value, type), 0) : IMPOSSIBLE,
  );
  if (best.length === 1) return best[0];
  if (best.length === 0 && values[0]?.readings.length)
    return buildAlone(values[0], isComposite, 'an array or a record').type;
  return fail(
    'ambiguous',
    target.span,
    'an aggregate as a target takes its type from the value, which does not tell it here',
    {
      help: "qualify the value with its type, as in `std_logic_vector'(...)`",
    },
  );
}

/** Outside a process, a subprogram has no driver but those of its parameters. */
function checkDriver(target: Expression, scope: Scope): void {
  const signal = rootObject(target);
  if (
    !signal ||
    signal.role === 'parameter' ||
    scope.kind === 'concurrent' ||
    scope.enclosing(({ kind }) => kind === 'process')
  )
    return;
  fail(
    'target',
    target.span,
    `a subprogram outside a process can assign only its own parameters, and \`${signal.name}\` is not one`,
    {
      help: 'pass it as a `signal` parameter of mode `out`, or declare the procedure in the process',
    },
  );
}

/** Puts the named elements of a target that starts with positional ones where the value has those indexes. */
function unmixed(target: Expression, { arms }: Assignment, scope: Scope): Expression {
  if (target.kind !== 'array-aggregate') return target;
  const { elements, type, span } = target;
  if (elements[0].choices.length || elements.every(({ choices }) => choices.length === 0)) return target;
  const written = arms.length === 1 ? arms[0].waveform[0] : undefined;
  const bounds = written && subtypeBounds(subtypeOf(resolve(written.value, scope, type)), 0);
  const placed = new Map<number | undefined, ArrayElement>();
  elements.forEach(({ choices, value, spread }, position) => {
    const index = choices.length === 1 && choices[0].kind === 'value' ? staticNumber(choices[0].value) : undefined;
    const offset = bounds && index !== undefined ? (index - bounds.left) * (bounds.ascending ? 1 : -1) : undefined;
    if (!spread) placed.set(choices.length ? offset : position, { choices: [], value, spread });
  });
  const help =
    'give each element an index once, from a value whose bounds do not depend on generics, or leave all the indexes out';
  const inOrder = elements.map(
    (_, position) =>
      placed.get(position) ?? fail('aggregate', span, 'the order of this mixed target is not clear', { help }),
  );
  return { ...target, elements: inOrder };
}

function targetOf(node: Assignment, scope: Scope): { target: Expression; wanted: Type | Subtype } {
  const operand = interpret(node.target, scope);
  const target =
    node.target.kind === 'aggregate'
      ? unmixed(buildAs(operand, aggregateTargetType(node, node.target.elements, scope)), node, scope)
      : buildAlone(operand);
  checkTarget(target, node.class === 'variable' ? 'variable' : 'signal');
  if (node.class === 'signal') checkDriver(target, scope);
  return { target, wanted: (operand.readings.length === 1 && operand.readings[0].subtype) || target.type };
}

function guardedBy(statements: Statement[], target: Expression, span: Span, scope: Scope): Statement[] {
  const guard = condition({ kind: 'identifier', name: 'guard', key: 'guard', span }, scope);
  const disconnects = (rootObject(target) as ObjectSymbol | undefined)?.guarded;
  const otherwise: Statement[] = disconnects
    ? [{ kind: 'signal-assignment', target, waveform: [undefined], span }]
    : [];
  return [{ kind: 'if', branches: [{ condition: guard, body: statements }], otherwise, span }];
}

function assignArm(
  node: Assignment,
  { waveform }: Syntax.Arm,
  target: Expression,
  wanted: Type | Subtype,
  scope: Scope,
): Statement[] {
  const { span } = node;
  if (waveform.length === 0) return [];
  if (node.class === 'variable')
    return [{ kind: 'variable-assignment', target, value: resolve(waveform[0].value, scope, wanted), span }];
  const values = waveform.map(({ value, after }) => {
    resolveStandard(after, scope, 'time');
    return value.kind === 'null' ? undefined : resolve(value, scope, wanted);
  });
  return [{ kind: 'signal-assignment', target, waveform: values, span }];
}

/** The assignment after the refusal keeps the process from being dropped as one that drives nothing. */
function forced({ target: name, span }: Assignment, scope: Scope): Statement[] {
  const refusal: Statement = { kind: 'unsupported', construct: '`force` or `release`', span };
  const target = buildAlone(interpret(name, scope));
  const signal = rootObject(target);
  return signal?.class === 'signal' && signal.mode !== 'in'
    ? [refusal, { kind: 'signal-assignment', target, waveform: [target], span }]
    : [refusal];
}

/** Any form of assignment, as plain assignments within `if` and `case`. */
export function assignment(node: Assignment, scope: Scope): Statement[] {
  const { span, arms } = node;
  if (node.class === 'force') return forced(node, scope);
  const { target, wanted } = targetOf(node, scope);

  const assign = (arm: Syntax.Arm) => assignArm(node, arm, target, wanted, scope);
  let statements: Statement[];
  if (node.selector) {
    const { selector, choices } = selection(
      node.selector,
      arms.map(({ when }) => when),
      node.matching,
      span,
      scope,
    );
    const alternatives = arms.map((arm, i) => ({ choices: choices[i], body: assign(arm), span: arm.when[0].span }));
    statements = [{ kind: 'case', selector, matching: node.matching, alternatives, span }];
  } else if (arms[0].when.length) {
    const last = arms[arms.length - 1];
    const branches = arms
      .filter(({ when }) => when.length)
      .map(arm => ({ body: assign(arm), condition: condition(arm.when[0], scope) }));
    statements = [{ kind: 'if', branches, otherwise: last.when.length ? [] : assign(last), span }];
  } else statements = assign(arms[0]);
  return node.guarded ? guardedBy(statements, target, span, scope) : statements;
}
