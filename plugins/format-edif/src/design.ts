import { type Attributes, type Net, ONE, type Run, ZERO } from '@gatewright/kernel';
import { type CellModule, type WrittenCell, cellModules, netLabels, yosysCells } from '@gatewright/netlist-writing';
import { Interface } from './interfaces.ts';
import { NAME_RULES, identifiers, nameDefinition, properties } from './spelling.ts';

const [PRIMITIVES, MODULES] = ['hdi_primitives', 'work'];

const CONSTANT_DRIVERS: WrittenCell[] = [
  { type: 'GND', pins: [['G', 'out', [ZERO]]] },
  { type: 'VCC', pins: [['P', 'out', [ONE]]] },
];

/** Everything in a module as a cell, with a driver for each constant that it uses. */
function cellsOf(module: CellModule, unmapped: WrittenCell[]): WrittenCell[] {
  const cells = [...module.instances, ...unmapped];
  const buses = [...module.ports.map(port => port.nets), ...cells.flatMap(cell => cell.pins.map(([, , nets]) => nets))];
  const uses = (constant: Net): boolean => buses.some(bus => bus.some(net => module.wireOf(net) === constant));
  return [...CONSTANT_DRIVERS.filter((_, constant) => uses(constant)), ...cells];
}

function netAttributes({ netlist, wireOf }: CellModule): Map<Net, Attributes> {
  const attributes = new Map<Net, Attributes>();
  for (const label of netlist.labels)
    for (const wire of label.attributes ? label.nets.map(wireOf) : [])
      attributes.set(wire, { ...attributes.get(wire), ...label.attributes });
  return attributes;
}

function contents(module: CellModule, cells: readonly WrittenCell[], interfaceOf: (type: string) => Interface): string {
  const { names, wireOf } = module;
  const joined = new Map<Net, string>();
  const join = (net: Net, reference: string): void =>
    void joined.set(wireOf(net), `${joined.get(wireOf(net)) ?? ''} (portRef ${reference})`);
  const netNames = new Map<Net, string>();
  for (const { name, nets, bitNames } of module.ports)
    for (const [bit, net] of nets.entries()) {
      join(net, interfaceOf(module.name).member(name, bit));
      if (!netNames.has(wireOf(net))) netNames.set(wireOf(net), bitNames[bit]);
    }
  for (const [net, label] of netLabels(module.netlist))
    if (!netNames.has(wireOf(net))) netNames.set(wireOf(net), names.claim(label));

  const scope = identifiers();
  const instances = cells.map((cell, index) => {
    const type = interfaceOf(cell.type);
    const name = cell.name ?? names.claim(`c${index}`);
    const identifier = scope.claim(name);
    for (const [pin, , nets] of cell.pins)
      for (const [bit, net] of nets.entries()) join(net, `${type.member(pin, bit)} (instanceRef ${identifier})`);
    const view = `(viewRef netlist (cellRef ${type.identifier} (libraryRef ${type.library})))`;
    return `(instance ${nameDefinition(identifier, name)} ${view}${properties({ ...cell.attributes, ...cell.parameters })})`;
  });
  const attributes = netAttributes(module);
  const nets = [...joined].map(([wire, references]) => {
    const name = netNames.get(wire) ?? names.claim(`n${wire}`);
    return `(net ${nameDefinition(scope.claim(name), name)} (joined${references})${properties(attributes.get(wire))})`;
  });
  const lines = instances.concat(nets).map(line => `\n          ${line}`);
  return `\n        (contents${lines.join('')})${properties(module.netlist.module.attributes)}`;
}

const library = (name: string, cells: readonly string[]): string =>
  `  (library ${name} (edifLevel 0) (technology (numberDefinition))\n${cells.join('')}  )\n`;

export function writeEdif(run: Run): string {
  const modules = cellModules(run, NAME_RULES);
  const cellNames = identifiers();
  const interfaces = new Map<string, Interface>();
  const interfaceOf = (type: string, home = PRIMITIVES): Interface => {
    const found = interfaces.get(type) ?? new Interface(type, cellNames.claim(type), home);
    interfaces.set(type, found);
    return found;
  };
  for (const { name, ports } of modules) interfaceOf(name, MODULES).addPorts(ports);

  const unmapped = modules.map(({ netlist, names }) => yosysCells(netlist, names));
  const example = unmapped.flat().at(0);
  if (example)
    run.warn({
      code: 'edif-unmapped',
      message: `the EDIF netlist has cells such as \`${example.type}\`, which no vendor's tool knows`,
      help: 'choose a device family with --target, or write Verilog',
    });
  const cells = modules.map((module, index) => cellsOf(module, unmapped[index]));
  for (const cell of cells.flat())
    if (interfaceOf(cell.type).library === PRIMITIVES) interfaceOf(cell.type).addPinsOf(cell);

  const primitives = [...interfaces.values()]
    .filter(each => each.library === PRIMITIVES)
    .map(each => each.definition());
  const definitions = modules.map((module, index) =>
    interfaceOf(module.name).definition(contents(module, cells[index], interfaceOf)),
  );
  const top = interfaceOf(modules[modules.length - 1].name);
  const name = nameDefinition(top.identifier, top.name);
  return `(edif ${name}
  (edifVersion 2 0 0)
  (edifLevel 0)
  (keywordMap (keywordLevel 0))
  (comment "Written by Gatewright.")
${library(PRIMITIVES, primitives)}${library(MODULES, definitions)}  (design ${name} (cellRef ${top.identifier} (libraryRef ${MODULES})))
)
`;
}
