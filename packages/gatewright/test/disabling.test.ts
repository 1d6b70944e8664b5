import { compareWithGhdl, diagnose, parseDesign, printDesign, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadBuiltInPlugins } from '../src/plugins.ts';
import { Session } from '../src/session.ts';

const design = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity part is port (a, b : in unsigned(5 downto 0); y : out unsigned(5 downto 0)); end;
architecture rtl of part is begin y <= a + b when a < b else resize(a(2 downto 0) * b(2 downto 0), 6); end;
library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity mixed is port (clk, gate, d : in std_logic; a, b : in unsigned(5 downto 0);
  y, word : out unsigned(5 downto 0) := "000000"; held, toggled : out std_logic := '0'; pad, shared_wire : out std_logic); end;
architecture rtl of mixed is
  type words is array (0 to 63) of unsigned(5 downto 0);
  signal ram : words := (others => "000101");
begin
  u : entity work.part port map (a, b, y);
  process (clk) begin if rising_edge(clk) then ram(to_integer(a)) <= b; word <= ram(to_integer(b)); end if; end process;
  held <= d when gate = '1';
  pad <= d when gate = '1' else 'Z';
  process begin wait until rising_edge(clk); toggled <= '1'; wait until rising_edge(clk); toggled <= '0'; end process;
  shared_wire <= d when gate = '1' else 'Z';
  shared_wire <= a(0) when gate = '0' else 'Z';
end;`;

const { steps } = await new Session({ flowFile: false }).plan();
const passes = [...new Set(steps.map(step => step.item.name))];
const { frontEnd, all } = await loadBuiltInPlugins();

/** The passes without which this design cannot be built, and the lines that may be blamed. */
const needed: Record<string, [construct: string, lines: number[]]> = {
  'infer-state-machine': ['several waits', [15]],
  'infer-three-state': ['high-impedance', [14, 16, 17]],
  'infer-flip-flop': ['clock edge', [12, 15]],
  'infer-latch': ['keep', [6, 13]],
  'resolve-drivers': ['several drivers', [6, 16, 17]],
};

for (const [pass, [construct, lines]] of Object.entries(needed))
  test(`without ${pass}, the message names the construct, its line and the pass`, async () => {
    const error = (await diagnose(design, { disable: [pass] })).find(({ severity }) => severity === 'error');
    assert.is(error?.code, 'pass-needed');
    assert.match(error?.message ?? '', new RegExp(`${construct}.* needs the pass \`${pass}\`, which is disabled`));
    assert.ok(lines.includes(error?.span?.line ?? 0), `line ${error?.span?.line}`);
  });

test('with no pass for arrays, the message names one', async () => {
  const diagnostics = await diagnose(design, { disable: ['infer-memory', 'lower-arrays'] });
  assert.match(diagnostics.at(-1)?.message ?? '', /array .* needs the pass `(infer-memory|lower-arrays)`/);
});

for (const name of ['analyse', 'elaborate', 'frontend-vhdl'])
  test(`without ${name}, there is no netlist`, async () => {
    const [error] = await diagnose(design, { disable: [name] });
    assert.match(error.message, /analyse|elaborate/);
  });

for (const name of ['std-logic-1164', 'numeric-std'])
  test(`without ${name}, its use clause is an error`, async () => {
    const [error] = await diagnose(design, { disable: [name] });
    assert.equal([error.severity, [1, 4].includes(error.span?.line ?? 0)], ['error', true]);
  });

test('the design needs no other plugin of the front end', async () => {
  const used = ['frontend-vhdl', 'std-logic-1164', 'numeric-std'];
  const disable = frontEnd.map(({ name }) => name).filter(name => !used.includes(name));
  await compareWithGhdl(design, { disable }, { cycles: 30 });
});

const plugins = all.filter(plugin => !frontEnd.includes(plugin) && !plugin.name.startsWith('format-'));
for (const name of new Set([...passes.slice(passes.indexOf('elaborate') + 1), ...plugins.map(plugin => plugin.name)]))
  if (!(name in needed))
    test(`without ${name}, the netlist is still right`, async () => {
      await compareWithGhdl(design, { target: 'ice40', disable: [name] }, { cycles: 30 });
    });

test('the text IR after every pass reads back as the same text', async () => {
  const dumps: [string, string][] = [];
  await synthesize(design, { target: 'ice40', dumpAfter: passes, onDump: (pass, text) => dumps.push([pass, text]) });
  assert.equal(
    dumps.map(([pass]) => pass),
    steps.map(step => step.item.name),
  );
  for (const [pass, text] of dumps) assert.fixture(printDesign(parseDesign(text, pass)), text);
});

test('a run can stop after every pass', async () => {
  for (const stopAfter of passes) assert.is((await synthesize(design, { stopAfter })).passes.at(-1)?.name, stopAfter);
});

test.run();
