import {
  type Attributes,
  type Bits,
  type Builder,
  type Bus,
  ONE,
  type Run,
  type Span,
  ZERO,
  repeat,
  words,
} from '@gatewright/kernel';
import type { WritePort } from '@gatewright/storage-analysis';

export interface MemoryPlan {
  readonly name: string;
  readonly depth: number;
  readonly wordWidth: number;
  readonly init: Bits;
  readonly readAddresses: readonly Bus[];
  readonly writes: readonly WritePort[];
  readonly span: Span | undefined;
  readonly attributes: Attributes | undefined;
}

const STYLE_ATTRIBUTES = new Set(['ram_style', 'rom_style', 'ramstyle', 'romstyle', 'syn_ramstyle', 'syn_romstyle']);

/** Whether the designer has asked for block RAM, for some other kind of memory, or for plain logic. */
export function styleOf(attributes: Attributes | undefined): 'block' | 'other' | 'logic' | undefined {
  const style = Object.entries(attributes ?? {}).find(([key]) => STYLE_ATTRIBUTES.has(key.toLowerCase()))?.[1];
  if (typeof style !== 'string' || /^(auto|no_rw_check)?$/i.test(style)) return undefined;
  if (/block|ebr|huge|ultra|^m\d+k/i.test(style)) return 'block';
  return /^(logic|registers?|ff)$/i.test(style) ? 'logic' : 'other';
}

/** Adds a memory whose reads follow their addresses, reports it, and gives the data of each read. */
export function addMemory(run: Run, { module }: Builder, plan: MemoryPlan, clocks: readonly string[] = []): Bus[] {
  const { name, depth, wordWidth, readAddresses, writes, span } = plan;
  const reads = readAddresses.length;
  const cell = module.add(
    'memory',
    {
      readAddress: readAddresses.flat(),
      readClock: repeat(ZERO, reads),
      readEnable: repeat(ONE, reads),
      readReset: repeat(ZERO, reads),
      writeAddress: writes.flatMap(port => port.address),
      writeClock: writes.map(port => port.event.clock),
      writeEnable: writes.flatMap(port => port.enable),
      writeData: writes.flatMap(port => port.data),
    },
    {
      name,
      depth,
      wordWidth,
      init: /[01]/.test(plan.init) ? plan.init : '',
      reads: readAddresses.map(() => ({})),
      writes: writes.map(port => ({ clock: port.event.edge })),
    },
    reads * wordWidth,
    span,
  );
  cell.attributes = plan.attributes;
  const details: Record<string, string> = { words: `${depth}`, reads: `${reads}`, writes: `${writes.length}` };
  if (clocks.length) details.clock = clocks.join(', ');
  run.inferred.push({ kind: 'memory', module: module.name, name, width: wordWidth, span, details });
  return words(cell.output, wordWidth);
}
