import { type Io, type Library, addCell, libraryOf } from '@gatewright/cell-library';
import {
  Builder,
  type Cell,
  type Design,
  type Module,
  type Net,
  type Run,
  inputsOf,
  isConstant,
  pinOutputs,
} from '@gatewright/kernel';
import { redirectReaders } from './redirect.ts';
import { replacePrimitives } from './replacements.ts';

/** How many pins of some sort each net of a module reaches, through kept modules too. */
class Reach {
  private readonly counts = new Map<Module, Map<Net, number>>();

  constructor(
    private readonly design: Design,
    private readonly pinsOf: (cell: Cell<'primitive'>) => readonly string[],
  ) {}

  in(module: Module): Map<Net, number> {
    const known = this.counts.get(module);
    if (known) return known;
    const counts = new Map<Net, number>();
    const add = (net: Net, count: number): void =>
      void (count && !isConstant(net) && counts.set(net, count + (counts.get(net) ?? 0)));
    for (const cell of module.cells) {
      if (cell.kind !== 'primitive' && cell.kind !== 'instance') continue;
      const pins = cell.kind === 'primitive' ? this.pinsOf(cell) : cell.params.pins.map(pin => pin.name);
      for (const pin of pins)
        for (const bus of [inputsOf(cell)[pin] ?? [], pinOutputs(cell).get(pin) ?? []])
          for (const [i, net] of bus.entries()) add(net, this.behind(cell, pin, i));
    }
    this.counts.set(module, counts);
    return counts;
  }

  /** How many such pins one bit of a cell's pin is, or leads to. */
  behind(cell: Cell, pin: string, bit: number): number {
    if (cell.kind === 'primitive') return Number(this.pinsOf(cell).includes(pin));
    const inner = cell.kind === 'instance' ? this.design.modules.get(cell.params.module) : undefined;
    const port = inner?.cells.find(
      each => (each.kind === 'input' || each.kind === 'output') && each.params.name === pin,
    );
    if (!inner || !port) return 0;
    return this.in(inner).get(port.kind === 'output' ? port.inputs.value[bit] : port.output[bit]) ?? 0;
  }
}

function addBuffer(builder: Builder, use: NonNullable<Io['input']>, net: Net, at: Cell | undefined): Cell<'primitive'> {
  builder.span = at?.span;
  return addCell(builder, use, { [use.pins.input]: [net] }, { [use.pins.output]: 1 });
}

function bufferReaders(
  builder: Builder,
  use: NonNullable<Io['input']>,
  nets: readonly Net[],
  spared: (cell: Cell, pin: string) => boolean,
): void {
  const buffers = nets.map(net => addBuffer(builder, use, net, builder.module.driverOf(net)));
  const added = new Set<Cell>(buffers);
  const outputs = new Map(nets.map((net, i) => [net, buffers[i].output[0]]));
  redirectReaders(builder.module, outputs, (cell, pin) => added.has(cell) || spared(cell, pin));
}

function clockPins(library: Library, { params: { type } }: Cell<'primitive'>): readonly string[] {
  const role = library.rolesOf(type).at(0);
  if (!role) return library.memories().some(memory => memory.cell === type) ? (library.cell(type)?.controls ?? []) : [];
  return role.kind === 'flip-flop' || role.kind === 'shift-register' ? [role.use.pins.clock] : [];
}

/** Fewer registers than this on a clock that logic makes are not worth a global buffer. */
const BUSY_CLOCK = 16;

function bufferClocks(builder: Builder, design: Design, library: Library, use: NonNullable<Io['clock']>): void {
  const { module } = builder;
  const pinsByType = new Map<string, readonly string[]>();
  const loads = new Reach(design, cell => {
    const pins = pinsByType.get(cell.params.type) ?? clockPins(library, cell);
    pinsByType.set(cell.params.type, pins);
    return pins;
  });
  const wanted = [...loads.in(module)].filter(([net, count]) => {
    const driver = module.driverOf(net);
    if (driver?.kind !== 'primitive') return driver?.kind === 'input';
    // A cell with no role is the design's own buffer or clock generator.
    const role = library.rolesOf(driver.params.type).at(0);
    return role !== undefined && driver.params.type !== use.cell && (role.kind === 'buffer' || count >= BUSY_CLOCK);
  });
  const taken = module.cellsOf('primitive').filter(cell => cell.params.type === use.cell).length;
  const busiest = wanted.sort((a, b) => b[1] - a[1]).slice(0, Math.max(0, (use.most ?? Infinity) - taken));
  const isClockPin = (cell: Cell, pin: string): boolean =>
    inputsOf(cell)[pin].some((_, i) => loads.behind(cell, pin, i));
  bufferReaders(
    builder,
    use,
    busiest.map(([net]) => net),
    (cell, pin) => !isClockPin(cell, pin),
  );
}

/** Gives the top module's plain pins and its clocks the buffers that the target asks for. */
export function insertBuffers(run: Run): void {
  const library = libraryOf(run);
  const { input, output, clock } = library.io ?? {};
  const { top } = run.design;
  const builder = new Builder(top);
  const padsOf = ({ params }: Cell<'primitive'>): readonly string[] => {
    const role = library.rolesOf(params.type).at(0);
    const isLogic = role && !['buffer', 'three-state', 'bidirectional'].includes(role.kind);
    return isLogic ? [] : (library.cell(params.type)?.pads ?? []);
  };
  const pads = input || output ? new Reach(run.design, padsOf).in(top) : new Map<Net, number>();
  const plain = new Set(top.ports.filter(port => port.direction !== 'inout').map(port => port.name));
  if (input) {
    const nets = top.cellsOf('input').flatMap(cell => (plain.has(cell.params.name) ? cell.output : []));
    bufferReaders(
      builder,
      input,
      nets.filter(net => !pads.has(net)),
      () => false,
    );
  }
  for (const cell of top.cellsOf('output'))
    if (output && plain.has(cell.params.name))
      cell.inputs.value = cell.inputs.value.map(net =>
        pads.has(net) ? net : addBuffer(builder, output, net, cell).output[0],
      );
  if (clock) bufferClocks(builder, run.design, library, clock);
  for (const module of run.design.modules.values()) replacePrimitives(module, library);
}
