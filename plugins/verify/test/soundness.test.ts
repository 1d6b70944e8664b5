import { ZERO, definePlugin } from '@gatewright/kernel';
import { synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { accumulator, ram } from './circuits.ts';
import { design, proveAgainst, provePasses } from './proofs.ts';

const codeFor = async (source: string, netlist: string, target = 'generic'): Promise<string | undefined> =>
  (await proveAgainst(source, netlist, { effort: 'fast', target })).code;

const floating = (gate: string): string =>
  design('%e = input', '%d = input', '%z = three-state(data=%d, enable=%e)', `%y = ${gate}`, 'output(value=%y) name=y');

for (const gate of [
  'and(a=%z, b=1)',
  'mux(select=%e, whenTrue=%z, whenFalse=%z)',
  'latch(enable=1, data=%z)',
  'primitive(I=%z) type=OBUF pins=[in I, out O]',
])
  test(`a wire does not float through ${gate}`, async () => {
    assert.is(await codeFor(floating('wire(value=%z)'), floating(gate), 'xc7'), 'behaviour-differs');
    assert.is(await codeFor(floating(gate), floating('wire(value=%z)'), 'xc7'), 'proved');
  });

test('a table that is not a number is not read as zeros', async () => {
  const lut = (table: string): string =>
    design(
      '%a = input',
      `%y = primitive(I0=%a, I1=0, I2=0, I3=0) type=SB_LUT4 pins=[in I0, in I1, in I2, in I3, out O] parameters={LUT_INIT: ${table}}`,
      'output(value=%y) name=y',
    );
  const low = design('%a = input', 'output(value=0) name=y');
  assert.is(await codeFor(low, lut('0'), 'ice40'), 'proved');
  assert.is(await codeFor(low, lut('"0xAAAA"'), 'ice40'), 'not-proved');
});

test("a port and a black box's pin of one name are kept apart", async () => {
  const reading = (net: string): string =>
    design(
      '%a = input name="u.o"',
      '%b = primitive(i=%a) type=BOX name=u pins=[in i, out o]',
      `output(value=${net}) name=y`,
      'output(value=%b) name=other',
    );
  assert.is(await codeFor(reading('%a'), reading('%b')), 'behaviour-differs');
});

test('every pin of a write enable counts', async () => {
  const text = (await synthesize(ram, { target: 'xc7' })).write('.json');
  const reference = (await synthesize(ram, { target: 'xc7' })).write('.gwir');
  const broken = text.replace(/("WE(?:A|BWE)": \[[1-9]\d*, )\d+/, '$1"0"');
  assert.is.not(broken, text);
  assert.is(await codeFor(reference, broken, 'xc7'), 'not-proved');
});

test('a waiver of collisions is not a difference', async () => {
  const waived = ram.replace('ram_style: block', 'ram_style: "block, no_rw_check"');
  assert.is((await provePasses(waived, { target: 'ice40' })).code, 'proved');
});

test('a net that a hook replaces after the last pass is seen', async () => {
  const late = definePlugin({
    name: 'late',
    apply: ({ hooks }) =>
      hooks.done.tap('late', ({ design: { top } }) => top.replace(top.cellsOf('less')[0].output, [ZERO])),
  });
  const { message } = await provePasses(accumulator, { plugins: [late], flow: { passes: ['opt-netlist'] } });
  assert.match(message, 'a plugin after the last pass changes');
});

test('a reset that needs a clock edge differs from one that does not, however deep it is hidden', async () => {
  const resetting = (control: string): string =>
    design(
      '%clk = input',
      '%reset = input',
      '%key:32 = input',
      "%hit = equal(a=%key, b=32'0xC0FFEE15)",
      `%first = flip-flop(clock=%clk, data=%hit, ${control}) init=0`,
      '%second = flip-flop(clock=%clk, data=%first, clear=%reset) init=0',
      'output(value=%second) name=y',
    );
  const synchronous = resetting('syncReset=%reset').replace('init=0', 'init=0 resetValue=0');
  assert.is(await codeFor(resetting('clear=%reset'), synchronous), 'behaviour-differs');
});

test.run();
