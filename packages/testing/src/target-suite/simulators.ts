import { hasTools, inFolder, runTool } from '../tools.ts';
import { GIVEN_WIDTH, PAD_WIDTH, type Step, TOP } from './fixture.ts';

/** Each step's `pads` and then `result`, most significant bit first; undefined when the simulator is not installed. */
export type Rows = string[] | undefined;

const STEP_WIDTH = PAD_WIDTH + GIVEN_WIDTH;

const stepsFile = (steps: readonly Step[]): string => steps.map(({ pads, given }) => `${pads}${given}\n`).join('');

const rowsIn = (printed: string): string[] => [...printed.matchAll(/^=(\S+)/gm)].map(match => match[1].toLowerCase());

export async function runInGhdl(netlist: string, steps: readonly Step[], width: number): Promise<Rows> {
  if (!hasTools('ghdl')) return undefined;
  const bench = `library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;
entity bench is end;
architecture replay of bench is
  signal given : std_logic_vector(${GIVEN_WIDTH - 1} downto 0) := (others => '0');
  signal pads : std_logic_vector(${PAD_WIDTH - 1} downto 0) := (others => 'Z');
  signal result : std_logic_vector(${width - 1} downto 0);
begin
  dut : entity work.${TOP} port map (given => given, pads => pads, result => result);
  process
    file steps : text open read_mode is "steps.txt";
    variable row : line;
    variable step : std_logic_vector(${STEP_WIDTH - 1} downto 0);
  begin
    while not endfile(steps) loop
      readline(steps, row);
      read(row, step);
      given <= step(given'range);
      pads <= step(step'left downto given'length);
      wait for 10 ns;
      write(output, "=" & to_string(pads) & to_string(result) & LF);
    end loop;
    wait;
  end process;
end;
`;
  return inFolder(
    { 'netlist.vhd': netlist, 'bench.vhd': bench, 'steps.txt': stepsFile(steps).toUpperCase() },
    folder => {
      runTool(folder, 'ghdl', '-a', '--std=93', 'netlist.vhd');
      runTool(folder, 'ghdl', '-a', '--std=08', 'netlist.vhd', 'bench.vhd');
      return rowsIn(
        runTool(folder, 'ghdl', '--elab-run', '--std=08', 'bench', '--assert-level=warning', '--ieee-asserts=disable'),
      );
    },
  );
}

export async function runInIcarus(
  netlist: string,
  steps: readonly Step[],
  width: number,
  models: readonly string[],
): Promise<Rows> {
  if (!hasTools('iverilog')) return undefined;
  const bench = `\`timescale 1ns / 1ps
module bench;
  reg [${STEP_WIDTH - 1}:0] steps [0:${steps.length - 1}];
  reg [${STEP_WIDTH - 1}:0] step = {${PAD_WIDTH}'bz, ${GIVEN_WIDTH}'b0};
  wire [${PAD_WIDTH - 1}:0] pads = step[${STEP_WIDTH - 1}:${GIVEN_WIDTH}];
  wire [${width - 1}:0] result;
  integer i;
  ${TOP} dut(.given(step[${GIVEN_WIDTH - 1}:0]), .pads(pads), .result(result));
  initial begin
    $readmemb("steps.txt", steps);
    for (i = 0; i < ${steps.length}; i = i + 1) begin
      step = steps[i];
      #10 $display("=%b%b", pads, result);
    end
  end
endmodule
`;
  return inFolder({ 'netlist.v': netlist, 'bench.v': bench, 'steps.txt': stepsFile(steps) }, folder => {
    runTool(folder, 'iverilog', '-g2012', '-s', 'bench', '-o', 'bench.vvp', 'bench.v', 'netlist.v', ...models);
    return rowsIn(runTool(folder, 'vvp', '-n', 'bench.vvp'));
  });
}
