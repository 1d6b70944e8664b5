import { type Code, type Part, code, sorted } from './code.ts';
import { condition, expression, readPath, readablePaths } from './expressions.ts';
import { type Scope, deeper } from './scope.ts';
import { type Interval, numberText, vector } from './types.ts';

/** An expression with an interval that its value never leaves, so that simulation meets no range error. */
export interface Bounded extends Interval {
  readonly text: Part;
}

const LIMIT = 2 ** 30;

const constant = (value: number): Bounded => ({ text: numberText(value), low: value, high: value });

const spanning = (text: Part, values: readonly number[]): Bounded => ({
  text,
  low: Math.min(...values),
  high: Math.max(...values),
});

const magnitude = ({ low, high }: Interval): number => Math.max(-low, high);

function binary(scope: Scope, operator: '+' | '-' | '*'): Bounded {
  const [a, b] = [anyInteger(scope), anyInteger(scope)];
  const apply = (x: number, y: number): number => (operator === '+' ? x + y : operator === '-' ? x - y : x * y);
  const result = spanning(
    code`(${a.text} ${operator} ${b.text})`,
    [a.low, a.high].flatMap(x => [apply(x, b.low), apply(x, b.high)]),
  );
  return magnitude(result) < LIMIT ? result : a;
}

function division(scope: Scope): Bounded {
  const { random } = scope;
  const a = anyInteger(scope);
  const b = random.oneOf<Bounded>(
    [3, () => constant(random.pick([1, 2, 2, 4, 8, 3, 5, 10, -1, -2, -4, -3]))],
    [1, () => ({ text: integerWithin(scope, { low: 1, high: 9 }), low: 1, high: 9 })],
    [1, () => ({ text: code`(2 * ${integerWithin(scope, { low: -4, high: 3 })} + 1)`, low: -7, high: 7 })],
  );
  const operator = random.pick(['/', 'mod', 'rem']);
  const most = operator === '/' ? magnitude(a) : magnitude(b) - 1;
  const natural = operator === 'mod' ? b.low > 0 : a.low >= 0 && (operator === 'rem' || b.low > 0);
  return { text: code`(${a.text} ${operator} ${b.text})`, low: natural ? 0 : -most, high: most };
}

function converted(scope: Scope): Bounded {
  const { random, arithmetic } = scope;
  const [length, signed] = [random.between(1, 7), random.chance(40)];
  const operand = expression(scope, vector(signed ? 'signed' : 'unsigned', length));
  const low = signed ? -(2 ** (length - 1)) : 0;
  return {
    text: code`${arithmetic === 'numeric_std' ? 'to' : 'conv'}_integer(${operand})`,
    low,
    high: low + 2 ** length - 1,
  };
}

function unary(scope: Scope): Bounded {
  const a = anyInteger(scope);
  return scope.random.chance(50)
    ? spanning(code`(-${a.text})`, [-a.low, -a.high])
    : spanning(code`(abs ${a.text})`, [0, magnitude(a)]);
}

export function anyInteger(outer: Scope): Bounded {
  const { random, std, functions, types } = outer;
  const scope = deeper(outer);
  const compound = Number(outer.depth > 0);
  const names = readablePaths(outer).flatMap(path => (path.type.kind === 'integer' ? [{ path, ...path.type }] : []));
  const callable = functions.flatMap(({ result }) => (result.kind === 'integer' ? [result] : []));
  const enumerations = types.filter(type => type.kind === 'enumeration');
  return random.oneOf<Bounded>(
    [1, () => constant(random.between(-9, 17))],
    [names.length && 7, () => (name => ({ ...name, text: readPath(scope, name.path) }))(random.pick(names))],
    [compound * 5, () => binary(scope, random.pick(['+', '+', '-', '-', '*']))],
    [compound * 3, () => division(scope)],
    [compound * 3, () => converted(scope)],
    [compound, () => unary(scope)],
    [compound && callable.length, () => (type => ({ ...type, text: expression(outer, type) }))(random.pick(callable))],
    [compound, () => ({ text: code`(2 ** ${integerWithin(scope, { low: 0, high: 5 })})`, low: 1, high: 32 })],
    [compound, () => ({ text: code`integer'(boolean'pos(${condition(scope)}))`, low: 0, high: 1 })],
    [
      compound,
      () =>
        (type => ({
          text: code`integer'(${type.name}'pos(${expression(scope, type)}))`,
          low: 0,
          high: type.literals.length - 1,
        }))(random.pick(enumerations)),
    ],
    [
      std === '08' && compound,
      () => {
        const [a, b] = [anyInteger(scope), anyInteger(scope)];
        return spanning(code`${random.pick(['minimum', 'maximum'])}(${a.text}, ${b.text})`, [
          a.low,
          a.high,
          b.low,
          b.high,
        ]);
      },
    ],
  );
}

/** Always an operator, where `anyInteger` is often a name. */
export const integerOperation = (scope: Scope): Bounded =>
  scope.random.oneOf<Bounded>(
    [3, () => division(scope)],
    [2, () => binary(scope, scope.random.pick(['+', '-', '*']))],
    [1, () => unary(scope)],
  );

export function integerWithin(scope: Scope, { low, high }: Interval): Code {
  const value = anyInteger(scope);
  const text = (): Part => {
    if (value.low >= low && value.high <= high) return value.text;
    if (value.high - value.low <= high - low) return code`(${value.text} + ${numberText(low - value.low)})`;
    if (scope.random.chance(30)) return code`clamp(${value.text}, ${low}, ${high})`;
    const wrapped = code`(${value.text} mod ${high - low + 1})`;
    return low ? code`(${wrapped} + ${numberText(low)})` : wrapped;
  };
  return sorted(`integer range ${low} to ${high}`, numberText(low), text());
}

/** Declared beside every design's types. */
export const CLAMP = {
  specification: 'function clamp (value, low, high : integer) return integer',
  statements: 'if value < low then return low; elsif value > high then return high; end if; return value;',
};
