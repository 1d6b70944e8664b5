import { type Bus, type Net, ONE, type Port, X, isConstant } from '@gatewright/kernel';
import {
  type Connection,
  type Instance,
  Namespace,
  type Netlist,
  type StoredBit,
  type Wires,
  indexIn,
  isAttributed,
  joinWires,
  netLabels,
  portRange,
} from '@gatewright/netlist-writing';
import { NAME_RULES, attributeList, constant, expression, foreignName, identifier } from './spelling.ts';
import { flipFlopStatement, latchStatement, memoryStatements } from './storage.ts';

/** What an instance needs of a module: its written name, and those of its ports. */
export interface Interface {
  readonly name: string;
  readonly ports: ReadonlyMap<string, string>;
}

const DIRECTIONS = { in: 'input', out: 'output', inout: 'inout' };

export class ModuleWriter {
  readonly interface: Interface;
  private readonly names = new Namespace(NAME_RULES);
  private readonly ports: Connection<Port>[];
  private readonly wires: Wires;
  private readonly labels: Map<Net, string>;
  private readonly spelled: (string | undefined)[];
  private readonly declarations: string[] = [];
  private readonly statements: string[] = [];

  constructor(
    private readonly netlist: Netlist,
    name: string,
    private readonly modules: ReadonlyMap<string, Interface>,
  ) {
    this.ports = netlist.ports.filter(({ pin }) => pin.width);
    const claimed = this.names.claimAll(this.ports.map(({ pin }) => pin.name));
    const ports = new Map(this.ports.map(({ pin }, i) => [pin.name, identifier(claimed[i])]));
    this.interface = { name: identifier(name), ports };
    this.wires = joinWires(netlist, { joinLinks: false });
    this.spelled = new Array(netlist.netCount);
    // A signal named like a declared vector gets another name, so that `q[3]` never means two things to a later tool.
    const declared = new Set([...ports.keys(), ...netlist.labels.filter(isAttributed).map(label => label.name)]);
    const labels = netLabels(netlist, signal => (declared.has(signal) ? `${signal}_net` : signal));
    this.labels = new Map([...labels].map(([net, label]) => [this.wires.wireOf(net), label]));
  }

  text(): string {
    const { netlist, statements, net } = this;
    // Instances keep their names, so they choose before the nets do.
    const instanceNames = netlist.instances.map(({ name }) => name && this.names.claim(name));
    this.declarePorts();
    for (const bit of [...netlist.flipFlops, ...netlist.latches]) this.declareRegister(bit);
    this.driveOutputs();
    this.declareAttributedSignals();
    for (const { table, inputs, output } of netlist.gates)
      statements.push(`assign ${net(output)} = ${expression(table, inputs.map(net))};`);
    for (const { data, enable, output } of netlist.threeStates)
      statements.push(`assign ${net(output)} = ${net(enable)} ? ${net(data)} : 1'bz;`);
    for (const { from, to } of this.wires.links) statements.push(`assign ${net(to)} = ${net(from)};`);
    for (const bit of netlist.flipFlops) statements.push(flipFlopStatement(this, bit));
    for (const bit of netlist.latches) statements.push(latchStatement(this, bit));
    for (const memory of netlist.memories) {
      const name = identifier(this.names.claim(memory.name || 'memory'));
      const { attributes, wordWidth, depth } = memory;
      this.declarations.push(`${attributeList(attributes)}reg [${wordWidth - 1}:0] ${name} [0:${depth - 1}];`);
      for (const statement of memoryStatements(this, memory, name)) statements.push(statement);
    }
    for (const [index, instance] of netlist.instances.entries())
      statements.push(this.instantiation(instance, instanceNames[index] || this.names.claim(`c${index}`)));

    const { name, ports } = this.interface;
    const attributes = attributeList(netlist.module.attributes).replace(/ $/, '\n');
    const lines = [`${attributes}module ${name} (${[...ports.values()].join(', ')});`];
    return `${lines.concat(this.declarations, statements).join('\n  ')}\nendmodule\n`;
  }

  /** Declares a wire when it is first mentioned. */
  readonly net = (net: Net): string => {
    if (isConstant(net)) return net === ONE ? "1'b1" : "1'b0";
    const wire = this.wires.wireOf(net);
    if (!this.spelled[wire]) this.declarations.push(`wire ${this.name(wire)};`);
    return this.spelled[wire] ?? '';
  };

  readonly bus = (bus: Bus): string =>
    bus.length === 1 ? this.net(bus[0]) : `{${bus.map(this.net).reverse().join(', ')}}`;

  private name(wire: Net): string {
    return (this.spelled[wire] = identifier(this.names.claim(this.labels.get(wire) ?? `n${wire}`)));
  }

  private portBit(port: Port, bit: number): string {
    const range = portRange(port);
    return `${this.interface.ports.get(port.name)}${range ? `[${indexIn(range, bit)}]` : ''}`;
  }

  private declarePorts(): void {
    for (const { pin, inward } of this.ports) {
      const range = portRange(pin);
      const name = `${range ? `[${range.left}:${range.right}] ` : ''}${this.interface.ports.get(pin.name)}`;
      this.declarations.push(`${attributeList(pin.attributes)}${DIRECTIONS[pin.direction]} ${name};`);
      for (const [bit, net] of inward.entries()) this.attach(this.portBit(pin, bit), net);
    }
  }

  private driveOutputs(): void {
    for (const { pin, outward } of this.ports)
      if (pin.direction === 'out') for (const [bit, net] of outward.entries()) this.attach(this.portBit(pin, bit), net);
  }

  /** A port bit is its wire's name, unless the wire has one already. */
  private attach(portBit: string, net: Net): void {
    const wire = this.wires.wireOf(net);
    if (isConstant(wire) || this.spelled[wire]) this.statements.push(`assign ${portBit} = ${this.net(wire)};`);
    else this.spelled[wire] = portBit;
  }

  private declareRegister({ output, init, attributes }: StoredBit): void {
    const initial = init === X ? '' : ` = ${this.net(init)}`;
    this.declarations.push(`${attributeList(attributes)}reg ${this.name(output)}${initial};`);
  }

  private declareAttributedSignals(): void {
    for (const { name, nets, attributes } of this.netlist.labels.filter(isAttributed)) {
      const written = identifier(this.names.claim(name));
      this.declarations.push(
        `${attributeList(attributes)}wire ${nets.length > 1 ? `[${nets.length - 1}:0] ` : ''}${written};`,
      );
      this.statements.push(`assign ${written} = ${this.bus(nets)};`);
    }
  }

  private instantiation({ of, type, connections, parameters, attributes }: Instance, name: string): string {
    const module = of === 'module' ? this.modules.get(type) : undefined;
    const values = Object.entries(parameters).map(([key, value]) => `.${foreignName(key)}(${constant(value)})`);
    const pins = connections.map(
      ({ pin, inward, outward }) =>
        `.${module?.ports.get(pin.name) ?? foreignName(pin.name)}(${this.bus(outward.length ? outward : inward)})`,
    );
    const head = `${module?.name ?? foreignName(type)}${values.length ? ` #(${values.join(', ')})` : ''}`;
    return `${attributeList(attributes)}${head} ${identifier(name)} (${pins.join(', ')});`;
  }
}
