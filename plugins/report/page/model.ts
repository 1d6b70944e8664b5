import type { CellType, Counts, Place, Report, ReportCell } from '../src/schema.ts';
import { Circuit } from './circuit.ts';
import { numeral } from './dom.ts';

export type Stage = 'rtl' | 'mapped';

export const STAGES: Readonly<Record<Stage, string>> = { rtl: 'Before mapping', mapped: 'After mapping' };

export const RESOURCES: Readonly<Record<CellType['resource'], string>> = {
  lut: 'LUTs',
  gate: 'Gates',
  'flip-flop': 'Flip-flops',
  latch: 'Latches',
  carry: 'Carry cells',
  mux: 'Wide muxes',
  memory: 'Memories',
  multiplier: 'Multipliers',
  io: 'Buffers',
  other: 'Other cells',
};

export type CellReference = readonly [module: number, cell: number];

/** What one line of source became. */
export interface Line {
  readonly file: number;
  readonly line: number;
  readonly rtl: CellReference[];
  readonly mapped: CellReference[];
  /** The last line of the longest statement that starts here. */
  end: number;
}

export const sumOf = (counts: Counts): number => Object.values(counts).reduce((sum, count) => sum + count, 0);

export const countsText = (counts: Counts): string =>
  Object.entries(counts)
    .sort(([, a], [, b]) => b - a)
    .map(([type, count]) => `${numeral(count)} ${type}`)
    .join(', ');

/** The report, with the look-ups that the page's parts share. */
export class Model {
  /** By file, then by line. */
  readonly lines: readonly Map<number, Line>[];
  /** For each instance, those directly within it. */
  readonly children: readonly number[][];
  private readonly texts: (readonly string[] | undefined)[] = [];
  private readonly circuits = new Map<string, Circuit>();
  private readonly copies: number[];

  constructor(readonly report: Report) {
    this.lines = report.sources.map(() => new Map<number, Line>());
    this.children = report.hierarchy.map(() => []);
    this.copies = report.modules.map(() => 0);
    for (const [index, { parent, module, scope }] of report.hierarchy.entries()) {
      if (parent !== undefined) this.children[parent].push(index);
      if (scope === 0) this.copies[module]++;
    }
    for (const [module, netlists] of report.modules.entries())
      for (const stage of ['rtl', 'mapped'] as const)
        for (const [id, { at }] of netlists[stage].cells.entries()) {
          if (!at) continue;
          const [file, line] = at;
          const entry = this.lines[file].get(line) ?? { file, line, rtl: [], mapped: [], end: line };
          entry[stage].push([module, id]);
          entry.end = Math.max(entry.end, this.endOf(at)[0]);
          this.lines[file].set(line, entry);
        }
  }

  textOf(file: number): readonly string[] {
    return (this.texts[file] ??= this.report.sources[file].text.split('\n'));
  }

  excerpt(file: number, line: number): string {
    return this.textOf(file)[line - 1]?.trim().slice(0, 200) ?? '';
  }

  /** The line and column just after a span. */
  endOf([file, line, column, length]: NonNullable<ReportCell['at']>): [line: number, column: number] {
    const text = this.textOf(file);
    let end = column + length;
    while (line < text.length && end > text[line - 1].length + 2) end -= text[line++ - 1].length + 1;
    return [line, end];
  }

  at({ file, line, column, length }: Place): ReportCell['at'] {
    const index = this.report.sources.findIndex(({ path }) => path === file);
    return index < 0 ? undefined : [index, line, column, length];
  }

  placeText(file: number, line: number): string {
    return `${this.report.sources[file].path.replace(/^.*[/\\]/, '')}:${line}`;
  }

  circuit(module: number, stage: Stage): Circuit {
    const [key, data] = [`${module} ${stage}`, this.report.modules[module]];
    const circuit = this.circuits.get(key) ?? new Circuit(data[stage], data.scopes, this.report);
    this.circuits.set(key, circuit);
    return circuit;
  }

  cell([module, id]: CellReference, stage: Stage): ReportCell {
    return this.report.modules[module][stage].cells[id];
  }

  /** Over every instance of their modules. */
  costOf(cells: readonly CellReference[], stage: Stage): Counts {
    const counts = new Map<string, number>();
    for (const reference of cells) {
      const { type, count } = this.cell(reference, stage);
      if (count) counts.set(type, (counts.get(type) ?? 0) + count * this.copies[reference[0]]);
    }
    return Object.fromEntries(counts);
  }

  amountOf(counts: Counts, resource: string): number {
    const types = Object.keys(counts).filter(type => this.report.cellTypes[type]?.resource === resource);
    return types.reduce((sum, type) => sum + counts[type], 0);
  }

  /** The first instance that is this scope of this module, or `preferred` if it is one. */
  instanceOf(module: number, scope: number, preferred = 0): number {
    const { hierarchy } = this.report;
    const fits = (index: number): boolean => hierarchy[index].module === module && hierarchy[index].scope === scope;
    return fits(preferred)
      ? preferred
      : Math.max(
          0,
          hierarchy.findIndex((_, index) => fits(index)),
        );
  }

  /** From the top down to the instance. */
  ancestry(instance: number): number[] {
    const { parent } = this.report.hierarchy[instance];
    return [...(parent === undefined ? [] : this.ancestry(parent)), instance];
  }

  pathOf(instance: number): string {
    const names = this.ancestry(instance).map(index => this.report.hierarchy[index].name);
    return names.slice(instance ? 1 : 0).join('.');
  }
}
