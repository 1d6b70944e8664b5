import { type Attributes, type Bus, type Direction, type Net, type Port, type Run, X, ZERO } from '@gatewright/kernel';
import { lowerModule } from './lowering.ts';
import { type NameRules, Namespace, indexIn, namedModules, portRange } from './names.ts';
import type { Netlist } from './netlist.ts';
import { verilogParameters } from './parameters.ts';
import { joinWires } from './wires.ts';

/** Every name in it is as it will be written. */
export interface WrittenCell {
  readonly name?: string | undefined;
  readonly type: string;
  readonly parameters?: Attributes;
  readonly attributes?: Attributes | undefined;
  readonly pins: readonly (readonly [name: string, direction: Direction, nets: Bus])[];
}

export interface WrittenPort {
  readonly name: string;
  readonly port: Port;
  readonly nets: Bus;
  /** Such as `d[3]`, for each of `nets`. */
  readonly bitNames: readonly string[];
}

/** A module for a format that has only cells and the wires between them. */
export interface CellModule {
  readonly name: string;
  readonly netlist: Netlist;
  readonly ports: readonly WrittenPort[];
  readonly instances: readonly WrittenCell[];
  /** Holds the names of the ports, their bits and the instances. */
  readonly names: Namespace;
  /** The net that stands for a whole wire. An undefined net is on the wire ZERO. */
  wireOf(net: Net): Net;
}

function writtenPorts({ ports }: Netlist, names: Namespace): WrittenPort[] {
  const present = ports.filter(({ pin }) => pin.width);
  return names.claimAll(present.map(({ pin }) => pin.name)).map((name, i) => {
    const { pin: port, inward, outward } = present[i];
    const [nets, range] = [port.direction === 'out' ? outward : inward, portRange(port)];
    return {
      name,
      port,
      nets,
      bitNames: nets.map((_, bit) => (range ? names.claim(`${name}[${indexIn(range, bit)}]`) : name)),
    };
  });
}

/** The design's modules, each after those it instantiates. */
export function cellModules(run: Run, rules: NameRules): CellModule[] {
  const written = new Map<string, CellModule>();
  for (const { module, name } of namedModules(run.design, rules)) {
    const netlist = lowerModule(module, run.schemas);
    const names = new Namespace(rules);
    const ports = writtenPorts(netlist, names);
    const instances = netlist.instances.map((instance): WrittenCell => {
      const child = instance.of === 'module' ? written.get(instance.type) : undefined;
      const pinName = (pin: string): string =>
        child?.ports.find(({ port }) => port.name === pin)?.name ?? rules.legalise(pin);
      return {
        name: instance.name ? names.claim(instance.name) : undefined,
        type: child?.name ?? rules.legalise(instance.type),
        parameters: verilogParameters(run, instance),
        attributes: instance.attributes,
        pins: instance.connections.map(({ pin, inward, outward }) => [
          pinName(pin.name),
          pin.direction,
          outward.length ? outward : inward,
        ]),
      };
    });
    const wires = joinWires(netlist, { joinLinks: true });
    const wireOf = (net: Net): Net => (net === X ? ZERO : wires.wireOf(net));
    written.set(module.name, { name, netlist, ports, instances, names, wireOf });
  }
  return [...written.values()];
}
