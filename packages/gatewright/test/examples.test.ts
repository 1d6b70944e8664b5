import { compareWithGhdl, count, hasTools, inFolder, runBench, runTool } from '@gatewright/testing';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Synthesis, synthesize } from '../src/index.ts';

const examples = fileURLToPath(new URL('../../../examples', import.meta.url));
const read = (path: string): string => readFileSync(join(examples, path), 'utf8');

/** Synthesizes an example by its own flow file, with the output somewhere else. */
const build = (name: string): Promise<Synthesis> =>
  inFolder({}, cwd =>
    synthesize({ cwd, flowFile: join(examples, name, 'gatewright.yaml'), outputs: ['netlist.json'] }),
  );

async function makeBitstream(synthesis: Synthesis, ...flags: string[]): Promise<void> {
  if (!hasTools('nextpnr-ice40', 'icepack')) return;
  await inFolder({ 'top.json': synthesis.write('.json') }, folder => {
    const device = ['--hx1k', '--package', 'tq144', '--freq', '12'];
    runTool(folder, 'nextpnr-ice40', ...device, '--json', 'top.json', '--asc', 'top.asc', ...flags);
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
  await makeBitstream(uart);
  await passesBench('uart', uart);
});

test('the CPU keeps its program in one block RAM, and finds the primes as a mapped netlist', async () => {
  const cpu = await build('cpu');
  assert.equal(cpu.diagnostics, []);
  assert.is(count(cpu, /^SB_RAM/), 1);
  await passesBench('cpu', cpu);
});

test('the blinker blinks, and fits the pins of its board', async () => {
  await compareWithGhdl(read('blinker/blinker.vhd'), { target: 'ice40', generics: { clock_hz: 42 } });
  const blinker = await synthesize({ cwd: examples, sources: ['blinker'], target: 'ice40' });
  await makeBitstream(blinker, '--pcf', join(examples, 'blinker/icestick.pcf'));
});

test.run();
