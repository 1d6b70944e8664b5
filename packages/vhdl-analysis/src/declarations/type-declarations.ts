import type { Syntax } from '@gatewright/vhdl-syntax';
import { interpret, resolve } from '../expressions/expressions.ts';
import { buildAlone } from '../expressions/operands.ts';
import { discreteRange, rangeOf, subtypeFromRange } from '../expressions/ranges.ts';
import { subtypeIndication, typeMark } from '../expressions/subtypes.ts';
import { fail } from '../faults.ts';
import type {
  Declaration,
  PhysicalType,
  ProtectedType,
  Range,
  RecordType,
  Type,
  TypeDeclaration,
} from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { type Literal, named } from '../scopes/symbols.ts';
import { describeType, isDiscrete } from '../types/classes.ts';
import { staticNumber } from '../types/static-values.ts';
import { declarativePart } from './declarations.ts';

type Definition<K> = Syntax.TypeDefinition & { kind: K };
type Shape<T = Type> = T extends Type ? Omit<T, 'name' | 'key' | 'span' | 'attributes' | 'home'> : never;

const incomplete = new WeakSet<TypeDeclaration>();
const protectedTypes = new WeakMap<Type, { readonly scope: Scope; body: readonly Declaration[] | undefined }>();
const literals = new WeakMap<Type, readonly Literal[]>();

export const methodsOf = (type: ProtectedType) => protectedTypes.get(type)?.scope as Scope;
export const literalsOf = (type: Type) => literals.get(type) ?? [];

/** The bounds of a numeric type may be of any two types of one class. */
function numericRange(node: Syntax.Expression, scope: Scope): Range {
  if (node.kind !== 'range') return rangeOf(node, scope);
  const left = buildAlone(interpret(node.left, scope), ({ kind }) => kind === 'integer' || kind === 'real', 'a number');
  const right = buildAlone(
    interpret(node.right, scope),
    ({ kind }) => kind === left.type.kind,
    `another ${left.type.kind}`,
  );
  return { kind: 'bounds', left, right, ascending: node.ascending, type: left.type, span: node.span };
}

function arrayShape({ indexes, element }: Definition<'array'>, scope: Scope): [Shape, constrained: boolean] {
  const isOpen = (index: Syntax.Expression): index is Syntax.ExpressionOf<'subtype'> =>
    index.kind === 'subtype' && index.range?.kind === 'box';
  const subtypes = indexes.map(index => {
    if (isOpen(index) !== isOpen(indexes[0]))
      fail('constraint', index.span, 'either all the dimensions of an array type are `range <>`, or none is');
    const subtype = isOpen(index) ? typeMark(index.mark, scope) : subtypeFromRange(discreteRange(index, scope));
    return isDiscrete(subtype.type)
      ? subtype
      : fail('type-mismatch', index.span, `an array cannot be indexed by ${describeType(subtype)}`);
  });
  return [{ kind: 'array', indexes: subtypes, element: completeSubtype(element, scope) }, !isOpen(indexes[0])];
}

function completeSubtype(node: Syntax.Expression, scope: Scope) {
  const subtype = subtypeIndication(node, scope);
  if (subtype.type.kind === 'record' && subtype.type.fields.length === 0) {
    fail('misplaced', node.span, `${describeType(subtype)} is not complete yet, so only an access type can name it`);
  }
  return subtype;
}

function recordShape({ fields }: Definition<'record'>, name: Syntax.Identifier, scope: Scope): Shape {
  const all = new Map<string, RecordType['fields'][number]>();
  for (const field of fields) {
    const subtype = completeSubtype(field.subtype, scope);
    for (const { name: spelled, key, span } of field.names) {
      if (all.has(key)) fail('duplicate', span, `this record has a field \`${spelled}\` already`);
      all.set(key, { name: spelled, key, subtype, span });
    }
  }
  return all.size
    ? { kind: 'record', fields: [...all.values()] }
    : fail('misplaced', name.span, 'a record needs at least one field');
}

function declareUnits(type: PhysicalType, units: NonNullable<Definition<'range'>['units']>, scope: Scope): void {
  for (const { name, value } of units) {
    const scale = value ? staticNumber(resolve(value, scope, type)) : 1;
    if (scale === undefined) fail('type-mismatch', name.span, 'a unit must be a whole number of an earlier unit');
    (type.units as PhysicalType['units'][number][]).push({ name: name.name, scale });
    scope.declare(name, { ...named(name), kind: 'unit', type, scale });
  }
}

function protectedBody(name: Syntax.Identifier, declarations: readonly Syntax.Declaration[], scope: Scope): void {
  const [declared] = [...scope.explicit(name.key), ...(scope.continues?.explicit(name.key) ?? [])];
  const state = declared?.kind === 'type' ? protectedTypes.get(declared.type) : undefined;
  if (!state)
    fail(
      'undeclared',
      name.span,
      `this is the body of \`${name.name}\`, but no such protected type is declared before it`,
    );
  const inner = scope.child('protected', declared);
  inner.continues = state.scope;
  inner.adopt(state.scope);
  const methods = [...state.scope.keys()]
    .flatMap(key => state.scope.explicit(key))
    .filter(meaning => meaning.kind === 'subprogram');
  state.body = [...declarativePart(declarations, inner), ...methods];
}

export function typeDeclaration({ name, definition }: Syntax.DeclarationOf<'type'>, scope: Scope): Declaration[] {
  if (definition?.kind === 'protected-body') {
    protectedBody(name, definition.declarations, scope);
    return [];
  }
  const [earlier] = scope.explicit(name.key);
  const announced = earlier?.kind === 'type' && incomplete.has(earlier) ? earlier : undefined;

  // An access type may hold the incomplete type already, so that very object is completed.
  function declare<T extends Type>(shape: Shape, range?: Range, constrained = false): TypeDeclaration & { type: T } {
    const type = Object.assign(announced?.type ?? { ...named(name), home: scope.home }, shape) as T;
    const declaration = Object.assign(announced ?? { ...named(name), kind: 'type' as const }, {
      type,
      range: range && { ...range, type },
      constrained,
    });
    if (announced) incomplete.delete(announced);
    else scope.declare(name, declaration);
    if (definition) scope.addOperations(type);
    return declaration;
  }

  switch (definition?.kind) {
    case undefined:
      incomplete.add(declare({ kind: 'record', fields: [] }));
      return [];
    case 'enumeration': {
      const declaration = declare<Literal['type']>({
        kind: 'enumeration',
        literals: definition.literals.map(literal => literal.name),
      });
      const { type } = declaration;
      const values = definition.literals.map(({ name: spelled, key, span }, position): Literal => ({
        kind: 'literal',
        name: spelled,
        key,
        span,
        attributes: [],
        type,
        position,
      }));
      literals.set(type, values);
      values.forEach((value, position) => scope.declare(definition.literals[position], value));
      return [declaration];
    }
    case 'range': {
      const range = numericRange(definition.range, scope);
      if (!definition.units)
        return [declare({ kind: range.type.kind === 'real' ? 'real' : 'integer', universal: false }, range)];
      const declaration = declare<PhysicalType>({ kind: 'physical', units: [] }, range);
      declareUnits(declaration.type, definition.units, scope);
      return [declaration];
    }
    case 'array': {
      const [shape, constrained] = arrayShape(definition, scope);
      return [declare(shape, undefined, constrained)];
    }
    case 'record':
      return [declare(recordShape(definition, name, scope))];
    case 'access':
    case 'file':
      return [declare({ kind: definition.kind, designated: subtypeIndication(definition.designated, scope) })];
    case 'protected': {
      const state = { scope: scope.child('protected', named(name)), body: undefined };
      const body = () => {
        scope.complete?.();
        return state.body;
      };
      const declaration = declare({ kind: 'protected', body });
      protectedTypes.set(declaration.type, state);
      state.scope.complete = () => scope.complete?.();
      declarativePart(definition.declarations, state.scope);
      return [declaration];
    }
  }
}
