import {
  type Attributes,
  type Builder,
  type Bus,
  type Cell,
  type Net,
  constant,
  pinOutputs,
  repeat,
} from '@gatewright/kernel';
import type { CellDefinition } from './definitions.ts';
import { addCell } from './placement.ts';
import type { Use } from './values.ts';

export interface PinBit {
  readonly pin: string;
  readonly bit: number;
}

/** The bits that references such as `DI` and `DI.3` stand for. One that the cell lacks stands for none. */
export function pinBits(definition: CellDefinition, references: readonly string[]): PinBit[] {
  return references.flatMap(reference => {
    const [pin, index] = reference.split('.') as [string, string?];
    const width = definition.pins.find(each => each.name === pin)?.width ?? 0;
    if (index === undefined) return Array.from({ length: width }, (_, bit) => ({ pin, bit }));
    return Number(index) < width ? [{ pin, bit: Number(index) }] : [];
  });
}

/** Connects a wide cell bit by bit. The bits left over on a pin that is partly connected take its tie or default. */
export class Wiring {
  private readonly inputs: Record<string, Net[]> = {};
  private readonly outputs: Record<string, number> = {};
  private readonly reads: (readonly PinBit[])[] = [];

  constructor(
    private readonly definition: CellDefinition,
    private readonly use: Use,
  ) {
    for (const pin in use.ties) this.inputs[pin] = constant(use.ties[pin], this.widthOf(pin));
  }

  drive({ pin, bit }: PinBit, net: Net): void {
    (this.inputs[pin] ??= repeat(this.definition.defaults[pin] ?? 0, this.widthOf(pin)))[bit] = net;
  }

  /** Asks for some output bits, which `place` gives in the order they were asked for. */
  read(bits: readonly PinBit[]): void {
    for (const { pin } of bits) this.outputs[pin] = this.widthOf(pin);
    this.reads.push(bits);
  }

  place(builder: Builder, parameters?: Attributes): { cell: Cell<'primitive'>; results: Bus[] } {
    const cell = addCell(builder, this.use, this.inputs, this.outputs, parameters);
    const driven = Object.fromEntries(pinOutputs(cell));
    return { cell, results: this.reads.map(bits => bits.map(({ pin, bit }) => driven[pin][bit])) };
  }

  private widthOf(pin: string): number {
    return this.definition.pins.find(each => each.name === pin)?.width ?? 1;
  }
}
