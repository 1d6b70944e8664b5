import { type Cell, type Pin, inputsOf, pinOutputWidth } from './ir/cells.ts';
import type { Design, Module } from './ir/module.ts';
import { type Net, isConstant } from './ir/nets.ts';
import { type Port, shapeWidth } from './ir/ports.ts';
import type { Schemas } from './ir/schema.ts';

/** A way in which a netlist breaks the IR's rules. */
export interface Fault {
  readonly module: Module;
  readonly subject: Cell | Port | Module;
  readonly message: string;
}

const bits = (count: number): string => `${count} bit${count === 1 ? '' : 's'}`;

function outputWidth(cell: Cell): number | undefined {
  switch (cell.kind) {
    case 'output':
    case 'keep':
      return 0;
    case 'equal':
    case 'less':
    case 'lut':
    case 'edge':
    case 'high-impedance':
    case 'array':
    case 'array-write':
      return 1;
    case 'instance':
    case 'primitive':
      return pinOutputWidth(cell.params.pins);
    case 'memory':
      return cell.params.reads.length * cell.params.wordWidth;
    default:
      return undefined;
  }
}

const CHOICES: Readonly<Record<string, readonly string[] | undefined>> = {
  'flip-flop.edge': ['rising', 'falling'],
  'edge.edge': ['rising', 'falling'],
  'shift.direction': ['left', 'right'],
  'resolve.method': ['none', 'three-state', 'wired-and', 'wired-or'],
};

function parameterFault(cell: Cell, types: Readonly<Record<string, string>>): string | undefined {
  const params: Readonly<Record<string, unknown>> = cell.params;
  for (const name in params) if (!(name in types)) return `has no parameter \`${name}\``;
  for (const [name, type] of Object.entries(types)) {
    const value = params[name];
    if (value === undefined && type.endsWith('?')) continue;
    if (value === undefined || value === null) return `needs the parameter \`${name}\``;
    if (!type.startsWith(typeof value)) return `needs \`${name}\` to be of type ${type.replace('?', '')}`;
    const choices = CHOICES[`${cell.kind}.${name}`];
    if (choices && !choices.includes(String(value))) return `needs \`${name}\` to be ${choices.join(' or ')}`;
  }
  return undefined;
}

/** A schema works one input's width out from another's, which may be missing. */
function expectedWidths(cell: Cell, schemas: Schemas): Readonly<Record<string, number | undefined>> | undefined {
  const inputs = new Proxy(inputsOf(cell), { get: (buses, name: string) => buses[name] ?? [] });
  try {
    return schemas.get(cell.kind)?.inputs({ ...cell, inputs });
  } catch {
    return undefined;
  }
}

function isDriven(module: Module, net: Net): boolean {
  if (!Number.isInteger(net) || net < 0 || net >= module.netCount) return false;
  const source = module.resolve(net);
  return isConstant(source) || module.driverOf(source) !== undefined;
}

function cellFault(cell: Cell, module: Module, schemas: Schemas): string | undefined {
  const schema = schemas.get(cell.kind);
  if (!schema) return 'has no schema';
  const fault = parameterFault(cell, schema.params);
  if (fault) return fault;
  const widths = expectedWidths(cell, schemas);
  if (!widths) return 'has malformed parameters';
  const inputs = inputsOf(cell);
  for (const name in inputs) if (!(name in widths)) return `has no input \`${name}\``;
  for (const name in widths) if (!inputs[name]) return `needs the input \`${name}\``;
  for (const [name, width] of Object.entries(widths)) {
    const bus = inputs[name];
    if (width !== undefined && bus.length !== width) return `needs ${bits(width)} on \`${name}\`, not ${bus.length}`;
    if (!bus.every(net => isDriven(module, net))) return `reads a net on \`${name}\` that no cell drives`;
  }
  const width = outputWidth(cell);
  if (width !== undefined && cell.output.length !== width) return `gives ${bits(width)}, not ${cell.output.length}`;
  const words = cell.kind === 'pick' ? cell.inputs.words : cell.kind === 'bus' ? cell.inputs.drivers : undefined;
  if (words && words.length % cell.output.length !== 0) return `needs whole words of ${bits(cell.output.length)}`;
  return undefined;
}

const signature = ({ direction, name, width }: Pin): string => `${direction} ${name}:${width}`;

function instanceFault({ params }: Cell<'instance'>, design: Design): string | undefined {
  const child = design.modules.get(params.module);
  if (!child) return `names the module \`${params.module}\`, which does not exist`;
  const ports = new Set(child.ports.map(signature));
  const stray = params.pins.map(signature).find(pin => !ports.has(pin));
  return stray && `has the pin \`${stray}\`, which \`${child.name}\` lacks`;
}

function* portFaults(module: Module): Generator<Fault> {
  const cells = new Map<string, Cell<'input' | 'output'>>();
  for (const cell of module.cells) {
    if (cell.kind !== 'input' && cell.kind !== 'output') continue;
    const key = `${cell.kind} ${cell.params.name}`;
    if (cells.has(key)) yield { module, subject: cell, message: `\`${cell.params.name}\` has two ${cell.kind} cells` };
    cells.set(key, cell);
  }
  for (const port of module.ports) {
    const fault = (message: string): Fault => ({ module, subject: port, message: `port \`${port.name}\` ${message}` });
    if (port.shape && shapeWidth(port.shape) !== port.width) yield fault('has a shape of another width');
    for (const kind of ({ in: ['input'], out: ['output'], inout: ['input', 'output'] } as const)[port.direction]) {
      const cell = cells.get(`${kind} ${port.name}`);
      cells.delete(`${kind} ${port.name}`);
      const width = (cell?.kind === 'output' ? cell.inputs.value : cell?.output)?.length;
      if (width === undefined && port.width && port.direction === 'out') yield fault('has no output cell');
      if (width !== undefined && width !== port.width) yield fault(`has ${bits(port.width)}, and its cell ${width}`);
    }
  }
  for (const cell of cells.values())
    yield { module, subject: cell, message: `the module has no ${cell.kind} port \`${cell.params.name}\`` };
}

function instantiatesItself(module: Module, design: Design): boolean {
  const below = new Set([module]);
  for (const parent of below)
    for (const { params } of parent.cellsOf('instance')) {
      const child = design.modules.get(params.module);
      if (child === module) return true;
      if (child) below.add(child);
    }
  return false;
}

/** Checks a module's cells against their schemas and its ports against their cells; with `design`, its instances too. */
export function* faultsWithin(module: Module, schemas: Schemas, design?: Design): Generator<Fault> {
  for (const cell of module.cells) {
    const fault =
      cellFault(cell, module, schemas) ??
      (design && cell.kind === 'instance' ? instanceFault(cell, design) : undefined);
    if (fault) yield { module, subject: cell, message: `this \`${cell.kind}\` cell ${fault}` };
  }
  yield* portFaults(module);
}

/** Checks every module, and that none contains itself. */
export function* findFaults(design: Design, schemas: Schemas): Generator<Fault> {
  for (const module of design.modules.values()) {
    yield* faultsWithin(module, schemas, design);
    if (instantiatesItself(module, design))
      yield { module, subject: module, message: `\`${module.name}\` contains itself` };
  }
}
