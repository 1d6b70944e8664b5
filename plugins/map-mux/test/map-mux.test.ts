import { addLut, libraryOf } from '@gatewright/cell-library';
import { type Plugin, Builder, type Run } from '@gatewright/kernel';
import { compareWithGhdl, count, proveWithYosys, runPasses } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const SELECTOR = `library ieee; use ieee.std_logic_1164.all;
entity selector is port (d : in std_logic_vector(15 downto 0); s : in natural range 0 to 15; y : out std_logic); end;
architecture rtl of selector is begin y <= d(s); end;`;

const [PARITY, MAJORITY, MUX, INVERTING_MUX] = ['0110100110010110', '11101000', '11001010', '00111010'];

/** Four LUTs under a tree of three that only select. */
const tree = (outputs: string): string => `gwir 1
module tree
%d:14 = input
%s:3 = input
%a = lut(inputs=%d[3:0]) table=${PARITY}
%b = lut(inputs=%d[7:4]) table=${PARITY}
%c = lut(inputs=%d[10:8]) table=${MAJORITY}
%e = lut(inputs=%d[13:11]) table=${MAJORITY}
%low = lut(inputs={%s[0] %b %a}) table=${MUX}
%high = lut(inputs={%s[1] %e %c}) table=${INVERTING_MUX}
%y = lut(inputs={%s[2] %high %low}) table=${MUX}
output(value=${outputs}) name=y
end
`;

function bindLuts(run: Run): void {
  const [{ lut }, { top }] = [libraryOf(run), run.design];
  for (const { inputs, params, output } of top.cellsOf('lut'))
    if (lut) top.replace(output, [addLut(new Builder(top), lut, inputs.inputs, params.table)]);
}

const binder: Plugin = {
  name: 'bind-luts',
  apply: ({ hooks }) => hooks.passes.tap('bind-luts', passes => passes.add({ name: 'bind-luts', run: bindLuts })),
};

async function cellsAfterPacking(text: string, target: string): Promise<number[]> {
  const options = { target, plugins: [binder] };
  const [before, after] = [
    await runPasses(text, ['bind-luts'], options),
    await runPasses(text, ['bind-luts', 'map-mux'], options),
  ];
  await proveWithYosys(before.write('.v'), after.write('.v'), 'tree', { models: `+/${target}/cells_sim.v` });
  return [/^LUT/, /PFUMX|_LUT5/, /L6MUX21|_LUT6/].map(cell => count(after, cell));
}

test('sixteen ways take four six-input LUTs and the multiplexers between them', async () => {
  const result = await compareWithGhdl(SELECTOR, { target: 'xc7' });
  assert.equal(
    [/^LUT/, 'MUXF7', 'MUXF8'].map(cell => count(result, cell)),
    [4, 2, 1],
  );
});

for (const target of ['ecp5', 'gowin'])
  test(`${target} stacks its multiplexers, and an inversion moves into the LUT below`, async () => {
    assert.equal(await cellsAfterPacking(tree('%y'), target), [4, 2, 1]);
  });

test('a cell with another reader stays out of the tree', async () => {
  assert.equal(await cellsAfterPacking(tree('{%y %a}'), 'ecp5'), [6, 1, 0]);
  assert.equal(await cellsAfterPacking(tree('{%y %low}'), 'ecp5'), [5, 2, 0]);
});

test.run();
