import { type Cell, X, ZERO } from '@gatewright/kernel';
import { compareWithGhdl, count, diagnose, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const SYNOPSYS = 'library synopsys; use synopsys.attributes.all;';

const design = (statements: string, declarations = '', attributes = ''): string => `library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all; ${(declarations + attributes).includes('attribute') ? SYNOPSYS : ''}
entity registers is
  port (clk, other_clk, rst, pre, en : in std_logic; d : in unsigned(3 downto 0); p, q : out unsigned(3 downto 0)); ${attributes}
end;
architecture rtl of registers is ${declarations}
begin
${statements}
end;`;

const inference = { stopAfter: 'resolve-drivers' };

async function flipFlops(text: string): Promise<{ cells: Cell<'flip-flop'>[]; port: (name: string) => number }> {
  const { top } = (await synthesize(text, inference)).design;
  const port = (name: string) => top.cellsOf('input').find(cell => cell.params.name === name)?.output[0] ?? X;
  return { cells: top.cellsOf('flip-flop'), port };
}

/** Changes one control at a time, since controls that change together race in any hardware. */
const steps = Array.from({ length: 150 }, (_, i) => {
  const noise = Math.imul(i + 1, 0x9e3779b1) >>> 16;
  const change = [{ rst: +(noise % 3 === 0) }, { pre: +(noise % 4 === 0) }, { en: noise & 1, d: noise % 15 }][i % 3];
  return [change, { clk: 1 }, { clk: 0 }];
}).flat();

const BEHAVIOURS: Record<string, [statements: string, bits: number, latches?: number]> = {
  'reset, set and load take priority in source order, and an unassigned register holds meanwhile': [
    `process (all) begin
      if rst = '1' then p <= "0101";
      elsif pre = '1' then p <= "11" & d(1 downto 0);
      elsif rising_edge(clk) then p <= p + d; q <= d;
      end if;
    end process;`,
    8,
  ],
  'a trailing reset and an enable beside the edge': [
    `process (all) begin
      if en = '1' and falling_edge(clk) then p <= d; q <= not d; end if;
      if rst = '1' then p <= "0011"; end if;
    end process;`,
    8,
  ],
  'an asynchronous branch with a condition of its own': [
    `process (all) begin
      if rst = '1' then
        if pre = '1' then p <= "1001"; end if;
      elsif rising_edge(clk) then p <= d;
      end if;
    end process;
    q <= d when rising_edge(clk) else q;`,
    8,
  ],
  'logic after the clocked if reads the register': [
    `process (all)
      variable v : unsigned(3 downto 0);
    begin
      if rst = '1' then v := "0001"; elsif rising_edge(clk) then v := v + d; end if;
      p <= v;
      if en = '1' then q <= resize(v * d, 4); else q <= not v; end if;
    end process;`,
    4,
  ],
  'neighbouring bits get different edges, or no storage': [
    `process (all) begin
      if rising_edge(clk) then p(1 downto 0) <= d(1 downto 0); end if;
      if falling_edge(clk) then p(2) <= d(2); end if;
      p(3) <= en;
    end process;
    q <= d;`,
    3,
  ],
  'a latch and a flip-flop behind one multiplexer': [
    `process (all) begin
      if pre = '1' then p <= d; elsif rising_edge(clk) then p(3 downto 2) <= not d(1 downto 0); end if;
    end process;
    q <= d;`,
    2,
    2,
  ],
  'a variable that is written and read under one condition needs no register': [
    `process (clk)
      variable v : unsigned(3 downto 0);
    begin
      if rising_edge(clk) then
        if d < 5 then v := d + 3; end if;
        if d = 2 or d = 4 then p <= v; end if;
      end if;
    end process;
    q <= d;`,
    4,
  ],
};

for (const [title, [statements, bits, latches = 0]] of Object.entries(BEHAVIOURS))
  test(title, async () => {
    const inferred = await compareWithGhdl(design(statements), inference, { steps });
    assert.is(count(inferred, 'flip-flop'), bits);
    assert.is(count(inferred, 'latch'), latches);
  });

const REFUSALS: Record<string, [body: string, code: string]> = {
  'an else': ['if rising_edge(clk) then p <= d; else p <= not d; end if;', 'edge-without-register'],
  'a default': [`p <= "0000"; if rising_edge(clk) then p <= d; end if;`, 'edge-without-register'],
  'an elsif': [`if rising_edge(clk) then p <= d; elsif rst = '1' then p <= "0000"; end if;`, 'edge-without-register'],
  'a second clock': [
    'if rising_edge(clk) then p <= d; end if; if rising_edge(other_clk) then p <= not d; end if;',
    'several-clocks',
  ],
  'both edges': ['if rising_edge(clk) then p <= d; elsif falling_edge(clk) then p <= not d; end if;', 'several-clocks'],
};

for (const [title, [body, code]] of Object.entries(REFUSALS))
  test(`an edge with ${title} is refused on its line`, async () => {
    const errors = (await diagnose(design(`process (all) begin\n${body}\nend process;`))).filter(
      each => each.severity === 'error',
    );
    assert.equal(
      errors.map(error => [error.code, error.span?.line]),
      [[code, 9]],
    );
  });

test('a clocked variable that is read before the clocked if gives a warning', async () => {
  const text = design(`process (clk) variable v : unsigned(3 downto 0); begin
    p <= v;
    if rising_edge(clk) then v := d; end if;
    q <= v;
  end process;`);
  const warnings = await diagnose(text, inference);
  assert.equal(
    warnings.map(({ code, span }) => [code, span?.line]),
    [['register-read-early', 9]],
  );
});

const SET_THEN_RESET = `process (all) begin
  if pre = '1' then p(0) <= '1'; elsif rst = '1' then p(0) <= '0'; elsif rising_edge(clk) then p(0) <= d(0); end if;
end process;`;

test('one_hot removes the priority logic between set and reset', async () => {
  const plain = await flipFlops(design(SET_THEN_RESET));
  assert.is.not(plain.cells[0].inputs.clear[0], plain.port('rst'));
  const { cells, port } = await flipFlops(
    design(SET_THEN_RESET, '', 'attribute one_hot of rst, pre : signal is "true";'),
  );
  assert.equal(
    [cells[0].inputs.clear, cells[0].inputs.set, cells[0].params.exclusive],
    [[port('rst')], [port('pre')], true],
  );
});

test('one_cold leaves only an inverter before each pin', async () => {
  const text = design(
    SET_THEN_RESET.replaceAll("= '1' then", "= '0' then"),
    '',
    'attribute one_cold of rst, pre : signal is "true";',
  );
  const netlist = await synthesize(text, inference);
  assert.equal([count(netlist, 'not'), count(netlist, /and|or|mux/)], [2, 0]);
});

const FILLED = `filling : process (clk) begin
  if rising_edge(clk) then
    if pre = '1' then p <= "1100"; elsif en = '1' then p <= d; end if;
  end if;
end process;`;

for (const [form, declaration, attribute] of [
  ['sync_set_reset', '', 'attribute sync_set_reset of pre : signal is "true";'],
  ['sync_set_reset_local', 'attribute sync_set_reset_local of filling : label is "pre";', ''],
  ['sync_set_reset_local_all', 'attribute sync_set_reset_local_all of filling : label is "true";', ''],
])
  test(`${form} puts the signal on the reset pin`, async () => {
    const { cells, port } = await flipFlops(design(FILLED, declaration, attribute));
    assert.equal([cells[0].inputs.syncReset, cells[0].params.resetValue], [[port('pre')], '1100']);
    assert.equal((await flipFlops(design(FILLED))).cells[0].inputs.syncReset, [ZERO]);
  });

test('only a reset frees the power-up value', async () => {
  const { cells } = await flipFlops(
    design(
      `process (all) begin
        if rst = '1' then a <= 0; b <= 0; elsif rising_edge(clk) then a <= b; b <= c; end if;
        if rising_edge(clk) then
          if rst = '1' then c <= 0; else c <= wraps; end if;
          if burst then wraps <= 7; else wraps <= wraps - 1; end if;
        end if;
      end process;
      burst <= wraps = 0;
      p <= to_unsigned(a, 4);`,
      'signal burst : boolean; signal a, c, wraps : integer range 7 downto 0; signal b : integer range 7 downto 0 := 5;',
    ),
  );
  const powerUp = Object.fromEntries(cells.map(({ params }) => [params.name, params.init]));
  assert.equal(powerUp, { a: 'xxx', b: '101', c: 'xxx', wraps: '111' });
});

test("the report has each control in the designer's names", async () => {
  const { inferred } = await synthesize(
    design(`process (all) begin
      if rst = '0' then p <= "0000"; elsif falling_edge(clk) then if en = '1' and pre = '0' then p <= d; end if; end if;
    end process;`),
    inference,
  );
  assert.equal(
    inferred.map(({ kind, name, width, details }) => ({ kind, name, width, ...details })),
    [
      {
        kind: 'flip-flop',
        name: 'p',
        width: 4,
        clock: 'falling clk',
        reset: 'not rst (async)',
        enable: 'en and not pre',
      },
    ],
  );
});

test('a process deeper than the call stack is no trouble', async () => {
  const netlist = await synthesize(
    design(`process (clk)
      variable v : std_logic;
    begin
      if rising_edge(clk) then
        for i in 1 to 8000 loop if d(i mod 4) = en then v := not v; end if; end loop;
      end if;
      p(0) <= v;
    end process;`),
    { ...inference, validate: false },
  );
  assert.is(count(netlist, 'flip-flop'), 1);
});

test.run();
