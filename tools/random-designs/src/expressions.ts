import { type Code, type Part, code, joined, sorted } from './code.ts';
import { anyInteger, integerWithin } from './integers.ts';
import type { Option } from './random.ts';
import { type Path, type Scope, type Subprogram, deeper, pathsOf } from './scope.ts';
import { BOOLEAN, FLAVOURS, type Interval, STD_LOGIC, type Type, keyOf, literal, numberText, vector } from './types.ts';
import { GATES, fittingInteger, reshaped, vectorOperations } from './vectors.ts';

const RELATIONS = ['=', '/=', '<', '<=', '>', '>='];

export const readablePaths = (scope: Scope): Path[] => scope.readable.flatMap(pathsOf);

export function index(scope: Scope, within: Interval): Part {
  const isStatic = scope.depth < -1 || scope.random.chance(35);
  return isStatic ? numberText(scope.random.between(within.low, within.high)) : integerWithin(deeper(scope), within);
}

export const readPath = (scope: Scope, path: Path): Part => path.write(within => index(scope, within));

export const condition = (scope: Scope): Code => expression(scope, BOOLEAN);

function comparisons(scope: Scope): Option<Part>[] {
  const { random, arithmetic, types } = scope;
  const related = (a: Part, b: Part, relations = RELATIONS): Part => code`(${a} ${random.pick(relations)} ${b})`;
  const twice = (type: Type, relations?: string[]): Part =>
    related(expression(scope, type), expression(scope, type), relations);
  const number = vector(random.pick(['unsigned', 'signed']), random.between(1, 6));
  const otherFlavour = arithmetic === 'numeric_std' ? number.flavour : random.pick(['unsigned', 'signed'] as const);
  const pattern = Array.from({ length: number.length }, () => random.pick([...'01-'])).join('');
  return [
    [5, () => related(anyInteger(scope).text, anyInteger(scope).text)],
    [4, () => related(expression(scope, number), expression(scope, vector(otherFlavour, random.between(1, 8))))],
    [3, () => related(expression(scope, number), fittingInteger(scope, number))],
    [2, () => twice(vector('std_logic_vector', number.length))],
    [6, () => code`(${expression(scope, STD_LOGIC)} ${random.pick(['=', '=', '/='])} '${random.between(0, 1)}')`],
    [2, () => (type => twice(type, type.kind === 'enumeration' ? RELATIONS : ['=', '/=']))(random.pick(types))],
    [arithmetic === 'numeric_std' && 1, () => code`std_match(${expression(scope, number)}, "${pattern}")`],
  ];
}

function operations(scope: Scope, type: Type): Option<Part>[] {
  const { random, std, arithmetic } = scope;
  const gates: Option<Part>[] = [
    [5, () => code`(${expression(scope, type)} ${random.pick(GATES)} ${expression(scope, type)})`],
    [1, () => code`(not ${expression(scope, type)})`],
  ];
  const isModern = std === '08' && arithmetic === 'numeric_std';
  const bits = (flavours = FLAVOURS) => vector(random.pick(flavours), random.between(1, 6));
  const aggregate = (name: string, parts: readonly Type[]): Part =>
    code`${name}'(${joined(
      parts.map(part => expression(scope, part)),
      ', ',
    )})`;
  switch (type.kind) {
    case 'boolean':
      return [...gates, ...comparisons(scope)];
    case 'std_logic':
      return [
        ...gates,
        [isModern && 2, () => code`(${random.pick(GATES)} ${expression(scope, bits())})`],
        [
          isModern && 2,
          () =>
            (number => code`(${expression(scope, number)} ?${random.pick(RELATIONS)} ${expression(scope, number)})`)(
              bits(['unsigned', 'signed']),
            ),
        ],
      ];
    case 'integer':
      return [[20, () => integerWithin(scope, type)]];
    case 'vector':
      return vectorOperations(scope, type);
    case 'enumeration':
      return [[3, () => code`${type.name}'val(${integerWithin(scope, { low: 0, high: type.literals.length - 1 })})`]];
    case 'record':
      return [[5, () => aggregate(type.name, type.fields)]];
    case 'array':
      return [
        [2, () => aggregate(type.name, new Array<Type>(type.length).fill(type.element))],
        [1, () => code`${type.name}'(others => ${expression(scope, type.element)})`],
      ];
  }
}

export const callOf = (scope: Scope, { name, parameters }: Subprogram): Part =>
  code`${name}(${joined(
    parameters.map(parameter => expression(scope, parameter)),
    ', ',
  )})`;

/** An expression whose type does not depend on where it stands. */
export function expression(outer: Scope, type: Type): Code {
  const { random, depth } = outer;
  const scope = deeper(outer);
  const key = keyOf(type);
  const names = readablePaths(outer).filter(path => keyOf(path.type) === key);
  const functions = outer.functions.filter(({ result }) => keyOf(result) === key);
  const options: Option<Part>[] = [
    [1, () => literal(type, random)],
    [names.length && 8, () => readPath(scope, random.pick(names))],
    ...(type.kind === 'vector' && depth > -3 ? [reshaped(scope, type)] : []),
    [depth > 0 && functions.length && 15, () => callOf(scope, random.pick(functions))],
    ...(depth > (names.length || type.kind === 'vector' ? 0 : -1) ? operations(scope, type) : []),
  ];
  return sorted(key, literal(type, random), random.oneOf(...options));
}
