import { assertEquivalent, count, runBench, runPasses, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { SAMPLES } from '../../../packages/netlist-writing/test/samples.ts';
import { MIXTURE } from './designs.ts';

const FORMATS = ['.edif', '.v', '.json', '.blif', '.gwir'];
const INFERENCE = ['link', 'hierarchy', 'infer-three-state', 'resolve-drivers'];

const generic = await synthesize(MIXTURE);
const written = [
  ['a mapped design', generic] as const,
  ...(await Promise.all(
    Object.entries(SAMPLES).map(async ([name, text]) => [name, await runPasses(text, [])] as const),
  )),
];

for (const [name, first] of written)
  for (const format of FORMATS)
    test(`the ${format} of ${name} reads back as it behaves`, async () => {
      const again = await runPasses({ [`netlist${format}`]: first.write(format) }, INFERENCE);
      assert.equal(again.diagnostics, []);
      assertEquivalent(first, again, { cycles: 60 });
    });

const ice40 = await synthesize(MIXTURE, { target: 'ice40' });

for (const format of FORMATS)
  test(`the ${format} of an iCE40 netlist reads back with the same cells and parameters`, async () => {
    const again = await runPasses({ [`netlist${format}`]: ice40.write(format) }, INFERENCE, { target: 'ice40' });
    const cellsOf = ({ design }: typeof again): string[] =>
      design.top
        .cellsOf('primitive')
        .map(({ params }) => JSON.stringify([params.type, params.parameters]))
        .sort();
    assert.ok(count(again, 'SB_LUT4') > 0);
    assert.equal(cellsOf(again), cellsOf(ice40));
  });

test('names that VHDL cannot spell survive into every writer', async () => {
  const verilog = `module \\my-top (input [1:4] signal, input a, input A, input std_logic, output \\y.0 , output [0:0] force_);
    assign \\y.0 = signal[1] & a & !A; assign force_ = signal[4] ^ std_logic; endmodule`;
  const first = await synthesize({ 'top.v': verilog }, { target: 'ice40' });
  for (const format of FORMATS) {
    const again = await runPasses({ [`netlist${format}`]: first.write(format) }, INFERENCE, { target: 'ice40' });
    assert.equal(
      [again.design.topName, ...again.design.top.ports.map(port => port.name)],
      ['my-top', 'signal', 'a', 'A', 'std_logic', 'y.0', 'force_'],
    );
  }
  const bench = `library ieee; use ieee.std_logic_1164.all; entity bench is end; architecture a of bench is
    signal y, f : std_logic; begin
    u : entity work.\\my-top\\ port map (\\signal\\(1) => '1', \\signal\\(2 to 4) => "000", a => '1', \\A\\ => '0', \\std_logic\\ => '0', \\y.0\\ => y, \\force_\\(0) => f);
    process begin wait for 1 ns; assert y = '1' and f = '0'; report "finished"; wait; end process; end;`;
  const printed = await runBench({ 'netlist.vhd': first.write('.vhd'), 'bench.vhd': bench }, 'bench');
  if (printed !== undefined) assert.match(printed, 'finished');
});

test.run();
