import {
  type Bus,
  type Cell,
  type Label,
  type Module,
  type Net,
  ONE,
  type Schemas,
  X,
  ZERO,
  inputsOf,
  pinOutputs,
  repeat,
  words,
} from '@gatewright/kernel';
import { GateList } from './gate-list.ts';
import type { FlipFlop, Gate, Instance, Junction, Memory, Netlist, StoredBit, ThreeState } from './netlist.ts';
import { flipFlopBit, memoryParts, storedBit } from './storage.ts';

function instanceOf(cell: Cell<'instance' | 'primitive'>): Instance {
  const outputs = pinOutputs(cell);
  const connections = cell.params.pins
    .map(pin => ({
      pin,
      inward: pin.direction === 'out' ? [] : (inputsOf(cell)[pin.name] ?? repeat(X, pin.width)),
      outward: outputs.get(pin.name) ?? [],
    }))
    // A vendor's cell has its own default for an open input.
    .filter(({ inward, outward }) => outward.length || inward.some(net => net !== X || cell.kind === 'instance'));
  const { attributes } = cell;
  if (cell.kind === 'instance')
    return { name: cell.params.name, of: 'module', type: cell.params.module, connections, parameters: {}, attributes };
  const { name, type, parameters } = cell.params;
  return { name: name ?? '', of: 'primitive', type, connections, parameters, attributes };
}

class Lowering {
  private readonly logic: GateList;
  private readonly aliases = new Map<Net, Net>();
  private readonly inward = new Map<string, Bus>();
  private readonly outward = new Map<string, Bus>();
  private readonly flipFlops: FlipFlop[] = [];
  private readonly latches: StoredBit[] = [];
  private readonly threeStates: ThreeState[] = [];
  private readonly junctions: Junction[] = [];
  private readonly memories: Memory[] = [];
  private readonly instances: Instance[] = [];
  private readonly kept: Label[] = [];

  constructor(
    private readonly module: Module,
    private readonly schemas: Schemas,
  ) {
    this.logic = new GateList(module.netCount);
    for (const cell of module.cells) this.lower(cell);
  }

  /** The parts so far, each now reading the nets that its inputs turned out to be. */
  finish(): Netlist {
    const { module, logic, net, bus } = this;
    const labels = this.labels();
    const byName = new Map(labels.map(label => [label.name, label]));
    const ports = module.ports.map(port => {
      const pin = { ...port, attributes: { ...byName.get(port.name)?.attributes, ...port.attributes } };
      const fresh = (): Bus => Array.from({ length: pin.width }, () => logic.freshNet());
      const inward = pin.direction === 'out' ? [] : (this.inward.get(pin.name) ?? fresh());
      const outward = pin.direction === 'in' ? [] : bus(this.outward.get(pin.name) ?? repeat(X, pin.width));
      return { pin, inward, outward: outward.map((each, bit) => (each === inward[bit] ? X : each)) };
    });
    const stored = <Bit extends StoredBit>(bit: Bit): Bit => ({
      ...bit,
      data: net(bit.data),
      enable: net(bit.enable),
      clear: net(bit.clear),
      set: net(bit.set),
    });
    return {
      module,
      netCount: logic.netCount,
      ports,
      gates: logic.gates.map(({ table, inputs, output, isLut }) => ({ table, inputs: bus(inputs), output, isLut })),
      flipFlops: this.flipFlops.map(bit => ({ ...stored(bit), clock: net(bit.clock), syncReset: net(bit.syncReset) })),
      latches: this.latches.map(stored),
      threeStates: this.threeStates.map(({ data, enable, output }) => ({
        data: net(data),
        enable: net(enable),
        output,
      })),
      junctions: this.junctions.map(({ drivers, output }) => ({
        drivers: bus(drivers).filter(driver => driver !== X && driver !== output),
        output,
      })),
      memories: this.memories.map(memory => ({
        ...memory,
        reads: memory.reads.map(({ address, data }) => ({ address: bus(address), data })),
        writes: memory.writes.map(({ clock, edge, address, enable, data }) => ({
          clock: net(clock),
          edge,
          address: bus(address),
          enable: bus(enable),
          data: bus(data),
        })),
      })),
      instances: this.instances.map(instance => ({
        ...instance,
        connections: instance.connections.map(({ pin, inward, outward }) => ({ pin, inward: bus(inward), outward })),
      })),
      labels: labels.map(({ name, nets, attributes }) => ({
        name,
        nets: bus(nets),
        attributes: this.inward.has(name) || this.outward.has(name) ? undefined : attributes,
      })),
    };
  }

  private labels(): Label[] {
    const others = new Map(this.module.labels.map(label => [label.name, label]));
    const kept = this.kept.map(label => {
      const attributes = { keep: true, ...others.get(label.name)?.attributes, ...label.attributes };
      others.delete(label.name);
      return { ...label, attributes };
    });
    return [...kept, ...others.values()];
  }

  private readonly net = (net: Net): Net => {
    for (let alias; (alias = this.aliases.get(net)) !== undefined;) net = alias;
    return net;
  };

  private readonly bus = (bus: Bus): Bus => bus.map(this.net);

  private alias(net: Net, value: Net): void {
    const source = this.net(value);
    this.aliases.set(net, source === net ? X : source);
  }

  private store<Bit extends StoredBit>(list: Bit[], bit: Bit): void {
    if (bit.clear === ONE || bit.set === ONE) this.alias(bit.output, bit.clear === ONE ? ZERO : ONE);
    else list.push(bit);
  }

  private lower(cell: Cell): void {
    const { logic } = this;
    switch (cell.kind) {
      case 'input':
        this.inward.set(cell.params.name, cell.output);
        break;
      case 'output':
        this.outward.set(cell.params.name, cell.inputs.value);
        break;
      case 'keep':
        this.kept.push({ name: cell.params.name, nets: cell.inputs.value, attributes: cell.attributes });
        break;
      case 'lut':
        logic.gates.push({
          table: cell.params.table.replaceAll('x', '0'),
          inputs: cell.inputs.inputs,
          output: cell.output[0],
          isLut: true,
        });
        break;
      case 'flip-flop':
        for (const bit of cell.output.keys()) this.store(this.flipFlops, flipFlopBit(logic, cell, bit));
        break;
      case 'latch':
        for (const bit of cell.output.keys()) this.store(this.latches, storedBit(logic, cell, bit));
        break;
      case 'memory': {
        const { memory, registers } = memoryParts(logic, cell);
        this.memories.push(memory);
        for (const register of registers) this.flipFlops.push(register);
        break;
      }
      case 'three-state':
        for (const [bit, output] of cell.output.entries())
          this.threeStates.push({ data: cell.inputs.data[bit], enable: cell.inputs.enable[0], output });
        break;
      case 'bus': {
        const drivers = words(cell.inputs.drivers, cell.output.length);
        for (const [bit, output] of cell.output.entries())
          this.junctions.push({ drivers: drivers.map(word => word[bit]), output });
        break;
      }
      case 'instance':
      case 'primitive':
        this.instances.push(instanceOf(cell));
        break;
      default:
        for (const [bit, value] of this.schemas.lower(cell, logic, this.net).entries())
          this.alias(cell.output[bit], value);
    }
  }
}

/** Drops the gates that lowering made and nothing reads, such as an adder's last carry. */
function withoutDeadGates(netlist: Netlist): Netlist {
  const { gates } = netlist;
  const drivers = new Array<Gate | undefined>(netlist.netCount);
  for (const gate of gates) drivers[gate.output] = gate;
  const pending = readNets({ ...netlist, gates: [] });
  for (const label of netlist.labels) if (label.attributes) for (const net of label.nets) pending.push(net);
  for (let net; (net = pending.pop()) !== undefined;) {
    pending.push(...(drivers[net]?.inputs ?? []));
    drivers[net] = undefined;
  }
  const surviving = (net: Net): Net => (drivers[net] ? X : net);
  return {
    ...netlist,
    gates: gates.filter(gate => !drivers[gate.output]),
    labels: netlist.labels.map(label => ({ ...label, nets: label.nets.map(surviving) })),
  };
}

/** Every net that something reads, once for each time it is read. */
export function readNets(netlist: Netlist): Net[] {
  const nets: Net[] = [];
  const read = (bus: Bus): void => bus.forEach(net => nets.push(net));
  for (const { outward } of netlist.ports) read(outward);
  for (const { inputs } of netlist.gates) read(inputs);
  for (const { data, enable, clear, set } of [...netlist.flipFlops, ...netlist.latches])
    read([data, enable, clear, set]);
  for (const { clock, syncReset } of netlist.flipFlops) read([clock, syncReset]);
  for (const { data, enable } of netlist.threeStates) read([data, enable]);
  for (const { drivers } of netlist.junctions) read(drivers);
  for (const { reads, writes } of netlist.memories) {
    for (const { address } of reads) read(address);
    for (const { clock, address, enable, data } of writes) read([clock, ...address, ...enable, ...data]);
  }
  for (const { connections } of netlist.instances) for (const { inward } of connections) read(inward);
  return nets;
}

/** Brings a module with no markers down to single bits. The module itself is left as it is. */
export const lowerModule = (module: Module, schemas: Schemas): Netlist =>
  withoutDeadGates(new Lowering(module, schemas).finish());
