import { type Builder, type Bus, ZERO } from '@gatewright/kernel';
import type { BuiltInCall, Value } from '@gatewright/vhdl-elaboration';
import { asScalar } from './declarations.ts';
import { type Logic, elementsOf } from './logic.ts';
import { signOf } from './words.ts';

/** An `arithmetic` shift copies the leftmost element when it moves right; all others bring in zeros. */
export interface Shift {
  readonly direction: 'left' | 'right';
  readonly style: 'logical' | 'arithmetic' | 'rotate';
}

export const SHIFT_OPERATORS: Readonly<Record<string, Shift>> = {
  sll: { direction: 'left', style: 'logical' },
  srl: { direction: 'right', style: 'logical' },
  rol: { direction: 'left', style: 'rotate' },
  ror: { direction: 'right', style: 'rotate' },
};

const modulo = (value: number, length: number): number => ((value % length) + length) % length;

function rotated<T>(items: readonly T[], first: number): T[] {
  const start = modulo(first, items.length);
  return [...items.slice(start), ...items.slice(0, start)];
}

/** Each bit of the count rotates by its weight, so a width that is no power of two needs no divider. */
function rotateBus(builder: Builder, { direction }: Shift, bus: Bus, count: Bus, signed: boolean): Bus {
  let weight = direction === 'left' ? -1 : 1;
  for (const [i, bit] of count.entries()) {
    bus = builder.mux(bit, rotated(bus, signed && i === count.length - 1 ? -weight : weight), bus);
    weight = (2 * weight) % bus.length;
  }
  return bus;
}

function shiftBus(builder: Builder, { direction, style }: Shift, bus: Bus, count: Bus, signed: boolean): Bus {
  const move = (toward: Shift['direction'], value: Bus, amount: Bus): Bus =>
    builder.shift(toward, value, amount, style === 'arithmetic' && toward === 'right' ? signOf(bus) : ZERO);
  if (!signed) return move(direction, bus, count);
  // Minus the count is its inverse plus one, and a shift by one costs nothing.
  const opposite = direction === 'left' ? 'right' : 'left';
  const low = count.slice(0, -1);
  return builder.mux(
    signOf(count),
    move(opposite, move(opposite, bus, [1]), builder.not(low)),
    move(direction, bus, low),
  );
}

/** Shifts the call's first argument by an integer, the other way when that is negative. */
export function shiftElements(shift: Shift, logic: Logic, vector: Value, count: Value, call: BuiltInCall): Value[] {
  const elements = elementsOf(vector);
  const amount = asScalar(count);
  if (elements.length === 0) return [];
  if (typeof amount !== 'number') return shiftByBus(shift, logic, vector, amount.bits, amount.low < 0, call);
  const offset = shift.direction === 'left' ? amount : -amount;
  if (shift.style === 'rotate') return rotated(elements, offset);
  const fill = shift.style === 'arithmetic' && offset < 0 ? elements[0] : logic.zero;
  return elements.map((_, i) => (i + offset >= 0 && i + offset < elements.length ? elements[i + offset] : fill));
}

/** The same, by a count that is made of nets. */
export function shiftByBus(
  shift: Shift,
  logic: Logic,
  vector: Value,
  count: Bus,
  signed: boolean,
  call: BuiltInCall,
): Value[] {
  const bus = call.bits(vector, call.subprogram.parameters[0].subtype.type);
  return logic.elements((shift.style === 'rotate' ? rotateBus : shiftBus)(call.builder, shift, bus, count, signed));
}

/** The shift functions and operators of a type that is read as a number, each with the subtype of its count. */
export function* shiftsOf(signed: boolean): Iterable<{ name: string; count: string; shift: Shift }> {
  const style = signed ? 'arithmetic' : 'logical';
  for (const direction of ['left', 'right'] as const) {
    yield { name: `shift_${direction}`, count: 'natural', shift: { direction, style } };
    yield { name: `rotate_${direction}`, count: 'natural', shift: { direction, style: 'rotate' } };
    yield { name: `"s${direction[0]}a"`, count: 'integer', shift: { direction, style } };
  }
  for (const [symbol, shift] of Object.entries(SHIFT_OPERATORS)) yield { name: `"${symbol}"`, count: 'integer', shift };
}
