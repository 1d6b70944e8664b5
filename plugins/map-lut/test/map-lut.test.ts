import { checkPasses, compareWithGhdl, count, diagnose, printDesign, runPasses, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const ir = (body: string): string => `gwir 1\nmodule m\n${body}\nend\n`;
const lut6 = { target: 'lut6' };

const entity = (ports: string, declarations: string, statements: string): string => `
library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity top is port (${ports}); end;
architecture rtl of top is ${declarations} begin
${statements}
end;`;

const datapath = ir(`
  %clk = input
  %a:6 = input
  %s:2 = input
  %sum:6 = add(a=%a, b=%q)
  %parts:9 = divide(a=%q, b={1 %s})
  %next:6 = pick(index=%s, words={%a %parts[5:0] %sum %q})
  %q:6 = flip-flop(clock=%clk, data=%next) init=000000
  %inverse:6 = not(a=%next)
  output(value={%q %inverse}) name=y`);

for (const passes of [['map-lut'], ['opt-logic', 'map-lut']])
  test(`${passes.join(' and ')} leaves only LUTs of the library's size`, async () => {
    const { top } = (await checkPasses(datapath, passes, lut6)).design;
    assert.equal(new Set(top.cells.map(cell => cell.kind)), new Set(['input', 'output', 'flip-flop', 'lut']));
    assert.is(Math.max(...top.cellsOf('lut').map(cell => cell.inputs.inputs.length)), 6);
  });

test('a target without LUTs is left alone', async () => {
  assert.is(
    printDesign((await runPasses(datapath, ['map-lut'])).design),
    printDesign((await runPasses(datapath, [])).design),
  );
});

test('wires and constants need no LUT; an inverter, and each way up of an output, needs one', async () => {
  const text = ir(`
    %a:2 = input
    %both = and(a=%a[0], b=%a[1])
    %inverse:2 = not(a={%both %a[0]})
    %never = and(a=%both, b=%inverse[0])
    %same = or(a=%both, b=%a[1])
    output(value={%both %inverse %never %same}) name=y`);
  assert.is(count(await checkPasses(text, ['map-lut'], lut6), 'lut'), 3);
});

test('a sixteen-way multiplexer takes five six-input LUTs', async () => {
  const text = ir(`
    %words:16 = input
    %index:4 = input
    %y = pick(index=%index, words=%words)
    output(value=%y) name=y`);
  assert.is(count(await checkPasses(text, ['opt-logic', 'map-lut'], lut6), 'lut'), 5);
});

test('LUTs have source lines, and a label stays only on a net of its value', async () => {
  const text = entity(
    'a : in std_logic_vector(10 downto 0); y : out std_logic',
    'signal none, any, inside : std_logic;',
    `inside <= a(0) or a(1);
     any <= inside or a(2) or a(3) or a(4) or a(5);
     none <= not any;
     y <= (any and a(6)) xor a(7) xor (a(8) and a(9)) xor a(10);`,
  );
  const { top } = (await synthesize(text, { ...lut6, flow: { disable: ['opt-logic'] } })).design;
  const driverOf = (name: string) => top.driverOf(top.labels.find(label => label.name === name)?.nets[0] ?? 0);
  assert.equal(
    ['inside', 'none'].map(name => driverOf(name)),
    [undefined, undefined],
  );
  assert.equal(driverOf('any')?.params, { table: `${'1'.repeat(63)}0` });
  assert.equal(
    top.cellsOf('lut').map(cell => cell.span?.line),
    [6, 8],
  );
});

const priority = entity(
  'request : in std_logic_vector(23 downto 0); data : in std_logic_vector(23 downto 0); y : out std_logic',
  '',
  `process (request, data) begin
     y <= '0';
     for i in request'range loop if request(i) = '1' then y <= data(i); end if; end loop;
   end process;`,
);

test('speed buys depth with LUTs, and area the reverse', async () => {
  const [area, speed] = await Promise.all(
    (['area', 'speed'] as const).map(optimize => compareWithGhdl(priority, { target: 'ice40', optimize })),
  );
  assert.ok(count(area, 'SB_LUT4') <= count(speed, 'SB_LUT4'));
  assert.ok(speed.summary().depth < area.summary().depth);
});

test('a loop through a carry chain is reported, and the loop of an emulated latch is not', async () => {
  const ports = 'en : in std_logic; d : in unsigned(7 downto 0); y : out unsigned(7 downto 0)';
  const codes = async (statement: string): Promise<string[]> => {
    const found = await diagnose(entity(ports, 'signal n : unsigned(7 downto 0);', `${statement} y <= n;`), {
      target: 'ice40',
    });
    return found.map(({ code }) => code).filter(code => code === 'combinational-loop');
  };
  assert.equal(await codes('n <= n + d;'), ['combinational-loop']);
  assert.equal(await codes("n <= d when en = '1';"), []);
});

test('a number of cuts outside the range is a usage error', async () => {
  const [{ code }] = await diagnose(datapath, { ...lut6, flow: { options: { 'map-lut': { cuts: 0 } } } });
  assert.is(code, 'logic-option');
});

test.run();
