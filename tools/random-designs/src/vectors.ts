import { type Part, code } from './code.ts';
import { expression, readPath, readablePaths } from './expressions.ts';
import { integerWithin } from './integers.ts';
import type { Option } from './random.ts';
import type { Scope } from './scope.ts';
import { FLAVOURS, type Flavour, STD_LOGIC, type VectorType, rangeText, vector } from './types.ts';

export const GATES = ['and', 'or', 'xor', 'nand', 'nor', 'xnor'];

const operand = (scope: Scope, flavour: Flavour, length: number): Part => expression(scope, vector(flavour, length));

/** An integer that a vector of this type can hold. */
export function fittingInteger(scope: Scope, { flavour, length }: VectorType): Part {
  const count = 2 ** Math.min(length, 12);
  return integerWithin(
    scope,
    flavour === 'signed' ? { low: -count / 2, high: count / 2 - 1 } : { low: 0, high: count - 1 },
  );
}

/** `length` elements of a vector, from a place that may depend on signals. */
export function sliceOf(scope: Scope, name: Part, whole: VectorType, length: number): Part {
  const { random } = scope;
  const spare = whole.length - length;
  if (spare === 0 || scope.depth < 0 || random.chance(60))
    return code`${name}(${rangeText({ ...whole, low: whole.low + random.between(0, spare), length })})`;
  const step = random.between(1, spare);
  const start = code`${step > 1 ? `${step} * ` : ''}${integerWithin(scope, { low: 0, high: Math.floor(spare / step) })}`;
  const [low, high] = [whole.low, whole.low + length - 1].map(offset => code`${start} + ${offset}`);
  return whole.ascending ? code`${name}(${low} to ${high})` : code`${name}(${high} downto ${low})`;
}

/** A vector made of any other that has a name, by slicing or padding it. */
export function reshaped(scope: Scope, { flavour, length }: VectorType): Option<Part> {
  const names = readablePaths(scope).flatMap(path => (path.type.kind === 'vector' ? [{ path, whole: path.type }] : []));
  const make = (): Part => {
    const { path, whole } = scope.random.pick(names);
    const name = readPath(scope, path);
    const part = whole.length > length ? sliceOf(scope, name, whole, length) : name;
    const converted = whole.flavour === flavour ? part : code`${flavour}(${part})`;
    return whole.length >= length
      ? converted
      : code`${flavour}'(${operand(scope, flavour, length - whole.length)} & ${converted})`;
  };
  return [names.length && 8, make];
}

function numericStd(scope: Scope, type: VectorType): Option<Part>[] {
  const { random, std } = scope;
  const { flavour, length } = type;
  const same = (width = length): Part => operand(scope, flavour, width);
  const count = (low: number): Part => integerWithin(scope, { low, high: length + 2 });
  const divisor = (width: number): Part => code`(${same(width)} or ${flavour}'("${'1'.padStart(width, '0')}"))`;
  const shifts = ['sll', 'srl', 'rol', 'ror', ...(std === '08' ? ['sla', 'sra'] : [])];
  return [
    [4, () => code`resize(${same(random.between(1, length + 4))}, ${length})`],
    [2, () => code`to_${flavour}(${fittingInteger(scope, type)}, ${length})`],
    [
      2,
      () =>
        code`${random.pick(['shift', 'shift', 'rotate'])}_${random.pick(['left', 'right'])}(${same()}, ${count(0)})`,
    ],
    [1, () => code`(${same()} ${random.pick(shifts)} ${count(-3)})`],
    [length <= 8 && 1, () => code`(${same()} / ${divisor(random.between(1, 5))})`],
    [length <= 8 && 1, () => code`(${same(random.between(1, 8))} ${random.pick(['mod', 'rem'])} ${divisor(length)})`],
    [length <= 8 && 1, () => code`(${same()} ${random.pick(['/', 'mod', 'rem'])} ${random.between(1, 9)})`],
    [
      std === '08' && 1,
      () => code`${random.pick(['minimum', 'maximum'])}(${same()}, ${same(random.between(1, length))})`,
    ],
    [std === '08' && 1, () => code`(${same()} ${random.pick(['+', '-'])} ${expression(scope, STD_LOGIC)})`],
  ];
}

function stdLogicArith(scope: Scope, type: VectorType): Option<Part>[] {
  const { random } = scope;
  const { flavour, length } = type;
  const count = (): Part => operand(scope, flavour === 'signed' ? 'unsigned' : flavour, random.between(1, 3));
  const other = (kind: Flavour): Part => operand(scope, kind, random.between(1, length + 4));
  const sign = (): string => random.pick(['+', '-']);
  return [
    [3, () => code`conv_${flavour}(${other(random.pick(['signed', 'unsigned']))}, ${length})`],
    [2, () => code`conv_${flavour}(${fittingInteger(scope, type)}, ${length})`],
    [2, () => code`${random.pick(['shl', 'shr'])}(${operand(scope, flavour, length)}, ${count()})`],
    [1, () => code`${flavour}'(${operand(scope, flavour, length)} ${sign()} ${expression(scope, STD_LOGIC)})`],
    [flavour === 'std_logic_vector' && 2, () => code`${random.pick(['ext', 'sxt'])}(${other(flavour)}, ${length})`],
    [
      flavour !== 'unsigned' && length > 1 && 2,
      () =>
        code`${flavour}'(${operand(scope, 'unsigned', length - 1)} ${sign()} ${operand(scope, 'signed', random.between(1, length))})`,
    ],
  ];
}

/** The operators that give a vector. Most are qualified, since `std_logic_arith` overloads on the result alone. */
export function vectorOperations(scope: Scope, type: VectorType): Option<Part>[] {
  const { random, arithmetic } = scope;
  const { flavour, length } = type;
  const same = (width = length): Part => operand(scope, flavour, width);
  const infix = (a: Part, operator: string, b: Part): Part => code`${flavour}'(${a} ${operator} ${b})`;
  const commuted = (a: Part, b: Part): Part =>
    random.chance(50) ? infix(a, random.pick(['+', '-']), b) : infix(b, random.pick(['+', '-']), a);
  const split = (operator: string): Part =>
    (left => infix(same(left), operator, same(length - left)))(random.between(1, length - 1));
  const isNumeric = arithmetic === 'std_logic_arith' || flavour !== 'std_logic_vector';
  const hasGates = arithmetic === 'numeric_std' || flavour === 'std_logic_vector';
  const numeric: Option<Part>[] = [
    [6, () => commuted(same(), same(random.between(1, length)))],
    [2, () => commuted(same(), fittingInteger(scope, type))],
    [length > 1 && length <= 12 && 2, () => split('*')],
    [flavour === 'signed' && 2, () => code`signed'(${random.pick(['-', 'abs '])}${same()})`],
    ...(arithmetic === 'numeric_std' ? numericStd : stdLogicArith)(scope, type),
  ];
  return [
    [isNumeric ? 2 : 10, () => code`${flavour}(${operand(scope, random.pick(FLAVOURS), length)})`],
    [hasGates && 4, () => infix(same(), random.pick(GATES), same())],
    [hasGates && 1, () => code`(not ${same()})`],
    [length > 1 && 3, () => split('&')],
    [length > 1 && 1, () => infix(same(length - 1), '&', expression(scope, STD_LOGIC))],
    [1, () => code`${flavour}'(${length - 1} downto 0 => ${expression(scope, STD_LOGIC)})`],
    ...(isNumeric ? numeric : []),
  ];
}
