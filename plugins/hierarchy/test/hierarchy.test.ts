import { compareWithGhdl, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const IEEE = 'library ieee; use ieee.std_logic_1164.all;';

const NESTED = `${IEEE}
entity stage is port (clk, d : in std_logic; q : out std_logic); end;
architecture rtl of stage is begin q <= not d when rising_edge(clk); end;
${IEEE}
entity pair is port (clk, d : in std_logic; q : out std_logic); end;
architecture rtl of pair is
  signal between : std_logic;
begin
  first : entity work.stage port map (clk, d, between);
  second : entity work.stage port map (clk, between, q);
end;
${IEEE}
entity line is port (clk, d : in std_logic; q : out std_logic); end;
architecture rtl of line is begin delay : entity work.pair port map (clk, d, q); end;`;

const sharing = (statements: string): string => `${IEEE}
entity talker is port (oe, d : in std_logic; wire : inout std_logic; heard : out std_logic); end;
architecture rtl of talker is begin wire <= d when oe = '1' else 'Z'; heard <= not wire; end;
${IEEE}
entity party is port (a, b, c : in std_logic; pad : inout std_logic; x, y : out std_logic); end;
architecture rtl of party is
  signal inner : std_logic;
begin ${statements} end;`;

const modulesOf = async (options: Parameters<typeof synthesize>[1]): Promise<string[]> =>
  [...(await synthesize(NESTED, options)).design.modules.keys()].sort();

test('the target gives the default, and the setting overrides it', async () => {
  assert.equal(await modulesOf({}), ['line', 'pair', 'stage']);
  assert.equal(await modulesOf({ target: 'lut6' }), ['line']);
  assert.equal(await modulesOf({ target: 'lut6', hierarchy: 'keep' }), ['line', 'pair', 'stage']);
});

test('the flow decides for single entities', async () => {
  assert.equal(await modulesOf({ flow: { options: { hierarchy: { flatten: ['PAIR'] } } } }), ['line', 'stage']);
  assert.equal(await modulesOf({ hierarchy: 'flatten', flow: { options: { hierarchy: { keep: ['pair'] } } } }), [
    'line',
    'pair',
  ]);
});

test('a misspelt entity gets a suggestion', async () => {
  const { diagnostics } = await synthesize(NESTED, { flow: { options: { hierarchy: { flatten: ['stag'] } } } });
  assert.equal(
    diagnostics.map(({ help }) => help),
    ['did you mean `stage`?'],
  );
});

test('flattened names carry the path of instances', async () => {
  const { inferred } = await compareWithGhdl(NESTED, { hierarchy: 'flatten' }, { cycles: 20 });
  assert.equal(inferred.map(({ name }) => name).sort(), ['delay.first.q', 'delay.second.q']);
});

for (const hierarchy of ['keep', 'flatten'] as const)
  test(`two inout ports share a pad under ${hierarchy}`, async () => {
    const text = sharing(
      'one : entity work.talker port map (a, c, pad, x); two : entity work.talker port map (b, not c, pad, y);',
    );
    const { design } = await compareWithGhdl(text, { hierarchy }, { cycles: 80 });
    assert.is(design.modules.size, hierarchy === 'keep' ? 2 : 1);
  });

test("an instance whose 'Z' passes through a multiplexer is flattened, with a note", async () => {
  const text = sharing("one : entity work.talker port map (a, c, inner, x); y <= inner when b = '1' else '0';");
  const { diagnostics } = await compareWithGhdl(text, {}, { cycles: 60 });
  assert.ok(diagnostics.some(({ code }) => code === 'flattened-for-three-state'));
});

test.run();
