import { type Plugin } from '@gatewright/gatewright';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  checkPasses,
  compareWithGhdl,
  count,
  hasTools,
  proveWithYosys,
  runBench,
  simulate,
  synthesize,
} from '../src/index.ts';

const failureOf = (work: Promise<unknown>): Promise<string> => work.then(() => 'no failure', String);

/** A wrong pass: it gives the top bit of each register's data the value `net`. */
const saboteur = (net: number): Plugin => ({
  name: 'saboteur',
  apply: ({ hooks }) =>
    hooks.passes.tap('saboteur', passes =>
      passes.add({
        name: 'sabotage',
        run({ design }) {
          for (const { inputs } of design.top.cellsOf('flip-flop')) inputs.data = inputs.data.with(-1, net);
        },
      }),
    ),
});

const accumulator = `gwir 1
module accumulator
  %clk = input
  %step:4 = input
  %next:4 = add(a=%sum, b=%step)
  %sum:4 = flip-flop(clock=%clk, data=%next) init=0000
  output(value=%sum) name=total
end`;

const everyKindOfPort = `
  package kinds is
    type colour is (red, green, blue);
    type levels is array (colour) of integer range -3 to 2;
    type grid is array (1 to 2, 1 downto 0) of boolean;
    type request is record hue : colour; level : levels; end record;
  end;
  use work.kinds.all;
  entity ports is
    generic (offset : integer := 0);
    port (clk, rst_n : in bit; -- a comment; with a semicolon
          asked : in request; cells : in grid; level : out integer range -3 to 9; hue : out colour; corner : out boolean);
  end;
  architecture rtl of ports is begin
    process (clk, rst_n) begin
      if rst_n = '0' then level <= 0; hue <= blue;
      elsif clk'event and clk = '1' then level <= asked.level(asked.hue) + offset; hue <= asked.hue; end if;
    end process;
    corner <= cells(2, 1);
  end;`;

test('simulate pulses the clock after each step, and count counts bits', async () => {
  const netlist = await synthesize(accumulator);
  assert.equal(simulate(netlist, { step: [1, 2, 14] }), { total: [1, 3, 1] });
  assert.is(count(netlist, 'flip-flop'), 4);
});

test('checkPasses passes a right pass, and catches one that changes a bit or makes it undefined', async () => {
  await checkPasses(accumulator, ['opt-netlist']);
  for (const net of [0, 2])
    assert.match(await failureOf(checkPasses(accumulator, ['sabotage'], { plugins: [saboteur(net)] })), '`total` was');
});

test('compareWithGhdl drives ports of any type, and catches a wrong netlist', async () => {
  const generics = { offset: 7 };
  await compareWithGhdl(everyKindOfPort, { generics });
  if (!hasTools('ghdl')) return;
  const flow = { insert: [{ pass: 'sabotage', after: 'resolve-drivers' }] };
  const failure = await failureOf(compareWithGhdl(everyKindOfPort, { generics, flow, plugins: [saboteur(0)] }));
  assert.match(failure, /is .* in the source and .* in the netlist/);
});

test('runBench fails when an assertion does', async () => {
  if (!hasTools('ghdl')) return;
  const bench = 'entity b is end; architecture a of b is begin assert false report "oops" severity error; end;';
  assert.match(await failureOf(runBench(bench, 'b')), 'oops');
});

test('proveWithYosys tells equal modules from different ones', async () => {
  if (!hasTools('yosys')) return;
  const module = (value: string): string => `module m(input [3:0] a, output [3:0] y); assign y = ${value}; endmodule`;
  await proveWithYosys(module('-a'), module('~a + 1'), 'm');
  assert.match(await failureOf(proveWithYosys(module('-a'), module('~a'), 'm')), 'proof did fail');
});

test('a missing oracle is a loud skip, or a failure when skips are forbidden', () => {
  const [{ warn }, forbidden] = [console, process.env.GATEWRIGHT_NO_SKIPS];
  const said: string[] = [];
  try {
    console.warn = text => said.push(text);
    process.env.GATEWRIGHT_NO_SKIPS = '';
    assert.is(hasTools('no-such-oracle'), false);
    assert.match(said.join(), /SKIPPED .*no-such-oracle/);
    process.env.GATEWRIGHT_NO_SKIPS = '1';
    assert.throws(() => hasTools('no-such-oracle'), /no test may skip/);
  } finally {
    console.warn = warn;
    process.env.GATEWRIGHT_NO_SKIPS = forbidden ?? '';
  }
});

test.run();
