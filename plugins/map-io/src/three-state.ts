import { type Io, addCell, libraryOf } from '@gatewright/cell-library';
import {
  Builder,
  type Bus,
  type Cell,
  type Module,
  type Net,
  type Port,
  type Run,
  X,
  forEachInputNet,
} from '@gatewright/kernel';
import { type Drive, FloatingNets } from './floating.ts';
import { redirectReaders } from './redirect.ts';
import { type SplitPort, reconnect, splitPort } from './inner-ports.ts';

type Driver = Io['bidirectional'] | NonNullable<Io['threeState']>;

const driverInputs = (builder: Builder, { pins, activeLow }: Driver, { data, enable }: Drive): Record<string, Bus> => ({
  [pins.data]: [data],
  [pins.enable]: [activeLow.length ? builder.notBit(enable) : enable],
});

const addDriver = (builder: Builder, use: NonNullable<Io['threeState']>, drive: Drive): Net =>
  addCell(builder, use, driverInputs(builder, use, drive), { [use.pins.output]: 1 }).output[0];

/** Puts a pad cell on each bit of a port that floats or is read back. */
function addPads(builder: Builder, floating: FloatingNets, io: Io, port: Port, output: Cell<'output'>): void {
  const { module } = builder;
  const input = module.cellsOf('input').find(cell => cell.params.name === port.name);
  const received = new Map<Net, Net>();
  const pads = new Set<Cell>();
  output.inputs.value = output.inputs.value.map((net, i) => {
    if (floating.hasForeignSource(net) || (!input && !floating.canFloat(net))) return net;
    const drive = floating.driveOf(net);
    builder.span = port.span;
    if (!input && io.threeState) return addDriver(builder, io.threeState, drive);
    const { pins } = io.bidirectional;
    const inputs = { ...driverInputs(builder, io.bidirectional, drive), [pins.pad]: [input?.output[i] ?? X] };
    const cell = addCell(builder, io.bidirectional, inputs, { [pins.pad]: 1, [pins.received]: 1 });
    if (input) received.set(input.output[i], cell.output[1]);
    pads.add(cell);
    return cell.output[0];
  });
  if (received.size)
    redirectReaders(module, received, (cell, pin) => pads.has(cell) && pin === io.bidirectional.pins.pad);
}

const floatingCells = (module: Module): Cell<'bus' | 'three-state'>[] => [
  ...module.cellsOf('bus'),
  ...module.cellsOf('three-state'),
];

function useInternalBuffers(builder: Builder, use: NonNullable<Io['internalThreeState']>): void {
  for (const { inputs, output, span } of builder.module.cellsOf('three-state')) {
    builder.span = span;
    builder.module.replace(
      output,
      inputs.data.map(data => addDriver(builder, use, { data, enable: inputs.enable[0] })),
    );
  }
}

function turnIntoLogic(run: Run, builder: Builder, noted: Set<string>): void {
  const { module } = builder;
  const floating = new FloatingNets(builder);
  const read = new Set<Net>();
  for (const cell of module.cells) if (cell.kind !== 'bus') forEachInputNet(cell, net => read.add(net));
  const cells = floatingCells(module).filter(cell => cell.output.some(net => read.has(net)));
  // Every value is worked out before any is replaced, since a replaced buffer would look like a plain driver.
  const values = cells.map(cell => cell.output.map(net => floating.valueOf(net, cell)));
  for (const { params, output, span } of cells) {
    if (
      noted.has(params.name) ||
      output.every(net => floating.hasForeignSource(net) || !floating.sourcesOf(net).length)
    )
      continue;
    noted.add(params.name);
    const message = `${run.target.name} has no three-state buffers inside the chip, so \`${params.name}\` becomes logic`;
    run.note({ code: 'internal-three-state', message, span });
  }
  for (const [i, cell] of cells.entries()) module.replace(cell.output, values[i]);
}

export function mapThreeState(run: Run): void {
  const { io } = libraryOf(run);
  if (!io) return;
  const splitsOf = new Map<string, Map<string, SplitPort>>();
  const noted = new Set<string>();
  for (const module of run.design.bottomUp()) {
    for (const instance of module.cellsOf('instance')) {
      const splits = splitsOf.get(instance.params.module);
      if (splits?.size) reconnect(module, instance, splits);
    }
    if (!floatingCells(module).length && !module.ports.some(port => port.direction === 'inout')) continue;
    module.sweep();
    const builder = new Builder(module);
    const splits = new Map<string, SplitPort>();
    for (const output of module.cellsOf('output')) {
      const floating = new FloatingNets(builder);
      const port = module.ports.find(({ name }) => name === output.params.name);
      const { value } = output.inputs;
      if (!port || (port.direction === 'out' && !value.some(net => floating.canFloat(net)))) continue;
      if (module === run.design.top || value.some(net => floating.hasForeignSource(net)))
        addPads(builder, floating, io, port, output);
      else splits.set(port.name, splitPort(module, floating, port, output));
    }
    splitsOf.set(module.name, splits);
    module.sweep();
    if (io.internalThreeState) useInternalBuffers(builder, io.internalThreeState);
    else turnIntoLogic(run, builder, noted);
  }
}
