// The forms that waits, loops and clock edges may take.
import type { Expression, ObjectDeclaration, Process, Statement, StatementOf } from '@gatewright/vhdl-analysis';
import { type ModelNode, partsOf, type Refuse } from './traversal.ts';

function operandsOf(expression: Expression | undefined, operator: string): (Expression | undefined)[] {
  const applies = expression?.kind === 'call' && expression.callee.key === operator;
  return applies ? expression.associations.map(({ actual }) => actual) : [];
}

/** The same for two names of one signal. */
const spelling = (name: Expression): string =>
  partsOf(name)
    .map(node =>
      node.kind === 'object' && 'object' in node
        ? node.object.key
        : node.kind === 'number'
          ? node.value
          : node.kind === 'field'
            ? node.field
            : node.kind,
    )
    .join();

/** The signal of `signal = literal`. */
function levelOf(condition: Expression | undefined): Expression | undefined {
  const [signal, value] = operandsOf(condition, '=');
  return value?.kind === 'number' && value.type.kind === 'enumeration' ? signal : undefined;
}

/** The attribute in `clock'event and clock = literal` or `not clock'stable and clock = literal`, in either order. */
function edgeOf(condition: Expression | undefined): (Expression & { kind: 'signal-attribute' }) | undefined {
  const sides = operandsOf(condition, 'and');
  for (const [change, level] of [sides, sides.toReversed()]) {
    const [negated] = operandsOf(change, 'not');
    const attribute = negated ?? change;
    const clock = levelOf(level);
    if (
      attribute?.kind !== 'signal-attribute' ||
      attribute.attribute !== (negated ? 'stable' : 'event') ||
      attribute.argument
    )
      continue;
    if (clock && spelling(clock) === spelling(attribute.signal)) return attribute;
  }
  return undefined;
}

const waitsIn = (statements: readonly Statement[]) => partsOf(statements).filter(node => node.kind === 'wait');

function checkWaits(parts: readonly ModelNode[], refuse: Refuse): void {
  for (const node of parts) {
    if (node.kind === 'wait' && (node.on.length || node.timeout || !(levelOf(node.until) || edgeOf(node.until)))) {
      refuse(
        node.span,
        'this form of `wait`',
        "write `wait until clock'event and clock = '1';`, and test anything else after it",
      );
    }
    if (node.kind !== 'loop') continue;
    const [wait] = waitsIn(node.body);
    if (node.scheme.kind === 'for' && wait)
      refuse(wait.span, 'a `wait` inside a `for` loop', 'count in a `while` loop instead');
    if (node.scheme.kind !== 'for' && !wait)
      refuse(node.span, 'a loop without a `wait`, other than a `for` loop,', 'use a `for` loop with `exit`');
  }
}

function rootOf(name: Expression): Expression {
  let at = name;
  while (at.kind === 'index' || at.kind === 'slice' || at.kind === 'field') at = at.prefix;
  return at;
}

/** The names of objects that statements assign, as they stand in the text. */
function assignedNames(statements: readonly Statement[]): Expression[] {
  const names = (target: Expression): Expression[] =>
    target.kind === 'array-aggregate'
      ? target.elements.flatMap(({ value }) => names(value))
      : target.kind === 'record-aggregate'
        ? target.fields.flatMap(names)
        : [rootOf(target)];
  return partsOf(statements).flatMap(node => {
    if (node.kind === 'variable-assignment') return names(node.target);
    return node.kind === undefined && node.target && !node.actual ? names(node.target) : [];
  });
}

function checkLaterReads(
  { body }: Process,
  clocked: StatementOf<'if'>,
  branch: readonly Statement[],
  refuse: Refuse,
): void {
  const assigned = new Set<ObjectDeclaration>(
    assignedNames(branch).flatMap(name =>
      name.kind === 'object' && name.object.class === 'variable' ? [name.object] : [],
    ),
  );
  const [parts, inside, targets] = [partsOf(body), new Set(partsOf(clocked)), new Set<ModelNode>(assignedNames(body))];
  for (const node of parts.slice(parts.indexOf(clocked))) {
    if (
      node.kind !== 'object' ||
      !('object' in node) ||
      !assigned.has(node.object) ||
      inside.has(node) ||
      targets.has(node)
    )
      continue;
    refuse(
      node.span,
      `reading \`${node.object.name}\` after the clocked \`if\` that assigns it`,
      'assign it to a signal inside the `if`, and read that',
    );
  }
}

function checkClockAsData({ body }: Process, tests: readonly Expression[], refuse: Refuse): void {
  const clocks = new Set(tests.flatMap(test => edgeOf(test)?.signal ?? levelOf(test) ?? []).map(spelling));
  const inTests = new Set(tests.flatMap(partsOf));
  for (const node of clocks.size ? partsOf(body) : []) {
    const isName = (node.kind === 'object' && 'object' in node) || node.kind === 'index' || node.kind === 'field';
    if (isName && !inTests.has(node) && clocks.has(spelling(node)))
      refuse(node.span, 'reading the clock of a process as data');
  }
}

/** The edge tests of a process that stand where they may. */
function checkEdges(process: Process, refuse: Refuse): Set<ModelNode> {
  const allowed = new Set<ModelNode>();
  const tests: Expression[] = [];
  let clock: string | undefined;
  for (const node of partsOf(process.body)) {
    const waited = node.kind === 'wait' && edgeOf(node.until);
    if (waited) allowed.add(waited);
    if (node.kind === 'wait' && node.until) tests.push(node.until);
    if (node.kind !== 'if' || process.implicit) continue;
    node.branches.forEach(({ condition, body }, position) => {
      const edge = edgeOf(condition);
      if (!edge) return;
      allowed.add(edge);
      tests.push(condition);
      const later = node.branches[position + 1]?.condition ?? node.otherwise[0];
      if (later) refuse(later.span, 'a branch after that of a clock edge');
      if ((clock ??= spelling(edge.signal)) !== spelling(edge.signal))
        refuse(condition.span, 'a second clock in one process', 'give each clock its own process');
      checkLaterReads(process, node, body, refuse);
    });
  }
  checkClockAsData(process, tests, refuse);
  return allowed;
}

/** Checks an architecture or the body of a subprogram. */
export function checkClocking(root: object, refuse: Refuse): void {
  const parts = partsOf(root);

  checkWaits(parts, refuse);
  const allowed = new Set(parts.flatMap(node => (node.kind === 'process' ? [...checkEdges(node, refuse)] : [])));
  for (const node of parts) {
    if (node.kind !== 'signal-attribute' || allowed.has(node) || !['event', 'stable'].includes(node.attribute))
      continue;
    const help =
      "an edge must be the whole condition of an `if` or a `wait` in a process, as `clock'event and clock = '1'`; test an enable in an inner `if`";
    refuse(node.span, `this use of \`'${node.attribute}\``, help);
  }
}
