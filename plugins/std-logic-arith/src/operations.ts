import { type Bus, type Net, ONE, X, ZERO, isConstant, repeat, resize } from '@gatewright/kernel';
import { type BuiltIn, type BuiltInCall, type Value, arrayOf } from '@gatewright/vhdl-elaboration';
import {
  BOOLEAN,
  type Relation,
  STD_ULOGIC,
  areSpoilt,
  compare,
  elementsOf,
  integerBus,
  integerOperand,
  lengthOf,
  magnitude,
  negateIf,
  product,
  shiftByBus,
  shiftElements,
  signOf,
  staticArgument,
  sum,
  toBigInt,
  toInteger,
} from '@gatewright/vhdl-vectors';

/** How an operand is read. */
export type Reading = 'unsigned' | 'signed' | 'integer' | 'std_ulogic';

const isVector = (reading: Reading): boolean => reading === 'unsigned' || reading === 'signed';

const vectorOf = (bus: Bus): Value => arrayOf(STD_ULOGIC.elements(bus));

/** An operand in `width` bits. One metavalue makes all of a static operand X, even among the bits that are cut. */
function converted(value: Value, reading: Reading, width: number, call: BuiltInCall): Bus {
  if (reading === 'integer') return integerBus(value, width, call);
  const bus = reading === 'std_ulogic' ? [STD_ULOGIC.net(value)] : STD_ULOGIC.bus(value);
  return areSpoilt(bus) ? repeat(X, width) : resize(bus, width, reading === 'signed');
}

/** The width of the wider vector, where an unsigned one gains a bit if the operation is signed. */
function commonWidth(args: readonly Value[], readings: readonly Reading[], signed: boolean): number {
  const widthOf = (reading: Reading, i: number): number =>
    isVector(reading) ? lengthOf(args[i]) + Number(signed && reading === 'unsigned') : 0;
  return Math.max(widthOf(readings[0], 0), widthOf(readings[1], 1));
}

export const adder =
  (operator: '+' | '-', readings: readonly Reading[]): BuiltIn =>
  (args, call) => {
    const width = commonWidth(args, readings, readings.includes('signed'));
    const [a, b] = readings.map((reading, i) => converted(args[i], reading, width, call));
    return vectorOf(sum(call.builder, operator, a, b));
  };

export const multiplier =
  (readings: readonly Reading[]): BuiltIn =>
  (args, call) => {
    const signed = readings.includes('signed');
    const [a, b] = readings.map((reading, i) => [
      ...STD_ULOGIC.bus(args[i]),
      ...(signed && reading === 'unsigned' ? [ZERO] : []),
    ]);
    return vectorOf(product(call.builder, a, b, signed));
  };

/**
 * The package orders static operands by testing bits against '0' and '1', so one that is all X is not simply unordered:
 * it lies above every negative number, and is at most the greatest unsigned one and at least zero.
 */
function compareSpoilt(relation: Relation, a: Bus, b: Bus, signed: boolean): boolean {
  if (relation === '=' || relation === '/=') return (a[0] === b[0]) === (relation === '=');
  if (relation === '>' || relation === '>=') return compareSpoilt(relation === '>' ? '<' : '<=', b, a, signed);
  if (signed && signOf(a) !== signOf(b)) return signOf(a) === ONE;
  const paired = signed ? a.slice(0, -1) : a;
  return relation === '<=' && paired.every((net, i) => net === ZERO || b[i] === ONE);
}

/** An integer is cut to the width of the vector as a signed number, so `v < 16` is false for any unsigned four bits. */
export const comparator =
  (relation: Relation, readings: readonly Reading[]): BuiltIn =>
  (args, call) => {
    const signed = readings.some(reading => reading !== 'unsigned');
    const width = commonWidth(args, readings, signed);
    const buses = readings.map((reading, i) => (reading === 'integer' ? [] : converted(args[i], reading, width, call)));
    const [a, b] = readings.map((reading, i) =>
      reading === 'integer' ? integerOperand(args[i], width, true, buses[1 - i], call) : buses[i],
    );
    if (areSpoilt(a, b)) return Number(compareSpoilt(relation, a, b, signed));
    const needsSign = signed && (signOf(a) !== ZERO || signOf(b) !== ZERO);
    return BOOLEAN.scalar(compare(call, relation, a, b, needsSign));
  };

export const identity: BuiltIn = ([l]) => l;

export const negation: BuiltIn = ([l], call) => vectorOf(negateIf(call.builder, ONE, STD_ULOGIC.bus(l)));

export const absolute: BuiltIn = ([l], call) => {
  const bus = STD_ULOGIC.bus(l);
  return signOf(bus) === ZERO ? l : vectorOf(magnitude(call.builder, bus));
};

export const shifter =
  (direction: 'left' | 'right', signed: boolean): BuiltIn =>
  ([arg, count], call) => {
    const shift = { direction, style: signed ? 'arithmetic' : 'logical' } as const;
    const amount = STD_ULOGIC.bus(count);
    if (areSpoilt(amount)) return vectorOf(elementsOf(arg).map(() => X));
    if (!amount.every(isConstant)) return arrayOf(shiftByBus(shift, STD_ULOGIC, arg, amount, false, call));
    return arrayOf(shiftElements(shift, STD_ULOGIC, arg, Number(toBigInt(amount, false)), call));
  };

/** Reads each metavalue as 0. */
export const integerConverter =
  (reading: Reading): BuiltIn =>
  ([arg], call) => {
    const bus: Net[] = reading === 'std_ulogic' ? [STD_ULOGIC.net(arg)] : STD_ULOGIC.bus(arg);
    return toInteger(
      bus.map(net => (net === X ? ZERO : net)),
      reading === 'signed',
      call,
    );
  };

export const vectorConverter =
  (reading: Reading): BuiltIn =>
  (args, call) =>
    vectorOf(converted(args[0], reading, Math.max(0, call.checkWidth(staticArgument(args, 1, call))), call));
