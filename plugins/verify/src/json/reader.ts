import { libraryOf } from '@gatewright/cell-library';
import {
  Builder,
  type Bus,
  Design,
  Module,
  type Net,
  ONE,
  type Pin,
  type Run,
  X,
  ZERO,
  pinOutputWidth,
  pinOutputs,
} from '@gatewright/kernel';
import { type JsonBit, type JsonCell, JsonDocument, type JsonModule, constantOf } from './document.ts';
import { addInternalCell } from './internal-cells.ts';

const DIRECTIONS = { input: 'in', output: 'out', inout: 'inout' } as const;

const isSet = (attribute: number | string | undefined): boolean => /[1-9]/.test(String(attribute ?? 0));
const isBlackBox = ({ attributes }: JsonModule): boolean => isSet(attributes.blackbox) || isSet(attributes.whitebox);

/** What is left of a name after any writer has made it legal. */
const essence = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** Reads one module. A wire of the file may have any number of drivers, where a net of the IR has one. */
class ModuleReader {
  private readonly builder: Builder;
  private readonly wires = new Map<number, Net>();
  private readonly drivers = new Map<number, Net[]>();
  private readonly inits = new Map<JsonBit, string>();

  constructor(
    private readonly document: JsonDocument,
    private readonly run: Run,
    private readonly module: Module,
    private readonly json: JsonModule,
  ) {
    this.builder = new Builder(module);
    for (const { bits, attributes } of Object.values(json.netnames)) {
      const { init } = attributes;
      const levels = typeof init === 'number' ? init.toString(2).padStart(bits.length, '0') : (init ?? '');
      for (const [i, bit] of bits.entries())
        if (/[01]/.test(levels[levels.length - 1 - i] ?? '')) this.inits.set(bit, levels[levels.length - 1 - i]);
    }
  }

  /** `rename` gives each port the name that it has in the IR. */
  read(rename: (port: string) => string): void {
    const { builder, module, wires } = this;
    const ports = Object.entries(this.json.ports).map(([name, { direction, bits }]) => ({
      name: rename(name),
      direction: DIRECTIONS[direction],
      bits,
    }));
    for (const { name, direction, bits } of ports) {
      module.ports.push({ name, direction, width: bits.length });
      const nets = direction === 'out' ? [] : builder.cell('input', {}, { name }, bits.length);
      if (direction === 'in') this.drive(bits, nets);
      else for (const [i, net] of nets.entries()) wires.set(Number(bits[i]), net);
    }
    const pads = new Set(wires.keys());
    for (const [name, cell] of Object.entries(this.json.cells)) this.addCell(name, cell);
    for (const { name, direction, bits } of ports) {
      const valueOf = (bit: JsonBit): Net =>
        typeof bit === 'number' && (direction === 'inout' || !pads.has(bit)) ? this.joined(bit) : this.netOf(bit);
      if (direction !== 'in') module.add('output', { value: bits.map(valueOf) }, { name }, 0);
    }
    for (const [bit, wire] of wires) if (!pads.has(bit)) module.replace([wire], [this.joined(bit)]);
    module.sweep();
  }

  private floating(): Net {
    return this.builder.cell('three-state', { data: [X], enable: [ZERO] }, { name: '' }, 1)[0];
  }

  private joined(bit: number): Net {
    const drivers = this.drivers.get(bit) ?? [this.floating()];
    return drivers.length === 1 ? drivers[0] : this.builder.cell('bus', { drivers }, { name: '' }, 1)[0];
  }

  private netOf(bit: JsonBit): Net {
    if (typeof bit === 'string') return bit === 'z' ? this.floating() : bit === 'x' ? X : bit === '1' ? ONE : ZERO;
    if (!this.wires.has(bit)) this.wires.set(bit, this.builder.cell('wire', { value: [X] }, {}, 1)[0]);
    return this.wires.get(bit)!;
  }

  private drive(bits: readonly JsonBit[], nets: Bus): void {
    for (const [i, bit] of bits.entries())
      if (typeof bit === 'number') this.drivers.set(bit, [...(this.drivers.get(bit) ?? []), nets[i]]);
  }

  private addCell(name: string, cell: JsonCell): void {
    const { type, connections, parameters } = cell;
    const fail = (key: readonly string[], message: string, help?: string): never =>
      this.document.fail(['modules', this.module.name, 'cells', name, ...key], message, help);
    const connection = (pin: string, width: number): readonly JsonBit[] => {
      const bits = connections[pin] ?? [];
      return bits.length === width
        ? bits
        : fail(['connections', pin], `the pin \`${pin}\` of \`${name}\` has ${bits.length} bits, and needs ${width}`);
    };
    if (type === '$scopeinfo') return;
    if (!type.startsWith('$') || this.document.modules.has(type)) return this.addInstance(name, cell, fail);
    const [pin, nets] =
      addInternalCell(this.builder, {
        name,
        type,
        input: (each, width) => connection(each, width).map(bit => this.netOf(bit)),
        init: () => this.inits.get(connection('Q', 1)[0]) ?? 'x',
        bits(parameter) {
          const value = parameters[parameter];
          const bits = typeof value === 'number' ? (value >>> 0).toString(2) : value;
          return /^[01xz]*$/.test(bits ?? '?')
            ? bits
            : fail(['parameters', parameter], `\`${name}\` needs bits for its parameter \`${parameter}\``);
        },
      }) ??
      fail(
        ['type'],
        `\`${name}\` is a \`${type}\` cell that cannot be read`,
        'in Yosys, lower it to gates with `memory; techmap` before `write_json`',
      );
    this.drive(connection(pin, nets.length), nets);
  }

  private addInstance(
    name: string,
    cell: JsonCell,
    fail: (key: readonly string[], message: string, help?: string) => never,
  ): void {
    const { type, connections } = cell;
    const inner = this.document.modules.get(type);
    const definition = libraryOf(this.run).cell(type);
    const isModule = inner && !isBlackBox(inner);
    if (
      !isModule &&
      !definition &&
      !this.run.design
        .bottomUp()
        .some(module => module.cellsOf('primitive').some(({ params }) => essence(params.type) === essence(type)))
    )
      fail(
        ['type'],
        `\`${type}\` is neither a cell of the target ${this.run.target.name} nor a black box of the source`,
        'name the target that the netlist is for with --target',
      );
    const pins = Object.entries(connections).flatMap(([pin, bits]): Pin[] => {
      const declared = isModule ? undefined : definition?.pins.find(each => each.name === pin);
      const given = inner?.ports[pin]?.direction ?? (isModule || definition ? undefined : cell.port_directions[pin]);
      const direction =
        declared?.direction ??
        (given ? DIRECTIONS[given] : fail(['connections', pin], `\`${type}\` has no pin \`${pin}\``));
      const most = declared?.width ?? inner?.ports[pin]?.bits.length ?? Infinity;
      if (bits.length > most) fail(['connections', pin], `the pin \`${pin}\` of \`${type}\` has only ${most} bits`);
      return bits.length ? [{ name: pin, direction, width: bits.length }] : [];
    });
    const inputs = Object.fromEntries(
      pins
        .filter(pin => pin.direction !== 'out')
        .map(pin => [pin.name, connections[pin.name].map(bit => this.netOf(bit))]),
    );
    const parameters = Object.fromEntries(
      Object.entries(cell.parameters).map(([key, value]) => [key, constantOf(value)]),
    );
    const added = isModule
      ? this.module.add('instance', inputs, { name, module: type, pins }, pinOutputWidth(pins))
      : this.module.add('primitive', inputs, { type, name, pins, parameters, removable: false }, pinOutputWidth(pins));
    for (const [pin, nets] of pinOutputs(added)) this.drive(connections[pin], nets);
  }
}

function topOf(document: JsonDocument, { design }: Run): string {
  const modules = [...document.modules].filter(([, module]) => !isBlackBox(module));
  const wanted = essence(design.top.origin?.name ?? design.topName);
  const top =
    modules.find(([name]) => essence(name) === wanted) ??
    modules.find(([, { attributes }]) => isSet(attributes.top) || modules.length === 1);
  return top?.[0] ?? document.fail(['modules'], `no module is called \`${design.topName}\` or marked as the top`);
}

/** Reads a netlist in Yosys's JSON format. Its ports take the names that they have in the run's design. */
export function readJsonNetlist(text: string, path: string, run: Run): Design {
  const document = new JsonDocument(text, path);
  const design = new Design();
  design.topName = topOf(document, run);
  const sourceName = (name: string): string => {
    const alike = run.design.top.ports.filter(port => essence(port.name) === essence(name));
    return alike.length === 1
      ? alike[0].name
      : (alike.find(port => port.name.toLowerCase() === name.toLowerCase())?.name ?? name);
  };
  const read = (name: string, within: readonly string[]): void => {
    if (within.includes(name)) document.fail(['modules', name], `\`${name}\` instantiates itself`);
    if (design.modules.has(name)) return;
    const module = design.add(new Module(name));
    new ModuleReader(document, run, module, document.modules.get(name)!).read(
      within.length ? port => port : sourceName,
    );
    for (const { params } of module.cellsOf('instance')) read(params.module, [...within, name]);
  };
  read(design.topName, []);
  return design;
}
