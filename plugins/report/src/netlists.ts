import { type Bus, type Cell, type Module, ONE, type Span, ZERO, inputsOf, pinOutputs } from '@gatewright/kernel';
import type { ReportCell } from './schema.ts';
import { type Scopes, nameOfCell } from './scopes.ts';

const LONGEST_PARAMETER = 256;

/** What each control of a register reads when it is not in use. */
const IDLE: Readonly<Record<string, number>> = { enable: ONE, syncReset: ZERO, clear: ZERO, set: ZERO, load: ZERO };

export const typeOf = (cell: Cell): string => (cell.kind === 'primitive' ? cell.params.type : cell.kind);

/** Numbers the files that the report points into. */
export class Files {
  readonly indices = new Map<string, number>();

  indexOf({ file }: Span): number {
    const index = this.indices.get(file) ?? this.indices.size;
    this.indices.set(file, index);
    return index;
  }
}

function usedInputs(cell: Cell): Record<string, Bus> {
  if (cell.kind !== 'flip-flop' && cell.kind !== 'latch') return { ...inputsOf(cell) };
  const inputs = inputsOf(cell);
  const isUsed = (pin: string): boolean => pin in inputs && inputs[pin].some(net => net !== IDLE[pin]);
  return Object.fromEntries(Object.entries(inputs).filter(([pin]) => isUsed(pin === 'loadData' ? 'load' : pin)));
}

function spelled(value: unknown): string | undefined {
  if (typeof value !== 'object') return value === undefined || value === false ? undefined : String(value);
  return value && 'bits' in value ? spelled(value.bits) : value && 'real' in value ? spelled(value.real) : undefined;
}

function parametersOf(cell: Cell): Record<string, string> | undefined {
  let parameters: Record<string, string> | undefined;
  for (const [key, value] of Object.entries(cell.kind === 'primitive' ? cell.params.parameters : cell.params)) {
    const text = key === 'name' ? undefined : spelled(value);
    if (text !== undefined && text.length < LONGEST_PARAMETER && !/^x+$/.test(text)) (parameters ??= {})[key] = text;
  }
  return parameters;
}

function outputsOf(cell: Cell): Record<string, Bus> {
  if (cell.kind === 'instance' || cell.kind === 'primitive') return Object.fromEntries(pinOutputs(cell));
  return cell.output.length ? { output: cell.output } : {};
}

/** The module's cells as they are now, in its order. Buses never change, so they need no copy. */
export function cellsOf(module: Module, scopes: Scopes, files: Files, weigh: (cell: Cell) => number): ReportCell[] {
  const scopeOf = scopes.ofCells();
  return module.cells.map(cell => ({
    kind: cell.kind,
    type: typeOf(cell),
    name: nameOfCell(cell),
    scope: scopeOf.get(cell)?.index ?? 0,
    at: cell.span && [files.indexOf(cell.span), cell.span.line, cell.span.column, cell.span.length],
    count: weigh(cell),
    inputs: usedInputs(cell),
    outputs: outputsOf(cell),
    parameters: parametersOf(cell),
  }));
}
