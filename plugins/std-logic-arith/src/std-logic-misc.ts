import { X } from '@gatewright/kernel';
import { type BuiltIn, type BuiltInCall, type Edition, type Value, arrayOf } from '@gatewright/vhdl-elaboration';
import {
  BIT,
  BOOLEAN,
  DONT_CARE,
  type Entry,
  FLOATING,
  GATES,
  HIGH,
  LOW,
  NINE_VALUES,
  STD_ULOGIC,
  UNINITIALIZED,
  UNKNOWN,
  declareFunction,
  elementsOf,
  isMetavalue,
  isNumber,
  reduction,
  resolveAll,
  staticArgument,
} from '@gatewright/vhdl-vectors';
import type { UnplacedPackage } from './std-logic-arith.ts';

/** Each strength's name spells what it makes of X, 0 and 1. */
const STRENGTHS = ['X01', 'X0H', 'XL1', 'X0Z', 'XZ1', 'WLH', 'WLZ', 'WZH', 'W0H', 'WL1'];

/** Applies a function of static `std_ulogic` values, trying '0' and '1' for each input that is a net. */
function byCases(inputs: readonly Value[], call: BuiltInCall, outcome: (inputs: readonly number[]) => number): Value {
  if (inputs.every(isNumber)) return outcome(inputs);
  const open = inputs.findIndex(input => !isNumber(input));
  const [whenHigh, whenLow] = [HIGH, LOW].map(level => byCases(inputs.with(open, level), call, outcome));
  return call.choose(STD_ULOGIC.net(inputs[open]), whenHigh, whenLow, call.subprogram.parameters[0].subtype.type);
}

function atStrength(input: number, strength: number): number {
  if (input === UNINITIALIZED) return input;
  const net = STD_ULOGIC.net(input);
  return NINE_VALUES.indexOf(STRENGTHS[strength][net === X ? 0 : 1 + net]);
}

const undecided = (inputs: readonly number[]): number => (inputs.includes(UNINITIALIZED) ? UNINITIALIZED : UNKNOWN);

function majority(inputs: readonly number[]): number {
  return [LOW, HIGH].find(level => inputs.filter(input => input === level).length > 1) ?? undecided(inputs);
}

function multiplexed([whenLow, whenHigh, select]: readonly number[]): number {
  if (select === LOW || whenLow === whenHigh) return whenLow;
  return select === HIGH ? whenHigh : undecided([whenLow, whenHigh, select]);
}

function* cells(): Iterable<Entry> {
  yield `type strength is (${STRENGTHS.map(name => `strn_${name}`).join(', ')});`;
  for (const suffix of ['', '_z'])
    yield declareFunction(`strength_map${suffix}`, 'input : std_ulogic; strn : strength', 'std_logic', (args, call) =>
      byCases([args[0]], call, ([input]) =>
        suffix && input === FLOATING ? input : atStrength(input, staticArgument(args, 1, call)),
      ),
    );
  for (const [name, active] of [
    ['fun_buf3s', HIGH],
    ['fun_buf3sl', LOW],
  ] as const)
    yield declareFunction(name, 'input, enable : ux01; strn : strength', 'std_logic', (args, call) =>
      byCases([args[1], args[0]], call, ([enable, input]) => {
        if (enable >= LOW && enable !== active) return FLOATING;
        return atStrength(enable === active ? input : undecided([enable, input]), staticArgument(args, 2, call));
      }),
    );
  yield declareFunction('fun_mux2x1', 'input0, input1, sel : ux01', 'ux01', (args, call) =>
    byCases(args, call, multiplexed),
  );
  yield declareFunction('fun_maj23', 'input0, input1, input2 : ux01', 'ux01', (args, call) =>
    byCases(args, call, majority),
  );
  yield declareFunction('fun_wiredx', 'input0, input1 : std_ulogic', 'std_logic', resolveAll);
}

const sensed = (value: Value, [vZ, vU, vDC]: readonly Value[]): Value =>
  value === FLOATING ? vZ : value === UNINITIALIZED ? vU : value === DONT_CARE ? vDC : value;

/** The settings are what X, Z, U and '-' become, and then a flag for each. Without its flag, one becomes '0'. */
function toBit(value: Value, settings: readonly Value[]): Value {
  if (!isMetavalue(value)) return BIT.scalar(STD_ULOGIC.net(value));
  const index = 1 + [FLOATING, UNINITIALIZED, DONT_CARE].findIndex(each => each === value);
  return settings[index + 4] === BOOLEAN.one ? settings[index] : BIT.zero;
}

type Conversion = (value: Value, settings: readonly Value[]) => Value;

const ofScalar =
  (convert: Conversion): BuiltIn =>
  ([v, ...settings]) =>
    convert(v, settings);

const ofVector =
  (convert: Conversion): BuiltIn =>
  ([v, ...settings]) =>
    arrayOf(elementsOf(v).map(element => convert(element, settings)));

function* conversions(vectors: readonly string[]): Iterable<Entry> {
  const replacements = 'vz, vu, vdc : std_ulogic';
  yield declareFunction('sense', `v : std_ulogic; ${replacements}`, 'std_logic', ofScalar(sensed));
  for (const from of vectors)
    for (const to of vectors) {
      yield declareFunction('sense', `v : ${from}; ${replacements}`, to, ofVector(sensed));
      if (from !== to || vectors.length === 1)
        yield declareFunction(
          'drive',
          `v : ${from}`,
          to,
          ofVector(value => value),
        );
    }
  const settings = `vx, vz, vu, vdc : bit := '0'; xflag, zflag, uflag, dcflag : boolean := false`;
  yield declareFunction('std_ulogictobit', `v : std_ulogic; ${settings}`, 'bit', ofScalar(toBit));
  for (const type of ['std_logic_vector', 'std_ulogic_vector'])
    yield declareFunction(`${type}tobit_vector`, `v : ${type}; ${settings}`, 'bit_vector', ofVector(toBit));
}

export const stdLogicMisc: UnplacedPackage = {
  name: 'std_logic_misc',
  *declarations(edition: Edition) {
    const vectors = edition === '08' ? ['std_ulogic_vector'] : ['std_ulogic_vector', 'std_logic_vector'];
    yield 'type minomax is array (1 to 3) of time;';
    yield* cells();
    yield* conversions(vectors);
    for (const type of vectors)
      for (const gate of GATES)
        yield declareFunction(`${gate.symbol}_reduce`, `arg : ${type}`, 'ux01', reduction(gate, STD_ULOGIC));
  },
};
