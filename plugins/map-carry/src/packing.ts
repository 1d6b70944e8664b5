import type { Carry, Library, Lut } from '@gatewright/cell-library';
import { Builder, type Cell, type Module, type Net, ONE, bitAt, isConstant, pinOutputs } from '@gatewright/kernel';
import { addLutWithPins, sumLutCell } from './carry-cells.ts';

type Primitive = Cell<'primitive'>;
type SharedPins = NonNullable<Carry['sumLut']>;

/** Where a LUT shares its place and some of its wires with a carry cell, fills that LUT with as much as it can hold. */
class Packer {
  private readonly build: Builder;
  private readonly fanouts: Uint32Array;
  /** A LUT that reads each net. */
  private readonly readers = new Map<Net, Primitive>();
  private readonly settled = new Set<Primitive>();

  constructor(
    private readonly module: Module,
    private readonly carry: Carry,
    private readonly pins: SharedPins,
    private readonly lut: Lut['cells'][number],
  ) {
    this.build = new Builder(module);
    this.fanouts = module.fanouts();
  }

  pack(carries: readonly Primitive[]): void {
    const { carry, pins } = this;
    const luts = this.module.cells.filter(cell => this.isLut(cell));
    for (const cell of luts) for (const net of this.inputsOf(cell)) this.readers.set(net, cell);

    const wires = (cell: Primitive, ...names: string[]): string => names.map(name => cell.inputs[name]).join();
    const stages = new Set(carries.map(cell => wires(cell, carry.pins.a![0], carry.pins.b![0], carry.pins.carryIn)));
    const sums = luts.filter(cell => stages.has(wires(cell, pins.a, pins.b, pins.carryIn)));
    for (const sum of sums) this.settled.add(sum);
    for (const sum of sums) this.absorbReader(sum);
    for (const cell of carries) this.endChain(pinOutputs(cell).get(carry.pins.carryOut)![0]);
  }

  /** Cells that the designer instantiated, and the loops that stand for latches, are not ours to rearrange. */
  private isLut(cell: Cell | undefined): cell is Primitive {
    return (
      cell?.kind === 'primitive' && cell.params.type === this.lut.cell && cell.params.removable && !cell.attributes
    );
  }

  private inputsOf(cell: Primitive): Net[] {
    return [...new Set(this.lut.inputs.map(pin => cell.inputs[pin][0]))].filter(net => !isConstant(net));
  }

  private evaluate(cell: Primitive, valueOf: (net: Net) => number): number {
    const row = this.lut.inputs.reduce((sum, pin, i) => {
      const [net] = cell.inputs[pin];
      return sum | ((isConstant(net) ? Number(net === ONE) : valueOf(net)) << i);
    }, 0);
    return Number(bitAt((cell.params.parameters[this.lut.table] as { bits: string }).bits, row) === ONE);
  }

  /** The net of which this one is the output of an inverter. */
  private invertedSource(net: Net): Net | undefined {
    const driver = this.module.driverOf(net);
    if (!this.isLut(driver)) return undefined;
    const inputs = this.inputsOf(driver);
    const inverts = inputs.length === 1 && [0, 1].every(bit => this.evaluate(driver, () => bit) !== bit);
    return inverts ? inputs[0] : undefined;
  }

  private absorbReader(sum: Primitive): void {
    const [out] = sum.output;
    const reader = this.readers.get(out);
    if (!reader || this.fanouts[out] !== 1 || this.settled.has(reader)) return;

    const shared = Object.values(this.pins);
    const nets: Record<string, Net> = Object.fromEntries(shared.map(pin => [pin, sum.inputs[pin][0]]));
    const sources = new Map<Net | undefined, { pin: string; invert: number }>();
    for (const pin of shared) sources.set(this.invertedSource(nets[pin]), { pin, invert: 1 });
    for (const pin of shared) sources.set(nets[pin], { pin, invert: 0 });
    const spare = this.lut.inputs.filter(pin => !shared.includes(pin));
    for (const net of [...this.inputsOf(sum), ...this.inputsOf(reader)]) {
      if (net === out || sources.has(net)) continue;
      const pin = spare.pop();
      if (pin === undefined) return;
      nets[pin] = net;
      sources.set(net, { pin, invert: 0 });
    }
    this.rebuild(reader, nets, bitOn => {
      const valueOf = (net: Net): number =>
        net === out ? this.evaluate(sum, valueOf) : bitOn(sources.get(net)!.pin) ^ sources.get(net)!.invert;
      return this.evaluate(reader, valueOf);
    });
  }

  /** A carry leaves its chain without a detour only through the shared pin of the next LUT. */
  private endChain(carryOut: Net): void {
    const reader = this.readers.get(carryOut);
    if (!reader || this.fanouts[carryOut] !== 1 || this.settled.has(reader)) return;
    const others = this.inputsOf(reader).filter(net => net !== carryOut);
    const pins = [this.pins.carryIn, ...this.lut.inputs.filter(pin => pin !== this.pins.carryIn)];
    const order = [carryOut, ...others];
    this.rebuild(reader, Object.fromEntries(order.map((net, i) => [pins[i], net])), bitOn =>
      this.evaluate(reader, net => bitOn(pins[order.indexOf(net)])),
    );
  }

  private rebuild(old: Primitive, nets: Record<string, Net>, value: Parameters<typeof addLutWithPins>[3]): void {
    this.build.span = old.span;
    this.module.replace(old.output, [addLutWithPins(this.build, this.lut, nets, value)]);
    this.settled.add(old);
  }
}

export function packSums(module: Module, { carry, lut }: Library): void {
  const cell = carry && sumLutCell(carry, lut);
  if (!carry?.sumLut || !cell) return;
  const carries = module.cellsOf('primitive').filter(({ params }) => params.type === carry.cell && params.removable);
  if (carries.length) new Packer(module, carry, carry.sumLut, cell).pack(carries);
}
