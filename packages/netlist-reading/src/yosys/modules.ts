import {
  type Attributes,
  type Bus,
  type Definition,
  type Direction,
  type Net,
  type Resolve,
  type Run,
  type SourceFile,
  X,
} from '@gatewright/kernel';
import { type Connection, type Instance, addInstance } from '../instances.ts';
import { SourceText } from '../source-text.ts';
import { Wiring } from '../wiring.ts';
import { designAttributes } from './attributes.ts';
import { type JsonBit, Member } from './document.ts';
import { InternalCell } from './internal-cell.ts';
import { addScatteredMemory, memoryName } from './memories.ts';

const DIRECTIONS = new Map<string, Direction>([
  ['input', 'in'],
  ['output', 'out'],
  ['inout', 'inout'],
]);

const directionOf = (member: Member): Direction =>
  DIRECTIONS.get(member.text()) ?? member.expected('"input", "output" or "inout"');

const isSet = (value: Attributes[string] | undefined): boolean =>
  typeof value === 'object' ? 'bits' in value && value.bits.includes('1') : Boolean(value);

class ModuleReader {
  private readonly wires = new Map<number, Net>();
  private readonly inits = new Map<Net, string>();

  constructor(
    private readonly wiring: Wiring,
    private readonly json: Member,
    private readonly nameOf: (type: string) => string,
  ) {}

  readPorts(): void {
    for (const [name, port] of this.json.get('ports').entries()) {
      const wires = this.bus(port.get('bits'));
      const low = port.get('offset').integer(0);
      const ends = [low + wires.length - 1, low];
      const [left, right] = port.get('upto').integer(0) ? ends.reverse() : ends;
      const attributes = designAttributes(this.json.get('netnames').get(name).get('attributes').constants());
      const range = left || right ? { left, right } : undefined;
      this.wiring.addPort({
        name,
        direction: directionOf(port.get('direction')),
        wires,
        range,
        span: port.span,
        attributes,
      });
    }
  }

  readContents(resolve: Resolve): void {
    const { wiring, json } = this;
    for (const [name, net] of json.get('netnames').entries()) this.readName(name, net);
    const memories = new Map<string, InternalCell[]>();
    for (const [name, member] of json.get('cells').entries()) {
      const instance = this.instanceOf(name, member);
      if (!/^\$mem(rd|wr|init)(_v2)?$/.test(instance.type)) addInstance(wiring, resolve, instance);
      else {
        const cell = new InternalCell(wiring, instance);
        if (!memories.has(memoryName(cell))) memories.set(memoryName(cell), []);
        memories.get(memoryName(cell))?.push(cell);
      }
    }
    for (const [name, cells] of memories) {
      const memory = json.get('memories').get(name);
      wiring.builder.span = memory.span;
      if (!memory.present) memory.expected('a memory');
      const size = {
        depth: memory.get('size').integer(),
        wordWidth: memory.get('width').integer(),
        offset: memory.get('start_offset').integer(0),
      };
      addScatteredMemory(cells, size, designAttributes(memory.get('attributes').constants()));
    }
    wiring.finish();
  }

  private readName(name: string, net: Member): void {
    const attributes = net.get('attributes').constants();
    this.wiring.builder.span = net.span;
    const wires = this.bus(net.get('bits'));
    const { init } = attributes;
    const levels =
      typeof init === 'number'
        ? (init >>> 0).toString(2).padStart(wires.length, '0')
        : typeof init === 'object' && 'bits' in init
          ? init.bits
          : '';
    for (const [i, wire] of wires.entries()) {
      const level = levels[levels.length - 1 - i];
      if (level === '0' || level === '1') this.inits.set(wire, level);
    }
    if (!name.startsWith('$') && !this.json.get('ports').get(name).present)
      this.wiring.label(name, wires, designAttributes(attributes));
  }

  private instanceOf(name: string, cell: Member): Instance {
    const { span } = cell;
    this.wiring.builder.span = span;
    const directions = cell.get('port_directions');
    const connections = cell
      .get('connections')
      .entries()
      .map(([pin, member]): Connection => {
        const direction = directions.get(pin).present ? directionOf(directions.get(pin)) : undefined;
        return {
          // Yosys numbers the pins of a cell that it has no definition for.
          pin: /^\$[1-9]\d*$/.test(pin) ? Number(pin.slice(1)) - 1 : pin,
          nets: this.bus(member, direction === 'out'),
          direction,
          get span() {
            return member.span;
          },
        };
      });
    const type = this.nameOf(cell.get('type').text());
    const attributes = cell.get('attributes').constants();
    return {
      name: name.startsWith('$') && !type.startsWith('$') ? undefined : name,
      type,
      span,
      connections,
      parameters: cell.get('parameters').constants(),
      attributes: type.startsWith('$') ? attributes : designAttributes(attributes),
      initOf: wire => this.inits.get(wire),
    };
  }

  private bus(member: Member, isOutput = false): Bus {
    const netOf = (bit: JsonBit): Net => {
      if (typeof bit === 'string')
        return bit === 'x' || isOutput ? X : bit === 'z' ? this.wiring.floating() : Number(bit);
      const wire = this.wires.get(bit) ?? this.wiring.wires(1)[0];
      this.wires.set(bit, wire);
      return wire;
    };
    return member.bits().map(netOf);
  }
}

/** Yosys names a module with its parameters, as in `$paramod\fifo\DEPTH=4`. These get the plain name and a number. */
function plainNames(modules: readonly string[]): Map<string, string> {
  const taken = new Set(modules);
  const names = new Map<string, string>();
  for (const module of modules) {
    const [, base] = /^\$paramod[^\\]*\\([^\\]+)/.exec(module) ?? [];
    if (!base) continue;
    let name = base;
    for (let n = 2; taken.has(name); n++) name = `${base}_${n}`;
    taken.add(name);
    names.set(module, name);
  }
  return names;
}

/** The modules of a netlist in Yosys's JSON format. With `inferred`, they are built without markers. */
export function readYosysJson(
  source: Pick<SourceFile, 'path' | 'text'>,
  run: Pick<Run, 'warn'>,
  inferred = false,
): Definition[] {
  const listed = Member.parse(new SourceText(source)).get('modules');
  if (!listed.present) listed.expected('the modules');
  const modules = listed.entries().filter(([name]) => !name.startsWith('$abstract'));
  const names = plainNames(modules.map(([name]) => name));
  const nameOf = (type: string): string => names.get(type) ?? type;
  return modules.map(([name, json]): Definition => {
    const attributes = json.get('attributes').constants();
    const isBlackBox = isSet(attributes.blackbox) || isSet(attributes.whitebox);
    const cells = isBlackBox ? [] : json.get('cells').entries();
    const isTop = isSet(attributes.top);
    return {
      name: nameOf(name),
      span: json.span,
      uses: [...new Set(cells.map(([, cell]) => nameOf(cell.get('type').text())))],
      isTop,
      isLocal: names.has(name) && !isTop,
      isBlackBox,
      build(module, resolve) {
        const wiring = new Wiring(module, run, inferred);
        const reader = new ModuleReader(wiring, json, nameOf);
        module.origin = {
          language: 'verilog',
          standard: '',
          name: nameOf(name),
          generics: json.get('parameter_default_values').constants(),
        };
        wiring.setAttributes(designAttributes(attributes));
        reader.readPorts();
        if (!isBlackBox) reader.readContents(resolve);
      },
    };
  });
}
