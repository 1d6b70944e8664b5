import { type Net, X, isConstant } from '@gatewright/kernel';
import { readNets } from './lowering.ts';
import type { Netlist } from './netlist.ts';

/** The netlist's one-way nets, joined into wires that may have several drivers. */
export interface Wires {
  /** The net that stands for the whole wire. */
  wireOf(net: Net): Net;
  /** Wires that drive other wires one way, because joining them would let the others' drivers reach back. */
  readonly links: readonly { readonly from: Net; readonly to: Net }[];
}

/** For a format with no one-way connection, `joinLinks` joins linked wires too. */
export function joinWires(netlist: Netlist, { joinLinks }: { joinLinks: boolean }): Wires {
  const parents = Int32Array.from({ length: netlist.netCount }, (_, net) => net);
  const wireOf = (net: Net): Net => {
    while (parents[net] !== net) net = parents[net] = parents[parents[net]];
    return net;
  };
  const join = (a: Net, b: Net): void => {
    const [low, high] = [Math.min(wireOf(a), wireOf(b)), Math.max(wireOf(a), wireOf(b))];
    if (!isConstant(high)) parents[high] = low;
  };

  // A driver that can float is one wire with the first thing that it drives, unless something else reads it too.
  const readers = new Uint32Array(netlist.netCount);
  for (const net of readNets(netlist)) readers[net]++;
  const joinable = new Uint8Array(netlist.netCount);
  for (const { output } of [...netlist.threeStates, ...netlist.junctions])
    joinable[output] = Number(readers[output] === 1);
  for (const { connections } of netlist.instances)
    for (const { pin, inward, outward } of connections)
      for (const [bit, net] of outward.entries()) {
        joinable[net] = Number(pin.direction === 'inout' || readers[net] === 1);
        if (pin.direction === 'inout' && !isConstant(inward[bit])) join(net, inward[bit]);
      }

  const links: { from: Net; to: Net }[] = [];
  const drive = (from: Net, to: Net): void => {
    if (from === X) return;
    if (joinLinks || joinable[from]) join(from, to);
    else links.push({ from, to });
  };
  for (const { drivers, output } of netlist.junctions) for (const driver of drivers) drive(driver, output);
  for (const { pin, inward, outward } of netlist.ports)
    if (pin.direction === 'inout') for (const [bit, net] of outward.entries()) drive(net, inward[bit]);
  return { wireOf, links: links.filter(({ from, to }) => wireOf(from) !== wireOf(to)) };
}
