import type { BuiltInPackage, BuiltInUnit, Edition } from '@gatewright/vhdl-elaboration';
import type { Entry } from '@gatewright/vhdl-vectors';
import { arithmetic } from './arithmetic.ts';
import { comparisons } from './comparisons.ts';
import { conversionsFrom, conversionsTo, signedFromUnsigned } from './conversions.ts';
import { type Derived, derivedOperators } from './derived-operators.ts';
import { elementwise } from './elementwise.ts';
import type { FixedType } from './fixed.ts';
import { rangeFunctions } from './result-ranges.ts';
import { text } from './text.ts';

const TYPES: readonly FixedType[] = [
  { name: 'ufixed', type: 'unresolved_ufixed', signed: false, integer: 'natural' },
  { name: 'sfixed', type: 'unresolved_sfixed', signed: true, integer: 'integer' },
];

const GENERICS = [
  'fixed_round_style : fixed_round_style_type := fixed_round',
  'fixed_overflow_style : fixed_overflow_style_type := fixed_saturate',
  'fixed_guard_bits : natural := 3',
  'no_warning : boolean := false',
];

const derived = (edition: Edition): Derived[] => TYPES.flatMap(fixed => [...derivedOperators(fixed, edition)]);

function* declarations(edition: Edition): Iterable<Entry> {
  for (const { name, type } of TYPES) {
    // Before VHDL-2008 a subtype cannot resolve its elements, so the type does.
    yield `type ${type} is array (integer range <>) of ${edition === '08' ? 'std_ulogic' : 'std_logic'};`;
    yield `subtype u_${name} is ${type};`;
    yield `subtype ${name} is ${edition === '08' ? '(resolved) ' : ''}${type};`;
  }
  for (const fixed of TYPES) {
    const whole = fixed.signed ? 'signed' : 'unsigned';
    yield* arithmetic(fixed);
    yield* comparisons(fixed, edition);
    yield* elementwise(fixed, edition);
    yield* conversionsTo(fixed, whole, edition);
    yield* conversionsFrom(fixed, whole);
    yield* rangeFunctions(fixed);
    yield* text(fixed);
  }
  yield signedFromUnsigned(TYPES[0], TYPES[1]);
  for (const { specification } of derived(edition)) yield `${specification};`;
}

/** The whole package, after `header`, which declares its settings. */
const fixedPackage = (library: string, name: string, header: readonly string[]): BuiltInPackage => ({
  library,
  name,
  context: `use std.textio.all; library ieee, ${library}; use ieee.std_logic_1164.all, ieee.numeric_std.all, ${library}.fixed_float_types.all;`,
  declarations: edition => [...header, ...declarations(edition)],
  body: edition =>
    derived(edition)
      .map(({ specification, expression }) => `${specification} is begin return ${expression}; end;`)
      .join('\n'),
});

const styleTypes = (library: string): BuiltInPackage => ({
  library,
  name: 'fixed_float_types',
  declarations: () => [
    'type fixed_round_style_type is (fixed_round, fixed_truncate);',
    'type fixed_overflow_style_type is (fixed_saturate, fixed_wrap);',
    'type round_type is (round_nearest, round_inf, round_neginf, round_zero);',
  ],
});

const instance: BuiltInUnit = {
  library: 'ieee',
  name: 'fixed_pkg',
  text: () => 'library ieee; package fixed_pkg is new ieee.fixed_generic_pkg generic map (no_warning => false);',
};

/** Library `ieee_proposed` is where VHDL-93 designs find the package, with constants in place of generics. */
export const units = [
  styleTypes('ieee'),
  fixedPackage('ieee', 'fixed_generic_pkg', [`generic (${GENERICS.join('; ')});`]),
  instance,
  styleTypes('ieee_proposed'),
  fixedPackage(
    'ieee_proposed',
    'fixed_pkg',
    GENERICS.map(generic => `constant ${generic};`),
  ),
];
