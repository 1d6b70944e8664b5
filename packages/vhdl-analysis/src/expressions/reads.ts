import { declaredHere, fail } from '../faults.ts';
import type { Expression, ObjectDeclaration, Subprogram } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { isBuiltIn } from '../scopes/symbols.ts';

/** The operands whose values an expression needs. */
function operandsOf(expression: Expression): readonly (Expression | undefined)[] {
  switch (expression.kind) {
    case 'index':
      return [expression.prefix, ...expression.indexes];
    case 'slice':
    case 'field':
      return [expression.prefix];
    case 'call':
      return expression.associations.map(({ actual }) => actual);
    case 'array-aggregate':
      return expression.elements.map(({ value }) => value);
    case 'record-aggregate':
      return expression.fields;
    case 'qualified':
    case 'conversion':
      return [expression.operand];
    case 'scalar-attribute':
      return [expression.argument];
    default:
      return [];
  }
}

/** The first object that `test` picks among those that are read, going only into the calls that `enters` allows. */
function findRead(
  expression: Expression,
  test: (object: ObjectDeclaration) => boolean,
  enters: (callee: Subprogram) => boolean,
) {
  const pending: (Expression | undefined)[] = [expression];
  while (pending.length) {
    const part = pending.pop();
    if (part?.kind === 'object' && test(part.object)) return part;
    if (part && (part.kind !== 'call' || enters(part.callee)))
      for (const operand of operandsOf(part)) pending.push(operand);
  }
  return undefined;
}

/** Checks an expression whose value is used: before VHDL-2008, nothing of mode `out` can be read. */
export function read(expression: Expression, scope: Scope): Expression {
  const output = scope.is2008
    ? undefined
    : findRead(
        expression,
        ({ mode }) => mode === 'out',
        () => true,
      );
  if (!output) return expression;
  const { name, role } = output.object;
  const help = `use \`--std 08\`, or ${role === 'port' ? 'compute it in a signal and assign that to the port' : 'make it `inout`'}`;
  return fail('edition', output.span, `\`${name}\` is an \`out\` ${role}, and reading one needs VHDL-2008`, {
    help,
    related: declaredHere(output.object),
  });
}

/** Other functions are often given a signal only to measure it. */
const usesValues = (callee: Subprogram) =>
  callee.implicit || (isBuiltIn(callee) && /^(\W+|n?and|x?n?or|not|(to|conv)_integer)$/.test(callee.key));

/** Checks what decides the structure of a design. The initial value of a signal would be taken there, silently. */
export function requireStatic(expression: Expression, what: string): void {
  const signal = findRead(expression, object => object.class === 'signal', usesValues);
  if (!signal) return;
  const help = 'to choose while the circuit runs, use `when ... else`, a process or a port';
  fail(
    'signal-in-structure',
    signal.span,
    `${what} is fixed before the circuit runs, so it cannot depend on the signal \`${signal.object.name}\``,
    { help },
  );
}
