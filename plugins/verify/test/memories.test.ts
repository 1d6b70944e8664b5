import { type Cell, type Module, ZERO, definePlugin } from '@gatewright/kernel';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Outcome, design, provePasses } from './proofs.ts';

const DEPTH = 15_000;
const CONTENTS = Array.from({ length: 5000 }, (_, i) => (i * i).toString(2).at(-4) ?? '0').join('');

/** More bits than are ever modelled one by one, so a fault in it is left unproved and not searched for. */
const large = design(
  '%clk = input',
  '%write = input',
  '%from:14 = input',
  '%to:14 = input',
  '%data:9 = input',
  '%word:9 = memory(readAddress=%from, readClock=0, readEnable=1, readReset=0, writeAddress=%to, writeClock=%clk, writeEnable=%write*9, writeData=%data)' +
    ` depth=${DEPTH} wordWidth=9 init=${CONTENTS} reads=[{}] writes=[{clock: rising}]`,
  '%q:9 = flip-flop(clock=%clk, data=%word)',
  'output(value=%q) name=q',
);

/** The outcome when `change` is done as part of `map-memory`. */
function mappedWith(source: string, change: (top: Module) => void): Promise<Outcome> {
  const plugin = definePlugin({
    name: 'fault',
    apply: ({ hooks }) =>
      hooks.afterPass.tap('fault', ({ name }, run) => void (name === 'map-memory' && change(run.design.top))),
  });
  const flow = { passes: ['fold-read-registers', 'map-memory'] };
  return provePasses(source, { target: 'xc7', effort: 'fast', plugins: [plugin], flow });
}

for (const target of ['ecp5'])
  test(`a large memory is proved on ${target}`, async () => {
    const { code, message } = await provePasses(large, {
      target,
      flow: { passes: ['fold-read-registers', 'map-memory'] },
    });
    assert.is(code, 'proved', message);
  });

const pinOf = ({ inputs }: Cell<'primitive'>): string => Object.keys(inputs).find(pin => pin.startsWith('ADDRA'))!;

const FAULTS: Readonly<Record<string, (block: Cell<'primitive'>) => void>> = {
  'two address pins exchanged': block => {
    const address = block.inputs[pinOf(block)];
    block.inputs[pinOf(block)] = address.with(8, address[9]).with(9, address[8]);
  },
  'one wrong bit of its contents': ({ params }) => {
    const { bits } = params.parameters.INIT_01 as { bits: string };
    Object.assign(params.parameters, { INIT_01: { bits: `${1 - Number(bits[0])}${bits.slice(1)}` } });
  },
};

for (const [fault, change] of Object.entries(FAULTS))
  test(`a block RAM with ${fault} is not proved`, async () => {
    const { message } = await mappedWith(large, top => change(top.cellsOf('primitive')[0]));
    assert.match(message, '`map-memory` is not proved');
  });

const contents = `init=${'01011010'.repeat(32)}`;

const atRegisteredAddress = (init: string): string =>
  design(
    '%clk = input',
    '%from:5 = input',
    '%to:5 = input',
    '%data:8 = input',
    '%held:5 = flip-flop(clock=%clk, data=%from)',
    '%word:8 = memory(readAddress=%held, readClock=0, readEnable=1, readReset=0, writeAddress=%to, writeClock=%clk, writeEnable=1*8, writeData=%data)' +
      ` depth=32 wordWidth=8 ${init} reads=[{}] writes=[{clock: rising}] with {ram_style: block}`,
    'output(value=%word) name=q',
  );

test('a read is X until its address register has had a value', async () => {
  for (const init of ['', contents]) {
    const { code, message } = await provePasses(atRegisteredAddress(init), { target: 'ice40' });
    assert.is(code, 'proved', message);
  }
});

test('logic that joins two words is compared, though no one word decides it', async () => {
  const joined = design(
    '%clk = input',
    '%a:8 = input',
    '%b:8 = input',
    '%data = input',
    '%words:3 = memory(readAddress={%b %b %a}, readClock=000, readEnable=111, readReset=000, writeAddress=%a, writeClock=%clk, writeEnable=1, writeData=%data)' +
      ` depth=256 wordWidth=1 init=${'0'.repeat(256)} reads=[{}, {}, {}] writes=[{clock: rising}]`,
    '%both = and(a=%words[0], b=%words[1])',
    'output(value=%both) name=both',
    'output(value=%words[2]) name=one',
  );
  const dropped = (top: Module): void => top.replace(top.cellsOf('and')[0].output, [ZERO]);
  assert.is((await mappedWith(joined, () => {})).code, 'proved');
  assert.is((await mappedWith(joined, dropped)).code, 'behaviour-differs');
});

test.run();
