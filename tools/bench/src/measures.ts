/** How the peer maps to each target, and which of the cells are which. */
export const FAMILIES: Readonly<Record<string, { script: string; lut: RegExp; flipFlop: RegExp; ram: RegExp }>> = {
  ice40: { script: 'synth_ice40', lut: /^SB_LUT4$/, flipFlop: /^SB_DFF/, ram: /^SB_RAM/ },
  ecp5: { script: 'synth_ecp5', lut: /^(LUT4|CCU2C)$/, flipFlop: /^TRELLIS_FF$/, ram: /^P?DPW?16KD$/ },
  gowin: { script: 'synth_gowin', lut: /^(LUT\d|ALU)$/, flipFlop: /^DFF/, ram: /^(S?DP|SP|pROM)/ },
  xc7: { script: 'synth_xilinx -flatten', lut: /^(LUT\d|INV$)/, flipFlop: /^FD/, ram: /^RAMB/ },
};

export interface Measures {
  readonly luts: number;
  readonly flipFlops: number;
  readonly rams: number;
  readonly seconds: number;
  readonly megahertz?: number | undefined;
}

interface JsonModule {
  readonly attributes?: { readonly top?: unknown };
  readonly cells?: Record<string, { readonly type: string }>;
}

/** Counts the cells of a flat netlist in Yosys's JSON format, the same way for both tools. */
export function countCells(json: string, target: string): Pick<Measures, 'luts' | 'flipFlops' | 'rams'> {
  const modules: JsonModule[] = Object.values(JSON.parse(json).modules);
  const types = Object.values(modules.find(module => module.attributes?.top)?.cells ?? {}).map(cell => cell.type);
  const count = (pattern: RegExp): number => types.filter(type => pattern.test(type)).length;
  const { lut, flipFlop, ram } = FAMILIES[target];
  // An ECP5 carry cell takes the place of two LUTs.
  return { luts: count(lut) + count(/^CCU2C$/), flipFlops: count(flipFlop), rams: count(ram) };
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const COLUMNS = [
  ['LUTs', 'luts', 0],
  ['Flip-flops', 'flipFlops', 0],
  ['Block RAMs', 'rams', 0],
  ['MHz', 'megahertz', 0],
  ['Seconds', 'seconds', 2],
] as const;

export interface Row {
  readonly name: string;
  /** Undefined when that tool failed. */
  readonly ours: Measures | undefined;
  readonly peer: Measures | undefined;
}

/** A Markdown table of `ours / peer`, ending with the geometric mean of each column's ratios. */
export function tabulate(rows: readonly Row[]): string {
  const columns = COLUMNS.filter(([, key]) => rows.some(({ ours, peer }) => (ours ?? peer)?.[key] !== undefined));
  const body = rows.map(({ name, ours, peer }) => [
    name,
    ...columns.map(([, key, digits]) =>
      [ours, peer].map(side => (side ? (side[key]?.toFixed(digits) ?? '-') : 'failed')).join(' / '),
    ),
  ]);
  const means = columns.map(([, key]) => {
    const logs = rows.flatMap(({ ours, peer }) => (ours?.[key] && peer?.[key] ? Math.log(ours[key] / peer[key]) : []));
    return logs.length ? Math.exp(logs.reduce((sum, log) => sum + log) / logs.length).toFixed(2) : '-';
  });
  const heading = ['Gatewright / peer', ...columns.map(([title]) => title)];
  return [heading, heading.map(() => '---'), ...body, ['Mean ratio', ...means]]
    .map(cells => `| ${cells.join(' | ')} |`)
    .join('\n');
}
