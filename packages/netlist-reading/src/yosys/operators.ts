import {
  type Builder,
  type Bus,
  type Net,
  ONE,
  X,
  ZERO,
  constant,
  constantValue,
  fromBits,
  repeat,
  resize,
  words,
} from '@gatewright/kernel';
import { Covers } from '../covers.ts';
import { divideSigned } from '../division.ts';
import type { InternalCell } from './internal-cell.ts';

/** Gives the value of `Y`, which is then cut or filled with zeros to its width. */
type Operator = (builder: Builder, cell: InternalCell, width: number) => Bus;

const MOST_TABLE_INPUTS = 16;

const operand = (cell: InternalCell, pin: string, width: number): Bus =>
  resize(cell.input(pin), width, cell.flag(`${pin}_SIGNED`));
const isSigned = (cell: InternalCell): boolean => cell.flag('A_SIGNED') && cell.flag('B_SIGNED');
const any = (builder: Builder, cell: InternalCell, pin: string): Net => builder.reduce('or', cell.input(pin));

/** Both operands, at the width of the result, or at the widest of all three when the high bits matter. */
const binary =
  (apply: (builder: Builder, a: Bus, b: Bus, signed: boolean) => Bus, widest = false): Operator =>
  (builder, cell, result) => {
    const signed = isSigned(cell);
    const width = widest ? Math.max(cell.width('A'), cell.width('B'), result) : result;
    return apply(builder, resize(cell.input('A'), width, signed), resize(cell.input('B'), width, signed), signed);
  };

const comparison =
  (apply: (builder: Builder, a: Bus, b: Bus, signed: boolean) => Net): Operator =>
  (builder, cell) =>
    binary((...operands) => [apply(...operands)], true)(builder, cell, 1);

const division = (part: 'quotient' | 'remainder', floor: boolean): Operator =>
  binary((builder, a, b, signed) => (signed ? divideSigned(builder, a, b, floor) : builder.divide(a, b))[part], true);

const shiftLeft: Operator = (builder, cell, width) => builder.shift('left', operand(cell, 'A', width), cell.input('B'));

/** To the right, or to the left by a negative amount. */
function shiftEitherWay(builder: Builder, cell: InternalCell, value: Bus, fill: Net): Bus {
  const amount = cell.input('B');
  const right = builder.shift('right', value, amount, fill);
  if (!cell.flag('B_SIGNED') || !amount.length) return right;
  return builder.mux(amount[amount.length - 1], builder.shift('left', value, builder.negate(amount), fill), right);
}

const widened = (cell: InternalCell, width: number): Bus => operand(cell, 'A', Math.max(width, cell.width('A')));

const power: Operator = (builder, cell, width) => {
  const base = operand(cell, 'A', width);
  const exponent = cell.input('B');
  const negative = cell.flag('B_SIGNED') ? (exponent.at(-1) ?? ZERO) : ZERO;
  if (constantValue(cell.input('A'), cell.flag('A_SIGNED')) === 2n)
    return builder.mux(negative, repeat(ZERO, width), builder.shift('left', constant(1, width), exponent));
  const known = negative === ZERO ? constantValue(exponent) : undefined;
  if (known === undefined) return cell.refuse('the base must be 2, or the exponent a constant that is not negative');
  let result: Bus = constant(1, width);
  for (const bit of known.toString(2)) {
    result = builder.multiply(result, result, width, false);
    if (bit === '1') result = builder.multiply(result, base, width, false);
  }
  return result;
};

const adderWithCarries: Operator = (builder, cell, width) => {
  const a = operand(cell, 'A', width);
  const b = builder.xor(operand(cell, 'B', width), repeat(cell.bit('BI'), width));
  const sum = builder.add([...a, ZERO], [...b, ZERO], cell.bit('CI'));
  const differences = builder.xor(a, b);
  cell.drive('X', differences);
  cell.drive('CO', builder.xor(sum.slice(1), [...differences.slice(1), ZERO]));
  return sum;
};

/** `CONFIG` lists the terms: after the width of a size, each has a sign, a subtraction flag and two sizes. */
const sumOfProducts: Operator = (builder, cell, width) => {
  const [config, operands] = [fromBits(cell.bits('CONFIG', cell.number('CONFIG_WIDTH', 2 ** 16))), cell.input('A')];
  let [at, used] = [0, 0];
  const field = (bits: number): number => Number(constantValue(config.slice(at, (at += bits))) ?? 0);
  const sizeBits = field(4);
  let sum: Bus = repeat(ZERO, width);
  while (at + 2 + 2 * sizeBits <= config.length) {
    const [signed, subtracts] = [field(1) === 1, field(1) === 1];
    const [a, b] = [field(sizeBits), field(sizeBits)].map(size => operands.slice(used, (used += size)));
    const term = a.length && b.length ? builder.multiply(a, b, width, signed) : resize(a.length ? a : b, width, signed);
    sum = subtracts ? builder.subtract(sum, term) : builder.add(sum, term);
  }
  if (used !== operands.length) cell.refuse('its `CONFIG` does not match its operands');
  return (cell.has('B') ? cell.input('B') : []).reduce(
    (total, bit) => builder.add(total, repeat(ZERO, width), bit),
    sum,
  );
};

const selectCount = (cell: InternalCell): number =>
  cell.width('S') > 24 ? cell.refuse('it has too many select bits') : 2 ** cell.width('S');

const OPERATORS = new Map<string, Operator>(
  Object.entries({
    buf: (_, cell, width) => cell.input('A', width),
    pos: (_, cell, width) => operand(cell, 'A', width),
    not: (builder, cell, width) => builder.not(operand(cell, 'A', width)),
    neg: (builder, cell, width) => builder.negate(operand(cell, 'A', width)),
    and: binary((builder, a, b) => builder.and(a, b)),
    or: binary((builder, a, b) => builder.or(a, b)),
    xor: binary((builder, a, b) => builder.xor(a, b)),
    xnor: binary((builder, a, b) => builder.not(builder.xor(a, b))),
    add: binary((builder, a, b) => builder.add(a, b)),
    sub: binary((builder, a, b) => builder.subtract(a, b)),
    mul: (builder, cell, width) => builder.multiply(cell.input('A'), cell.input('B'), width, isSigned(cell)),
    div: division('quotient', false),
    mod: division('remainder', false),
    divfloor: division('quotient', true),
    modfloor: division('remainder', true),
    pow: power,
    reduce_and: (builder, cell) => [builder.reduce('and', cell.input('A'))],
    reduce_or: (builder, cell) => [any(builder, cell, 'A')],
    reduce_bool: (builder, cell) => [any(builder, cell, 'A')],
    reduce_xor: (builder, cell) => [builder.reduce('xor', cell.input('A'))],
    reduce_xnor: (builder, cell) => [builder.notBit(builder.reduce('xor', cell.input('A')))],
    logic_not: (builder, cell) => [builder.equal(cell.input('A'), repeat(ZERO, cell.width('A')))],
    logic_and: (builder, cell) => [builder.andBit(any(builder, cell, 'A'), any(builder, cell, 'B'))],
    logic_or: (builder, cell) => [builder.orBit(any(builder, cell, 'A'), any(builder, cell, 'B'))],
    eq: comparison((builder, a, b) => builder.equal(a, b)),
    eqx: comparison((builder, a, b) => builder.equal(a, b)),
    ne: comparison((builder, a, b) => builder.notBit(builder.equal(a, b))),
    nex: comparison((builder, a, b) => builder.notBit(builder.equal(a, b))),
    lt: comparison((builder, a, b, signed) => builder.less(a, b, signed)),
    gt: comparison((builder, a, b, signed) => builder.less(b, a, signed)),
    ge: comparison((builder, a, b, signed) => builder.notBit(builder.less(a, b, signed))),
    le: comparison((builder, a, b, signed) => builder.notBit(builder.less(b, a, signed))),
    shl: shiftLeft,
    sshl: shiftLeft,
    shr: (builder, cell, width) => builder.shift('right', widened(cell, width), cell.input('B')),
    sshr(builder, cell, width) {
      const value = widened(cell, width);
      return builder.shift('right', value, cell.input('B'), cell.flag('A_SIGNED') ? value[value.length - 1] : ZERO);
    },
    shift: (builder, cell, width) => shiftEitherWay(builder, cell, widened(cell, width), ZERO),
    shiftx: (builder, cell, width) =>
      shiftEitherWay(builder, cell, [...cell.input('A'), ...repeat(X, Math.max(0, width - cell.width('A')))], X),
    mux: (builder, cell, width) => builder.mux(cell.bit('S'), cell.input('B', width), cell.input('A', width)),
    pmux: (builder, cell, width) =>
      builder.choose(cell.input('S'), words(cell.input('B', width * cell.width('S')), width), cell.input('A', width)),
    bmux: (builder, cell, width) =>
      builder.pick(cell.input('S'), words(cell.input('A', width * selectCount(cell)), width)),
    bwmux(builder, cell, width) {
      const [a, b] = [cell.input('A', width), cell.input('B', width)];
      return cell.input('S', width).map((select, i) => builder.muxBit(select, b[i], a[i]));
    },
    demux(builder, cell) {
      const [a, select] = [cell.input('A'), cell.input('S')];
      return words(cell.input('Y', a.length * selectCount(cell)), a.length).flatMap((_, i) =>
        builder.and(a, repeat(builder.equal(select, constant(i, select.length)), a.length)),
      );
    },
    tribuf: (builder, cell, width) =>
      builder.cell(
        'three-state',
        { data: cell.input('A', width), enable: cell.input('EN', 1) },
        { name: cell.nameBy('Y') },
        width,
      ),
    slice: (_, cell) => cell.input('A').slice(cell.number('OFFSET')),
    concat: (_, cell) => [...cell.input('A'), ...cell.input('B')],
    lut(builder, cell) {
      const inputs = cell.input('A', cell.number('WIDTH', MOST_TABLE_INPUTS));
      return builder.cell('lut', { inputs }, { table: cell.bits('LUT', 2 ** inputs.length) }, 1);
    },
    sop(builder, cell) {
      const inputs = cell.input('A');
      const table = fromBits(
        cell.bits('TABLE', 2 * inputs.length * cell.number('DEPTH', 2 ** 24 / (inputs.length + 1))),
      );
      const literals = words(table, 2 * inputs.length).map(row => words(row, 2));
      const cubes = literals.filter(row => row.every(([low, high]) => low !== ONE || high !== ONE));
      const spelled = cubes.map(row =>
        row.map(([low, high]) => (low === ONE ? '0' : high === ONE ? '1' : '-')).join(''),
      );
      return [new Covers(builder).sum(spelled, inputs)];
    },
    alu: adderWithCarries,
    macc: sumOfProducts,
    fa(builder, cell, width) {
      const [a, b, c] = ['A', 'B', 'C'].map(pin => cell.input(pin, width));
      cell.drive('X', builder.or(builder.and(a, b), builder.and(c, builder.or(a, b))));
      return builder.xor(builder.xor(a, b), c);
    },
    lcu(builder, cell) {
      const [propagate, generate] = [cell.input('P'), cell.input('G', cell.width('P'))];
      let carry = cell.bit('CI');
      cell.drive(
        'CO',
        generate.map((net, i) => (carry = builder.orBit(net, builder.andBit(propagate[i], carry)))),
      );
      return [];
    },
  } satisfies Record<string, Operator>),
);

/** Adds a word-level combinational cell; false for any other. */
export function addOperator(cell: InternalCell): boolean {
  const operator = OPERATORS.get(cell.type.slice(1));
  if (!operator) return false;
  const width = cell.type === '$lcu' ? 0 : cell.input('Y').length;
  if (width || cell.type === '$lcu') cell.drive('Y', resize(operator(cell.wiring.builder, cell, width), width));
  return true;
}
