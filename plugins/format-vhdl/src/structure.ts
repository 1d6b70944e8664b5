import { ONE, X } from '@gatewright/kernel';
import { type Instance, type Netlist, expressionWriter, isAttributed } from '@gatewright/netlist-writing';
import { type LogicCell, feedbackNets } from './feedback.ts';
import { type Entity, type Model, blackBoxInstance, cellInstance, moduleInstance, pinType } from './instances.ts';
import { Signals } from './signals.ts';
import { AttributeList, indented, interfaceList, vhdlNames } from './spelling.ts';
import { flipFlopStatement, latchStatement, memoryProcess } from './storage.ts';
import { RELIED_ON } from './support.ts';

/** The units that are earlier in the file. */
export interface Units {
  readonly support: string;
  readonly entities: ReadonlyMap<string, Entity>;
  readonly models: ReadonlyMap<string, Model>;
}

const expression = expressionWriter({
  zero: "'0'",
  one: "'1'",
  and: 'and',
  or: 'or',
  xor: 'xor',
  not: a => `not ${a}`,
  mux: (select, whenTrue, whenFalse) => `mux(${select}, ${whenTrue}, ${whenFalse})`,
});

function logicCells({ gates, instances }: Netlist, { models }: Units): LogicCell[] {
  const stateless = instances.filter(({ of, type }) => of === 'primitive' && models.get(type)?.controls.length === 0);
  return [
    ...gates.map(({ inputs, output }) => ({ inputs, outputs: [output] })),
    ...stateless.map(({ connections }) => ({
      inputs: connections.flatMap(({ pin, inward }) => (pin.direction === 'in' ? inward : [])),
      outputs: connections.flatMap(({ pin, outward }) => (pin.direction === 'out' ? outward : [])),
    })),
  ];
}

/** One module as an entity with `std_logic` ports. */
export class Structure {
  readonly entity: Entity;
  private readonly signals: Signals;
  private readonly attributes: AttributeList;
  private readonly ports: string[] = [];
  private readonly entityAttributes: AttributeList;

  constructor(
    private readonly netlist: Netlist,
    name: string,
    private readonly units: Units,
  ) {
    const primitives = new Set(netlist.instances.filter(({ of }) => of === 'primitive').map(({ type }) => type));
    const names = vhdlNames([...RELIED_ON, name, ...primitives]);
    this.signals = new Signals(netlist, names, feedbackNets(logicCells(netlist, units), netlist.netCount));
    this.attributes = new AttributeList(names);
    this.entityAttributes = new AttributeList(names);
    const [inward, outward] = [new Map<string, string>(), new Map<string, string>()];
    this.entity = { name, inward, outward };
    for (const { pin } of netlist.ports.filter(port => port.pin.width))
      for (const direction of pin.direction === 'inout' ? ['in', 'out'] : [pin.direction]) {
        const port = names.claim(direction === 'out' && inward.has(pin.name) ? `${pin.name}_out` : pin.name);
        (direction === 'in' ? inward : outward).set(pin.name, port);
        this.ports.push(`${port} : ${direction} ${pinType(pin.width)}`);
      }
    // Instances keep their names, so they choose before the nets do.
    const labels = netlist.instances.map((instance, index) => names.claim(instance.name || `c${index}`));
    this.declareNets();
    this.addLogic();
    this.addStorage();
    for (const [index, instance] of netlist.instances.entries())
      this.signals.statements.push(this.instantiation(instance, labels[index]));
    this.driveOutputs();
    this.entityAttributes.add(netlist.module.attributes, name, 'entity');
  }

  get takesTime(): boolean {
    return this.signals.takesTime;
  }

  text(): string {
    const { name } = this.entity;
    const { declarations, statements } = this.signals;
    return `library ieee;
use ieee.std_logic_1164.all;
use work.${this.units.support}.all;

entity ${name} is
${indented([...interfaceList('port', this.ports), ...this.entityAttributes.lines])}end;

architecture netlist of ${name} is
${indented(declarations)}${indented(this.attributes.lines)}begin
${indented(statements)}end;
`;
  }

  private declareNets(): void {
    const { netlist, signals } = this;
    const attributed = netlist.labels.filter(isAttributed).map(({ name, nets, attributes }) => {
      const signal = signals.declare(name, pinType(nets.length));
      this.attributes.add(attributes, signal, 'signal');
      return { signal, nets };
    });
    for (const { pin, inward } of netlist.ports)
      for (const [bit, net] of inward.entries())
        signals.bind(net, `${this.entity.inward.get(pin.name)}${pin.width > 1 ? `(${bit})` : ''}`);
    for (const { output, init, attributes } of [...netlist.flipFlops, ...netlist.latches])
      this.attributes.add(attributes, signals.signal(output, `std_ulogic := '${Number(init === ONE)}'`), 'signal');
    for (const { output } of netlist.junctions) signals.signal(output, "std_logic := 'Z'");
    for (const { signal, nets } of attributed)
      signals.statements.push(`${signal} <= ${nets.length > 1 ? signals.aggregate(nets) : signals.raw(nets[0])};`);
  }

  private addLogic(): void {
    const { netlist, signals } = this;
    const { statements, known, raw } = signals;
    for (const { table, inputs, output } of netlist.gates)
      statements.push(`${signals.target(output)} <= ${expression(table, inputs.map(known))};`);
    for (const { data, enable, output } of netlist.threeStates)
      statements.push(`${raw(output)} <= ${known(data)} when ${known(enable)} = '1' else 'Z';`);
    for (const { drivers, output } of netlist.junctions)
      for (const driver of drivers) statements.push(`${raw(output)} <= ${raw(driver)};`);
  }

  private addStorage(): void {
    const { netlist, signals } = this;
    for (const bit of netlist.flipFlops) signals.statements.push(flipFlopStatement(signals, bit));
    for (const bit of netlist.latches) signals.statements.push(latchStatement(signals, bit));
    for (const memory of netlist.memories) {
      const label = signals.names.claim(memory.name || 'memory');
      signals.statements.push(memoryProcess(signals, memory, label));
      this.attributes.add(memory.attributes, label, 'label');
    }
  }

  private instantiation(instance: Instance, label: string): string {
    const { signals, units } = this;
    const entity = instance.of === 'module' ? units.entities.get(instance.type) : undefined;
    const model = units.models.get(instance.type);
    if (entity || model) this.attributes.add(instance.attributes, label, 'label');
    if (entity) return moduleInstance(signals, instance, label, entity);
    if (model) return cellInstance(signals, instance, label, model);
    const attributes = new AttributeList(signals.names);
    attributes.add(instance.attributes, label, 'label');
    return blackBoxInstance(signals, instance, label, attributes.lines);
  }

  private driveOutputs(): void {
    const { signals } = this;
    for (const { pin, outward } of this.netlist.ports)
      for (const [bit, net] of outward.entries()) {
        const value = net === X && pin.direction === 'inout' ? "'Z'" : signals.raw(net);
        signals.statements.push(`${this.entity.outward.get(pin.name)}${pin.width > 1 ? `(${bit})` : ''} <= ${value};`);
      }
  }
}
