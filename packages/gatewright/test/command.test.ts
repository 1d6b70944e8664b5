import { inFolder, parseDesign } from '@gatewright/testing';
import { linkSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { SynthesisError, synthesize } from '../src/index.ts';
import { counter, gatewright, runIn } from './running.ts';

const sources = { 'counter.vhd': counter };
const wrong = { 'counter.vhd': counter.replace('q <= count', 'q <= cuont') };

test('synth writes each output, makes its folder and prints a summary', () =>
  inFolder(sources, async cwd => {
    const { status, out, err } = await gatewright(
      cwd,
      'synth counter.vhd --target ice40 -g width=6 -o a/c.v -o a/c.json',
    );
    assert.equal([status, err], [0, '']);
    assert.match(out, /^counter: \d+ cells, depth \d+\n/);
    assert.match(out, /SB_DFFSR +6\n/);
    assert.match(out, 'inferred 6 flip-flops in 1 register, 0 latches');
    assert.match(out, /\nwrote a\/c\.v, a\/c\.json\n$/);
    assert.equal(readdirSync(join(cwd, 'a')), ['c.json', 'c.v']);
    assert.ok(JSON.parse(readFileSync(join(cwd, 'a/c.json'), 'utf8')).modules.counter.attributes.top);
  }));

test('check prints the inference report and writes nothing', () =>
  inFolder({ ...sources, 'gatewright.yaml': 'sources: [counter.vhd]\noutputs: [c.v]' }, async cwd => {
    const { status, out } = await gatewright(cwd, 'check');
    assert.is(status, 0);
    assert.match(out, /flip-flop +count +4 bits +counter\.vhd:\d+ .*clock: .*clk/);
    assert.equal(readdirSync(cwd), ['counter.vhd', 'gatewright.yaml']);
  }));

test('a wrong design gives status 1 and a located message, and leaves earlier outputs alone', () =>
  inFolder({ ...wrong, 'old.v': 'earlier' }, async cwd => {
    const { status, out, err } = await gatewright(cwd, 'synth counter.vhd -o old.v -o new.v');
    assert.equal([status, out], [1, '']);
    assert.match(err, /^counter\.vhd:16:8: error\[[\w-]+\]: .*cuont.*\n +16 \|   q <= cuont;\n +\| {8}\^{5}\n/);
    assert.match(err, 'did you mean `count`?');
    assert.equal(readdirSync(cwd), ['counter.vhd', 'old.v']);
    assert.is(readFileSync(join(cwd, 'old.v'), 'utf8'), 'earlier');
  }));

const wrongCalls: [line: string, message: string][] = [
  ['synth', 'there are no sources'],
  ['synht', 'help: did you mean `synth`?'],
  ['counter.vhd', 'did you mean `gatewright synth counter.vhd`?'],
  ['synth counter.vhd -top counter', 'did you mean `--top`?'],
  ['synth counter.vhd –top counter', 'typographic dash'],
  ['synth counter.vhd -g width=“4”', 'typographic quote'],
  ['synth counter.vhd -e counter', 'name the top with `--top`'],
  ['check counter.vhd -o c.v', 'an option of `gatewright synth`'],
  ['synth counter.vhd --top conuter', 'did you mean `counter`?'],
  ['synth counter.vhd -g widht=2', 'did you mean `width`?'],
  ['synth counter.vhd -o c.bin', 'give that to nextpnr'],
  ['synth counter.vhd --allow-read none', 'no such file or folder'],
  ['synth conter.vhd', 'did you mean `counter.vhd`?'],
  ['synth *.vhdl', 'no file matches'],
  ['synth counter.vhd --tagret ice40', 'did you mean `--target`?'],
  ['synth counter.vhd --target ice4', 'did you mean `ice40`?'],
  ['synth counter.vhd --target ice40 --device none', 'error[unknown-device]'],
  ['synth counter.vhd --std 02', '`87` or `93` or `08`'],
  ['synth counter.vhd --dialect synplify', '`fpga-express`'],
  ['synth counter.vhd -g width', 'a name, `=` and a value'],
  ['synth counter.vhd --library 2x=counter.vhd', 'not a VHDL identifier'],
  ['synth counter.vhd --disable opt-logik', 'did you mean `opt-logic`?'],
  ['synth counter.vhd --stop-after elaborat', 'did you mean `elaborate`?'],
  ['synth counter.vhd --flow none.yaml', 'cannot read the flow file'],
  ['synth counter.vhd -o c.jsn', 'did you mean `.json`?'],
  ['synth counter.vhd -o c.v --disable format-verilog', '`format-verilog`, which is disabled'],
  ['synth counter.vhd -o c.json --report ./c.json', 'named as an output twice'],
  ['explain lacth', 'did you mean `latch`?'],
  ['new plugin .', 'not an empty folder'],
];
for (const [line, message] of wrongCalls)
  test(`\`${line}\` is a wrong call`, async () => {
    const { status, err } = await runIn(sources, line);
    assert.match(err, message);
    assert.is(status, 2);
  });

test('no output replaces a source, by any of its names', () =>
  inFolder(sources, async cwd => {
    symlinkSync('counter.vhd', join(cwd, 'soft.v'));
    linkSync(join(cwd, 'counter.vhd'), join(cwd, 'hard.v'));
    for (const output of ['./counter.vhd', 'soft.v', 'hard.v']) {
      const { status, err } = await gatewright(cwd, `synth . -o ${output}`);
      assert.match(err, 'it is one of the sources');
      assert.is(status, 2);
    }
    assert.is(readFileSync(join(cwd, 'counter.vhd'), 'utf8'), counter);
  }));

test('when one output cannot be written, none is', () =>
  inFolder(sources, async cwd => {
    assert.is((await gatewright(cwd, 'synth counter.vhd -o c.v -o counter.vhd/c.json')).status, 2);
    assert.equal(readdirSync(cwd), ['counter.vhd']);
  }));

test('a dump can be read back, and synthesis can go on from a checkpoint', () =>
  inFolder(sources, async cwd => {
    const dump = await gatewright(cwd, 'synth counter.vhd --dump-after elaborate --stop-after elaborate -o half.gwir');
    assert.is(parseDesign(dump.out).top.cellsOf('edge').length, 1);
    await gatewright(cwd, 'synth half.gwir --target lut6 -o resumed.gwir');
    await gatewright(cwd, 'synth counter.vhd --target lut6 -o direct.gwir');
    const [resumed, direct] = ['resumed.gwir', 'direct.gwir'].map(name => readFileSync(join(cwd, name), 'utf8'));
    assert.fixture(resumed, direct);
  }));

test('diagnostics come as one JSON or SARIF document', async () => {
  const [{ severity, span }] = JSON.parse((await runIn(wrong, 'check . --diagnostics json')).err);
  assert.equal([severity, span], ['error', { file: 'counter.vhd', line: 16, column: 8, length: 5 }]);
  const [result] = JSON.parse((await runIn(wrong, 'check . --diagnostics sarif')).err).runs[0].results;
  assert.equal(result.locations[0].physicalLocation.region, { startLine: 16, startColumn: 8, endColumn: 13 });
  assert.equal(await runIn(sources, 'synth . --quiet --diagnostics json'), { status: 0, out: '', err: '[]\n' });
});

test('the report holds the cells, the registers and the passes', () =>
  inFolder(sources, async cwd => {
    await gatewright(cwd, 'synth counter.vhd --target ice40 --report r.json');
    const { cells, inferred, passes } = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
    assert.equal([cells.SB_DFFSR, inferred[0].name, typeof passes[0].milliseconds], [4, 'count', 'number']);
  }));

test('the summary says whether each clock meets its constraint', async () => {
  const summaryAt = async (period: number): Promise<string> => {
    const sdc = Buffer.from(`\ufeffcreate_clock -period ${period} [get_ports clk]\r\n`, 'utf16le');
    return (await runIn({ ...sources, 'c.sdc': sdc }, 'synth . --target ice40 --constraints c.sdc')).out;
  };
  assert.match(await summaryAt(50), /^clk: about \d+ MHz \([\d.]+ ns\), meets 50 ns$/m);
  assert.match(await summaryAt(0.5), 'misses 0.5 ns');
});

test('a misspelt constraint, and a file of pins alone, do not pass in silence', async () => {
  const { err } = await runIn(
    { ...sources, 'c.sdc': 'set_io clk 21\ncreate_clk -period 5 clk' },
    'check . --constraints c.sdc',
  );
  assert.match(err, /^c\.sdc:2:1: warning[^]*did you mean `create_clock`\?[^]*`c\.sdc` has no clock or IO delay/);
});

test("a design's control characters do not reach the terminal in a message", async () => {
  const noisy = counter.replace('q <= count;', 'q <= count; assert false report esc & "[2J" severity failure;');
  assert.match((await runIn({ 'c.vhd': noisy }, 'check .')).err, '\ufffd[2J\n');
});

test('a long run reports its progress, at most once a second', () =>
  inFolder(sources, async cwd => {
    let clock = 0;
    const { err } = await gatewright(cwd, 'synth counter.vhd', () => (clock += 0.25));
    assert.match(err, /^\[  2 s\] [\w-]+.*\n\[  3 s\] /);
  }));

test('targets and explain describe what there is', async () => {
  assert.match((await runIn({}, 'targets')).out, /^ice40 +Lattice iCE40/m);
  assert.match((await runIn({}, 'explain warning[latch]')).out, /^latch: [^]+\n {4}.*entity/);
});

test('the API takes text, and rejects with the status and the diagnostics', async () => {
  const from = (text: string) =>
    synthesize({ sources: [{ path: 'c.vhd', text }], generics: { width: 3 }, flowFile: false });
  const result = await from(counter);
  assert.is(result.summary().cells['flip-flop'], 3);
  assert.throws(() => result.write('.bin'), /names no netlist format/);
  assert.match(result.write('.v'), 'module counter');
  assert.ok(result.passes.some(({ name }) => name === 'elaborate'));
  const error: unknown = await from(wrong['counter.vhd']).catch(thrown => thrown);
  assert.ok(error instanceof SynthesisError);
  assert.equal([error.status, error.diagnostics[0].span?.line], [1, 16]);
  assert.match(error.message, 'q <= cuont;');
});

test.run();
