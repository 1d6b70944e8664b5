import { type Carry, type Lut, type Use, addCell, withVariant } from '@gatewright/cell-library';
import { type Builder, type Bus, type Net, ONE, ZERO, pinOutputs, resize } from '@gatewright/kernel';

export interface Load {
  readonly level: number;
  readonly value: Net;
}

export interface Operands {
  readonly a: Bus;
  readonly b: Bus;
  readonly carryIn: Net;
  /** The cell inverts `b` itself. */
  readonly subtract: boolean;
  /** Where given, the result is `value` in place of the sum while that bit of `b` is at `level`. */
  readonly loads?: readonly (Load | undefined)[];
}

/** The LUT cell that has the pins which the carry cell shares. */
export const sumLutCell = ({ sumLut }: Carry, lut: Lut | undefined): Lut['cells'][number] | undefined =>
  sumLut && lut?.cells.find(({ inputs }) => Object.values(sumLut).every(pin => inputs.includes(pin)));

export const sparePins = (carry: Carry, lut: Lut | undefined): string[] =>
  sumLutCell(carry, lut)?.inputs.filter(pin => !Object.values(carry.sumLut!).includes(pin)) ?? [];

/** Places a LUT whose table is `value` of the bits on its pins, by name. Pins that `nets` lacks read 0. */
export function addLutWithPins(
  build: Builder,
  cell: Lut['cells'][number],
  nets: Readonly<Record<string, Net>>,
  value: (bitOn: (pin: string) => number) => number,
): Net {
  let bits = '';
  for (let row = 0; row < 2 ** cell.inputs.length; row++)
    bits = value(pin => (row >> cell.inputs.indexOf(pin)) & 1) + bits;
  const inputs = Object.fromEntries(cell.inputs.map(pin => [pin, [nets[pin] ?? ZERO]]));
  return addCell(build, cell, inputs, { [cell.output]: 1 }, { [cell.table]: { bits } }).output[0];
}

/** Spreads a cell's slice of a word over one wide pin, or over a pin for each bit. */
const spread = (pins: readonly string[] | undefined, bus: Bus): [string, Bus][] =>
  pins?.map((pin, i) => [pin, pins.length === 1 ? bus : [bus[i]]]) ?? [];

function addStage(build: Builder, carry: Carry, use: Use, operands: Operands, first: boolean): { sum: Bus; out: Net } {
  const { pins, bits } = carry;
  const [a, b] = [resize(operands.a, bits), resize(operands.b, bits)];
  const inputs = Object.fromEntries([...spread(pins.a, a), ...spread(pins.b, b)]);
  if (pins.propagate) {
    // Where the two agree either will do, and one that needs no logic of its own saves a LUT.
    const needsLogic = (net: Net): boolean => {
      const kind = build.module.driverOf(net)?.kind;
      return kind === 'not' || kind === 'and' || kind === 'xor' || kind === 'mux' || kind === 'choose';
    };
    const generate = a.map((net, i) => (needsLogic(net) || b[i] <= ONE ? b[i] : net));
    Object.assign(
      inputs,
      Object.fromEntries([...spread(pins.propagate, build.xor(a, b)), ...spread(pins.generate, generate)]),
    );
  }
  inputs[pins.carryIn] = [first && pins.carryStart ? ZERO : operands.carryIn];
  if (pins.carryStart) inputs[pins.carryStart] = [first ? operands.carryIn : ZERO];
  const sums = spread(pins.sum, a).map(([pin, bus]) => [pin, bus.length] as const);
  const outputs = pinOutputs(
    addCell(build, use, inputs, { ...Object.fromEntries(sums), [pins.carryOut]: carry.carryOutWidth }),
  );
  return { sum: sums.flatMap(([pin]) => outputs.get(pin)!), out: outputs.get(pins.carryOut)!.at(-1)! };
}

/** Builds a + b + carryIn from the library's cells. */
export function addChain(build: Builder, carry: Carry, lut: Lut | undefined, operands: Operands): Bus {
  const { a, b } = operands;
  const use = operands.subtract && carry.subtract ? withVariant(carry, carry.subtract) : carry;
  const sumCell = sumLutCell(carry, lut);
  const sum: Net[] = [];
  let { carryIn } = operands;
  for (let at = 0; at < a.length; at += carry.bits) {
    const slice = { ...operands, a: a.slice(at, at + carry.bits), b: b.slice(at, at + carry.bits), carryIn };
    const stage = addStage(build, carry, use, slice, at === 0);
    const load = operands.loads?.[at];
    if (!carry.sumLut) sum.push(...stage.sum);
    // The last sum shares its place with no carry cell, so the LUT mapper may merge it with what follows.
    else if (!sumCell || (at === a.length - 1 && !load)) sum.push(build.xorBit(build.xorBit(a[at], b[at]), carryIn));
    else {
      const pins = carry.sumLut;
      const [spare] = sparePins(carry, lut);
      const nets = { [pins.a]: a[at], [pins.b]: b[at], [pins.carryIn]: carryIn, ...(load && { [spare]: load.value }) };
      sum.push(
        addLutWithPins(build, sumCell, nets, bitOn =>
          bitOn(pins.b) === load?.level ? bitOn(spare) : bitOn(pins.a) ^ bitOn(pins.b) ^ bitOn(pins.carryIn),
        ),
      );
    }
    carryIn = stage.out;
  }
  return sum.slice(0, a.length);
}

/**
 * Operands with the same carry out and one stage for every `size` bits, which say whether those bits make a carry and
 * whether they make or pass one. The top stage, which only brings the carry out, stays.
 */
export function grouped(build: Builder, operands: Operands, size: number): Operands {
  const [a, b]: Net[][] = [[], []];
  const top = operands.a.length - 1;
  for (let first = 0; first < top; first += size) {
    const carryOut = (into: Net): Net => {
      for (let i = first; i < Math.min(first + size, top); i++)
        into = build.muxBit(build.xorBit(operands.a[i], operands.b[i]), into, operands.a[i]);
      return into;
    };
    a.push(carryOut(ZERO));
    b.push(carryOut(ONE));
  }
  return { ...operands, a: [...a, operands.a[top]], b: [...b, operands.b[top]] };
}
