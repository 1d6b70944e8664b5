import { ONE } from '@gatewright/kernel';
import { type BuiltIn, type BuiltInPackage, type Edition, type Value, arrayOf } from '@gatewright/vhdl-elaboration';
import {
  BIT,
  BOOLEAN,
  type Entry,
  NINE_VALUES,
  SHIFT_OPERATORS,
  STD_ULOGIC,
  STRIPPERS,
  applyGate,
  ascending,
  declareAliases,
  declareFunction,
  declareOperator,
  edgeNet,
  elementsOf,
  gatesOf,
  invert,
  isMetavalue,
  isNumber,
  logicalOperators,
  plainNotation,
  resolveAll,
  scalarTextProcedures,
  shiftElements,
  toZeroOne,
  vectorText,
} from '@gatewright/vhdl-vectors';

const [SCALAR, UNRESOLVED, RESOLVED] = ['std_ulogic', 'std_ulogic_vector', 'std_logic_vector'];

/** Since VHDL-2008 the two vectors are one type, and share their subprograms. */
const vectorTypes = (edition: Edition): string[] => (edition === '08' ? [UNRESOLVED] : [UNRESOLVED, RESOLVED]);

function* types(edition: Edition): Iterable<Entry> {
  yield `type ${SCALAR} is (${Array.from(NINE_VALUES, literal => `'${literal}'`).join(', ')});`;
  yield `type ${UNRESOLVED} is array (natural range <>) of ${SCALAR};`;
  yield declareFunction('resolved', `s : ${UNRESOLVED}`, SCALAR, ([s], call) => resolveAll(elementsOf(s), call));
  yield `subtype std_logic is resolved ${SCALAR};`;
  yield edition === '08'
    ? `subtype ${RESOLVED} is (resolved) ${UNRESOLVED};`
    : `type ${RESOLVED} is array (natural range <>) of std_logic;`;
  for (const name of ['X01', 'X01Z', 'UX01', 'UX01Z'])
    yield `subtype ${name} is resolved ${SCALAR} range '${name[0]}' to '${name.at(-1)}';`;
}

function* operators(edition: Edition): Iterable<Entry> {
  for (const gate of gatesOf(edition))
    yield declareOperator(gate.symbol, [SCALAR, SCALAR], 'ux01', ([l, r], call) =>
      applyGate(gate, STD_ULOGIC, l, r, call),
    );
  yield declareOperator('not', [SCALAR], 'ux01', ([l], call) => invert(STD_ULOGIC, l, call));
  for (const type of vectorTypes(edition)) yield* logicalOperators(type, STD_ULOGIC, edition, ascending);
}

const toBit = (value: Value, replacement: Value): Value =>
  isMetavalue(value) ? replacement : BIT.scalar(STD_ULOGIC.net(value));
const fromBit = (value: Value): Value => STD_ULOGIC.scalar(BIT.net(value));
const fromBits: BuiltIn = ([b]) => ascending(elementsOf(b).map(fromBit));

function* conversions(edition: Edition): Iterable<Entry> {
  yield declareFunction('to_bit', `s : ${SCALAR}; xmap : bit := '0'`, 'bit', ([s, xmap]) => toBit(s, xmap));
  yield declareFunction('to_stdulogic', 'b : bit', SCALAR, ([b]) => fromBit(b));
  for (const [name, from, to] of [
    ['to_stdlogicvector', UNRESOLVED, RESOLVED],
    ['to_stdulogicvector', RESOLVED, UNRESOLVED],
  ]) {
    yield declareFunction(name, 'b : bit_vector', to, ([b]) => arrayOf(elementsOf(b).map(fromBit)));
    yield declareFunction(name, `s : ${from}`, to, ([s]) => arrayOf(elementsOf(s).slice()));
  }
  for (const type of vectorTypes(edition))
    yield declareFunction('to_bitvector', `s : ${type}; xmap : bit := '0'`, 'bit_vector', ([s, xmap]) =>
      arrayOf(elementsOf(s).map(element => toBit(element, xmap))),
    );
  for (const { name, subtype, strip } of STRIPPERS) {
    yield declareFunction(name, `s : ${SCALAR}`, subtype, ([s]) => strip(s));
    yield declareFunction(name, 'b : bit', subtype, ([b]) => fromBit(b));
    for (const type of vectorTypes(edition)) {
      yield declareFunction(name, `s : ${type}`, type, ([s]) => ascending(elementsOf(s).map(strip)));
      yield declareFunction(name, 'b : bit_vector', type, fromBits);
    }
  }
}

function* predicates(edition: Edition): Iterable<Entry> {
  for (const edge of ['rising', 'falling'] as const)
    yield declareFunction(`${edge}_edge`, `signal s : ${SCALAR}`, 'boolean', ([s], call) =>
      BOOLEAN.scalar(edgeNet(STD_ULOGIC, edge, s, call)),
    );
  yield declareFunction('is_x', `s : ${SCALAR}`, 'boolean', ([s]) => Number(isMetavalue(s)));
  for (const type of vectorTypes(edition))
    yield declareFunction('is_x', `s : ${type}`, 'boolean', ([s]) => Number(elementsOf(s).some(isMetavalue)));
}

function* operatorsOf2008(): Iterable<Entry> {
  for (const [symbol, shift] of Object.entries(SHIFT_OPERATORS))
    yield declareOperator(symbol, [UNRESOLVED, 'integer'], UNRESOLVED, ([l, r], call) =>
      ascending(shiftElements(shift, STD_ULOGIC, l, r, call)),
    );
  yield declareOperator('??', [SCALAR], 'boolean', ([l]) =>
    isNumber(l) ? Number(STD_ULOGIC.net(l) === ONE) : BOOLEAN.scalar(STD_ULOGIC.net(l)),
  );
}

function* conversionsOf2008(): Iterable<Entry> {
  const xmap = `xmap : ${SCALAR} := '0'`;
  yield declareFunction('to_01', `s : ${SCALAR}; ${xmap}`, SCALAR, ([s, other]) => toZeroOne(arrayOf([s]), other)[0]);
  yield declareFunction('to_01', `s : ${UNRESOLVED}; ${xmap}`, UNRESOLVED, ([s, other]) =>
    arrayOf(toZeroOne(s, other)),
  );
  yield declareFunction('to_01', `s : bit; ${xmap}`, SCALAR, ([s]) => fromBit(s));
  yield declareFunction('to_01', `s : bit_vector; ${xmap}`, UNRESOLVED, ([s]) => arrayOf(elementsOf(s).map(fromBit)));
  yield* declareAliases(['to_bit_vector', 'to_bv'], 'to_bitvector', `${UNRESOLVED}, bit return bit_vector`);
  for (const from of ['bit_vector', UNRESOLVED]) {
    yield* declareAliases(['to_std_logic_vector', 'to_slv'], 'to_stdlogicvector', `${from} return ${RESOLVED}`);
    yield* declareAliases(['to_std_ulogic_vector', 'to_sulv'], 'to_stdulogicvector', `${from} return ${UNRESOLVED}`);
  }
}

export const stdLogic1164: BuiltInPackage = {
  library: 'ieee',
  name: 'std_logic_1164',
  context: 'use std.textio.all;',
  *declarations(edition) {
    for (const part of [types, operators, conversions, predicates]) yield* part(edition);
    if (edition !== '08') return;
    yield* operatorsOf2008();
    yield* conversionsOf2008();
    yield* scalarTextProcedures(STD_ULOGIC);
    yield* vectorText(plainNotation({ type: UNRESOLVED, logic: STD_ULOGIC, signed: false }));
  },
};
