import {
  type Attributes,
  type Bus,
  type Constant,
  type Net,
  ONE,
  type Port,
  type Run,
  X,
  isConstant,
} from '@gatewright/kernel';
import {
  type NameRules,
  Namespace,
  type Netlist,
  indexIn,
  joinWires,
  lowerModule,
  namedModules,
  plainName,
  portRange,
} from '@gatewright/netlist-writing';
import { type JsonCell, flipFlopCell, gateCell, latchCell, memoryCell, threeStateCell } from './yosys-cells.ts';

/** Yosys takes a leading `$` for a name of its own, and does not read every escape of JSON. */
const NAME_RULES: NameRules = { legalise: wanted => plainName(wanted).replace(/^\$|["\\]/g, '_'), ignoresCase: false };

const DIRECTIONS = { in: '"input"', out: '"output"', inout: '"inout"' };

const quote = (text: string): string => JSON.stringify(text);

type Members = (readonly [name: string, json: string])[];

const inline = (members: Members): string => `{${members.map(([name, json]) => `${quote(name)}: ${json}`).join(', ')}}`;

function block(members: Members, depth: number): string {
  const indent = '  '.repeat(depth);
  return `{${members.map(([name, json]) => `\n${indent}  ${quote(name)}: ${json}`).join(',')}\n${indent}}`;
}

/** A string of 0, 1, x and z is a bit vector, so text that looks like one gets a space after it. */
function constant(value: Constant): string {
  if (typeof value === 'string') return quote(/^[01xz]* *$/.test(value) ? `${value} ` : value);
  if (typeof value === 'boolean') return String(Number(value));
  if (typeof value === 'number')
    return value === (value | 0)
      ? String(value)
      : quote(BigInt.asUintN(64, BigInt(value)).toString(2).padStart(64, '0'));
  return quote(
    'bits' in value ? value.bits : Number.isInteger(value.real) ? value.real.toFixed(1) : String(value.real),
  );
}

const constants = (values: Attributes | undefined): string =>
  inline(Object.entries(values ?? {}).map(([name, value]) => [NAME_RULES.legalise(name), constant(value)]));

function indexing(port: Port): Members {
  const range = portRange(port);
  const offset = range ? Math.min(range.left, range.right) : 0;
  return [
    ...(offset ? [['offset', String(offset)] as const] : []),
    ...(range && range.left < range.right ? [['upto', '1'] as const] : []),
  ];
}

/** A module's written name and those of its ports, by the module's own name. */
type Interfaces = Map<string, { name: string; ports: Map<string, string> }>;

function moduleJson(netlist: Netlist, name: string, isTop: boolean, interfaces: Interfaces): string {
  const { wireOf } = joinWires(netlist, { joinLinks: true });
  const numbers = new Map<Net, number>();
  const bit = (net: Net): string => {
    const wire = wireOf(net);
    if (isConstant(wire)) return wire === ONE ? '"1"' : '"0"';
    if (!numbers.has(wire)) numbers.set(wire, numbers.size + 2);
    return String(numbers.get(wire));
  };
  const bits = (bus: Bus): string => `[${bus.map(bit).join(', ')}]`;

  const names = new Namespace(NAME_RULES);
  const portNames = new Map<string, string>();
  const ports: Members = [];
  const netnames: Members = [];
  const addNet = (written: string, json: string, attributes: Attributes | undefined, more: Members = []): void => {
    const hidden = String(Number(written.startsWith('$')));
    netnames.push([
      written,
      inline([['hide_name', hidden], ['bits', json], ...more, ['attributes', constants(attributes)]]),
    ]);
  };
  const connected = netlist.ports.filter(({ pin }) => pin.width);
  for (const { pin } of connected) portNames.set(pin.name, names.claim(pin.name));
  for (const { pin, inward, outward } of connected) {
    const [written, json] = [portNames.get(pin.name) ?? '', bits(pin.direction === 'out' ? outward : inward)];
    ports.push([written, inline([['direction', DIRECTIONS[pin.direction]], ['bits', json], ...indexing(pin)])]);
    const label = netlist.labels.find(each => each.name === pin.name);
    addNet(written, json, { ...label?.attributes, ...pin.attributes }, indexing(pin));
    // nextpnr names a pin's buffer after the port bit.
    const range = portRange(pin);
    for (let i = 0; range && i < pin.width; i++) names.claim(`${written}[${indexIn(range, i)}]`);
  }
  interfaces.set(netlist.module.name, { name, ports: portNames });

  const cells: Members = [];
  const addCell = ({ type, parameters, attributes, pins }: JsonCell, written = `$cell${cells.length}`): void => {
    const json = inline([
      ['hide_name', String(Number(written.startsWith('$')))],
      ['type', quote(type)],
      ['parameters', constants(parameters)],
      ['attributes', constants(attributes)],
      ['port_directions', inline(pins.map(([pin, direction]) => [pin, DIRECTIONS[direction]]))],
      ['connections', inline(pins.map(([pin, , nets]) => [pin, bits(nets)]))],
    ]);
    cells.push([written, json]);
  };
  const labels = netlist.labels.filter(label => !portNames.has(label.name));
  const labelNames = labels.map(label => names.claim(label.name));
  for (const instance of netlist.instances) {
    const module = instance.of === 'module' ? interfaces.get(instance.type) : undefined;
    const pins = instance.connections.map(({ pin, inward, outward }) => {
      const written = module?.ports.get(pin.name) ?? NAME_RULES.legalise(pin.name);
      return [written, pin.direction, outward.length ? outward : inward] as const;
    });
    const type = module?.name ?? NAME_RULES.legalise(instance.type);
    addCell({ ...instance, type, pins }, instance.name ? names.claim(instance.name) : undefined);
  }
  for (const gate of netlist.gates) addCell(gateCell(gate));
  for (const buffer of netlist.threeStates) addCell(threeStateCell(buffer));
  for (const flipFlop of netlist.flipFlops) addCell(flipFlopCell(flipFlop));
  for (const latch of netlist.latches) addCell(latchCell(latch));
  for (const memory of netlist.memories) {
    const written = names.claim(memory.name || 'memory');
    addCell(memoryCell(memory, written), written);
  }

  for (const [index, { nets, attributes }] of labels.entries()) {
    const json = nets.map(net =>
      isConstant(net) || numbers.has(wireOf(net)) ? (net === X ? '"x"' : bit(net)) : '"x"',
    );
    addNet(labelNames[index], `[${json.join(', ')}]`, attributes);
  }
  const initialised = [...netlist.flipFlops, ...netlist.latches].filter(({ init }) => init !== X);
  for (const { output, init } of initialised)
    addNet(`$init${output}`, bits([output]), { init: { bits: String(init) } });

  const attributes = { ...netlist.module.attributes, top: { bits: '1'.padStart(32, '0') } };
  return block(
    [
      ['attributes', constants(isTop ? attributes : netlist.module.attributes)],
      ['ports', block(ports, 3)],
      ['cells', block(cells, 3)],
      ['netnames', block(netnames, 3)],
    ],
    2,
  );
}

export function writeJson({ design, schemas }: Run): string {
  const interfaces: Interfaces = new Map();
  const modules = namedModules(design, NAME_RULES).map(
    ({ module, name }) =>
      [name, moduleJson(lowerModule(module, schemas), name, module === design.top, interfaces)] as const,
  );
  return `${block(
    [
      ['creator', '"Gatewright"'],
      ['modules', block(modules, 1)],
    ],
    0,
  )}\n`;
}
