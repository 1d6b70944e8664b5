import type { BuiltIn, BuiltInPackage } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  RELATIONS,
  declareFunction,
  declareOperator,
  elementsOf,
  inRangeOf,
} from '@gatewright/vhdl-vectors';
import {
  type Reading,
  absolute,
  adder,
  comparator,
  identity,
  integerConverter,
  multiplier,
  negation,
  shifter,
  vectorConverter,
} from './operations.ts';

export type UnplacedPackage = Pick<BuiltInPackage, 'name' | 'declarations'>;

const VECTOR = 'std_logic_vector';
const NUMBERS: readonly Reading[] = ['unsigned', 'signed'];

/** Each of `vectors` with each of them, and with each of `scalars` on either side. */
const pairs = (vectors: readonly Reading[], scalars: readonly Reading[]): Reading[][] =>
  vectors.flatMap(vector => [
    ...[...vectors, ...scalars].map(other => [vector, other]),
    ...scalars.map(scalar => [scalar, vector]),
  ]);

/** Where just one operand is a `std_logic_vector`, the result has its bounds. */
const inRangeOfOperand =
  (index: number, body: BuiltIn): BuiltIn =>
  (args, call) =>
    inRangeOf(elementsOf(body(args, call) ?? args[index]), args[index]);

/** The operators of a package, whose `results` and `typeOf` tell how the readings appear in its declarations. */
function* operators(
  vectors: readonly Reading[],
  typeOf: (reading: Reading) => string,
  results: (reading: Reading) => readonly string[],
): Iterable<Entry> {
  const declare = (symbol: string, readings: readonly Reading[], body: BuiltIn): Entry[] => {
    const types = readings.map(typeOf);
    const only = types.indexOf(VECTOR) === types.lastIndexOf(VECTOR) ? types.indexOf(VECTOR) : -1;
    return results(readings.includes('signed') ? 'signed' : 'unsigned').map(result =>
      declareOperator(symbol, types, result, only < 0 ? body : inRangeOfOperand(only, body)),
    );
  };
  for (const readings of pairs(vectors, ['integer', 'std_ulogic']))
    for (const operator of ['+', '-'] as const) yield* declare(operator, readings, adder(operator, readings));
  for (const readings of pairs(vectors, [])) yield* declare('*', readings, multiplier(readings));
  for (const readings of pairs(vectors, ['integer']))
    for (const relation of RELATIONS)
      yield declareOperator(relation, readings.map(typeOf), 'boolean', comparator(relation, readings));
  for (const vector of vectors) {
    const [type, signed] = [typeOf(vector), vector === 'signed'];
    yield* declare('+', [vector], identity);
    if (signed) yield* [...declare('-', [vector], negation), ...declare('abs', [vector], absolute)];
    for (const [name, direction] of [
      ['shl', 'left'],
      ['shr', 'right'],
    ] as const)
      yield declareFunction(name, `arg : ${type}; count : ${typeOf('unsigned')}`, type, shifter(direction, signed));
    yield declareFunction('conv_integer', `arg : ${type}`, 'integer', integerConverter(vector));
  }
}

export const stdLogicArith: UnplacedPackage = {
  name: 'std_logic_arith',
  *declarations() {
    for (const type of NUMBERS) yield `type ${type} is array (natural range <>) of std_logic;`;
    yield 'subtype small_int is integer range 0 to 1;';
    yield* operators(
      NUMBERS,
      reading => reading,
      reading => [reading, VECTOR],
    );
    yield declareFunction('conv_integer', 'arg : integer', 'integer', identity);
    yield declareFunction('conv_integer', 'arg : std_ulogic', 'small_int', integerConverter('std_ulogic'));
    for (const result of [...NUMBERS, VECTOR])
      for (const reading of [...NUMBERS, 'integer', 'std_ulogic'] as const)
        yield declareFunction(`conv_${result}`, `arg : ${reading}; size : integer`, result, vectorConverter(reading));
    yield declareFunction('ext', `arg : ${VECTOR}; size : integer`, VECTOR, vectorConverter('unsigned'));
    yield declareFunction('sxt', `arg : ${VECTOR}; size : integer`, VECTOR, vectorConverter('signed'));
  },
};

/** `std_logic_signed` or `std_logic_unsigned`, which read every `std_logic_vector` as a number. */
export function vectorArithmetic(signed: boolean): UnplacedPackage {
  const vector = signed ? 'signed' : 'unsigned';
  const typeOf = (reading: Reading): string =>
    reading === 'integer' ? reading : reading === 'std_ulogic' ? 'std_logic' : VECTOR;
  return { name: `std_logic_${vector}`, declarations: () => operators([vector], typeOf, () => [VECTOR]) };
}
