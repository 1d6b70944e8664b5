import { compareWithGhdl, count, hasTools, inFolder, runBench, runTool } from '@gatewright/testing';
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Synthesis, synthesize } from '../src/index.ts';
import { COMMAND } from './running.ts';

const examples = fileURLToPath(new URL('../../../examples', import.meta.url));
const read = (path: string): string => readFileSync(join(examples, path), 'utf8');

/** Synthesizes an example by its own flow file, with the output somewhere else. */
const build = (name: string): Promise<Synthesis> =>
  inFolder({}, cwd =>
    synthesize({ cwd, flowFile: join(examples, name, 'gatewright.yaml'), outputs: ['netlist.json'] }),
  );

async function makeBitstream(synthesis: Synthesis): Promise<void> {
  if (!hasTools('nextpnr-ice40', 'icepack')) return;
  await inFolder({ 'top.json': synthesis.write('.json') }, folder => {
    const device = ['--hx1k', '--package', 'tq144', '--freq', '12'];
    runTool(folder, 'nextpnr-ice40', ...device, '--json', 'top.json', '--asc', 'top.asc');
    runTool(folder, 'icepack', 'top.asc', 'top.bin');
    assert.ok(statSync(join(folder, 'top.bin')).size > 30_000);
  });
}

async function passesBench(name: string, synthesis: Synthesis): Promise<void> {
  const files = { 'netlist.vhd': synthesis.write('.vhd'), 'bench.vhd': read(`${name}/${name}_tb.vhd`) };
  const packages: Record<string, string> = name === 'cpu' ? { 'isa.vhd': read('cpu/isa.vhd') } : {};
  const printed = await runBench({ ...packages, ...files }, `${name}_tb`);
  if (printed !== undefined) assert.match(printed, `${name}_tb passed`);
}

test('the UART becomes an iCE40 bitstream, and passes its bench as a mapped netlist', async () => {
  const uart = await build('uart');
  assert.equal(uart.diagnostics, []);
  assert.is(count(uart, /^(?!SB_)/), 0);
  assert.ok(count(uart, /^SB_LUT4/) <= 65, 'the UART has grown');
  await makeBitstream(uart);
  await passesBench('uart', uart);
});

test('the CPU keeps its program in one block RAM, and finds the primes as a mapped netlist', async () => {
  const cpu = await build('cpu');
  assert.equal(cpu.diagnostics, []);
  assert.is(count(cpu, /^SB_RAM/), 1);
  assert.ok(count(cpu, /^SB_LUT4/) <= 330, 'the CPU has grown');
  await passesBench('cpu', cpu);
});

test('the blinker blinks', async () => {
  await compareWithGhdl(read('blinker/blinker.vhd'), { target: 'ice40', generics: { clock_hz: 42 } });
});

const BOARD = `module board;
  reg clk = 0;
  wire led;
  chip fpga(.clk(clk), .led(led));
  initial repeat (20) begin #1 clk = 1; #1 clk = 0; $write("%b", led); end
endmodule`;

test("Make takes the blinker to a bitstream that blinks on its board's pins", async () => {
  if (!hasTools('make', 'nextpnr-ice40', 'icepack', 'iceunpack', 'icebox_vlog', 'iverilog')) return;
  const files = {
    Makefile: read('blinker/Makefile'),
    'icestick.pcf': read('blinker/icestick.pcf'),
    'blinker.vhd': read('blinker/blinker.vhd').replace('12_000_000', '10'),
    'board.v': BOARD,
  };
  await inFolder(files, folder => {
    runTool(folder, 'make', `GATEWRIGHT=node "${COMMAND}"`);
    runTool(folder, 'make', '--question');
    runTool(folder, 'iceunpack', 'build/blinker.bin', 'chip.asc');
    writeFileSync(
      join(folder, 'chip.v'),
      runTool(folder, 'icebox_vlog', '-d', 'tq144', '-p', 'icestick.pcf', 'chip.asc'),
    );
    runTool(folder, 'iverilog', '-o', 'board', 'board.v', 'chip.v');
    assert.match(runTool(folder, 'vvp', 'board'), '00001111100000111110');
  });
});

test('nx builds the fader from checkpoints, and rebuilds only what a change reaches', () =>
  inFolder({}, async cwd => {
    cpSync(join(examples, 'fader'), cwd, {
      recursive: true,
      filter: path => !/[/\\](build|\.nx|node_modules)$/.test(path),
    });
    symlinkSync(join(examples, '../node_modules'), join(cwd, 'node_modules'), 'junction');
    // The nx that runs this test must not pass on its own workspace.
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NX_|FORCE_COLOR)/.test(name)));
    const rebuilt = (): string[] => {
      const printed = execFileSync('npx', ['--no', 'nx', '--', 'synth', 'fader', '--output-style=static'], {
        cwd,
        env: { ...env, NX_DAEMON: 'false', NO_COLOR: '1' },
        encoding: 'utf8',
      });
      return [...printed.matchAll(/^> nx run (\w+):synth *$/gm)].map(([, project]) => project).sort();
    };
    const edit = (path: string, old: string, text: string): void =>
      writeFileSync(join(cwd, path), read(`fader/${path}`).replace(old, text));
    assert.equal(rebuilt(), ['fader', 'pwm', 'ramp']);
    edit('pwm/pwm.vhd', 'phase < level', 'phase <= level');
    assert.equal(rebuilt(), ['fader', 'pwm']);
    const proof = await synthesize({
      cwd,
      sources: ['pwm', 'ramp', 'top'],
      target: 'ice40',
      against: 'build/fader.json',
    });
    assert.equal(
      proof.diagnostics.map(({ code }) => code),
      ['proved'],
    );
  }));

test.run();
