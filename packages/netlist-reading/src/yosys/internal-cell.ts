import { type Attributes, type Bits, type Bus, type Net, ONE, X, bitAt } from '@gatewright/kernel';
import type { Connection, Instance } from '../instances.ts';
import { MOST_BITS, splitBitName } from '../ports.ts';
import { damaged, unsupported } from '../source-text.ts';
import type { Wiring } from '../wiring.ts';
import { designAttributes } from './attributes.ts';

/** One of Yosys's own cells in a netlist. Asking for a pin or parameter that it lacks refuses the netlist. */
export class InternalCell {
  readonly type: string;
  private readonly pins = new Map<string, { nets: Net[]; connection: Connection }>();
  private readonly values: Attributes;

  constructor(
    readonly wiring: Wiring,
    private readonly instance: Instance,
  ) {
    this.type = instance.type;
    this.values = { ...instance.properties, ...instance.parameters };
    for (const connection of instance.connections) {
      const name = String(connection.pin);
      const { vector = name, index = 0 } = splitBitName(name) ?? {};
      if (index < 0 || index > MOST_BITS) damaged(connection.span, `\`${this.type}\` has no pin \`${name}\``);
      const pin = this.pins.get(vector) ?? { nets: [], connection };
      this.pins.set(vector, pin);
      while (pin.nets.length < index) pin.nets.push(X);
      for (const [i, net] of connection.nets.entries()) pin.nets[index + i] = net;
    }
  }

  /** That of the wire on `pin`, which is the designer's, or else the cell's own. */
  nameBy(pin: string): string {
    return this.wiring.nameOf(this.pins.get(pin)?.nets[0] ?? X) || (this.instance.name ?? '');
  }

  get attributes(): Attributes | undefined {
    const unlikeParameters = Object.entries(this.instance.properties ?? {}).filter(([name]) => /[a-z]/.test(name));
    return designAttributes({ ...Object.fromEntries(unlikeParameters), ...this.instance.attributes });
  }

  refuse(reason: string, help?: string): never {
    const { name = 'this', type, span } = this.instance;
    return unsupported(span, `\`${name}\` is a \`${type}\` cell that cannot be read: ${reason}`, help);
  }

  has(pin: string): boolean {
    return this.pins.has(pin);
  }

  width(pin: string): number {
    return this.pins.get(pin)?.nets.length ?? 0;
  }

  input(pin: string, width?: number): Bus {
    const found = this.pins.get(pin);
    if (!found) return width === 0 ? [] : this.refuse(`it lacks the pin \`${pin}\``);
    const { nets, connection } = found;
    if (width === undefined || nets.length === width) return nets;
    return damaged(
      connection.span,
      `the pin \`${pin}\` of \`${this.type}\` has ${nets.length} bits, and needs ${width}`,
    );
  }

  bit(pin: string): Net {
    return this.input(pin, 1)[0];
  }

  /** Gives an output pin its value, unless it is open. */
  drive(pin: string, nets: Bus): void {
    if (this.width(pin)) this.wiring.drive(this.input(pin, nets.length), nets);
  }

  text(parameter: string): string {
    const value = this.values[parameter];
    return typeof value === 'string' ? value : this.refuse(`it needs text for its parameter \`${parameter}\``);
  }

  /** With `width`, cut or filled with zeros to that. */
  bits(parameter: string, width?: number): Bits {
    const value = this.values[parameter];
    const bits =
      typeof value === 'number'
        ? (value >>> 0).toString(2)
        : typeof value === 'object' && 'bits' in value
          ? value.bits
          : value === ''
            ? ''
            : undefined;
    if (bits === undefined) this.refuse(`it needs bits for its parameter \`${parameter}\``);
    return width === undefined ? bits : bits.padStart(width, '0').slice(Math.max(0, bits.length - width));
  }

  number(parameter: string, most = 2 ** 31 - 1): number {
    const value = Number(`0b0${this.bits(parameter)}`);
    return value <= most ? value : this.refuse(`its parameter \`${parameter}\` must be a number from 0 to ${most}`);
  }

  flag(parameter: string, index = 0): boolean {
    return bitAt(this.bits(parameter), index) === ONE;
  }

  /** The power-up value of what the pin `Q` drives. */
  init(): Bits {
    const own = this.instance.attributes?.init ?? this.values.init;
    const bits = typeof own === 'object' && 'bits' in own ? own.bits : '';
    return this.input('Q')
      .map((wire, i) => this.instance.initOf?.(wire) ?? '01x'[bitAt(bits, i)])
      .reverse()
      .join('');
  }
}
