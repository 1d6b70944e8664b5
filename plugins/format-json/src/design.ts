import {
  type Attributes,
  type Bus,
  type Constant,
  type Net,
  type Port,
  type Run,
  X,
  isConstant,
} from '@gatewright/kernel';
import {
  type CellModule,
  type NameRules,
  type WrittenCell,
  cellModules,
  plainName,
  portRange,
  realText,
  yosysCells,
} from '@gatewright/netlist-writing';

/** Yosys takes a leading `$` for a name of its own, and does not read every escape of JSON. */
const NAME_RULES: NameRules = { legalise: wanted => plainName(wanted).replace(/^\$|["\\]/g, '_'), ignoresCase: false };

const DIRECTIONS = { in: '"input"', out: '"output"', inout: '"inout"' };

const quote = (text: string): string => JSON.stringify(text);

/** A name with its value in JSON. An object would put names that look like numbers first. */
type Member = readonly [name: string, json: string];

const inline = (members: Member[]): string =>
  `{${members.map(([name, json]) => `${quote(name)}: ${json}`).join(', ')}}`;

function block(members: Member[], depth: number): string {
  const indent = '  '.repeat(depth);
  return `{${members.map(([name, json]) => `\n${indent}  ${quote(name)}: ${json}`).join(',')}\n${indent}}`;
}

/** A string of 0, 1, x and z is a bit vector, so text that looks like one gets a space after it. */
function constant(value: Constant): string {
  if (typeof value === 'string') return quote(/^[01xz]* *$/.test(value) ? `${value} ` : value);
  if (typeof value === 'object') return quote('bits' in value ? value.bits : realText(value.real));
  const number = Number(value);
  if (number === (number | 0)) return String(number);
  return quote(BigInt.asUintN(64, BigInt(number)).toString(2).padStart(64, '0'));
}

const constants = (values: Attributes | undefined): string =>
  inline(Object.entries(values ?? {}).map(([name, value]) => [NAME_RULES.legalise(name), constant(value)]));

function indexing(port: Port): string {
  const { left, right } = portRange(port) ?? { left: 0, right: 0 };
  const offset = Math.min(left, right);
  return `${offset ? `, "offset": ${offset}` : ''}${left < right ? ', "upto": 1' : ''}`;
}

const hidden = (name: string): string => `"hide_name": ${Number(name.startsWith('$'))}`;

function cellMember(cell: WrittenCell, index: number, bits: (bus: Bus) => string): Member {
  const { name = `$cell${index}`, type, parameters, attributes, pins } = cell;
  const directions = inline(pins.map(([pin, direction]) => [pin, DIRECTIONS[direction]]));
  const connections = inline(pins.map(([pin, , nets]) => [pin, bits(nets)]));
  const settings = `"parameters": ${constants(parameters)}, "attributes": ${constants(attributes)}`;
  return [
    name,
    `{${hidden(name)}, "type": ${quote(type)}, ${settings}, "port_directions": ${directions}, "connections": ${connections}}`,
  ];
}

const netMember = (name: string, bits: string, attributes: Attributes | undefined): Member => [
  name,
  `{${hidden(name)}, "bits": ${bits}, "attributes": ${constants(attributes)}}`,
];

function moduleJson({ netlist, ports, instances, names, wireOf }: CellModule, isTop: boolean): string {
  const numbers = new Map<Net, number>();
  const bit = (net: Net): string => {
    const wire = wireOf(net);
    if (isConstant(wire)) return `"${wire}"`;
    if (!numbers.has(wire)) numbers.set(wire, numbers.size + 2);
    return String(numbers.get(wire));
  };
  const bits = (bus: Bus): string => `[${bus.map(bit).join(', ')}]`;
  const labelBit = (net: Net): string =>
    net === X || !(isConstant(net) || numbers.has(wireOf(net))) ? '"x"' : bit(net);

  const portMembers = ports.map(({ name, port, nets }): Member => [
    name,
    `{"direction": ${DIRECTIONS[port.direction]}, "bits": ${bits(nets)}${indexing(port)}}`,
  ]);
  const cells = [...instances, ...yosysCells(netlist, names)].map((cell, index) => cellMember(cell, index, bits));
  const netnames = ports.map(({ name, port, nets }) => netMember(name, bits(nets) + indexing(port), port.attributes));
  const portNames = new Set(ports.map(({ port }) => port.name));
  for (const { name, nets, attributes } of netlist.labels.filter(label => !portNames.has(label.name)))
    netnames.push(netMember(names.claim(name), `[${nets.map(labelBit).join(', ')}]`, attributes));
  for (const { output, init } of [...netlist.flipFlops, ...netlist.latches])
    if (init !== X) netnames.push(netMember(`$init${output}`, bits([output]), { init: { bits: String(init) } }));

  const top = isTop ? { top: { bits: '1'.padStart(32, '0') } } : undefined;
  return block(
    [
      ['attributes', constants({ ...netlist.module.attributes, ...top })],
      ['ports', block(portMembers, 3)],
      ['cells', block(cells, 3)],
      ['netnames', block(netnames, 3)],
    ],
    2,
  );
}

export function writeJson(run: Run): string {
  const modules = cellModules(run, NAME_RULES).map((module): Member => [
    module.name,
    moduleJson(module, module.netlist.module === run.design.top),
  ]);
  return `{\n  "creator": "Gatewright",\n  "modules": ${block(modules, 1)}\n}\n`;
}
