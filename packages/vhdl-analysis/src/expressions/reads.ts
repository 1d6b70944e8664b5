import { declaredHere, fail } from '../faults.ts';
import type { Expression } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';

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
    case 'conversion':
      return [expression.operand];
    case 'scalar-attribute':
      return [expression.argument];
    default:
      return [];
  }
}

/** Checks an expression whose value is used: before VHDL-2008, nothing of mode `out` can be read. */
export function read(expression: Expression, scope: Scope): Expression {
  if (scope.is2008) return expression;
  const pending: (Expression | undefined)[] = [expression];
  while (pending.length) {
    const part = pending.pop();
    if (part?.kind === 'object' && part.object.mode === 'out') {
      const { name, role } = part.object;
      const help = `use \`--std 08\`, or ${role === 'port' ? 'compute it in a signal and assign that to the port' : 'make it `inout`'}`;
      fail('edition', part.span, `\`${name}\` is an \`out\` ${role}, and reading one needs VHDL-2008`, {
        help,
        related: declaredHere(part.object),
      });
    }
    for (const operand of part ? operandsOf(part) : []) pending.push(operand);
  }
  return expression;
}
