import { Command, Option } from 'commander';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BenchDesign, findDesigns } from './designs.ts';
import { FAMILIES, type Measures, countCells, median, tabulate } from './measures.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const SEEDS = ['1', '2', '3'];

const command = new Command('bench')
  .description('Runs designs through Gatewright and through GHDL with Yosys, and prints a table.')
  .argument('[folder...]', 'a design, or a folder of designs', [join(root, 'examples')])
  .addOption(new Option('--target <name>').choices(Object.keys(FAMILIES)).default('ice40'))
  .option('--effort <level>', "Gatewright's effort", 'normal')
  .option('--runs <count>', 'the time is the median of this many runs', text => Math.max(1, Number(text) || 1), 3)
  .option('--fmax', 'place and route on an iCE40 HX8K, with three seeds')
  .option('--tool <path>', 'the command to measure', join(root, 'node_modules/.bin/gatewright'))
  .parse();
const options = command.opts<{ target: string; effort: string; runs: number; fmax?: boolean; tool: string }>();
if (options.fmax && options.target !== 'ice40') command.error('--fmax needs --target ice40');
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

function run(cwd: string, tool: string, ...args: string[]): { stdout: string; stderr: string } {
  const result = spawnSync(tool, args, { cwd, encoding: 'latin1', maxBuffer: 2 ** 30 });
  if (result.status !== 0) throw new Error(`${tool}: ${result.error?.message ?? result.stderr.slice(-500)}`);
  return result;
}

function ours({ files, top, std, generics }: BenchDesign, cwd: string): void {
  const flags = ['--top', top, '--target', options.target, '--effort', options.effort, ...(std ? ['--std', std] : [])];
  run(cwd, fromCaller(options.tool), 'synth', ...files, ...flags, ...generics, '--quiet', '-o', 'netlist.json');
}

function peer({ files, top, std, generics }: BenchDesign, cwd: string): void {
  const flags = [`--std=${std ?? '08'}`, '-fsynopsys', '-fexplicit', '-frelaxed', '--latches', '--out=verilog'];
  const { stdout } = run(cwd, 'ghdl', 'synth', ...flags, '--no-formal', ...generics, ...files, '-e', top);
  writeFileSync(join(cwd, 'peer.v'), stdout, 'latin1');
  const script = `read_verilog peer.v; hierarchy -auto-top; ${FAMILIES[options.target].script}; write_json netlist.json`;
  run(cwd, 'yosys', '-q', '-p', script);
}

function clockRate(cwd: string, seed: string): number {
  const flags = ['--hx8k', '--package', 'ct256', '--timing-allow-fail', '--seed', seed, '--json', 'netlist.json'];
  const { stderr } = run(cwd, 'nextpnr-ice40', ...flags);
  // The last estimate for each clock is the one after routing.
  const rates = new Map(
    [...stderr.matchAll(/Max frequency for clock +(.*): ([\d.]+) MHz/g)].map(m => [m[1], Number(m[2])]),
  );
  return Math.min(...rates.values());
}

function measure(design: BenchDesign, synthesize: typeof ours): Measures | undefined {
  const cwd = mkdtempSync(join(tmpdir(), 'gatewright-bench-'));
  try {
    const times = Array.from({ length: options.runs }, () => {
      const start = performance.now();
      synthesize(design, cwd);
      return (performance.now() - start) / 1000;
    });
    const rate = options.fmax ? median(SEEDS.map(seed => clockRate(cwd, seed))) : Infinity;
    const cells = countCells(readFileSync(join(cwd, 'netlist.json'), 'utf8'), options.target);
    return { ...cells, seconds: median(times), megahertz: Number.isFinite(rate) ? rate : undefined };
  } catch (thrown) {
    console.error(`${design.name}: ${String(thrown)}`);
    return undefined;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const [folders]: string[][] = command.processedArgs;
const designs = folders.map(fromCaller).flatMap(findDesigns);
if (!designs.length) command.error('found no VHDL files');
const rows = designs.map(design => ({ name: design.name, ours: measure(design, ours), peer: measure(design, peer) }));
console.log(tabulate(rows));
process.exitCode = rows.every(row => row.ours) ? 0 : 1;
