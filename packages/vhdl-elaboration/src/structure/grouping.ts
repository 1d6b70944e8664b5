import {
  type Bus,
  type Cell,
  type Module,
  type Net,
  type Pin,
  type Span,
  X,
  forEachInputNet,
  inputsOf,
  isConstant,
  pinOutputWidth,
} from '@gatewright/kernel';
import type { Named } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';

/** Runs `body`, and marks the cells that it makes for a module of their own. */
export function grouped<T>(m: Machine, named: Named, body: () => T): T {
  const start = m.module.cells.length;
  const result = body();
  const instance = m.prefix + named.name + ('parameters' in named ? `_${++m.mappedCalls}` : '');
  m.elaboration.usedGroups.add(named.key);
  m.groups.push({ name: named.name, instance, start, end: m.module.cells.length, span: named.span });
  return result;
}

interface Group {
  readonly name: string;
  readonly instance: string;
  readonly span: Span;
  readonly cells: Set<Cell>;
}

/** Markers that mean the same wherever they stand, so each side of a boundary has its own. */
const isCopied = (cell: Cell | undefined): cell is Cell<'edge' | 'high-impedance'> =>
  cell?.kind === 'edge' || cell?.kind === 'high-impedance';

/** Sorts nets into ports, named after the signals that they belong to. */
function portsOf(
  module: Module,
  nets: Iterable<Net>,
  direction: 'in' | 'out',
  taken: Set<string>,
): (Pin & { nets: Bus })[] {
  const left = new Set(nets);
  const named = module.labels.map(label => ({ name: label.name, nets: label.nets.filter(net => left.delete(net)) }));
  return [...named, { name: direction === 'in' ? 'arguments' : 'results', nets: [...left] }]
    .filter(port => port.nets.length)
    .map(({ name: base, nets: own }) => {
      let name = base;
      for (let suffix = 2; taken.has(name.toLowerCase()); suffix++) name = `${base}_${suffix}`;
      taken.add(name.toLowerCase());
      return { name, direction, width: own.length, nets: own };
    });
}

function extract(m: Machine, group: Group): Cell | undefined {
  const { module } = m;
  const moved = new Set<Cell>(module.cells.filter(cell => group.cells.has(cell) && !isCopied(cell)));
  const inside = new Set(moved);
  const [reads, outputs] = [new Set<Net>(), new Set<Net>()];
  for (const cell of inside)
    forEachInputNet(cell, net => {
      const driver = module.driverOf(net);
      if (isCopied(driver)) inside.add(driver);
      else if (driver && !moved.has(driver)) reads.add(net);
    });
  for (const cell of module.cells)
    if (!moved.has(cell)) forEachInputNet(cell, net => moved.has(module.driverOf(net) as Cell) && outputs.add(net));
  if (!moved.size) return undefined;
  const crossing = [...reads, ...outputs]
    .map(net => module.driverOf(net))
    .find(cell => cell?.kind === 'array' || cell?.kind === 'array-write');
  if (crossing)
    m.refuse({
      code: 'group',
      message: `\`${group.name}\` shares a memory with other statements, so it cannot be a module of its own`,
      span: group.span,
    });

  const child = m.elaboration.newModule(group.name);
  Object.assign(child, { hierarchy: 'keep', span: group.span });
  const taken = new Set<string>();
  const ports = [...portsOf(module, reads, 'in', taken), ...portsOf(module, outputs, 'out', taken)];
  const inner = new Map<Net, Net>();
  const link = (outer: Bus, own: Bus): void => outer.forEach((net, i) => inner.set(net, own[i]));
  const mapped = (bus: Bus): Bus => bus.map(net => (isConstant(net) ? net : (inner.get(net) ?? X)));
  for (const { name, direction, nets } of ports)
    if (direction === 'in') link(nets, child.add('input', {}, { name }, nets.length, group.span).output);
  const copies = Array.from(inside, cell => {
    const copy = child.add(cell.kind, { ...cell.inputs }, cell.params, cell.output.length, cell.span) as Cell;
    copy.attributes = cell.attributes;
    link(cell.output, copy.output);
    return copy;
  });
  for (const inputs of copies.map(inputsOf)) for (const name in inputs) inputs[name] = mapped(inputs[name]);
  for (const { name, direction, nets } of ports)
    if (direction === 'out') child.add('output', { value: mapped(nets) }, { name }, 0, group.span);
  const pins = ports.map(({ name, direction, width }) => ({ name, direction, width }));
  child.ports.push(...pins);
  child.labels = module.labels.map(label => ({ ...label, nets: mapped(label.nets) }));
  child.sweep();

  const inputs = Object.fromEntries(ports.filter(port => port.direction === 'in').map(port => [port.name, port.nets]));
  const instance = module.add(
    'instance',
    inputs,
    { name: group.instance, module: child.name, pins },
    pinOutputWidth(pins),
    group.span,
  );
  module.replace(
    ports.flatMap(port => (port.direction === 'out' ? port.nets : [])),
    instance.output,
  );
  for (const cell of moved) module.remove(cell);
  module.sweep();
  return instance;
}

/** Moves each group into a module. They are listed inner ones first. */
export function extractGroups(
  m: Machine,
  groups: readonly (Group & { readonly start: number; readonly end: number })[],
): void {
  for (const [i, group] of groups.entries()) {
    const instance = extract(m, group);
    for (const outer of groups.slice(i + 1))
      if (instance && outer.start <= group.start && group.end <= outer.end) outer.cells.add(instance);
  }
}
