// What analysis can know of values before elaboration: enough for the choices of a case statement, the units of a
// physical type and the number of a dimension. Whatever depends on a generic or calls a function is left unknown.
import type { Expression, ExpressionOf, Prefix, Range, Subtype } from '../model/index.ts';
import { baseOf, parentOf } from './classes.ts';

export interface Bounds {
  readonly left: number;
  readonly right: number;
  readonly ascending: boolean;
}

export const lowOf = ({ left, right, ascending }: Bounds) => (ascending ? left : right);
export const highOf = ({ left, right, ascending }: Bounds) => (ascending ? right : left);
export const lengthOf = (bounds: Bounds) => Math.max(0, highOf(bounds) - lowOf(bounds) + 1);

const arithmetic: Record<string, ((a: number, b: number) => number) | undefined> = {
  '+2': (a, b) => a + b,
  '-2': (a, b) => a - b,
  '*2': (a, b) => a * b,
  '/2': (a, b) => Math.trunc(a / b),
  mod2: (a, b) => ((a % b) + b) % b,
  rem2: (a, b) => a % b,
  '**2': (a, b) => a ** b,
  '+1': a => a,
  '-1': a => -a,
  abs1: a => Math.abs(a),
};

const DEEPEST = 100;
const known = new WeakMap<Expression, number | undefined>();
let depth = 0;

/** The value of a constant that has one whatever the generics are. */
function constantValue({ object }: ExpressionOf<'object'>): Expression | undefined {
  return object.class === 'constant' && (object.role === 'declared' || object.role === 'alias')
    ? object.value
    : undefined;
}

function evaluate(expression: Expression): number | undefined {
  switch (expression.kind) {
    case 'object': {
      const value = constantValue(expression);
      return value && staticNumber(value);
    }
    case 'qualified':
    case 'conversion':
      return expression.operand.type.kind === expression.type.kind ? staticNumber(expression.operand) : undefined;
    case 'call': {
      const { callee, associations, type } = expression;
      const operator =
        callee.implicit && type.kind === 'integer' ? arithmetic[callee.key + associations.length] : undefined;
      const operands = operator ? associations.map(({ actual }) => actual && staticNumber(actual)) : [undefined];
      const value = operands.includes(undefined) ? undefined : operator?.(...(operands as [number, number]));
      return Number.isSafeInteger(value) ? value : undefined;
    }
    case 'bound': {
      const bounds = prefixBounds(expression.prefix, expression.dimension);
      if (!bounds) return undefined;
      const { left, right, ascending } = bounds;
      return {
        left,
        right,
        low: lowOf(bounds),
        high: highOf(bounds),
        length: lengthOf(bounds),
        ascending: Number(ascending),
      }[expression.attribute];
    }
    case 'scalar-attribute':
      return expression.attribute === 'pos' || expression.attribute === 'val'
        ? staticNumber(expression.argument)
        : undefined;
    default:
      return undefined;
  }
}

/** The value of a scalar expression; an enumeration's is its position. */
export function staticNumber(expression: Expression): number | undefined {
  if (expression.kind === 'number') return expression.value;
  if (!known.has(expression) && depth < DEEPEST) {
    depth++;
    known.set(expression, evaluate(expression));
    depth--;
  }
  return known.get(expression);
}

/** The elements of a string, or of a constant whose value is one. */
export function staticString(expression: Expression): readonly number[] | undefined {
  let at: Expression | undefined = expression;
  while (at?.kind === 'object' || at?.kind === 'qualified') at = at.kind === 'object' ? constantValue(at) : at.operand;
  return at?.kind === 'string' ? at.elements : undefined;
}

/** The narrowest subtype that an expression is known to have. */
export function subtypeOf(expression: Expression): Subtype {
  switch (expression.kind) {
    case 'object':
      return expression.object.subtype;
    case 'qualified':
    case 'conversion':
      return expression.subtype;
    case 'call':
      return expression.callee.result ?? baseOf(expression.type);
    case 'slice': {
      const constraint = { kind: 'array', indexes: [expression.range], element: undefined } as const;
      const { type, span } = expression;
      return { kind: 'constrained', type, parent: baseOf(type), constraint, resolution: undefined, span };
    }
    case 'index':
    case 'field': {
      const { type } = expression.prefix;
      if (type.kind === 'record' && expression.kind === 'field') return type.fields[expression.field].subtype;
      return type.kind === 'array' ? type.element : baseOf(expression.type);
    }
    default:
      return baseOf(expression.type);
  }
}

function prefixBounds(prefix: Prefix, dimension: number): Bounds | undefined {
  return subtypeBounds(prefix.kind === 'value' ? subtypeOf(prefix.value) : prefix.subtype, dimension);
}

export function rangeBounds(range: Range): Bounds | undefined {
  if (range.kind === 'subtype') return subtypeBounds(range.subtype, 0);
  if (range.kind === 'of') {
    if (depth >= DEEPEST) return undefined;
    depth++;
    const bounds = prefixBounds(range.prefix, range.dimension);
    depth--;
    return bounds && range.reverse ? { left: bounds.right, right: bounds.left, ascending: !bounds.ascending } : bounds;
  }
  const [left, right] = [staticNumber(range.left), staticNumber(range.right)];
  return left === undefined || right === undefined ? undefined : { left, right, ascending: range.ascending };
}

/** The range of a scalar subtype, or of one dimension of an array subtype. */
export function subtypeBounds(subtype: Subtype, dimension: number): Bounds | undefined {
  const { type } = subtype;
  for (let at: Subtype | undefined = subtype; at; at = parentOf(at)) {
    if (at.kind === 'of') return subtypeBounds(subtypeOf(at.prefix), dimension);
    if (at.kind === 'element') return undefined;
    if (at.kind === 'constrained' && at.constraint?.kind === 'range') return rangeBounds(at.constraint.range);
    if (at.kind === 'constrained' && at.constraint?.kind === 'array' && at.constraint.indexes)
      return rangeBounds(at.constraint.indexes[dimension]);
    if (at.kind === 'named' && at.declaration.kind === 'type') {
      if (at.declaration.range) return rangeBounds(at.declaration.range);
      if (at.declaration.constrained && type.kind === 'array') return subtypeBounds(type.indexes[dimension], 0);
    }
  }
  return type.kind === 'enumeration' ? { left: 0, right: type.literals.length - 1, ascending: true } : undefined;
}
