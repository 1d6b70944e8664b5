import { type Net, ONE, ZERO } from '@gatewright/kernel';
import type { EnumerationType, Type } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import { isPlainCode } from '../values/encodings.ts';
import { type Scalar, type Value, elementType, isComposite, partType } from '../values/values.ts';

const DONT_CARE = 8;
const WEAK = [6, 7];

/** Bits that must be pairwise equal. */
export interface Pairs {
  readonly left: Net[];
  readonly right: Net[];
}

function warnOfMetavalue(m: Machine, type: EnumerationType, position: number, outcome: string): void {
  m.warn({
    code: 'metavalue-comparison',
    message: `a wire carries only 0 or 1, so a comparison with ${type.literals[position]} ${outcome} in hardware, which can differ from simulation`,
    help:
      position === DONT_CARE
        ? "use `std_match` or `?=` to ignore the bits that are '-'"
        : "compare with '0' or '1' only",
  });
}

function pairLiterals(m: Machine, a: Scalar, b: Scalar, type: EnumerationType, pairs: Pairs): boolean {
  const literal = typeof a === 'number' ? a : typeof b === 'number' ? b : undefined;
  const { codes, style } = m.encodings.of(type);
  const code = literal === undefined ? '' : codes[literal];
  if (literal !== undefined && !isPlainCode(code) && !(/^[01x]*$/.test(code) && /[01]/.test(code))) {
    warnOfMetavalue(m, type, literal, 'is never true');
    return false;
  }
  if (literal !== undefined && style === 'nine-valued' && WEAK.includes(literal))
    warnOfMetavalue(m, type, literal, `is one with '${code}'`);
  const [left, right] = [m.codec.code(a, type), m.codec.code(b, type)];
  for (let i = 0; i < left.length; i++) {
    if (code[code.length - 1 - i] === 'x') continue;
    pairs.left.push(left[i]);
    pairs.right.push(right[i]);
  }
  return true;
}

/** Collects what must be equal for two values to be; false when they never are. */
export function pairUp(m: Machine, a: Value, b: Value, type: Type, pairs: Pairs): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a === b;
  if (isComposite(a) && isComposite(b))
    return (
      a.elements.length === b.elements.length &&
      a.elements.every((_, i, { length }) =>
        pairUp(m, a.elements[length - 1 - i], b.elements[length - 1 - i], partType(type, length - 1 - i), pairs),
      )
    );
  if (typeof a !== 'number' && typeof b !== 'number' && a.kind === 'pointer' && b.kind === 'pointer')
    return a.slot === b.slot;
  const [x, y] = isComposite(a) ? [m.codec.scalar(b), 0] : [m.codec.scalar(a), m.codec.scalar(b)];
  if (type.kind === 'enumeration') return pairLiterals(m, x, y, type, pairs);
  pairs.left.push(m.integers.equal(x, y));
  pairs.right.push(ONE);
  return true;
}

export function equal(m: Machine, a: Value, b: Value, type: Type): Net {
  const pairs: Pairs = { left: [], right: [] };
  return pairUp(m, a, b, type, pairs) ? m.builder.equal(pairs.left, pairs.right) : ZERO;
}

function warnOfOrder(m: Machine, type: EnumerationType): void {
  const codes = m.encodings.of(type).codes.filter(isPlainCode);
  if (codes.some((code, i) => i > 0 && code <= codes[i - 1]))
    m.warn({
      code: 'encoded-order',
      message: `hardware orders \`${type.name}\` by its ENUM_ENCODING, and simulation by the order of its literals`,
      help: 'give the literals ascending codes, or compare with = and /= only',
    });
}

function lessLiterals(m: Machine, a: readonly Value[], b: readonly Value[], type: EnumerationType): Net {
  const { codes, style } = m.encodings.of(type);
  const odd = [...a, ...b].find(value => typeof value === 'number' && !isPlainCode(codes[value]));
  if (typeof odd === 'number') {
    warnOfMetavalue(m, type, odd, 'is never true');
    return ZERO;
  }
  if (style === 'user') warnOfOrder(m, type);
  const bits = (values: readonly Value[]): Net[] =>
    values.toReversed().flatMap(value => m.codec.code(m.codec.scalar(value), type));
  return m.builder.less(bits(a), bits(b), false);
}

/** Equally long lists, in dictionary order. */
function lessLists(m: Machine, a: readonly Value[], b: readonly Value[], type: Type): Net {
  const start = a.findIndex((value, i) => value !== b[i]);
  if (start < 0) return ZERO;
  const [x, y] = [a[start], b[start]];
  const encoded = type.kind === 'enumeration' && m.encodings.of(type).style === 'user';
  if (typeof x === 'number' && typeof y === 'number' && !encoded) return Number(x < y);
  if (type.kind === 'enumeration') return lessLiterals(m, a.slice(start), b.slice(start), type);
  let below = ZERO;
  for (let i = a.length - 1; i >= start; i--) {
    const [left, right] = [m.codec.scalar(a[i]), m.codec.scalar(b[i])];
    below = m.builder.orBit(
      m.integers.less(left, right),
      below === ZERO ? ZERO : m.builder.andBit(m.integers.equal(left, right), below),
    );
  }
  return below;
}

export function less(m: Machine, a: Value, b: Value, type: Type): Net {
  if (!isComposite(a) || !isComposite(b) || type.kind !== 'array') return lessLists(m, [a], [b], type);
  const common = Math.min(a.elements.length, b.elements.length);
  const [x, y] = [a.elements.slice(0, common), b.elements.slice(0, common)];
  return a.elements.length < b.elements.length
    ? m.builder.notBit(lessLists(m, y, x, elementType(type)))
    : lessLists(m, x, y, elementType(type));
}

export type Relation = '=' | '/=' | '<' | '<=' | '>' | '>=';

export function relate(m: Machine, relation: Relation, a: Value, b: Value, type: Type): Net {
  const holds =
    relation === '=' || relation === '/='
      ? equal(m, a, b, type)
      : relation === '<' || relation === '>='
        ? less(m, a, b, type)
        : less(m, b, a, type);
  return relation === '/=' || relation === '<=' || relation === '>=' ? m.builder.notBit(holds) : holds;
}

/** The matching operators `?=`, `?<` and so on. `result` is `bit` or `std_ulogic`, like the operands' elements. */
export function match(m: Machine, relation: Relation, a: Value, b: Value, result: EnumerationType): Value {
  const [x, y] = [a, b].map(value => (isComposite(value) ? value.elements : [value]));
  if (x.length !== y.length)
    m.refuse({ code: 'width-mismatch', message: `\`?${relation}\` compares ${x.length} elements with ${y.length}` });
  const { codes, style } = m.encodings.of(result);
  const isEquality = relation === '=' || relation === '/=';
  const ignored = (i: number): boolean =>
    isEquality && style === 'nine-valued' && (x[i] === DONT_CARE || y[i] === DONT_CARE);
  const isMetavalue = (value: Value): boolean => typeof value === 'number' && !isPlainCode(codes[value]);
  const cared = [...x.keys()].filter(i => !ignored(i)).reverse();
  const plain = cared.filter(i => !isMetavalue(x[i]) && !isMetavalue(y[i]));
  const [left, right] = [x, y].map(values => plain.map(i => m.codec.code(m.codec.scalar(values[i]), result)[0]));
  const holds = isEquality
    ? m.builder.equal(left, right)
    : relation === '<' || relation === '>='
      ? m.builder.less(left, right, false)
      : m.builder.less(right, left, false);
  if (plain.length < cared.length && !(isEquality && holds === ZERO))
    return cared.some(i => x[i] === 0 || y[i] === 0) ? 0 : 1;
  return m.codec.literal(
    [relation === '/=' || relation === '<=' || relation === '>=' ? m.builder.notBit(holds) : holds],
    result,
  );
}
