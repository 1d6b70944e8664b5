import type { Bits, Cell, Module } from '@gatewright/kernel';
import { groupBy } from '@gatewright/storage-analysis';

/** Joins side by side the ROMs that are read at the same address in the same way, such as the fields of a record. */
export function joinRoms(module: Module): void {
  const roms = module.cellsOf('memory').filter(({ params }) => !params.writes.length && params.reads.length === 1);
  const keyOf = ({ inputs, params, attributes }: Cell<'memory'>): string =>
    JSON.stringify([inputs, params.depth, params.reads[0].clock, attributes]);
  for (const columns of groupBy(roms, keyOf)) {
    if (columns.length < 2) continue;
    const [{ inputs, params, span, attributes }] = columns;
    const highestFirst = columns.toReversed();
    const across = (bitsOf: (rom: Cell<'memory'>) => Bits | undefined): Bits =>
      highestFirst.map(rom => (bitsOf(rom) ?? '').padStart(rom.params.wordWidth, 'x')).join('');
    const wordOf = ({ params: { init, wordWidth } }: Cell<'memory'>, address: number): Bits =>
      init.substring(init.length - (address + 1) * wordWidth, init.length - address * wordWidth);
    const init = Array.from({ length: params.depth }, (_, i) => across(rom => wordOf(rom, params.depth - 1 - i))).join(
      '',
    );
    const read = { ...params.reads[0] };
    for (const key of ['init', 'resetValue'] as const)
      if (columns.some(rom => rom.params.reads[0][key])) read[key] = across(rom => rom.params.reads[0][key]);
    const outputs = columns.flatMap(rom => rom.output);
    const joined = module.add(
      'memory',
      { ...inputs },
      { ...params, wordWidth: outputs.length, init, reads: [read] },
      outputs.length,
      span,
    );
    joined.attributes = attributes;
    module.replace(outputs, joined.output);
  }
}
