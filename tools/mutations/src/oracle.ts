import { inFolder, runTool } from '@gatewright/testing';
import { spawnSync } from 'node:child_process';
import type { Module } from './mutation.ts';

export type Verdict = 'different' | 'equal' | 'undecided';

/** ABC's engines, in the order tried: random simulation, induction with property-directed reachability, and unrolling. */
const engines = (seconds: number): string[] => [
  `sim3 -F 2000 -W 4 -R 1 -N 1 -T ${seconds}`,
  `scorr; dc2; pdr -T ${seconds}`,
  `scorr; bmc3 -T ${seconds}`,
];

/** Some of ABC's commands have no time limit of their own. */
const ALLOWANCE = 2;

/** What ABC prints about the miter of the original and a mutant: nothing if it runs out of time. Other failures throw. */
function runAbc(folder: string, name: string, commands: string, seconds: number): string {
  const script = `miter m0.aig ${name}.aig; strash; ${commands}`;
  const timeout = ALLOWANCE * seconds * 1000;
  const { status, error, stdout, stderr } = spawnSync('berkeley-abc', ['-c', script], {
    cwd: folder,
    encoding: 'latin1',
    timeout,
  });
  if (error && 'code' in error && error.code === 'ETIMEDOUT') return '';
  if (status !== 0) throw new Error(`berkeley-abc failed on \`${script}\`: ${error?.message ?? stdout + stderr}`);
  return stdout + stderr;
}

function decide(folder: string, name: string, seconds: number): Verdict {
  for (const engine of engines(seconds)) {
    const log = runAbc(folder, name, `${engine}; print_status`, seconds);
    if (/Status = 0\b/.test(log)) return 'different';
    if (/Status = 1\b/.test(log)) return 'equal';
    // Registers that all cancel leave a combinational question, which the sequential engines turn down.
    if (/is combinational|only for sequential/.test(log)) {
      const answer = runAbc(folder, name, 'scorr; iprove', seconds);
      if (/^UNSATISFIABLE/m.test(answer)) return 'equal';
      if (/^SATISFIABLE/m.test(answer)) return 'different';
    }
  }
  return 'undecided';
}

/**
 * Whether each mutant can be told from the original after power-up. Yosys turns both into gates by its own models of
 * the cells, with the clocks as plain inputs, and ABC compares them.
 */
export function askOracle(original: Module, mutants: readonly Module[], seconds: number): Promise<Verdict[]> {
  const modules = Object.fromEntries(
    [original, ...mutants].map((module, i) => [`m${i}`, { ...module, attributes: {}, netnames: {} }]),
  );
  const names = Object.keys(modules);
  const script = [
    'read_verilog -defer +/ice40/cells_sim.v; read_json all.json; hierarchy -check; setattr -mod -unset whitebox =*',
    'proc; memory; opt_clean; clk2fflogic; techmap; flatten m*; opt_expr m*; opt_clean m*; aigmap m*',
    'setundef -undriven -zero -init m*; design -stash all',
    ...names.map(name => `design -copy-from all ${name}; write_aiger -zinit ${name}.aig; design -reset`),
  ].join('\n');
  return inFolder({ 'all.json': JSON.stringify({ modules }), 'gates.ys': script }, folder => {
    runTool(folder, 'yosys', '-qq', 'gates.ys');
    return names.slice(1).map(name => decide(folder, name, seconds));
  });
}
