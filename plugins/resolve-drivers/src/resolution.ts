import {
  type Builder,
  type Cell,
  type Design,
  type Module,
  type Net,
  ONE,
  type PluginApi,
  type Problem,
  type Run,
  type Span,
  X,
  ZERO,
  pinOutputs,
  repeat,
} from '@gatewright/kernel';
import { groupBy } from '@gatewright/storage-analysis';

interface Driver {
  readonly net: Net;
  readonly place: Span | undefined;
}

export function resolveDrivers(run: Run, builderOf: PluginApi['builder']): void {
  for (const module of run.design.bottomUp()) {
    const cells = module.cellsOf('resolve');
    if (!cells.length) continue;
    const builder = builderOf(module);
    const pads = new Set(
      module.cellsOf('output').flatMap(({ params, inputs }) => (isInout(module, params.name) ? inputs.value : [])),
    );
    // Cells are sorted, so a signal that drives another is joined first.
    for (const cell of cells) resolve(run, builder, cell, pads);
    module.sweep();
  }
}

function resolve(run: Run, builder: Builder, cell: Cell<'resolve'>, pads: ReadonlySet<Net>): void {
  const { module } = builder;
  const { name, method } = cell.params;
  builder.span = cell.span;
  const bits = cell.output.map(net => ({ net, drivers: driversOf(module, cell, net) }));
  const results: Net[] = [];
  const buses: { bit: number; nets: Net[] }[] = [];
  let error: Problem | undefined;
  let warning: Problem | undefined;
  for (const [bit, { drivers }] of bits.entries()) {
    const nets = drivers.map(driver => driver.net);
    const firm = drivers.filter(({ net }) => !canFloat(run.design, module, net));
    if (method === 'wired-and' || method === 'wired-or') results[bit] = wired(builder, method, nets);
    else if (nets.length <= 1) results[bit] = nets[0] ?? module.resolve(cell.inputs.drivers[bit]);
    else if (method === 'none' || firm.length > 1) {
      error ??= conflict(cell, method === 'none' ? drivers : firm);
      results[bit] = X;
    } else if (firm.length && firm[0].net <= ONE && pads.has(cell.output[bit])) {
      warning ??= pullOnPad(name, firm[0]);
      const rest = nets.filter(net => net !== firm[0].net);
      if (rest.length > 1) buses.push({ bit, nets: rest });
      else results[bit] = rest[0];
    } else if (firm.length && firm[0].net <= ONE && nets.every(net => net <= ONE || bufferAt(module, net)))
      results[bit] = wired(builder, firm[0].net === ONE ? 'wired-and' : 'wired-or', nets);
    else {
      if (firm.length) warning ??= neverFloats(name, firm[0], drivers);
      buses.push({ bit, nets });
    }
  }
  for (const group of groupBy(buses, ({ nets }) => nets.length)) {
    const drivers = group[0].nets.flatMap((_, i) => group.map(({ nets }) => nets[i]));
    const joined = builder.cell('bus', { drivers }, { name }, group.length);
    for (const [i, { bit }] of group.entries()) results[bit] = joined[i];
  }
  module.replace(cell.output, error ? repeat(X, results.length) : results);
  if (error) run.error(error);
  else if (warning) run.warn(warning);
}

const isInout = ({ ports }: Module, name: string): boolean =>
  ports.some(port => port.name === name && port.direction === 'inout');

function bufferAt(module: Module, net: Net): { data: Net; enable: Net } | undefined {
  const cell = module.driverOf(net);
  if (cell?.kind !== 'three-state') return undefined;
  return { data: cell.inputs.data[net - cell.output[0]], enable: module.resolve(cell.inputs.enable[0]) };
}

/** The distinct nets that can drive one bit. A bus that drives it brings its own drivers. */
function driversOf(module: Module, cell: Cell<'resolve'>, output: Net): Driver[] {
  const column = ({ inputs, output: nets }: Cell<'resolve' | 'bus'>, net: Net): Net[] =>
    inputs.drivers.filter((_, i) => i % nets.length === net - nets[0]).map(each => module.resolve(each));
  const drivers = new Map<Net, Driver>();
  const width = cell.output.length;
  for (const [i, place] of cell.params.places.entries()) {
    const net = module.resolve(cell.inputs.drivers[i * width + output - cell.output[0]]);
    const source = module.driverOf(net);
    for (const each of source?.kind === 'bus' ? column(source, net) : [net])
      if (each !== output && each !== X && bufferAt(module, each)?.enable !== ZERO && !drivers.has(each))
        drivers.set(each, { net: each, place: place ?? undefined });
  }
  return [...drivers.values()];
}

/** A driver that floats counts as the value that changes nothing. */
function wired(builder: Builder, method: 'wired-and' | 'wired-or', nets: readonly Net[]): Net {
  const idle = method === 'wired-and' ? ONE : ZERO;
  const values = nets.map(net => {
    const buffer = bufferAt(builder.module, net);
    return buffer ? builder.muxBit(buffer.enable, buffer.data, idle) : net;
  });
  return builder.reduce(method === 'wired-and' ? 'and' : 'or', values);
}

/** Nothing is known of a black box's pins, or of what is outside an inout port, so those can. */
function canFloat(design: Design, module: Module, net: Net): boolean {
  const cell = module.driverOf(net);
  if (cell?.kind === 'input') return isInout(module, cell.params.name);
  if (cell?.kind !== 'instance') return ['three-state', 'bus', 'resolve', 'primitive'].includes(cell?.kind ?? '');
  const child = design.modules.get(cell.params.module);
  for (const [name, nets] of pinOutputs(cell)) {
    if (net < nets[0] || net >= nets[0] + nets.length) continue;
    const inner = child?.cellsOf('output').find(output => output.params.name === name)?.inputs.value[net - nets[0]];
    return !child || inner === undefined || inner === X || canFloat(design, child, inner);
  }
  return true;
}

const others = (drivers: readonly Driver[]): Problem['related'] =>
  drivers.map(({ place }) => ({ span: place, message: 'it is also driven here' }));

function conflict({ params: { name, method }, span }: Cell<'resolve'>, drivers: readonly Driver[]): Problem {
  const reason = method === 'none' ? 'its type has no resolution function' : "they never let go of it by driving 'Z'";
  return {
    code: 'several-drivers',
    message: `\`${name}\` has ${drivers.length} drivers, and ${reason}`,
    span: drivers.at(-1)?.place ?? span,
    related: others(drivers.slice(0, -1)),
    help: `assign \`${name}\` in one process or one concurrent assignment`,
  };
}

const neverFloats = (name: string, firm: Driver, drivers: readonly Driver[]): Problem => ({
  code: 'driver-never-floats',
  message: `this driver of \`${name}\` is never 'Z', so it fights the others whenever they are enabled`,
  span: firm.place,
  related: others(drivers.filter(driver => driver !== firm)),
  help: "drive 'Z' here while another driver has the bus",
});

const pullOnPad = (name: string, { place }: Driver): Problem => ({
  code: 'driver-never-floats',
  message: `the constant that is driven on \`${name}\` is left out, since a netlist can only drive it strongly, against whatever is outside the port`,
  span: place,
  help: "for a pull-up or pull-down, use a resistor on the board or the pin's own",
});
