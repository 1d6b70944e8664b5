import { type Builder, type Cell, type Net, ONE, X, ZERO, bitAt, toBits } from '@gatewright/kernel';

/** One bit of a flip-flop or a latch, with the kernel's meanings. `init` and `resetValue` are 0, 1 or X. */
export interface StorageBit {
  /** Absent on a latch. */
  readonly clock?: { readonly net: Net; readonly edge: 'rising' | 'falling' };
  readonly data: Net;
  readonly enable: Net;
  readonly syncReset: Net;
  readonly resetValue: Net;
  readonly clear: Net;
  readonly set: Net;
  readonly load: Net;
  readonly loadData: Net;
  readonly init: Net;
  readonly exclusive: boolean;
}

export type StorageCell = Cell<'flip-flop' | 'latch'>;

export const NO_ASYNC = { clear: ZERO, set: ZERO, load: ZERO, loadData: ZERO } as const;
export const PLAIN = { ...NO_ASYNC, enable: ONE, syncReset: ZERO, resetValue: X, init: X, exclusive: false } as const;

const inactiveIfUndefined = (net: Net): Net => (net === X ? ZERO : net);

export function bitOf(cell: StorageCell, i: number): StorageBit {
  const { data, enable, clear, set } = cell.inputs;
  const common = {
    ...PLAIN,
    data: data[i],
    enable: enable[0] === X ? ONE : enable[0],
    clear: inactiveIfUndefined(clear[i]),
    set: inactiveIfUndefined(set[i]),
    init: bitAt(cell.params.init, i),
    exclusive: cell.params.exclusive,
  };
  if (cell.kind === 'latch') return common;
  const { clock, syncReset, load, loadData } = cell.inputs;
  const resetValue = bitAt(cell.params.resetValue, i);
  return {
    ...common,
    clock: { net: clock[0], edge: cell.params.edge },
    syncReset: resetValue === X ? ZERO : inactiveIfUndefined(syncReset[0]),
    resetValue,
    load: loadData[i] === X ? ZERO : inactiveIfUndefined(load[0]),
    loadData: loadData[i],
  };
}

/** Adds the bit as a kernel cell, with the name and attributes of the cell that it comes from. */
export function addBit({ module, span }: Builder, bit: StorageBit, origin: StorageCell): Net {
  const inputs = { data: [bit.data], enable: [bit.enable], clear: [bit.clear], set: [bit.set] };
  const params = { name: origin.params.name, init: toBits([bit.init]), exclusive: bit.exclusive };
  const cell = bit.clock
    ? module.add(
        'flip-flop',
        { ...inputs, clock: [bit.clock.net], syncReset: [bit.syncReset], load: [ZERO], loadData: [ZERO] },
        { ...params, edge: bit.clock.edge, resetValue: toBits([bit.resetValue]) },
        1,
        span,
      )
    : module.add('latch', inputs, params, 1, span);
  cell.attributes = origin.attributes;
  return cell.output[0];
}
