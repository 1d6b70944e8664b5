import { type CellDefinition, type PinBit, type Use, pinBits } from '@gatewright/cell-library';
import { type Cell, type Constant, type Net, ONE, ZERO, bitAt, isConstant } from '@gatewright/kernel';
import type { Network, Signal } from './network.ts';

type Setting = Pick<Use, 'parameters' | 'ties'>;

/** One spelling for the forms that a value takes in a library, in the IR and in a netlist file. */
export function spelling(value: Constant | undefined): string {
  if (typeof value === 'boolean') return String(Number(value));
  if (typeof value === 'number') return (value === (value | 0) ? value >>> 0 : value).toString(2);
  if (typeof value !== 'object') return `"${value}"`;
  return 'bits' in value ? value.bits.replace(/^0+(?=.)/, '') : `"${value.real}"`;
}

/** A cell of the target's library in a netlist, and what has been found out about its outputs. */
export class PlacedCell {
  readonly results = new Map<string, Signal[]>();

  constructor(
    private readonly network: Network,
    readonly cell: Cell<'primitive'>,
    readonly definition: CellDefinition,
    private readonly signalOf: (net: Net) => Signal,
  ) {}

  bits(references: readonly string[] | undefined): PinBit[] {
    return pinBits(this.definition, references ?? []);
  }

  readonly read = (bit: PinBit): Signal => this.signalOf(this.netAt(bit));

  pin(name: string): Signal {
    return this.read({ pin: name, bit: 0 });
  }

  /** Only a pin that `floats` can be at high impedance. */
  drive({ pin, bit }: PinBit, signal: Signal, floats = false): void {
    if (!this.results.has(pin)) this.results.set(pin, []);
    this.results.get(pin)![bit] = floats ? signal : this.network.buffer(signal);
  }

  drivePin(pin: string, signal: Signal, floats = false): void {
    this.drive({ pin, bit: 0 }, signal, floats);
  }

  /** A bit of a parameter, counted from the least significant. */
  parameterBit(name: string, index: number): Net {
    const value = this.parameter(name);
    if (typeof value === 'object' && 'bits' in value)
      return index < value.bits.length ? bitAt(value.bits, index) : ZERO;
    return typeof value === 'number' ? Math.floor(value / 2 ** index) & 1 : Number(value === true && index === 0);
  }

  has({ parameters, ties }: Setting): boolean {
    return (
      Object.keys(parameters).every(name => spelling(this.parameter(name)) === spelling(parameters[name])) &&
      Object.keys(ties).every(pin => this.bits([pin]).every(bit => this.netAt(bit) === ((ties[pin] >> bit.bit) & ONE)))
    );
  }

  /**
   * Whether the cell is set up as these settings say, later ones overriding earlier ones, and in no further way: other
   * parameters than `free` ones are at their defaults, those are numbers, and only the `used` pins carry signals.
   */
  isExactly(settings: readonly Setting[], free: readonly string[], used: readonly string[]): boolean {
    const merged: Setting = { parameters: {}, ties: {} };
    for (const { parameters, ties } of settings) {
      Object.assign(merged.parameters, parameters);
      Object.assign(merged.ties, ties);
    }
    for (const name of free) delete merged.parameters[name];
    const usedPins = new Set(used.map(reference => reference.split('.')[0]));
    for (const pin of usedPins) delete merged.ties[pin];
    const { parameters, pins } = this.cell.params;
    const isDefault = (name: string): boolean =>
      spelling(parameters[name]) === spelling(this.definition.parameters[name]);
    const isIdle = (pin: string): boolean =>
      this.cell.inputs[pin].every(net => isConstant(net) && net === (this.definition.defaults[pin] ?? ZERO));
    return (
      this.has(merged) &&
      free.every(name => !spelling(this.parameter(name)).startsWith('"')) &&
      Object.keys(parameters).every(name => name in merged.parameters || free.includes(name) || isDefault(name)) &&
      pins.every(
        ({ name, direction }) => usedPins.has(name) || (direction === 'in' && (name in merged.ties || isIdle(name))),
      )
    );
  }

  private parameter(name: string): Constant | undefined {
    return this.cell.params.parameters[name] ?? this.definition.parameters[name];
  }

  private netAt({ pin, bit }: PinBit): Net {
    return this.cell.inputs[pin]?.[bit] ?? this.definition.defaults[pin] ?? ZERO;
  }
}
