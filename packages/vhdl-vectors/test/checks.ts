import { EXHAUSTIVE, type PackageCheck } from './overload-check.ts';
import { type Overload, type Shape, lengthOf } from './overloads.ts';

const NULL = '0 downto 1';
const WIDE: Shape = ['69 downto 0', '36 downto 0'];

const WHOLE = {
  shapes: [
    ['5 downto 2', '1 to 3'],
    ['0 to 1', '3 downto 0'],
  ],
  moreShapes: [
    ['3 downto 0', '3 downto 0'],
    ['0 downto 0', '2 downto 1'],
    ['2 downto 0', '4 to 4'],
    [NULL, '1 downto 0'],
    ['1 downto 0', NULL],
    WIDE,
  ],
} as const;

const FIXED = {
  shapes: [['1 downto -2', '1 downto -1']],
  moreShapes: [
    ['2 downto -1', '0 downto -3'],
    ['0 downto -2', '3 downto 0'],
    ['3 downto 0', '1 downto 0'],
    ['-1 downto -4', '2 downto 0'],
    ['-2 downto -5', '3 downto 1'],
    ['5 downto 2', '0 downto -2'],
    ['4 downto 1', '4 downto 3'],
    ['1 downto -2', '-1 downto -3'],
    ['20 downto -20', '9 downto -12'],
  ],
} as const;

const overflows = ({ name }: Overload, shape: Shape): boolean => shape === WIDE && /_integer$|^sh[lr]$/.test(name);

function failsOnNull({ name, parameters }: Overload): boolean {
  const takes = (pattern: RegExp): boolean => parameters.some(({ type }) => pattern.test(type));
  return (
    name.endsWith('string') ||
    (/^"[+-]"$/.test(name) && takes(/^(bit|std_ulogic)$/)) ||
    (/^"(rem|mod)"$/.test(name) && takes(/^(natural|integer)$/)) ||
    (/^"ro[lr]"$/.test(name) && takes(/^std_ulogic_vector$/))
  );
}

/** GHDL's `numeric_std` has a length error when a natural is wider than the vector that divides it. */
const failsOnNarrowDivisor = ({ name, parameters }: Overload, shape: Shape): boolean =>
  /^"(rem|mod)"$/.test(name) && parameters[0].type === 'natural' && lengthOf(shape[1]) < 4;

const numericSuits = (overload: Overload, shape: Shape): boolean =>
  !overflows(overload, shape) &&
  !(shape.includes(NULL) && failsOnNull(overload)) &&
  !failsOnNarrowDivisor(overload, shape);

const synopsysSuits = (overload: Overload, shape: Shape): boolean =>
  !overflows(overload, shape) && !shape.includes(NULL);

/** The package cannot convert an integer to a range that lacks the units' place. Strings are tested with text. */
function fixedSuits({ name, parameters }: Overload, shape: Shape): boolean {
  const takesInteger = parameters.some(each => /^(l|r|arg)$/.test(each.name) && /^(natural|integer)$/.test(each.type));
  return !name.startsWith('from_') && !(takesInteger && shape.some(range => range.startsWith('-')));
}

export const CHECKS: readonly PackageCheck[] = [
  ...(['93', '08'] as const).flatMap(edition =>
    ['std_logic_1164', 'numeric_std', ...(edition === '08' || EXHAUSTIVE ? ['numeric_bit'] : [])].map(name => ({
      name,
      edition,
      ...WHOLE,
      suits: numericSuits,
      levelsOnly: /"mod"\((unresolved_)?signed/,
    })),
  ),
  ...['numeric_std_unsigned', 'numeric_bit_unsigned'].map(name => ({
    name,
    edition: '08' as const,
    ...WHOLE,
    suits: numericSuits,
  })),
  { name: 'std_logic_misc', edition: '93', ...WHOLE },
  { name: 'std_logic_arith', edition: '93', ...WHOLE, suits: synopsysSuits },
  { name: 'std_logic_unsigned', edition: '08', ...WHOLE, suits: synopsysSuits },
  { name: 'std_logic_signed', edition: '93', ...WHOLE, suits: synopsysSuits },
  {
    name: 'fixed_generic_pkg',
    edition: '08',
    uses: ['numeric_std', 'fixed_float_types', 'fixed_pkg'],
    ...FIXED,
    suits: fixedSuits,
    levelsOnly: /fixed_(saturate|round)|"(\/|rem|mod)"|divide|remainder|modulo|reciprocal/,
  },
];
