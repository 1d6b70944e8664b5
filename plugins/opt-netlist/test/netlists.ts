import { type Cell, type Design, type Module, parseDesign } from '@gatewright/kernel';

/** Text IR for a module with a clock, flags `s`, `t` and `u`, a 2-bit `op`, and words `a` to `d`, whose output is `y`. */
export const netlist = (width: number, y: string, ...lines: string[]): string =>
  [
    'gwir 1\nmodule m',
    ...['clk', 'rst', 's', 't', 'u', 'op:2', ...['a', 'b', 'c', 'd'].map(name => `${name}:${width}`)].map(
      port => `%${port} = input`,
    ),
    ...lines,
    `output(value=${y}) name=y\nend\n`,
  ].join('\n');

/** The cells other than ports, as `kind:width` in alphabetical order. */
export const cellsOf = ({ design }: { design: Design }): string =>
  design.top.cells
    .filter(({ kind }) => kind !== 'input' && kind !== 'output')
    .map(({ kind, output }) => `${kind}:${output.length}`)
    .sort()
    .join(' ');

/** The behaviour of an iCE40 LUT. */
export function model({ params }: Cell<'primitive'>): Module {
  const pins = ['I3', 'I2', 'I1', 'I0'].map(pin => `%${pin}`);
  const table = `%o = lut(inputs={${pins.join(' ')}}) table=${(params.parameters.LUT_INIT as { bits: string }).bits}`;
  const lines = ['gwir 1\nmodule lut', ...pins.map(pin => `${pin} = input`), table, 'output(value=%o) name=O\nend\n'];
  return parseDesign(lines.join('\n'), 'lut.gwir').top;
}
