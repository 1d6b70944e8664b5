import { basename } from 'node:path';
import { compareWithGhdl, count, diagnose, hasTools, inFolder, runTool, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const HEAD = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';

const twoClocks = `${HEAD}
entity top is port (fast, slow : in std_logic; a, b : in unsigned(15 downto 0); blink : out std_logic; sum, echo : out unsigned(15 downto 0)); end;
architecture rtl of top is
  signal toggle : std_logic := '0';
  signal total, step : unsigned(15 downto 0) := (others => '0');
begin
  toggle <= not toggle when rising_edge(fast);
  step <= a when rising_edge(slow);
  total <= total + step when rising_edge(slow);
  blink <= toggle; sum <= total; echo <= b + total;
end;`;

/** Runs a flow for iCE40 with a constraint file. */
const constrained = (run, design, text, ...more) =>
  inFolder({ 'top.sdc': text }, folder =>
    run(design, { target: 'ice40', constraints: [`${folder}/top.sdc`] }, ...more),
  );
const byClock = ({ timing }) => Object.fromEntries(timing.map(each => [each.clock, each]));

test('each clock has its own slowest path, in source names and lines', async () => {
  const { fast, slow } = byClock(await synthesize(twoClocks, { target: 'ice40' }));
  assert.equal(
    fast.path.map(step => step.cell),
    ['SB_DFF', 'SB_LUT4', 'SB_DFF'],
  );
  assert.match(slow.path[0].name, /^(sum|total|step)\[[01]\]$/);
  assert.match(slow.path.at(-1).name, /^(sum|total)\[15\]$/);
  assert.equal(slow.path.at(-1).span.line, 9);
  assert.ok(slow.path.filter(step => step.cell === 'SB_CARRY').length >= 13);
});

test('SDC and XDC give clocks and IO delays, and a miss is a warning', async () => {
  const result = await constrained(
    synthesize,
    twoClocks,
    `# pins are for the placer
      set_property -dict { PACKAGE_PIN E3 } [get_ports { nothing[0] }];
      set mhz 50
      create_clock -add -name main -period [expr 1000.0 / $mhz] \\
        -waveform {0 10} [get_ports {slow}]
      create_clock -period 0.5 [get_ports FAST]; set_input_delay -clock [get_clocks main] -max 4 [get_ports b[*]]
      set_input_delay -clock main -min 19 [all_inputs]
      set_output_delay -clock main 3 [get_ports ech*]`,
  );
  const { fast, slow } = byClock(result);
  assert.equal([fast.constraint, slow.constraint], [0.5, 20]);
  assert.equal([slow.path[0].cell, slow.path[0].time, slow.path.at(-1).name], ['input', 4, 'echo']);
  assert.equal(
    result.diagnostics.map(({ code, span }) => [code, span.line]),
    [['timing', 7]],
  );
});

test('the flow file gives them too', async () => {
  const options = { 'read-constraints': { clocks: { slow: 25, fast: 10 }, outputDelays: {} } };
  const { fast, slow } = byClock(await synthesize(twoClocks, { target: 'ice40', flow: { options } }));
  assert.equal([fast.constraint, slow.constraint], [10, 25]);
});

test('a faulty constraint is located', async () => {
  const first = async text => {
    const [{ severity, code, span, help }] = await constrained(diagnose, twoClocks, text);
    return `${severity} ${code} ${basename(span.file)}:${span.line}:${span.column} ${help ?? ''}`.trim();
  };
  assert.equal(
    await first('\ncreate_clock -period 10 [get_ports slo]'),
    'warning timing-constraint top.sdc:2:26 did you mean `slow`?',
  );
  assert.equal(await first('create_clock [get_ports slow]'), 'error timing-constraint top.sdc:1:1');
  assert.equal(await first('create_clock -period $p slow'), 'error timing-constraint top.sdc:1:1');
  assert.equal(await first('\n\ncreate_clock -period 1 [get_ports {slow]'), 'error timing-constraint top.sdc:3:35');
  assert.equal(await first('set_false_path -from a'), 'note constraint-ignored top.sdc:1:1');
});

const pipeline = (edge, stage) => `${HEAD}
entity stage is port (clk : in std_logic; d : in unsigned(7 downto 0); q : out unsigned(7 downto 0)); end;
architecture rtl of stage is begin q <= d + 3 when ${edge}(clk); end;
${HEAD}
entity top is port (clk : in std_logic; a : in unsigned(7 downto 0); y : out unsigned(7 downto 0)); end;
architecture rtl of top is
  type words is array (0 to 255) of unsigned(7 downto 0);
  signal ram : words; signal r : unsigned(7 downto 0);
begin
  process (clk) begin if rising_edge(clk) then ${stage} end if; end process;
  u : entity work.stage port map (clk, r, y);
end;`;

test('paths cross modules, start at RAMs, and have half a period between edges', async () => {
  const slowest = async (edge, stage, hierarchy = 'flatten') =>
    (await synthesize(pipeline(edge, stage), { target: 'ice40', hierarchy })).timing[0];
  const plain = await slowest('rising_edge', 'r <= a;');
  const kept = await slowest('rising_edge', 'r <= a;', 'keep');
  assert.equal(
    kept.path.map(step => step.cell),
    plain.path.map(step => step.cell),
  );
  assert.ok(Math.abs((await slowest('falling_edge', 'r <= a;')).period - 2 * plain.period) < 0.02);
  const { path } = await slowest(
    'rising_edge',
    'if a(0) then ram(to_integer(a)) <= a; else r <= ram(to_integer(a)); end if;',
  );
  assert.equal(path[0].cell, 'SB_RAM40_4K');
});

const deep = `${HEAD}
entity top is port (clk : in std_logic; a : in std_logic_vector(31 downto 0); y : out std_logic_vector(31 downto 0)); end;
architecture rtl of top is signal r : std_logic_vector(31 downto 0) := (others => '0'); begin
  process (clk) variable run : std_logic; begin if rising_edge(clk) then
    r <= a; run := '0';
    for i in r'range loop run := (run xor r(i)) and not r((i + 5) mod 32); y(i) <= run; end loop;
  end if; end process;
end;`;

test('slack is traded for area, and a tight clock is still met', async () => {
  const free = await synthesize(deep, { target: 'ice40' });
  const slack = await constrained(compareWithGhdl, deep, 'create_clock -period 100 clk', { cycles: 40 });
  assert.ok(count(slack, 'SB_LUT4') < count(free, 'SB_LUT4'));
  const tight = await constrained(synthesize, deep, `create_clock -period ${free.timing[0].period + 0.1} clk`);
  assert.equal(tight.diagnostics, []);
});

test("the estimate is near nextpnr's", async () => {
  const result = await synthesize(twoClocks, { target: 'ice40' });
  if (!hasTools('nextpnr-ice40')) return;
  const log = await inFolder({ 'top.json': result.write('.json') }, folder =>
    runTool(folder, 'nextpnr-ice40', '--hx8k', '--package', 'ct256', '--json', 'top.json', '--seed', '1'),
  );
  const megahertz = Number([...log.matchAll(/Max frequency for clock +'slow.*?: ([\d.]+) MHz/g)].at(-1)[1]);
  assert.ok(Math.abs((byClock(result).slow.period * megahertz) / 1000 - 1) < 0.25);
});

test.run();
