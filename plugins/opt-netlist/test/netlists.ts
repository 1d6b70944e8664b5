import type { Design } from '@gatewright/kernel';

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
