import type { Cell, Module } from '@gatewright/kernel';
import { parseDesign } from '@gatewright/testing';

const inputs = (...names: string[]): string[] => names.map(name => `%${name} = input`);

const MODELS: Record<string, (cell: Cell<'primitive'>) => string[]> = {
  TABLE: ({ params }) => [
    ...inputs('P', 'Q', 'R', 'S'),
    `%y = lut(inputs={%S %R %Q %P}) table=${(params.parameters.BITS as { bits: string }).bits}`,
    'output(value=%y) name=Y',
  ],
  MAJORITY: () => [
    ...inputs('A', 'B', 'CI'),
    '%y = lut(inputs={%A %B %CI}) table=11101000',
    'output(value=%y) name=CO',
  ],
  PROPAGATE: () => [
    ...inputs('P:3', 'G:3', 'CI', 'START'),
    '%c0 = or(a=%CI, b=%START)',
    ...[0, 1, 2].map(i => `%c${i + 1} = mux(select=%P[${i}], whenTrue=%c${i}, whenFalse=%G[${i}])`),
    '%s:3 = xor(a=%P, b={%c2 %c1 %c0})',
    'output(value=%s) name=S\noutput(value={%c3 %c2 %c1}) name=CO',
  ],
  ADDER: () => [
    ...inputs('A0', 'A1', 'B0', 'B1', 'CI', 'MINUS'),
    '%b:2 = xor(a={%B1 %B0}, b=%MINUS*2)',
    '%s:3 = add(a={0 %A1 %A0}, b={0 %b}, carry=%CI)',
    'output(value=%s[0]) name=S0\noutput(value=%s[1]) name=S1\noutput(value=%s[2]) name=CO',
  ],
};

/** What the cells of the libraries beside this file do. */
export const model = (cell: Cell<'primitive'>): Module =>
  parseDesign(['gwir 1\nmodule model', ...MODELS[cell.params.type](cell), 'end\n'].join('\n'), 'model.gwir').top;
