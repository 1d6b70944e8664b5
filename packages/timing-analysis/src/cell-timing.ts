import type { Library, Memory } from '@gatewright/cell-library';
import { type Bus, type Cell, type Net, type Schemas, inputsOf, pinOutputs, words } from '@gatewright/kernel';

export interface Arc {
  readonly from: Net;
  readonly delay: number;
  /** The input's name, which tells whether the wire to it is a dedicated one. */
  readonly pin: string;
}

/** Nets that change at a clock's edge, after `delay`, or that must be stable `delay` before it. */
export interface Clocked {
  readonly nets: Bus;
  readonly clock: Net;
  readonly edge: 'rising' | 'falling';
  readonly delay: number;
  readonly role: 'data' | 'control';
}

/** How a cell takes part in paths, in nanoseconds and without its wires. */
export interface CellTiming {
  into(output: Net): readonly Arc[];
  readonly launches: readonly Clocked[];
  readonly captures: readonly Clocked[];
}

const NO_PATHS: CellTiming = { into: () => [], launches: [], captures: [] };

const arcs = (nets: Bus, delay: number, pin = ''): Arc[] => nets.map(from => ({ from, delay, pin }));

const allInputs = (cell: Cell, delay: number): Arc[] =>
  Object.entries(inputsOf(cell)).flatMap(([pin, bus]) => arcs(bus, delay, pin));

function register(
  { delays }: Library,
  clock: Net,
  edge: Clocked['edge'],
  data: Bus,
  controls: Bus,
  output: Bus,
): CellTiming {
  const at = (nets: Bus, delay: number, role: Clocked['role']): Clocked => ({ nets, clock, edge, delay, role });
  return {
    ...NO_PATHS,
    launches: [at(output, delays.clockToOutput, 'data')],
    captures: [at(data, delays.setup, 'data'), at(controls, delays.setup, 'control')],
  };
}

/** The nets on the pins that references such as `DI` and `DI.3` name. */
function netsOn(buses: ReadonlyMap<string, Bus>, references: readonly (string | undefined)[]): Net[] {
  return references.flatMap(reference => {
    const [pin, bit] = (reference ?? '').split('.') as [string, string?];
    const bus = buses.get(pin) ?? [];
    return bit === undefined ? bus : bus.slice(Number(bit), Number(bit) + 1);
  });
}

function ram(cell: Cell<'primitive'>, memory: Memory, library: Library): CellTiming {
  const [inputs, outputs] = [new Map(Object.entries(cell.inputs)), pinOutputs(cell)];
  const through = new Map<Net, Arc[]>();
  const [launches, captures]: Clocked[][] = [[], []];
  for (const port of memory.ports) {
    const [clock] = netsOn(inputs, [port.clock, port.falling?.clock]);
    const edge =
      cell.params.type === memory.allFalling || cell.params.type === port.falling?.cell ? 'falling' : 'rising';
    const data = netsOn(outputs, port.readData);
    if (port.asynchronousRead)
      for (const net of data) through.set(net, arcs(netsOn(inputs, port.address), memory.delay));
    if (clock === undefined) continue;
    if (!port.asynchronousRead) launches.push({ nets: data, clock, edge, delay: memory.delay, role: 'data' });
    const nets = netsOn(inputs, [
      ...port.address,
      ...port.enable,
      ...port.writeEnable,
      ...port.laneEnables,
      ...port.writeData,
    ]);
    captures.push({ nets, clock, edge, delay: library.delays.setup, role: 'control' });
  }
  return { into: net => through.get(net) ?? [], launches, captures };
}

function primitive(cell: Cell<'primitive'>, library: Library): CellTiming {
  const { type } = cell.params;
  const on = (...pins: (string | undefined)[]): Net[] =>
    pins.flatMap(pin =>
      pin === undefined ? [] : (cell.inputs[pin] ?? netsOn(new Map(Object.entries(cell.inputs)), [pin])),
    );
  const role = library.rolesOf(type).at(0);
  switch (role?.kind) {
    case 'flip-flop': {
      const { clock, data, enable, syncReset, syncSet } = role.use.pins;
      return register(library, on(clock)[0], role.edge, on(data), on(enable, syncReset, syncSet), cell.output);
    }
    case 'shift-register': {
      const { clock, data, enable, address } = role.use.pins;
      return {
        ...register(library, on(clock)[0], 'rising', on(data), on(enable), cell.output),
        into: () => arcs(on(...address), library.lut?.delay ?? 0),
      };
    }
    case 'buffer':
    case 'three-state':
      return { ...NO_PATHS, into: () => allInputs(cell, 0) };
    case 'bidirectional': {
      const { pad, data, enable } = role.use.pins;
      return {
        ...NO_PATHS,
        into: net => arcs(pinOutputs(cell).get(pad)?.includes(net) ? on(data, enable) : on(pad), 0),
      };
    }
    case 'latch':
      return NO_PATHS;
    case undefined: {
      if (!library.cell(type)) return NO_PATHS;
      const memory = library
        .memories()
        .find(
          each =>
            each.cell === type || each.allFalling === type || each.ports.some(port => port.falling?.cell === type),
        );
      const multiplier = library.multipliers().find(each => each.cell === type);
      if (memory) return ram(cell, memory, library);
      return multiplier
        ? { ...NO_PATHS, into: () => arcs(on(...multiplier.pins.a, ...multiplier.pins.b), multiplier.delay) }
        : NO_PATHS;
    }
    default:
      return cell.attributes?.latch ? NO_PATHS : { ...NO_PATHS, into: net => throughLogic(cell, net, library) };
  }
}

function throughLogic(cell: Cell<'primitive'>, net: Net, library: Library): Arc[] {
  const only = cell.output.length === 1 ? cell.params.pins.find(pin => pin.direction !== 'in') : undefined;
  const [to, outputs] = only
    ? [only.name, cell.output]
    : ([...pinOutputs(cell)].find(([, bus]) => bus.includes(net)) ?? ['', []]);
  const found: Arc[] = [];
  for (const pin in cell.inputs) {
    const bus = cell.inputs[pin];
    // In a cell that adds several bits, a sum does not depend on the operands above it.
    const reaching = bus.length === outputs.length ? outputs.indexOf(net) + 1 : bus.length;
    const delay = library.delayThrough(cell.params.type, pin, to) ?? 0;
    for (let i = 0; i < reaching; i++) found.push({ from: bus[i], delay, pin });
  }
  return found;
}

function memoryCell(cell: Cell<'memory'>, library: Library): CellTiming {
  const { inputs, params } = cell;
  const { setup, clockToOutput } = library.delays;
  const part = (bus: Bus, ports: readonly unknown[], i: number): Bus => words(bus, bus.length / ports.length)[i] ?? [];
  const reads = params.reads.map(({ clock: edge }, i) => ({
    edge,
    clock: inputs.readClock[i],
    address: part(inputs.readAddress, params.reads, i),
    data: part(cell.output, params.reads, i),
  }));
  const clocked = reads.flatMap(({ edge, ...port }) => (edge ? [{ ...port, edge, role: 'data' as const }] : []));
  const writes = params.writes.map(({ clock: edge }, i): Clocked => {
    const nets = [inputs.writeAddress, inputs.writeEnable, inputs.writeData].flatMap(bus =>
      part(bus, params.writes, i),
    );
    return { nets, clock: inputs.writeClock[i], edge, delay: setup, role: 'control' };
  });
  return {
    into: net =>
      reads.flatMap(port => (!port.edge && port.data.includes(net) ? arcs(port.address, library.lut?.delay ?? 1) : [])),
    launches: clocked.map(port => ({ ...port, nets: port.data, delay: clockToOutput })),
    captures: [...writes, ...clocked.map(port => ({ ...port, nets: port.address, delay: setup }))],
  };
}

/** Logic that is not mapped yet counts as one LUT or gate a cell. A latch starts and ends no path. */
export function timingOf(cell: Cell, library: Library, schemas: Schemas): CellTiming {
  if (cell.kind === 'primitive') return primitive(cell, library);
  if (cell.kind === 'memory') return memoryCell(cell, library);
  if (cell.kind === 'flip-flop') {
    const { clock, data, enable, syncReset } = cell.inputs;
    return register(library, clock[0], cell.params.edge, data, [...enable, ...syncReset], cell.output);
  }
  const passes = schemas.isCombinational(cell) || cell.kind === 'three-state' || cell.kind === 'bus';
  const bitwise = (net: Net): Arc[] =>
    Object.entries(inputsOf(cell)).flatMap(([pin, bus]) =>
      arcs(
        bus.length === cell.output.length && BITWISE.has(cell.kind) ? [bus[net - cell.output[0]]] : bus,
        library.lut?.delay ?? 1,
        pin,
      ),
    );
  return passes ? { ...NO_PATHS, into: bitwise } : NO_PATHS;
}

const BITWISE = new Set<string>(['not', 'and', 'or', 'xor', 'mux', 'three-state']);
