import type { Syntax } from '@gatewright/vhdl-syntax';
import { fail } from '../faults.ts';
import type { ArrayElement, ArrayType, Expression, RecordType } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { describeType, isComposite } from '../types/classes.ts';
import { buildString, interpret } from './expressions.ts';
import { buildAs, costAs, IMPOSSIBLE, type Operand, pliant } from './operands.ts';
import { checkOthers, choiceOf } from './ranges.ts';
import { fieldPosition } from './subtypes.ts';

type Aggregate = Syntax.ExpressionOf<'aggregate'>;

function recordAggregate({ elements, span }: Aggregate, type: RecordType, scope: Scope): Expression {
  const fields = type.fields.map((): Expression | undefined => undefined);
  elements.forEach(({ choices, value }, position) => {
    const isOthers = choices[0]?.kind === 'others';
    const unfilled = () => [...fields.keys()].filter(field => !fields[field]);
    const positions = isOthers
      ? unfilled()
      : choices.length
        ? choices.map(choice => fieldPosition(type, choice))
        : [position];
    const operand = interpret(value, scope);
    for (const field of positions) {
      if (field >= fields.length)
        fail('aggregate', value.span, `this is one too many: ${describeType(type)} has ${fields.length} fields`);
      if (fields[field]) fail('aggregate', value.span, `the field \`${type.fields[field].name}\` is given twice`);
      fields[field] = buildAs(operand, type.fields[field].subtype);
    }
  });
  const missing = type.fields.filter((_, field) => !fields[field]).map(({ name }) => `\`${name}\``);
  if (missing.length)
    fail('aggregate', span, `this aggregate of ${describeType(type)} gives no value for ${missing.join(', ')}`);
  return { kind: 'record-aggregate', fields: fields as Expression[], type, span };
}

function subaggregate(node: Syntax.Expression, type: ArrayType, dimension: number, scope: Scope): Expression {
  if (node.kind === 'parenthesized') return subaggregate(node.operand, type, dimension, scope);
  if (node.kind === 'aggregate') return arrayAggregate(node, type, dimension, scope);
  if (node.kind === 'string' && dimension === type.indexes.length - 1) return buildString(node.value, type, node.span);
  return fail(
    'aggregate',
    node.span,
    `${describeType(type)} has ${type.indexes.length} dimensions, so an inner aggregate must stand here`,
  );
}

function arrayAggregate({ elements, span }: Aggregate, type: ArrayType, dimension: number, scope: Scope): Expression {
  checkOthers(elements.map(({ choices }) => choices));
  const firstNamed = elements.findIndex(({ choices }) => choices.length);
  const stray = firstNamed >= 0 && elements.slice(firstNamed).find(({ choices }) => choices.length === 0);
  if (stray) fail('aggregate', stray.value.span, 'a positional element cannot follow a named one');
  // The FPGA Express manual allows it.
  if (firstNamed > 0 && elements[firstNamed].choices[0].kind !== 'others') {
    scope.run.faults.tolerate(span, 'standard VHDL does not mix positional and named elements in an array aggregate');
  }
  const built = elements.map((element): ArrayElement => {
    const choices = element.choices.map(choice => choiceOf(choice, scope, type.indexes[dimension].type));
    if (dimension < type.indexes.length - 1)
      return { choices, value: subaggregate(element.value, type, dimension + 1, scope), spread: false };
    const operand = interpret(element.value, scope);
    const maySpread = dimension === 0 && scope.is2008 && choices.every(({ kind }) => kind === 'range');
    const spread =
      maySpread && costAs(operand, type.element.type) === IMPOSSIBLE && costAs(operand, type) !== IMPOSSIBLE;
    return { choices, value: buildAs(operand, spread ? type : type.element), spread };
  });
  return { kind: 'array-aggregate', dimension, elements: built, type, span };
}

export function aggregate(node: Aggregate, scope: Scope): Operand {
  return pliant(node.span, {
    description: 'an aggregate',
    cost: type => (isComposite(type) ? 0 : IMPOSSIBLE),
    build(type) {
      if (type.kind === 'array') return arrayAggregate(node, type, 0, scope);
      checkOthers(node.elements.map(({ choices }) => choices));
      return recordAggregate(node, type as RecordType, scope);
    },
  });
}
