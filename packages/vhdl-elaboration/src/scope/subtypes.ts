import type {
  Constraint,
  Expression,
  Prefix,
  Range,
  Resolution,
  Subtype,
  Type,
  TypeDeclaration,
} from '@gatewright/vhdl-analysis';
import { evaluate, staticNumber } from '../expressions/evaluation.ts';
import { isName, referenceTo } from '../expressions/names.ts';
import { checkLength } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { type ArraySubtype, type RuntimeSubtype, constrainedBy } from '../values/subtypes.ts';
import { type Bounds, type Value, isUnknowable, elementType, highOf, lengthOf, lowOf } from '../values/values.ts';
import { bindingOf } from './declarations.ts';

const INTEGER_RANGE: Bounds = { left: -(2 ** 31), right: 2 ** 31 - 1, ascending: true };
const REAL_RANGE: Bounds = { left: -Number.MAX_VALUE, right: Number.MAX_VALUE, ascending: true };

function deriveBase(m: Machine, type: Type): RuntimeSubtype {
  switch (type.kind) {
    case 'enumeration':
      return { kind: 'scalar', type, range: { left: 0, right: type.literals.length - 1, ascending: true } };
    case 'integer':
      return {
        kind: 'scalar',
        type,
        range: type.universal ? REAL_RANGE : (m.elaboration.wideRanges.get(type) ?? INTEGER_RANGE),
      };
    case 'real':
    case 'physical':
      return { kind: 'scalar', type, range: REAL_RANGE };
    case 'array': {
      const element = type.indexes.length > 1 ? deriveBase(m, elementType(type)) : subtypeOf(m, type.element);
      return { kind: 'array', type, bounds: undefined, index: scalarRange(subtypeOf(m, type.indexes[0])), element };
    }
    case 'record':
      return { kind: 'record', type, fields: type.fields.map(field => subtypeOf(m, field.subtype)) };
    default:
      return { kind: 'other', type };
  }
}

/** A type with no constraint of its own. */
export function baseOf(m: Machine, type: Type): RuntimeSubtype {
  const known = m.frame.find(type) as RuntimeSubtype | undefined;
  if (known) return known;
  const { packages } = m.elaboration;
  const base = m.within(packages, () => deriveBase(m, type));
  packages.bindings.set(type, base);
  return base;
}

export function declareType(m: Machine, { type, range, constrained }: TypeDeclaration): RuntimeSubtype {
  const bounds = range && rangeOf(m, range);
  if (bounds && type.kind !== 'real' && (lowOf(bounds) < INTEGER_RANGE.left || highOf(bounds) > INTEGER_RANGE.right)) {
    const most = Math.max(-lowOf(bounds) - 1, highOf(bounds));
    m.elaboration.wideRanges.set(type, { left: -most - 1, right: most, ascending: true });
  }
  const base = deriveBase(m, type);
  m.frame.bindings.set(type, base);
  if (base.kind === 'scalar') return bounds ? { ...base, range: bounds } : base;
  const bounded = (array: RuntimeSubtype, dimensions: number): RuntimeSubtype =>
    array.kind === 'array' && dimensions
      ? { ...array, bounds: array.index, element: bounded(array.element, dimensions - 1) }
      : array;
  return constrained && type.kind === 'array' ? bounded(base, type.indexes.length) : base;
}

export function subtypeOf(m: Machine, subtype: Subtype): RuntimeSubtype {
  switch (subtype.kind) {
    case 'base':
      return baseOf(m, subtype.type);
    case 'named':
      return bindingOf(m, subtype.declaration) as RuntimeSubtype;
    case 'constrained': {
      const parent = subtypeOf(m, subtype.parent);
      const narrow = subtype.constraint ? constrain(m, parent, subtype.constraint) : parent;
      return subtype.resolution ? resolvedBy(narrow, subtype.resolution) : narrow;
    }
    case 'of':
      return subtypeOfExpression(m, subtype.prefix);
    case 'element': {
      const parent = subtypeOf(m, subtype.parent);
      return parent.kind === 'array' ? dimensionOf(parent, parent.type.indexes.length - 1).element : parent;
    }
  }
}

/** Dimension number `dimension` of an array subtype. */
export function dimensionOf(array: ArraySubtype, dimension: number): ArraySubtype {
  return dimension > 0 && array.element.kind === 'array' ? dimensionOf(array.element, dimension - 1) : array;
}

function scalarRange(subtype: RuntimeSubtype): Bounds {
  if (subtype.kind !== 'scalar') throw new Error(`${subtype.type.name} is not a scalar type`);
  return subtype.range;
}

function constrain(m: Machine, parent: RuntimeSubtype, constraint: Constraint | undefined): RuntimeSubtype {
  if (constraint?.kind === 'range' && parent.kind === 'scalar')
    return { ...parent, range: rangeOf(m, constraint.range) };
  if (constraint?.kind === 'record' && parent.kind === 'record')
    return { ...parent, fields: parent.fields.map((field, i) => constrain(m, field, constraint.fields[i])) };
  if (constraint?.kind !== 'array' || parent.kind !== 'array') return parent;
  const dimensions = parent.type.indexes.length;
  const bound = (array: ArraySubtype, dimension: number): ArraySubtype => ({
    ...array,
    bounds: constraint.indexes ? indexBounds(m, array, constraint.indexes[dimension]) : array.bounds,
    element:
      dimension + 1 < dimensions
        ? bound(dimensionOf(array, 1), dimension + 1)
        : constrain(m, array.element, constraint.element),
  });
  return bound(parent, 0);
}

function indexBounds(m: Machine, array: ArraySubtype, range: Range): Bounds {
  const bounds = rangeOf(m, range);
  const length = lengthOf(bounds);
  m.elaboration.observe?.({ kind: 'range', span: range.span, length, runTime: false });
  checkLength(m, 'array', length, range.span);
  if (length && (lowOf(bounds) < lowOf(array.index) || highOf(bounds) > highOf(array.index)))
    m.refuse({
      code: 'out-of-range',
      message: `the range ${describeBounds(bounds)} is outside ${describeBounds(array.index)}, the index range of \`${array.type.name}\``,
      span: range.span,
    });
  return bounds;
}

function resolvedBy(subtype: RuntimeSubtype, resolution: Resolution | undefined): RuntimeSubtype {
  if (resolution?.kind === 'function') return { ...subtype, resolution: resolution.subprogram };
  if (resolution?.kind === 'array' && subtype.kind === 'array')
    return {
      ...subtype,
      element: resolvedBy(subtype.element, subtype.type.indexes.length > 1 ? resolution : resolution.element),
    };
  if (resolution?.kind === 'record' && subtype.kind === 'record')
    return { ...subtype, fields: subtype.fields.map((field, i) => resolvedBy(field, resolution.fields[i])) };
  return subtype;
}

export const subtypeOfValue = (m: Machine, value: Value, type: Type): RuntimeSubtype =>
  constrainedBy(baseOf(m, type), value);

/** The subtype of an expression. An object that it names is not read. */
export function subtypeOfExpression(m: Machine, expression: Expression): RuntimeSubtype {
  if (isName(expression)) return referenceTo(m, expression).subtype;
  const value = evaluate(m, expression);
  return isUnknowable(value) ? m.refuse(value.problem) : subtypeOfValue(m, value, expression.type);
}

/** The range of a scalar subtype, or an index range of an array. */
export function boundsOfPrefix(m: Machine, prefix: Prefix, dimension: number): Bounds {
  const subtype = prefix.kind === 'subtype' ? subtypeOf(m, prefix.subtype) : subtypeOfExpression(m, prefix.value);
  if (subtype.kind !== 'array') return scalarRange(subtype);
  const { bounds } = dimensionOf(subtype, dimension);
  if (bounds) return bounds;
  if (prefix.kind === 'value') return { left: 1, right: 0, ascending: true };
  return m.refuse({
    code: 'unconstrained',
    message: `\`${subtype.type.name}\` is unconstrained, so it has no bounds to ask for`,
  });
}

/** A range that must be static. */
export function rangeOf(m: Machine, range: Range): Bounds {
  switch (range.kind) {
    case 'bounds':
      return {
        left: staticNumber(m, range.left, 'a bound'),
        right: staticNumber(m, range.right, 'a bound'),
        ascending: range.ascending,
      };
    case 'subtype':
      return scalarRange(subtypeOf(m, range.subtype));
    case 'of': {
      const bounds = boundsOfPrefix(m, range.prefix, range.dimension);
      return range.reverse ? { left: bounds.right, right: bounds.left, ascending: !bounds.ascending } : bounds;
    }
  }
}

export const describeBounds = ({ left, right, ascending }: Bounds): string =>
  `${left} ${ascending ? 'to' : 'downto'} ${right}`;
