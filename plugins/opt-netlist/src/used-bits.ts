import {
  type Bus,
  type Cell,
  type Module,
  type Net,
  bitAt,
  forEachInputNet,
  inputsOf,
  toBits,
} from '@gatewright/kernel';
import { LAYOUTS, splitOff } from './columns.ts';

const MEMORY_COLUMNS = ['writeData', 'writeEnable'];

/** Output bit i of these reads only bits 0 to i of the operands. */
const lowFirstOperands = (cell: Cell): readonly string[] | undefined =>
  cell.kind === 'add' || cell.kind === 'multiply'
    ? ['a', 'b']
    : cell.kind === 'shift' && cell.params.direction === 'left'
      ? ['value']
      : undefined;

/** Marks the nets that can reach a port, an instance or a kept signal. */
function usedNets(module: Module): Uint8Array {
  const used = new Uint8Array(module.netCount);
  /** By a cell's first output: how many of its low bits have been followed. */
  const followed = new Uint32Array(module.netCount);
  const pending: Net[] = [];
  const use = (net: Net): void => {
    if (!used[net]) pending.push(net);
    used[net] = 1;
  };
  for (const cell of module.cells)
    if (cell.output.length === 0 || cell.kind === 'instance' || (cell.kind === 'primitive' && !cell.params.removable))
      forEachInputNet(cell, use);

  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    const cell = module.driverOf(net);
    if (!cell) continue;
    const first = cell.output[0];
    const bit = net - first;
    const inputs = inputsOf(cell);
    const columnar = LAYOUTS[cell.kind]?.data ?? (cell.kind === 'memory' ? MEMORY_COLUMNS : undefined);
    const sliced = columnar ?? lowFirstOperands(cell);
    const stride = cell.kind === 'memory' ? cell.params.wordWidth : cell.output.length;
    for (const name in inputs) {
      const bus = inputs[name];
      if (!sliced?.includes(name)) for (let i = 0; i < bus.length && !followed[first]; i++) use(bus[i]);
      else if (columnar) for (let i = bit % stride; i < bus.length; i += stride) use(bus[i]);
      else for (let i = followed[first]; i <= bit && i < bus.length; i++) use(bus[i]);
    }
    followed[first] = Math.max(followed[first], bit + 1);
  }
  return used;
}

function keepLowBits(module: Module, cell: Cell, operands: readonly string[], width: number): void {
  const inputs = { ...inputsOf(cell) };
  for (const name of operands) inputs[name] = inputs[name].slice(0, width);
  module.replace(cell.output.slice(0, width), module.add(cell.kind, inputs, cell.params, width, cell.span).output);
}

/** Drops the columns of a memory that no port's reader uses. */
function narrowMemory(module: Module, cell: Cell<'memory'>, used: Uint8Array): boolean {
  const { wordWidth, init, reads } = cell.params;
  const isUsed = Array.from({ length: wordWidth }, (_, bit) =>
    reads.some((_, port) => used[cell.output[port * wordWidth + bit]]),
  );
  const width = isUsed.filter(Boolean).length;
  if (width === wordWidth || width === 0) return false;
  const take = (bus: Bus): Bus => bus.filter((_, i) => isUsed[i % wordWidth]);
  const takeBits = (bits: string): string => toBits(take(Array.from(bits, (_, i) => bitAt(bits, i))));
  const narrow = module.add(
    'memory',
    { ...cell.inputs, writeData: take(cell.inputs.writeData), writeEnable: take(cell.inputs.writeEnable) },
    {
      ...cell.params,
      wordWidth: width,
      init: takeBits(init),
      reads: reads.map(port => ({
        ...port,
        ...(port.init !== undefined && { init: takeBits(port.init) }),
        ...(port.resetValue !== undefined && { resetValue: takeBits(port.resetValue) }),
      })),
    },
    width * reads.length,
    cell.span,
  );
  narrow.attributes = cell.attributes;
  module.replace(take(cell.output), narrow.output);
  return true;
}

/** Narrows each cell of a swept module to the bits that something uses. Says whether any changed. */
export function dropUnusedBits(module: Module): boolean {
  const used = usedNets(module);
  let changed = false;
  for (const cell of module.cells.slice()) {
    if (cell.output.every(net => used[net])) continue;
    const width = cell.output.findLastIndex(net => used[net]) + 1;
    const operands = lowFirstOperands(cell);
    if (width === 0) continue;
    if (cell.kind === 'memory') changed = narrowMemory(module, cell, used) || changed;
    else if (LAYOUTS[cell.kind]) {
      const bits = [...cell.output.keys()].filter(bit => used[cell.output[bit]]);
      splitOff(module, cell, bits);
      changed = true;
    } else if (operands && width < cell.output.length) {
      keepLowBits(module, cell, operands, width);
      changed = true;
    }
  }
  return changed;
}
