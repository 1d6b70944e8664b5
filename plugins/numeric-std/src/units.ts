import { type BuiltInPackage, type BuiltInUnit, type Edition, arrayOf } from '@gatewright/vhdl-elaboration';
import {
  BIT,
  BOOLEAN,
  type Entry,
  type Logic,
  STD_ULOGIC,
  ascending,
  declareAliases,
  declareFunction,
  edgeNet,
  inRangeOf,
  logicalOperators,
  plainNotation,
  vectorText,
} from '@gatewright/vhdl-vectors';
import { arithmetic } from './arithmetic.ts';
import { comparisons, stdMatch } from './comparisons.ts';
import { fromInteger, metavalueHandling, resizing } from './conversions.ts';
import type { NumericType } from './numeric-type.ts';
import { shifts } from './shifts.ts';

const SHIFTS: Record<Edition, readonly string[]> = {
  '87': [],
  '93': ['sll', 'srl', 'rol', 'ror'],
  '08': ['sll', 'srl', 'rol', 'ror', 'sla', 'sra'],
};

const numericTypes = (logic: Logic, prefix = ''): NumericType[] => [
  { type: `${prefix}unsigned`, logic, signed: false },
  { type: `${prefix}signed`, logic, signed: true },
];

/** What every package here gives its type. */
function* numberOperations(numeric: NumericType, edition: Edition, shiftOperators = SHIFTS[edition]): Iterable<Entry> {
  for (const family of [arithmetic, comparisons, resizing]) yield* family(numeric, edition);
  yield* shifts(numeric, shiftOperators);
}

/** What `unsigned` and `signed` need beyond that, being new types. */
function* ownTypeOperations(numeric: NumericType, edition: Edition): Iterable<Entry> {
  yield* numberOperations(numeric, edition);
  yield* logicalOperators(
    numeric.type,
    numeric.logic,
    edition,
    elements => arrayOf(elements),
    numeric.logic === BIT ? inRangeOf : ascending,
  );
  yield* fromInteger(numeric, numeric.signed ? 'to_signed' : 'to_unsigned', numeric.type, edition);
  if (edition === '08') yield* vectorText(plainNotation(numeric));
}

const numericStd: BuiltInPackage = {
  library: 'ieee',
  name: 'numeric_std',
  context: 'use std.textio.all; library ieee; use ieee.std_logic_1164.all;',
  *declarations(edition) {
    for (const name of ['unsigned', 'signed']) {
      if (edition !== '08') yield `type ${name} is array (natural range <>) of std_logic;`;
      else {
        yield `type unresolved_${name} is array (natural range <>) of std_ulogic;`;
        yield `subtype u_${name} is unresolved_${name};`;
        yield `subtype ${name} is (resolved) unresolved_${name};`;
      }
    }
    const types = numericTypes(STD_ULOGIC, edition === '08' ? 'unresolved_' : '');
    for (const numeric of types) {
      yield* ownTypeOperations(numeric, edition);
      yield* metavalueHandling(numeric, edition);
    }
    yield* stdMatch([
      ...types.map(({ type }) => type),
      'std_ulogic_vector',
      ...(edition === '08' ? [] : ['std_logic_vector']),
    ]);
  },
};

const numericBit: BuiltInPackage = {
  library: 'ieee',
  name: 'numeric_bit',
  context: 'use std.textio.all;',
  *declarations(edition) {
    const types = numericTypes(BIT);
    for (const { type } of types) yield `type ${type} is array (natural range <>) of bit;`;
    for (const numeric of types) yield* ownTypeOperations(numeric, edition);
    for (const edge of ['rising', 'falling'] as const)
      yield edition === '08'
        ? `alias ${edge}_edge is std.standard.${edge}_edge [bit return boolean];`
        : declareFunction(`${edge}_edge`, 'signal s : bit', 'boolean', ([s], call) =>
            BOOLEAN.scalar(edgeNet(BIT, edge, s, call)),
          );
  },
};

/** A conversion from an integer, under its name and its two aliases. */
function* aliasedConversion(numeric: NumericType, result: string, shortName: string): Iterable<Entry> {
  const name = `to_${result.replaceAll('_', '')}`;
  yield* fromInteger(numeric, name, result, '08');
  for (const size of ['natural', numeric.type])
    yield* declareAliases([`to_${result}`, shortName], name, `natural, ${size} return ${result}`);
}

/** VHDL-93 has no matching operators to overload, so there the two packages lack what VHDL-2008 added. */
const numericStdUnsigned: BuiltInPackage = {
  library: 'ieee',
  name: 'numeric_std_unsigned',
  context: 'library ieee; use ieee.std_logic_1164.all;',
  *declarations(edition) {
    const numeric = { type: 'std_ulogic_vector', logic: STD_ULOGIC, signed: false };
    yield* numberOperations(numeric, edition, edition === '87' ? [] : ['sla', 'sra']);
    if (edition !== '08') yield* numberOperations({ ...numeric, type: 'std_logic_vector' }, edition, []);
    yield* aliasedConversion(numeric, 'std_logic_vector', 'to_slv');
    yield* aliasedConversion(numeric, 'std_ulogic_vector', 'to_sulv');
  },
};

const numericBitUnsigned: BuiltInPackage = {
  library: 'ieee',
  name: 'numeric_bit_unsigned',
  *declarations(edition) {
    const numeric = { type: 'bit_vector', logic: BIT, signed: false };
    yield* numberOperations(numeric, edition);
    yield* aliasedConversion(numeric, 'bit_vector', 'to_bv');
  },
};

const context = (name: string, packages: readonly string[]): BuiltInUnit => ({
  library: 'ieee',
  name,
  text: () =>
    `context ${name} is library ieee; ${packages.map(each => `use ieee.${each}.all;`).join(' ')} end context;`,
});

export const units = [
  numericStd,
  numericBit,
  numericStdUnsigned,
  numericBitUnsigned,
  context('ieee_std_context', ['std_logic_1164', 'numeric_std']),
  context('ieee_bit_context', ['numeric_bit']),
];
