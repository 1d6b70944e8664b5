import {
  type Memory,
  type MemoryPort,
  type MemoryShape,
  type Multiplier,
  type PinBit,
  initPlanes,
  portLayout,
} from '@gatewright/cell-library';
import { type Cell, ONE, type Schemas, X, ZERO, repeat } from '@gatewright/kernel';
import type { Ram, ReadPort, WritePort } from './memories.ts';
import type { Network, Signal } from './network.ts';
import type { PlacedCell } from './placed-cell.ts';
import { sameNumber } from './words.ts';

function isFalling(placed: PlacedCell, memory: Memory, { falling }: MemoryPort): boolean {
  if (!falling) return false;
  const { name } = placed.definition;
  return falling.cell ? name === falling.cell || name === memory.allFalling : placed.has(falling);
}

const clockPin = (placed: PlacedCell, port: MemoryPort): string | undefined =>
  [port.falling?.clock, port.clock].find(name => name && placed.bits([name]).length);

function shapeOf(placed: PlacedCell, memory: Memory): MemoryShape | undefined {
  const { name } = placed.definition;
  const { ports } = memory;
  if (![memory.cell, memory.allFalling, ...ports.map(port => port.falling?.cell)].includes(name)) return undefined;
  const variants = ports.flatMap(port => [
    ...(port.falling && isFalling(placed, memory, port) ? [port.falling] : []),
    ...Object.values(port.duringWrite).flatMap(variant => (variant && placed.has(variant) ? [variant] : [])),
  ]);
  const pins = ports.flatMap(port =>
    [
      clockPin(placed, port) ?? [],
      port.address,
      port.enable,
      port.writeEnable,
      port.laneEnables,
      port.writeData,
      port.readData,
    ].flat(),
  );
  const free = memory.init.flatMap(({ parameters }) => parameters);
  return memory.shapes.find(
    shape =>
      placed.isExactly([memory, shape, ...variants], free, pins) &&
      ports.every(port => isWiredAs(placed, portLayout(placed.definition, port, shape))),
  );
}

/** Whether the pins that act as one are joined, and the spare address pins are low. */
function isWiredAs(placed: PlacedCell, layout: ReturnType<typeof portLayout>): boolean {
  const { address, spareAddress, writeEnable, lanes } = layout;
  const isLane = ({ pin, bit }: PinBit): boolean => lanes.flat().some(each => each.pin === pin && each.bit === bit);
  return (
    [...address, ...lanes, writeEnable].every(pins => new Set(pins.map(placed.read)).size <= 1) &&
    spareAddress.every(pin => isLane(pin) || placed.read(pin) === ZERO)
  );
}

/** No RAM cell promises which of two writes to a bit on one clock edge wins. */
function contending(network: Network, writers: readonly { edge: Signal | undefined; write: WritePort }[]): WritePort[] {
  return writers.map(({ edge, write }, i) =>
    writers.slice(0, i).reduce((port, earlier) => {
      if (earlier.edge !== edge) return port;
      const same = sameNumber(network, port.address, earlier.write.address);
      const data = port.data.map((bit, column) =>
        network.mux(network.and(same, earlier.write.enables[column]), X, bit),
      );
      return { ...port, data };
    }, write),
  );
}

function contentsOf(placed: PlacedCell, memory: Memory, shape: MemoryShape): Ram['init'] {
  const planes = initPlanes(placed.definition, memory, shape);
  return (word, bit) => {
    const plane = planes.find(({ bits }) => bits.includes(bit));
    if (!plane) return X;
    const { parameters, parameterWidth, bits, offsets, strides } = plane;
    const place = strides.reduce((sum, stride, i) => sum + stride * ((word >> i) & 1), offsets[bits.indexOf(bit)]);
    return placed.parameterBit(parameters[Math.floor(place / parameterWidth)], place % parameterWidth);
  };
}

/** The memory that a cell is set up as, and the pins of each of its read ports. */
export function ramOf(
  network: Network,
  placed: PlacedCell,
  memories: readonly Memory[],
  name: string,
): { ram: Ram; readData: (readonly PinBit[])[] } | undefined {
  const [found] = memories.flatMap(memory => [shapeOf(placed, memory) ?? []].flat().map(shape => ({ memory, shape })));
  if (!found) return undefined;
  const { memory, shape } = found;
  const ports = memory.ports.map(port => {
    const layout = portLayout(placed.definition, port, shape);
    const clock = clockPin(placed, port);
    const edge = clock
      ? network.edge(placed.pin(clock), isFalling(placed, memory, port) ? 'falling' : 'rising')
      : undefined;
    const enable = network.all(layout.enable.map(placed.read));
    const writing = network.all([edge ?? ZERO, enable, ...layout.writeEnable.slice(0, 1).map(placed.read)]);
    const lanes = layout.lanes.length
      ? layout.lanes.map(([pin]) =>
          network.and(writing, network.xor(placed.read(pin), port.activeLow.length ? ONE : ZERO)),
        )
      : [writing];
    const write: WritePort = {
      address: layout.address.map(([pin]) => placed.read(pin)),
      enables: lanes.flatMap(lane => repeat(lane, shape.width / lanes.length)),
      data: layout.writeData.map(placed.read),
    };
    return { port, layout, edge, enable, write, writing: layout.writeEnable.length ? writing : network.any(lanes) };
  });
  const writers = ports.filter(({ write }) => write.data.length);
  const readers = ports.filter(({ layout }) => layout.readData.length);
  const reads = readers.map(({ port, edge, enable, write, writing }): ReadPort => {
    const mode = (['held', 'new', 'old'] as const).find(
      key => port.duringWrite[key] && placed.has(port.duringWrite[key]),
    );
    const own = mode === 'held' ? 'old' : (mode ?? 'undefined');
    return {
      address: write.address,
      edge: port.asynchronousRead ? undefined : edge,
      enable: mode === 'held' ? network.and(enable, network.not(writing)) : enable,
      reset: ZERO,
      resetValue: [],
      init: [],
      duringWrite: writers.map(writer =>
        writer.port === port ? own : writer.edge === edge ? memory.otherPortsRead : 'old',
      ),
    };
  });
  const { depth, width } = shape;
  const ram = {
    name,
    depth,
    width,
    reads,
    writes: contending(network, writers),
    init: contentsOf(placed, memory, shape),
  };
  return { ram, readData: readers.map(({ layout }) => layout.readData) };
}

/** Gives a cell's outputs a product, if it is set up as one of these multipliers. Says whether it is. */
export function addMultiplier(
  network: Network,
  placed: PlacedCell,
  multipliers: readonly Multiplier[],
  schemas: Schemas,
): boolean {
  const isOn = (variant: Multiplier['unsignedA']) => (variant && placed.has(variant) ? [variant] : []);
  const use = multipliers.find(
    each =>
      each.cell === placed.definition.name &&
      placed.isExactly([each, ...isOn(each.unsignedA), ...isOn(each.unsignedB)], [], Object.values(each.pins).flat()),
  );
  if (!use) return false;
  const operand = (pins: readonly string[], unsigned: Multiplier['unsignedA']): Signal[] => {
    const bits = placed.bits(pins).map(placed.read);
    return isOn(unsigned).length ? [...bits, ZERO] : bits;
  };
  const product = placed.bits(use.pins.product);
  const multiply: Cell = {
    ...placed.cell,
    kind: 'multiply',
    inputs: { a: operand(use.pins.a, use.unsignedA), b: operand(use.pins.b, use.unsignedB) },
    params: { signed: true },
    output: repeat(X, product.length),
  };
  schemas.lower(multiply, network, signal => signal).forEach((signal, i) => placed.drive(product[i], signal));
  return true;
}
