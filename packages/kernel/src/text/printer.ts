import type { Span } from '../diagnostics.ts';
import { type Attributes, type Cell, type Pin, inputsOf } from '../ir/cells.ts';
import type { Design, Module } from '../ir/module.ts';
import { type Bus, isConstant, sameBus, toBits } from '../ir/nets.ts';
import { defaultsOf } from './defaults.ts';
import { hasPins, isBareWord, printLiteral, printName, printPin, printSpan } from './literals.ts';

export const TEXT_IR_VERSION = 1;

const paramsOf = (cell: Cell): Readonly<Record<string, unknown>> => cell.params;

/** A cell's output is called by its `name` parameter where that is plain and free, and by a number otherwise. */
function nameOutputs(module: Module): Map<Cell, string> {
  const names = new Map<Cell, string>();
  const taken = new Set<string>();
  let numbered = 0;
  for (const cell of module.cells) {
    if (!cell.output.length) continue;
    const { name } = paramsOf(cell);
    const chosen = typeof name === 'string' && isBareWord(name) && !taken.has(name) ? name : String(++numbered);
    taken.add(chosen);
    names.set(cell, chosen);
  }
  return names;
}

function trailer(attributes: Attributes | undefined, span: Span | undefined): string {
  return (attributes ? ` with ${printLiteral(attributes)}` : '') + (span ? ` ${printSpan(span)}` : '');
}

function printBus(module: Module, names: Map<Cell, string>, unresolved: Bus): string {
  const bus = module.resolveBus(unresolved);
  const pieces: string[] = [];
  for (let start = 0, end = 1; start < bus.length; start = end++) {
    const net = bus[start];
    const cell = module.driverOf(net);
    const runWhile = (continues: (next: number) => boolean): number => {
      while (end < bus.length && continues(bus[end])) end++;
      return end - start;
    };
    if (!cell) {
      runWhile(isConstant);
      const bits = toBits(bus.slice(start, end));
      pieces.push(bits.length > 4 && !/^(?!0+$|1+$|x+$)/.test(bits) ? `${bits[0]}*${bits.length}` : bits);
      continue;
    }
    const low = net - cell.output[0];
    const copies = runWhile(next => next === net);
    const width = copies > 1 ? 1 : runWhile(next => next === net + end - start && module.driverOf(next) === cell);
    const range = width === cell.output.length ? '' : width === 1 ? `[${low}]` : `[${low + width - 1}:${low}]`;
    pieces.push(`%${names.get(cell)}${range}${copies > 1 ? `*${copies}` : ''}`);
  }
  return pieces.length === 1 ? pieces[0] : `{${pieces.reverse().join(' ')}}`;
}

function printCell(module: Module, names: Map<Cell, string>, cell: Cell): string {
  const width = cell.output.length;
  const name = names.get(cell);
  const defaults = defaultsOf(cell.kind, width);
  const inputs = Object.entries(inputsOf(cell))
    .filter(([key, bus]) => !(defaults.inputs?.[key] && sameBus(bus, defaults.inputs[key])))
    .map(([key, bus]) => `${printName(key)}=${printBus(module, names, bus)}`);
  // A primitive's name is optional, so leaving it out means that it has none.
  const implied: Record<string, unknown> = { ...defaults.params, name: cell.kind === 'primitive' ? undefined : name };
  const params = Object.entries(paramsOf(cell))
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [
      key,
      key === 'pins' && hasPins(cell.kind) ? `[${(value as Pin[]).map(printPin).join(', ')}]` : printLiteral(value),
    ])
    .filter(([key, text]) => implied[key] === undefined || text !== printLiteral(implied[key]))
    .map(([key, text]) => ` ${key}=${text}`);
  const result = width ? `%${name}${width > 1 ? `:${width}` : ''} = ` : '';
  const operands = inputs.length ? `(${inputs.join(', ')})` : '';
  return `${result}${cell.kind}${operands}${params.join('')}${trailer(cell.attributes, cell.span)}`;
}

function printModule(module: Module): string {
  const names = nameOutputs(module);
  const lines = [
    ...(module.origin ? [`origin ${printLiteral(module.origin)}`] : []),
    ...(module.hierarchy ? [`hierarchy ${module.hierarchy}`] : []),
    ...module.ports.map(
      port =>
        `port ${printPin(port)}${port.shape ? ` shape=${printLiteral(port.shape)}` : ''}${trailer(port.attributes, port.span)}`,
    ),
    ...module.cells.map(cell => printCell(module, names, cell)),
    ...module.labels.map(
      ({ name, nets, attributes }) =>
        `label ${printName(name)} = ${printBus(module, names, nets)}${trailer(attributes, undefined)}`,
    ),
  ];
  const body = lines.map(line => `  ${line}\n`).join('');
  return `module ${printName(module.name)}${trailer(module.attributes, module.span)}\n${body}end\n`;
}

/** The design as text IR, which `parseDesign` reads back. */
export function printDesign(design: Design): string {
  const top = design.topName ? `top ${printName(design.topName)}\n` : '';
  return [`gwir ${TEXT_IR_VERSION}\n${top}`, ...[...design.modules.values()].map(printModule)].join('\n');
}
