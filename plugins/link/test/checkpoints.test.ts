import { assertEquivalent, count, diagnose, runBench, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { IEEE, assertRefuses } from './designs.ts';

const TYPES = `package types is type setting is record step, start : natural; end record; type mode is (stay, run); end;`;
const HEADER = `generic (width : positive := 4; how : setting := (1, 0));
  port (clk : in std_logic; m : in mode; q : out unsigned(width - 1 downto 0); pin : inout std_logic);`;
const COUNTER = `${IEEE} use work.types.all; use work.secrets.all;
entity counter is ${HEADER} end;
architecture rtl of counter is
  signal count : unsigned(q'range) := to_unsigned(how.start, width);
begin
  count <= count + how.step * scale when rising_edge(clk) and m = run and pin = '1';
  q <= count;
  pin <= count(1) when m = stay else 'Z';
end;`;
const OWN = {
  'types.vhd': TYPES,
  'secrets.vhd': 'package secrets is constant scale : natural := 1; end;',
  'counter.vhd': COUNTER,
};

const top = (instance: string, declarations = ''): string => `${IEEE} use work.types.all;
entity top is port (clk : in std_logic; m : in mode; q : out unsigned(5 downto 0); pin : inout std_logic); end;
architecture rtl of top is ${declarations.replaceAll('\n', ' ')} begin
  u : ${instance} port map (clk, m, q, pin);
end;`;
const DIRECT = top('entity work.counter generic map (6)');

const checkpoint = async (options: Parameters<typeof synthesize>[1] = {}): Promise<string> =>
  (await synthesize(OWN, { generics: { width: 6 }, ...options })).write('.gwir');
const inferred = await checkpoint({ stopAfter: 'resolve-drivers' });
const linking = (text: string, saved = inferred): Record<string, string> => ({
  'types.vhd': TYPES,
  'top.vhd': text,
  'counter.gwir': saved,
});

const whole = await synthesize({ ...OWN, 'top.vhd': DIRECT });

test('a checkpoint stands in for an entity or a component, at any stage, without the packages of its body', async () => {
  const component = top('counter generic map (6)', `component counter ${HEADER} end component;`);
  for (const files of [
    linking(DIRECT, await checkpoint({ stopAfter: 'elaborate' })),
    linking(component),
    linking(DIRECT, await checkpoint()),
  ]) {
    const linked = await synthesize(files);
    assert.equal(linked.diagnostics, []);
    assertEquivalent(whole, linked);
  }
});

test('a checkpoint takes the place of an architecture that is among the sources, and says so', async () => {
  const found = await diagnose({ ...OWN, ...linking(DIRECT) });
  assert.equal(
    found.map(({ code }) => code),
    ['netlist-chosen'],
  );
});

const BENCH = `${IEEE} use work.types.all; entity bench is end; architecture a of bench is
  signal clk : std_logic := '0'; signal m : mode := run; signal q : unsigned(5 downto 0); signal pin : std_logic := '1';
begin
  u : entity work.top port map (clk, m, q, pin);
  process begin
    for i in 1 to 22 loop wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0'; end loop;
    m <= stay; pin <= 'Z'; wait for 1 ns;
    assert q = 22 and pin = '1'; report "finished"; wait;
  end process;
end;`;

for (const target of ['ice40', 'xc7'])
  test(`a checkpoint that is mapped to ${target} works within a top, and only the top has pads`, async () => {
    const linked = await synthesize(linking(DIRECT, await checkpoint({ target })), { target });
    const direct = await synthesize({ ...OWN, 'top.vhd': DIRECT }, { target });
    assert.is(count(linked, /BUF|SB_IO/), count(direct, /BUF|SB_IO/));
    const printed = await runBench(
      { 'types.vhd': TYPES, 'netlist.vhd': linked.write('.vhd'), 'bench.vhd': BENCH },
      'bench',
    );
    if (printed !== undefined) assert.match(printed, 'finished');
  });

const PLAIN_PORTS = 'port (clk : in std_logic; m : in mode; q : out unsigned(5 downto 0); pin : inout std_logic);';
const MISMATCHES = [
  [top('entity work.counter generic map (6, (2, 0))'), '`how` is "(2, 0)" here'],
  [top('counter generic map (6, (1, 1))', `component counter ${HEADER} end component;`), 'was made with "(1, 0)"'],
  [top('counter', `component counter ${PLAIN_PORTS} end component;`), 'leaves `width` at its default'],
  [
    top('counter', `component counter generic (width : natural := 7); ${PLAIN_PORTS} end component;`),
    '`width` is 7 here',
  ],
];
for (const [text, message] of MISMATCHES)
  test(`a generic cannot differ: ${message}`, async () => {
    await assertRefuses(linking(text), 'netlist-generic', 'top.vhd:4', message);
  });

test('nor can the architecture, the encoding of a port, or the target', async () => {
  const other = {
    ...OWN,
    ...linking(DIRECT.replace('work.counter', 'work.counter(other)')),
    'other.vhd': 'architecture other of counter is begin end;',
  };
  await assertRefuses(other, 'netlist-generic', 'top.vhd:4', 'was made from `rtl`');
  const swapped = TYPES.replace('stay, run', 'run, stay').replace('end;', 'type spare is (none); end;');
  await assertRefuses(
    { ...linking(DIRECT), 'types.vhd': swapped },
    'netlist-port',
    'top.vhd:4',
    'one type or encoding',
  );
  await assertRefuses(
    linking(DIRECT, await checkpoint({ target: 'ice40' })),
    'netlist-cell',
    'counter.gwir:1',
    'which ecp5 lacks',
    { target: 'ecp5' },
  );
});

test('-g may repeat what a checkpoint was made with, and no more', async () => {
  assert.equal(await diagnose({ 'counter.gwir': inferred }, { generics: { WIDTH: 6 } }), []);
  await assertRefuses({ 'counter.gwir': inferred }, 'netlist-generic', '', 'was made with `width` = 6', {
    generics: { width: 5 },
  });
});

test('a top with a black box can be a checkpoint too', async () => {
  const component = top('counter generic map (6)', `component counter ${HEADER} end component;`);
  const saved = (await synthesize({ 'types.vhd': TYPES, 'top.vhd': component })).write('.gwir');
  assertEquivalent(whole, await synthesize({ 'top.gwir': saved, 'counter.gwir': inferred }));
  assertEquivalent(whole, await synthesize({ 'top.gwir': saved, ...OWN }));
});

test.run();
