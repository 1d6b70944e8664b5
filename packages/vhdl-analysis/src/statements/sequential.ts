import type { Syntax } from '@gatewright/vhdl-syntax';
import { declarativePart } from '../declarations/declarations.ts';
import { makeObject } from '../declarations/objects.ts';
import { argumentsOf } from '../expressions/associations.ts';
import { procedureCall } from '../expressions/calls.ts';
import { condition, interpret, resolve, resolveStandard } from '../expressions/expressions.ts';
import { denote, failKind } from '../expressions/names.ts';
import { buildAlone } from '../expressions/operands.ts';
import { discreteRange, subtypeFromRange } from '../expressions/ranges.ts';
import { declaredHere, fail } from '../faults.ts';
import type { Expression, Loop, Statement, Subprogram } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { type Label, type Mutable, named } from '../scopes/symbols.ts';
import { classOf } from '../types/classes.ts';
import { assignment } from './assignments.ts';
import { selection } from './choices.ts';

/** What encloses a sequential statement. */
interface Setting {
  readonly subprogram?: Subprogram;
  readonly mayWait: boolean;
  readonly loops?: readonly { readonly key: string | undefined; readonly loop: Loop }[];
}

export function declareLabel({ name, key, span }: Syntax.Identifier, scope: Scope): Label {
  const earlier = scope.labels.get(key);
  if (earlier)
    scope.run.faults.error({
      code: 'duplicate',
      span,
      message: `the label \`${name}\` is used twice`,
      related: declaredHere(earlier),
    });
  const label: Label = { ...named({ name, key, span }), kind: 'label' };
  scope.labels.set(key, label);
  return label;
}

export function signalName(node: Syntax.Expression, scope: Scope): Expression {
  const signal = buildAlone(interpret(node, scope));
  return classOf(signal) === 'signal'
    ? signal
    : fail('wrong-kind', node.span, 'only a signal can be waited on, or be in a sensitivity list');
}

export function assertion(node: Syntax.StatementOf<'assert'>, scope: Scope): Statement {
  return {
    kind: 'assert',
    condition: node.condition && condition(node.condition, scope),
    report: resolveStandard(node.report, scope, 'string'),
    severity: resolveStandard(node.severity, scope, 'severity_level'),
    span: node.span,
  };
}

export function callStatement({ name, span }: Syntax.StatementOf<'call'>, scope: Scope): Statement {
  const callee = name.kind === 'apply' ? name.prefix : name;
  const denotation = denote(callee, scope);
  if (denotation.kind !== 'overloads') return failKind(denotation, callee.span, 'a procedure or an assignment');
  return {
    ...procedureCall(denotation, argumentsOf(name.kind === 'apply' ? name.elements : [], scope), span, scope),
    span,
  };
}

export function iterationOf({ parameter: name, range: written }: Syntax.Iteration, outer: Scope, inner: Scope) {
  const range = discreteRange(written, outer);
  const parameter = makeObject(name, { class: 'constant', role: 'loop', subtype: subtypeFromRange(range) });
  inner.declare(name, parameter);
  return { parameter, range };
}

/** A condition with an error must not hide the errors of the statements under it. */
export function conditionOrStandIn(node: Syntax.Expression, scope: Scope): Expression {
  const { faults, standard } = scope.run;
  return (
    faults.attempt(() => condition(node, scope)) ?? {
      kind: 'number',
      value: 0,
      type: standard.get('boolean'),
      span: node.span,
    }
  );
}

function loopStatement(node: Syntax.StatementOf<'loop'>, scope: Scope, setting: Setting): Loop {
  const inner = node.iteration ? scope.child('loop', node.label && named(node.label)) : scope;
  const loop: Mutable<Loop> = { kind: 'loop', span: node.span, scheme: { kind: 'forever' }, body: [] };
  if (node.iteration) loop.scheme = { kind: 'for', ...iterationOf(node.iteration, scope, inner) };
  else if (node.condition) loop.scheme = { kind: 'while', condition: conditionOrStandIn(node.condition, scope) };
  loop.body = statementList(node.body, inner, {
    ...setting,
    loops: [...(setting.loops ?? []), { key: node.label?.key, loop }],
  });
  return loop;
}

function jump(
  { kind, loop: label, condition: when, span }: Syntax.Statement & { kind: 'next' | 'exit' },
  scope: Scope,
  { loops = [] }: Setting,
): Statement {
  const found = loops.findLast(({ key }) => !label || key === label.key);
  if (!found)
    fail('misplaced', span, `this \`${kind}\` is not inside a loop${label ? ` labelled \`${label.name}\`` : ''}`);
  return { kind, loop: found.loop, condition: when && condition(when, scope), span };
}

function returnStatement(
  { value, span }: Syntax.StatementOf<'return'>,
  scope: Scope,
  { subprogram }: Setting,
): Statement {
  if (!subprogram) fail('misplaced', span, '`return` can stand only in a function or a procedure');
  const { result, name } = subprogram;
  if (!result !== !value)
    fail(
      'misplaced',
      span,
      result ? `the function \`${name}\` must return a value` : `\`${name}\` is a procedure, so it returns no value`,
    );
  return { kind: 'return', value: value && result && resolve(value, scope, result), span };
}

function waitStatement(
  { on, until, timeout, span }: Syntax.StatementOf<'wait'>,
  scope: Scope,
  { mayWait, subprogram }: Setting,
): Statement {
  if (!mayWait && subprogram) fail('misplaced', span, 'a function cannot wait');
  if (!mayWait)
    fail('misplaced', span, 'a process with a sensitivity list cannot also have a `wait`', {
      help: 'remove the list, or test the clock with `if`',
    });
  return {
    kind: 'wait',
    on: on.map(name => signalName(name, scope)),
    until: until && condition(until, scope),
    timeout: resolveStandard(timeout, scope, 'time'),
    span,
  };
}

function statement(node: Syntax.Statement, scope: Scope, setting: Setting): Statement | Statement[] {
  const { span } = node;
  switch (node.kind) {
    case 'assignment':
      return assignment(node, scope);
    case 'if': {
      const branches = node.branches.map(branch => ({
        condition: conditionOrStandIn(branch.condition, scope),
        body: statementList(branch.body, scope, setting),
      }));
      return { kind: 'if', branches, otherwise: statementList(node.otherwise ?? [], scope, setting), span };
    }
    case 'case': {
      const { matching } = node;
      const selected = scope.run.faults.attempt(() =>
        selection(
          node.selector,
          node.alternatives.map(({ choices }) => choices),
          matching,
          span,
          scope,
        ),
      );
      const alternatives = node.alternatives.map((alternative, i) => ({
        choices: selected?.choices[i] ?? [],
        body: statementList(alternative.body, scope, setting),
        span: alternative.span,
      }));
      return selected ? { kind: 'case', selector: selected.selector, matching, alternatives, span } : [];
    }
    case 'loop':
      return loopStatement(node, scope, setting);
    case 'next':
    case 'exit':
      return jump(node, scope, setting);
    case 'return':
      return returnStatement(node, scope, setting);
    case 'wait':
      return waitStatement(node, scope, setting);
    case 'assert':
      return assertion(node, scope);
    case 'call':
      return callStatement(node, scope);
    case 'null':
      return [];
  }
}

function statementList(nodes: readonly Syntax.Statement[], scope: Scope, setting: Setting): Statement[] {
  return nodes.flatMap(node => scope.run.faults.attempt(() => statement(node, scope, setting)) ?? []);
}

/** The inside of a process or a subprogram. */
export function sequentialPart(
  declared: readonly Syntax.Declaration[],
  body: readonly Syntax.Statement[],
  scope: Scope,
  setting: Setting,
) {
  for (const { label } of body) if (label && !scope.labels.has(label.key)) declareLabel(label, scope);
  const declarations = declarativePart(declared, scope);
  return { declarations, statements: statementList(body, scope, setting) };
}
