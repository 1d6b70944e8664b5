import { ONE, X, ZERO } from '@gatewright/kernel';
import type { Network, Signal, StoredBit } from './network.ts';

/** One bit of a flip-flop, or of a latch if it has no `edge`. The controls are as on the kernel's cells. */
export interface Register {
  readonly init: Signal;
  readonly edge?: Signal | undefined;
  readonly data: Signal;
  readonly enable: Signal;
  readonly clear: Signal;
  readonly set: Signal;
  readonly exclusive?: boolean;
  readonly load?: Signal;
  readonly loadData?: Signal;
  readonly syncReset?: Signal;
  readonly resetValue?: Signal;
}

export function addRegister(network: Network, register: Register): Signal {
  const { init, edge, data, enable, clear, set, load = ZERO, loadData = X, syncReset = ZERO } = register;
  const { resetValue = ZERO } = register;
  const resetsToOne = clear === ZERO && (set !== ZERO || (syncReset !== ZERO && resetValue === ONE));
  const bit: StoredBit = { name: undefined, init, likely: Number(resetsToOne), next: X };
  const state = network.store(bit);
  const conflict = register.exclusive ? network.and(clear, set) : ZERO;
  const forced = (value: Signal): Signal =>
    network.doubt(conflict, network.and(network.not(clear), network.or(set, network.mux(load, loadData, value))));
  const enabled = network.mux(enable, data, state);
  const output = network.buffer(forced(edge === undefined ? enabled : state));
  bit.next =
    edge === undefined ? output : forced(network.mux(edge, network.mux(syncReset, resetValue, enabled), state));
  if (output >> 1 > state >> 1) network.shown.set(output >> 1, state ^ (output & 1));
  network.resets.add(clear).add(set);
  return output;
}
