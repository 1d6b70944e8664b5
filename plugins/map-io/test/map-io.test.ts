import { compareWithGhdl, count, diagnose, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const IEEE = 'library ieee; use ieee.std_logic_1164.all;';

const SHARED_PIN = `${IEEE}
entity talker is port (d, en : in std_logic; line : inout std_logic; heard : out std_logic); end;
architecture rtl of talker is begin line <= d when en = '1' else 'Z'; heard <= not line; end;
${IEEE}
entity pair is port (a, b, first, second : in std_logic; pin : inout std_logic; x, y : out std_logic); end;
architecture rtl of pair is
  signal other : std_logic;
begin
  other <= second and not first;
  one : entity work.talker port map (a, first, pin, x);
  two : entity work.talker port map (b, other, pin, y);
end;`;

const INNER_BUS = `${IEEE}
entity inner is port (a, b, s : in std_logic; y : out std_logic); end;
architecture rtl of inner is
  signal joined : std_logic;
begin
  joined <= a when s = '1' else 'Z';
  joined <= b when s = '0' else 'Z';
  y <= not joined;
end;`;

const OPEN_DRAIN = `${IEEE}
entity puller is port (pull : in std_logic; line : out std_logic); end;
architecture rtl of puller is begin line <= '0' when pull = '1' else 'Z'; end;
${IEEE}
entity wired is port (a, b : in std_logic; low : out std_logic); end;
architecture rtl of wired is
  signal line : std_logic;
begin
  one : entity work.puller port map (a, line);
  two : entity work.puller port map (b, line);
  low <= '1' when line = '0' else '0';
end;`;

const REGISTER = `${IEEE}
entity stage is port (clk : in std_logic; d : in std_logic_vector(399 downto 0); q : out std_logic_vector(399 downto 0)); end;
architecture rtl of stage is begin q <= d when rising_edge(clk); end;`;

for (const hierarchy of ['keep', 'flatten'] as const)
  test(`two modules share one pad cell when the hierarchy is ${hierarchy}`, async () => {
    const result = await compareWithGhdl(SHARED_PIN, { target: 'ice40', hierarchy });
    assert.equal([count(result, 'SB_IO'), count(result, 'three-state')], [1, 0]);
  });

test('an inner bus becomes logic, with a note, unless the device has buffers for it', async () => {
  const ice40 = await compareWithGhdl(INNER_BUS, { target: 'ice40' });
  assert.equal([count(ice40, 'SB_LUT4'), ice40.diagnostics.map(each => each.code)], [1, ['internal-three-state']]);
  const xc4000 = await compareWithGhdl(INNER_BUS, { target: 'xc4000' });
  assert.equal([count(xc4000, 'BUFT'), xc4000.diagnostics], [2, []]);
});

for (const hierarchy of ['keep', 'flatten'] as const)
  test(`an inner open-drain wire reads 1 once released when the hierarchy is ${hierarchy}`, async () => {
    await compareWithGhdl(OPEN_DRAIN, { target: 'ice40', hierarchy, top: 'wired' });
  });

test('pins and clocks are buffered where the target asks for it', async () => {
  const result = await synthesize(REGISTER, { target: 'xc7' });
  assert.equal(
    ['IBUF', 'OBUF', 'BUFG'].map(cell => count(result, cell)),
    [401, 400, 1],
  );
});

test("a design's own buffers are not doubled", async () => {
  const text = `${IEEE} library unisim; use unisim.vcomponents.all;
entity own is port (p, n, d : in std_logic; q : out std_logic); end;
architecture rtl of own is
  signal raw, clk, held : std_logic;
begin
  receiver : ibufds generic map (diff_term => true) port map (i => p, ib => n, o => raw);
  global : bufg port map (i => raw, o => clk);
  held <= d when rising_edge(clk);
  driver : obuf port map (i => held, o => q);
end;`;
  const result = await synthesize(text, { target: 'xc7' });
  assert.equal(
    ['IBUFDS', 'IBUF', 'OBUF', 'BUFG'].map(cell => count(result, cell)),
    [1, 1, 1, 1],
  );
  assert.match(result.write('.v'), '.DIFF_TERM("TRUE")');
});

test('a vendor buffer becomes the cell that the router knows', async () => {
  const text = `${IEEE} library ecp5u; use ecp5u.components.all;
entity pads is port (d, off, button : in std_logic; pin : inout std_logic; led, heard, pressed : out std_logic); end;
architecture rtl of pads is begin
  both : bb port map (i => d, t => off, b => pin, o => heard);
  outward : obz port map (i => d, t => off, o => led);
  inward : ibpu port map (i => button, o => pressed);
end;`;
  const result = await synthesize(text, { target: 'ecp5' });
  assert.is(count(result, 'TRELLIS_IO'), 3);
  for (const part of ['.B(pin)', '.B(led)', '.B(button)', 'PULLMODE = "UP"']) assert.match(result.write('.v'), part);
});

test('a design is measured against the device that is named', async () => {
  const on = async (device: string): Promise<string[]> =>
    (await diagnose(REGISTER, { target: 'ice40', device })).map(each => each.message);
  assert.match((await on('hx1k')).join(), /flip-flops +400 of 1280 +31%/);
  assert.is((await on('lp384')).at(-1), '`stage` needs 400 flip-flops, and lp384 has 384');
});

test.run();
