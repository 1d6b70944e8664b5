import { runBench, runPasses, runYosys } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { SAMPLES, type Step, trace } from './samples.ts';

const STEPS = { ghdl: 300, yosys: 40 };

const literal = (bits: string): string => (bits.length > 1 ? `"${bits}"` : `'${bits}'`);

function vhdlBench(steps: readonly Step[]): string {
  const signals = Object.entries({ ...steps[0].inputs, y: steps[0].y });
  const type = (bits: string): string =>
    bits.length > 1 ? `std_logic_vector(${bits.length - 1} downto 0)` : 'std_logic';
  const drive = ({ inputs }: Step): string[] =>
    Object.entries(inputs).map(([name, bits]) => `${name} <= ${literal(bits)};`);
  return `library ieee; use ieee.std_logic_1164.all; entity bench is end; architecture a of bench is
    ${signals.map(([name, bits]) => `signal ${name} : ${type(bits)};`).join(' ')}
    begin dut : entity work.sample port map (${signals.map(([name]) => `${name} => ${name}`).join(', ')});
    process begin
    ${steps.map(step => `${drive(step).join(' ')} wait for 1 ps; assert y = ${literal(step.y)};`).join('\n')}
    report "finished"; wait; end process; end;`;
}

/** Yosys's model of a register takes a step to follow its controls, so each step is held for two. */
function yosysScript(steps: readonly Step[]): string {
  const sets = steps.flatMap(({ inputs, y }, step) => [
    ...Object.entries(inputs).flatMap(([name, bits]) =>
      [1, 2].map(half => `-set-at ${2 * step + half} ${name} ${bits.length}'b${bits}`),
    ),
    `-set-at ${2 * step + 2} y ${y.length}'b${y}`,
  ]);
  return `hierarchy -check -top sample; proc; flatten; memory_collect; memory_map; clk2fflogic; opt_clean
    sat -set-init-zero -seq ${2 * steps.length} ${sets.join(' ')}`;
}

const READERS = { '.v': 'read_verilog', '.json': 'read_json', '.blif': 'read_blif -wideports' };

for (const [name, text] of Object.entries(SAMPLES)) {
  test(`GHDL runs the VHDL of ${name} as the IR behaves`, async () => {
    const netlist = (await runPasses(text, [])).write('.vhd');
    const printed = await runBench(
      { 'netlist.vhd': netlist, 'bench.vhd': vhdlBench(trace(text, STEPS.ghdl)) },
      'bench',
      '93',
    );
    if (printed !== undefined) assert.match(printed, 'finished');
  });

  // BLIF has no initial value for a register with an asynchronous control.
  for (const [extension, reader] of Object.entries(READERS).filter(
    ([each]) => each !== '.blif' || !text.includes('clear='),
  ))
    test(`Yosys reads the ${extension} of ${name} as the IR behaves`, async () => {
      const netlist = (await runPasses(text, [])).write(extension);
      const script = `${reader} netlist${extension}; ${yosysScript(trace(text, STEPS.yosys))}`;
      const log = await runYosys({ [`netlist${extension}`]: netlist, 'check.ys': script }, 'script check.ys');
      if (log !== undefined) assert.ok(log.includes('SAT solving finished - model found'));
    });
}

test.run();
