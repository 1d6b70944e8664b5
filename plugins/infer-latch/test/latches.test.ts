import { compareWithGhdl, count, diagnose, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const inProcess = (body: string): string => `entity gated is
  port (g, clr : in bit; op, d : in bit_vector(1 downto 0); y : out bit_vector(1 downto 0));
end;
architecture rtl of gated is
begin
  process (all)
    variable v : bit_vector(1 downto 0);
  begin
    ${body}
  end process;
end;`;

const LATCHES: Record<string, [body: string, latches: number]> = {
  'an if without an else': ["if g = '1' then y <= d; end if;", 2],
  'a signal assigned to itself': ["if g = '1' then y <= d; else y <= y; end if;", 2],
  'one bit of a word': ["y(0) <= d(0); if g = '1' then y(1) <= d(1); end if;", 1],
  'a clear that lets go while the gate is shut': [`if clr = '1' then y <= "01"; elsif g = '1' then y <= d; end if;`, 2],
  'a variable that is read on a path that does not assign it': ["if g = '1' then v := d; end if; y <= not v;", 2],
  'conditions that cover everything between them': [
    `if op < "10" then y <= d; end if; if op(1) = '1' then y <= not d; end if;`,
    0,
  ],
  'a variable that is read only where it was assigned': [
    `y <= op; if g = '1' then v := d; end if; if g = '1' and clr = '0' then y <= v; end if;`,
    0,
  ],
  'a signal that is only ever cleared': [`if clr = '1' then y <= "00"; end if;`, 0],
  'a bit that starts at 0 and is only ever set': [`if clr = '1' then y <= "01"; end if;`, 1],
  'an assignment that can never happen': [`if g = '1' and g = '0' then y <= d; end if;`, 0],
};

for (const [title, [body, latches]] of Object.entries(LATCHES))
  test(`${latches} latches for ${title}`, async () => {
    const netlist = await compareWithGhdl(inProcess(body), {}, { resets: {}, cycles: 60 });
    assert.is(count(netlist, 'latch'), latches);
    assert.equal(
      netlist.diagnostics.map(({ code }) => code),
      latches ? ['latch'] : [],
    );
  });

test('constants go to the clear and set pins, and the gate and data stay bare', async () => {
  const { top } = (await synthesize(inProcess(`if clr = '1' then y <= "01"; elsif g = '1' then y <= d; end if;`)))
    .design;
  const [g, clr, , d] = top.ports.map(
    ({ name }) => top.cellsOf('input').find(cell => cell.params.name === name)?.output ?? [],
  );
  assert.equal(top.cellsOf('latch')[0].inputs, { enable: g, data: d, clear: [0, clr[0]], set: [clr[0], 0] });
});

test('the warning says when the value is kept', async () => {
  const [warning] = await diagnose(
    inProcess(`case op is when "00" | "01" => y <= d; when "10" => y <= not d; when "11" => null; end case;`),
  );
  assert.is(warning.message, '`y` keeps its value when `op` is "11", so it needs a latch');
  assert.is(warning.span?.line, 9);
});

test('a variable read before its only assignment gives a warning and no storage', async () => {
  const netlist = await synthesize(inProcess('y <= v; v := d;'));
  assert.equal(
    netlist.diagnostics.map(({ code }) => code),
    ['variable-read-early'],
  );
  assert.equal(simulate(netlist, { d: [1, 2] }).y, [1, 2]);
});

test.run();
