import type { Memory, MemoryPort, MemoryShape } from './block-schema.ts';
import type { CellDefinition } from './definitions.ts';
import { type PinBit, pinBits } from './wiring.ts';

/** Where a port's signals go in one shape. An address bit or a lane may go to several pins. */
export interface PortLayout {
  readonly address: readonly (readonly PinBit[])[];
  /** The address pins that this shape does not use. */
  readonly spareAddress: readonly PinBit[];
  readonly enable: readonly PinBit[];
  readonly writeEnable: readonly PinBit[];
  readonly lanes: readonly (readonly PinBit[])[];
  readonly writeData: readonly PinBit[];
  readonly readData: readonly PinBit[];
}

const dealt = (bits: readonly PinBit[], hands: number): PinBit[][] =>
  Array.from({ length: hands }, (_, hand) => bits.filter((_bit, i) => i % hands === hand));

const includes = (bits: readonly PinBit[], { pin, bit }: PinBit): boolean =>
  bits.some(each => each.pin === pin && each.bit === bit);

export function portLayout(definition: CellDefinition, port: MemoryPort, shape: MemoryShape): PortLayout {
  const address = pinBits(definition, port.address);
  const data = (references: readonly string[]): PinBit[] => {
    const all = pinBits(definition, references);
    return shape.dataBits?.flatMap(i => all[i] ?? []) ?? all.slice(0, shape.width);
  };
  const listed = pinBits(definition, port.laneEnables);
  // Spare lane pins repeat the lanes, unless they are address pins, which then stay low.
  const laneEnables = listed.filter((pin, i) => i < (shape.lanes ?? 0) || !includes(address, pin));
  const lanes = shape.lanes && laneEnables.length ? dealt(laneEnables, shape.lanes) : [];
  return {
    address: shape.addressBits?.map(i => address.slice(i, i + 1)) ?? dealt(address, Math.log2(shape.depth)),
    spareAddress: address.filter((_, i) => shape.addressBits && !shape.addressBits.includes(i)),
    enable: pinBits(definition, port.enable),
    writeEnable: pinBits(definition, port.writeEnable).filter(pin => !includes(lanes.flat(), pin)),
    lanes,
    writeData: data(port.writeData),
    readData: data(port.readData),
  };
}

/**
 * Parameters that, one after another, hold some bits of every word: bit `bits[i]` of a word is at `offsets[i]` plus
 * the stride of each address bit that is 1.
 */
export interface InitPlane {
  readonly parameters: readonly string[];
  readonly parameterWidth: number;
  readonly bits: readonly number[];
  readonly offsets: readonly number[];
  readonly strides: readonly number[];
}

export function initPlanes(definition: CellDefinition, memory: Memory, shape: MemoryShape): InitPlane[] {
  return memory.init.flatMap(({ parameters, bits: given }) => {
    const bits = given?.filter(bit => bit < shape.width) ?? Array.from({ length: shape.width }, (_, bit) => bit);
    const strides = [...(shape.initStrides ?? [bits.length])];
    while (2 ** strides.length < shape.depth) strides.push(2 * strides[strides.length - 1]);
    const first = definition.parameters[parameters[0]];
    const parameterWidth = typeof first === 'object' && 'bits' in first ? first.bits.length : 0;
    return bits.length
      ? [{ parameters, parameterWidth, bits, offsets: shape.initOffsets ?? [...bits.keys()], strides }]
      : [];
  });
}
