import type { Expression, Subprogram, Type } from '@gatewright/vhdl-analysis';
import type { CallSite } from '../expressions/calls.ts';
import { evaluate } from '../expressions/evaluation.ts';
import { checkLength, stepsThrough } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { baseOf } from '../scope/subtypes.ts';
import { either, merge } from '../values/merging.ts';
import {
  type Value,
  arrayOf,
  boundsFrom,
  elementType,
  isComposite,
  isStatic,
  isUnknowable,
  stringOf,
} from '../values/values.ts';
import { arithmeticOperators, calculate } from './arithmetic.ts';
import { type Relation, less, match, relate } from './comparing.ts';
import { toDigits, toText } from './images.ts';
import { combine, edgeOf, invert, logicalOperators, shiftOperators, shifted, truthValue } from './logical.ts';

/** An operation that the language declares with a type. `b` is undefined for one with a single operand. */
type Operation = (m: Machine, a: Value, b: Value | undefined, call: CallSite) => Value;

const RELATIONS: Readonly<Record<Relation, (a: number, b: number) => boolean>> = {
  '=': (a, b) => a === b,
  '/=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const DIGIT_GROUPS: Readonly<Record<string, number>> = {
  to_bstring: 1,
  to_binary_string: 1,
  to_ostring: 3,
  to_octal_string: 3,
  to_hstring: 4,
  to_hex_string: 4,
};

const holdsUnknowable = (value: Value): Value | undefined =>
  isUnknowable(value)
    ? value
    : isComposite(value)
      ? value.elements.find(part => typeof part !== 'number' && holdsUnknowable(part))
      : undefined;

function concatenation(result: Type, [left, right]: readonly Type[]): Operation {
  return (m, a, b = a) => {
    const parts = (value: Value, type: Type): Value[] =>
      type === result && isComposite(value) ? value.elements : [value];
    const [first, second] = [parts(a, left), parts(b, right)];
    checkLength(m, 'concatenation', first.length + second.length);
    const elements = first.concat(second);
    const base = baseOf(m, result);
    return elements.length && base.kind === 'array'
      ? arrayOf(elements, boundsFrom(base.index.left, elements.length, base.index.ascending))
      : b;
  };
}

function extreme(key: string, type: Type): Operation {
  const better = (m: Machine, a: Value, b: Value, of: Type): Value => {
    const second = key === 'minimum' ? less(m, b, a, of) : less(m, a, b, of);
    return second <= 1 ? (second ? b : a) : merge(m, either(m.builder, second), [b, a], of);
  };
  return (m, a, b) => {
    if (b !== undefined || !isComposite(a) || type.kind !== 'array') return better(m, a, b ?? a, type);
    if (a.elements.length) return a.elements.reduce((best, each) => better(m, best, each, elementType(type)));
    const base = baseOf(m, type);
    return base.kind === 'array' && base.element.kind === 'scalar'
      ? base.element.range[key === 'minimum' ? 'right' : 'left']
      : 0;
  };
}

function relation(key: Relation, type: Type): Operation {
  const exact = RELATIONS[key];
  const ordersByCode = type.kind === 'enumeration' && type.attributes.length > 0;
  return (m, a, b = a) => {
    if (typeof a === 'number' && typeof b === 'number' && !ordersByCode) return Number(exact(a, b));
    return holdsUnknowable(a) ?? holdsUnknowable(b) ?? truthValue(relate(m, key, a, b, type));
  };
}

function operationOf({ key, parameters, result }: Subprogram): Operation | undefined {
  const types = parameters.map(parameter => parameter.subtype.type);
  const [first] = types;
  const type = result?.type ?? first;
  if (key in logicalOperators) return (m, a, b) => combine(m, key, a, b);
  if (key in RELATIONS) return relation(key as Relation, first);
  if (key in shiftOperators) return (m, a, b = 0) => shifted(m, key, a, m.codec.scalar(b));
  if (key in arithmeticOperators) {
    const scaled = types.some(each => each.kind === 'real');
    return (m, a, b, call) => {
      const [left, right] = b === undefined ? [0, m.codec.scalar(a)] : [m.codec.scalar(a), m.codec.scalar(b)];
      if (typeof left !== 'number' || typeof right !== 'number')
        m.elaboration.observe?.({ kind: 'operator', span: call.span, operator: key, left, right });
      return calculate(m, key, left, right, type, scaled, call as Expression);
    };
  }
  if (key[0] === '?' && key.slice(1) in RELATIONS && type.kind === 'enumeration')
    return (m, a, b = a) => match(m, key.slice(1) as Relation, a, b, type);
  if (key === 'to_string' || key in DIGIT_GROUPS)
    return (m, a, b) => {
      if (!isStatic(a)) return m.unknowable('the text of a signal has no hardware form');
      return stringOf(key === 'to_string' ? toText(a, first, b) : toDigits(toText(a, first), DIGIT_GROUPS[key]));
    };
  const named: Readonly<Record<string, Operation>> = {
    not: invert,
    '??': (_, a) => a,
    '&': concatenation(type, types),
    minimum: extreme(key, first),
    maximum: extreme(key, first),
    rising_edge: (m, a) => edgeOf(m, a, 'rising'),
    falling_edge: (m, a) => edgeOf(m, a, 'falling'),
    now: m => (m.process ? m.unknowable('`now` is simulation time, which hardware has no record of') : 0),
  };
  return named[key];
}

/** What is worked out once for each predefined operation. */
interface Plan {
  readonly operation: Operation | undefined;
  /** The left operand that makes a short-circuit operator skip its right one. */
  readonly decisive: number | undefined;
  /** The result on two static integers, or NaN where `operation` has something to say. Loops live on this. */
  readonly shortcut: ((a: number, b: number) => number) | undefined;
}

const DECISIVE: Readonly<Record<string, number>> = { and: 0, nand: 0, or: 1, nor: 1 };

const small = (result: number): number => (Math.abs(result) < 2 ** 53 ? result + 0 : NaN);

const SHORTCUTS: Readonly<Record<string, Plan['shortcut']>> = {
  '+': (a, b) => small(a + b),
  '-': (a, b) => small(a - b),
  '*': (a, b) => small(a * b),
  '/': (a, b) => small(Math.trunc(a / b)),
  mod: (a, b) => (a >= 0 && b > 0 ? a % b : NaN),
};

function planOf(callee: Subprogram): Plan {
  const { key, parameters } = callee;
  const areAll = (kind: Type['kind']): boolean =>
    parameters.length === 2 && parameters.every(({ subtype }) => subtype.type.kind === kind);
  return {
    operation: operationOf(callee),
    decisive: areAll('enumeration') ? DECISIVE[key] : undefined,
    shortcut: areAll('integer') ? SHORTCUTS[key] : undefined,
  };
}

const plans = new WeakMap<Subprogram, Plan>();

export function callPredefined(m: Machine, call: CallSite): Value {
  const { callee, associations, span } = call;
  let plan = plans.get(callee);
  if (!plan) plans.set(callee, (plan = planOf(callee)));
  const { operation, decisive, shortcut } = plan;
  if (!operation) return m.unknowable(`\`${callee.name}\` has no meaning in synthesis`, span);
  const left = associations[0]?.actual;
  const right = associations[1]?.actual;
  const a = left ? evaluate(m, left) : 0;
  if (a === decisive) return operation(m, a, a, call);
  const b = right && evaluate(m, right);
  m.elaboration.steps += 1 + stepsThrough(a) + stepsThrough(b);
  if (shortcut && typeof a === 'number' && typeof b === 'number') {
    const result = shortcut(a, b);
    if (!Number.isNaN(result)) return result;
  }
  if (isUnknowable(a)) return b !== undefined && b === decisive ? operation(m, b, b, call) : a;
  if (b !== undefined && isUnknowable(b)) return b;
  m.builder.span = m.elaboration.userSpan(span);
  return operation(m, a, b, call);
}
