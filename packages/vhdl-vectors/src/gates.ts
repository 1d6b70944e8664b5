import { type Bus, type Net, ONE, X, ZERO } from '@gatewright/kernel';
import type { BuiltIn, BuiltInCall, Edition, Value } from '@gatewright/vhdl-elaboration';
import { type Entry, declareOperator } from './declarations.ts';
import { FLOATING, type Logic, STD_ULOGIC, UNINITIALIZED, elementsOf, isNumber, resolvePair } from './logic.ts';

export interface Gate {
  readonly symbol: string;
  readonly operator: 'and' | 'or' | 'xor';
  readonly inverted: boolean;
}

export const GATES: readonly Gate[] = [
  { symbol: 'and', operator: 'and', inverted: false },
  { symbol: 'nand', operator: 'and', inverted: true },
  { symbol: 'or', operator: 'or', inverted: false },
  { symbol: 'nor', operator: 'or', inverted: true },
  { symbol: 'xor', operator: 'xor', inverted: false },
  { symbol: 'xnor', operator: 'xor', inverted: true },
];

export const gatesOf = (edition: Edition): readonly Gate[] =>
  edition === '87' ? GATES.filter(gate => gate.symbol !== 'xnor') : GATES;

function staticNet(operator: Gate['operator'], a: Net, b: Net): Net {
  const deciding = operator === 'and' ? ZERO : ONE;
  if (operator !== 'xor' && (a === deciding || b === deciding)) return deciding;
  return a === X || b === X ? X : operator === 'xor' ? a ^ b : a;
}

/** An undecided result is 'U' rather than 'X' when an operand is 'U'. */
function staticGate({ operator, inverted }: Gate, logic: Logic, a: number, b: number): number {
  const net = staticNet(operator, logic.net(a), logic.net(b));
  if (net !== X) return (net === ONE) === inverted ? logic.zero : logic.one;
  return Math.min(a, b, 1);
}

const finish = (gate: Gate, bus: Bus, call: BuiltInCall): Bus => (gate.inverted ? call.builder.not(bus) : bus);

export function applyGate(gate: Gate, logic: Logic, a: Value, b: Value, call: BuiltInCall): Value {
  if (isNumber(a) && isNumber(b)) return staticGate(gate, logic, a, b);
  return logic.scalar(finish(gate, call.builder[gate.operator]([logic.net(a)], [logic.net(b)]), call)[0]);
}

/** Pairs elements from the left. One cell serves all the pairs that are not static. */
function applyGates(gate: Gate, logic: Logic, a: readonly Value[], b: readonly Value[], call: BuiltInCall): Value[] {
  if (a.length !== b.length)
    call.refuse({
      code: 'operand-lengths',
      message: `the operands of \`${gate.symbol}\` have ${a.length} and ${b.length} elements`,
      help: 'slice or extend one of them, so that both are equally long',
    });
  const result = a.slice();
  const open: number[] = [];
  for (let i = a.length - 1; i >= 0; i--) {
    const x = a[i];
    const y = b[i];
    if (isNumber(x) && isNumber(y)) result[i] = staticGate(gate, logic, x, y);
    else open.push(i);
  }
  if (open.length === 0) return result;
  const [x, y] = [a, b].map(elements => open.map(i => logic.net(elements[i])));
  finish(gate, call.builder[gate.operator](x, y), call).forEach((net, bit) => (result[open[bit]] = logic.scalar(net)));
  return result;
}

const spread = (scalar: Value, vector: Value): Value[] => elementsOf(vector).map(() => scalar);

export function invert(logic: Logic, value: Value, call: BuiltInCall): Value {
  return logic === STD_ULOGIC && value === UNINITIALIZED ? value : logic.scalar(invertNet(logic.net(value), call));
}

const invertNet = (net: Net, call: BuiltInCall): Net => (net <= ONE ? net ^ 1 : call.builder.notBit(net));

function invertAll(logic: Logic, vector: Value, call: BuiltInCall): Value[] {
  const elements = elementsOf(vector);
  if (elements.every(isNumber)) return elements.map(element => invert(logic, element, call));
  return logic.elements(call.builder.not(logic.bus(vector)));
}

export const reduction =
  (gate: Gate, logic: Logic): BuiltIn =>
  ([vector], call) => {
    const elements = elementsOf(vector);
    const plain = { ...gate, inverted: false };
    const identity = gate.operator === 'and' ? logic.one : logic.zero;
    const result = elements.every(isNumber)
      ? elements.reduce<number>((sum, element) => staticGate(plain, logic, sum, element), identity)
      : logic.scalar(call.builder.reduce(gate.operator, logic.bus(vector)));
    return gate.inverted ? invert(logic, result, call) : result;
  };

/** Gives a result its bounds, knowing the first operand that is a vector. */
type Shaping = (elements: Value[], operand: Value) => Value;

/** The logical operators of a vector type. */
export function* logicalOperators(
  type: string,
  logic: Logic,
  edition: Edition,
  shape: Shaping,
  shapeBesideScalar = shape,
): Iterable<Entry> {
  yield declareOperator('not', [type], type, ([l], call) => shape(invertAll(logic, l, call), l));
  for (const gate of gatesOf(edition)) {
    yield declareOperator(gate.symbol, [type, type], type, ([l, r], call) =>
      shape(applyGates(gate, logic, elementsOf(l), elementsOf(r), call), l),
    );
    if (edition !== '08') continue;
    yield declareOperator(gate.symbol, [type, logic.type], type, ([l, r], call) =>
      shapeBesideScalar(applyGates(gate, logic, elementsOf(l), spread(r, l), call), l),
    );
    yield declareOperator(gate.symbol, [logic.type, type], type, ([l, r], call) =>
      shapeBesideScalar(applyGates(gate, logic, spread(l, r), elementsOf(r), call), r),
    );
    yield declareOperator(gate.symbol, [type], logic.type, reduction(gate, logic));
  }
}

/** `rising_edge` or `falling_edge`. A constant has no edges. */
export const edgeNet = (logic: Logic, edge: 'rising' | 'falling', clock: Value, call: BuiltInCall): Net =>
  isNumber(clock) ? ZERO : call.edge(logic.net(clock), edge);

/** Joins drivers as `std_logic` does. */
export function resolveAll(drivers: readonly Value[], call: BuiltInCall): Value {
  if (drivers.length === 1) return drivers[0];
  if (drivers.every(isNumber)) return drivers.reduce<number>(resolvePair, FLOATING);
  const { name, result } = call.subprogram;
  const nets = drivers.flatMap(driver => (result ? call.bits(driver, result.type) : []));
  const places = drivers.map(() => call.span);
  return STD_ULOGIC.scalar(
    call.builder.cell('resolve', { drivers: nets }, { name, method: 'three-state', places }, 1)[0],
  );
}
