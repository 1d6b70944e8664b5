import { inFolder } from '@gatewright/testing';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { counter, gatewright } from './running.ts';

const sources = { 'counter.vhd': counter };

test('a netlist is proved against its source, and refuted against another', () =>
  inFolder({ ...sources, 'down.vhd': counter.replace('count + 1', 'count - 1') }, async cwd => {
    assert.is((await gatewright(cwd, 'synth counter.vhd --target ice40 --verify -o c.json -o c.gwir')).status, 0);
    for (const netlist of ['c.json', 'c.gwir']) {
      const { status, out, err } = await gatewright(cwd, `verify counter.vhd --target ice40 --against ${netlist}`);
      assert.equal([status, out], [0, '']);
      assert.match(err, 'note[proved]');
    }
    const { status, err } = await gatewright(cwd, 'verify down.vhd --target ice40 --against c.json');
    assert.is(status, 1);
    assert.match(err, /error\[behaviour-differs\]: `c.json` differs .*`q` is "0001" instead of "1111".* clk = /);
    assert.match(readFileSync(join(cwd, 'difference.vcd'), 'utf8'), '$enddefinitions');
  }));

const ram = `gwir 1
module ram
  %clk = input
  %from:8 = input
  %to:8 = input
  %data:9 = input
  %word:9 = memory(readAddress=%from, readClock=0, readEnable=1, readReset=0, writeAddress=%to, writeClock=%clk, writeEnable=1*9, writeData=%data) depth=256 wordWidth=9 reads=[{}] writes=[{clock: rising}]
  %q:9 = flip-flop(clock=%clk, data=%word)
  output(value=%q) name=q
end
`;

test('block RAM with bypass logic is proved by synthesizing again, which writes nothing', () =>
  inFolder({ 'ram.gwir': ram, 'gatewright.yaml': 'target: ice40\noutputs: [flow.json]\n' }, async cwd => {
    await gatewright(cwd, 'synth ram.gwir -o r.json');
    assert.is((await gatewright(cwd, 'verify ram.gwir --against r.json')).status, 0);
    assert.not(readdirSync(cwd).includes('flow.json'));
    const text = readFileSync(join(cwd, 'r.json'), 'utf8');
    writeFileSync(join(cwd, 'r.json'), text.replace(/("WADDR": \[)(\d+), (\d+)/, '$1$3, $2'));
    assert.is((await gatewright(cwd, 'verify ram.gwir --against r.json')).status, 1);
  }));

/** A flow whose last pass ties every output to 0. */
const silencing = {
  'gatewright.yaml': 'plugins: [./silence.mjs]\nflow:\n  passes: [silence]\n',
  'silence.mjs': `export default { name: 'silence', apply: ({ hooks }) => hooks.passes.tap('silence', passes =>
    passes.add({ name: 'silence', run: run => run.design.top.cellsOf('output').forEach(cell => (cell.inputs.value = [0])) })) };`,
};

const alarmAfter = (bits: number): string => `gwir 1
module alarm
  %clk = input
  %next:${bits} = add(a=%count, b=${bits}'1)
  %count:${bits} = flip-flop(clock=%clk, data=%next) init=${'0'.repeat(bits)}
  output(value=%count[${bits - 1}]) name=ring
end
`;

test('a pass that changes behaviour gives status 1 and a waveform, and no netlist', () =>
  inFolder({ ...silencing, 'a.gwir': alarmAfter(3) }, async cwd => {
    const { status, err } = await gatewright(cwd, 'synth a.gwir --verify --vcd a.vcd -o a.json');
    assert.is(status, 1);
    assert.match(err, /the pass `silence` changes[^]*a\.vcd/);
    assert.equal(
      readdirSync(cwd).filter(name => name.startsWith('a.')),
      ['a.gwir', 'a.vcd'],
    );
  }));

test('an open proof gives status 3, and the netlist', () =>
  inFolder({ ...silencing, 'a.gwir': alarmAfter(24) }, async cwd => {
    const { status, err } = await gatewright(cwd, 'synth a.gwir --verify --effort fast -o a.json');
    assert.is(status, 3);
    assert.match(err, 'warning[not-proved]: the pass `silence` is not proved');
    assert.not.match(err, 'note[proved]');
    assert.ok(readdirSync(cwd).includes('a.json'));
  }));

test('a netlist that cannot be read gives status 2', () =>
  inFolder({ ...sources, 'c.json': '{"modules": 3}' }, async cwd => {
    for (const netlist of ['c.json', 'missing.json', 'counter.vhd']) {
      const { status, err } = await gatewright(cwd, `verify counter.vhd --against ${netlist}`);
      assert.is(status, 2);
      assert.match(err, 'error[bad-netlist]');
    }
  }));

test.run();
