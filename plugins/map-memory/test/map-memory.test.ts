import { compareWithGhdl, count, diagnose, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

function ram(depth: number, width: number, body: string, style?: string): string {
  return `library ieee; use ieee.std_logic_1164.all;
entity ram is
  port (clk, clk2, we : in std_logic; a, b : in natural range 0 to ${depth - 1};
        d : in std_logic_vector(${width - 1} downto 0); q : out std_logic_vector(${width - 1} downto 0));
end;
architecture rtl of ram is
  type words is array (0 to ${depth - 1}) of std_logic_vector(d'range);
  signal store : words;
  ${style ? `attribute ram_style : string; attribute ram_style of store : signal is "${style}";` : ''}
begin
  process (clk, clk2) begin ${body} end process;
  ${body.includes('q <=') ? '' : 'q <= store(b);'}
end;`;
}

const WRITE = "if rising_edge(clk) and we = '1' then store(a) <= d; end if;";
const TWO_CLOCKS = `${WRITE} if rising_edge(clk2) then q <= store(b); end if;`;
const READ_FIRST = `${WRITE} if rising_edge(clk) then q <= store(b); end if;`;
const EITHER = "if rising_edge(clk) then if we = '1' then store(a) <= d; else q <= store(a); end if; end if;";

const ice40 = { target: 'ice40' };

async function cells(text: string, options = ice40, block = /^SB_RAM/): Promise<number[]> {
  const result = await synthesize(text, options);
  return [count(result, block), count(result, /^(SB_DFF|FD)/)];
}

test('the shape that needs the fewest cells is chosen', async () => {
  assert.equal(await cells(ram(256, 32, TWO_CLOCKS)), [2, 0]);
  assert.equal(await cells(ram(2048, 6, TWO_CLOCKS)), [3, 0]);
  assert.equal(await cells(ram(768, 16, TWO_CLOCKS)), [3, 2]);
});

test('bypass logic is added only where a read can meet a write and the designer cares', async () => {
  assert.equal(await cells(ram(256, 16, EITHER)), [1, 0]);
  assert.equal(await cells(ram(256, 16, READ_FIRST, 'no_rw_check')), [1, 0]);
  assert.equal(await cells(ram(1024, 16, READ_FIRST), { target: 'xc7' }, /^RAMB/), [1, 0]);
  const result = await compareWithGhdl(ram(16, 8, READ_FIRST, 'block'), ice40, { clocks: ['clk'] });
  assert.is(count(result, 'SB_RAM40_4K'), 1);
});

test('a tiny memory is flip-flops, and a hint overrides the cost either way', async () => {
  assert.equal(await cells(ram(4, 4, TWO_CLOCKS)), [0, 20]);
  assert.equal(await cells(ram(4, 4, TWO_CLOCKS, 'block')), [1, 0]);
  assert.equal(await cells(ram(16, 8, TWO_CLOCKS, 'registers')), [0, 136]);
});

test('a hint that cannot be honoured is a warning', async () => {
  const { diagnostics } = await synthesize(ram(256, 8, TWO_CLOCKS, 'distributed'), ice40);
  assert.equal(
    diagnostics.map(each => each.message),
    ['ram_style "distributed" on `store` is ignored, because ice40 has no distributed RAM'],
  );
});

test('a read without a clock takes LUT RAM, or else flip-flops and says why', async () => {
  assert.equal(await cells(ram(32, 12, WRITE), { target: 'xc7' }, /^RAM32M/), [2, 0]);
  const [warning] = await diagnose(ram(32, 8, WRITE), ice40);
  assert.equal([warning.code, warning.span?.line], ['memory-in-flip-flops', 8]);
  assert.match(warning.message, 'read without a clock');
});

test('two write clocks need a true dual-port RAM', async () => {
  const text = ram(256, 8, `${WRITE} if rising_edge(clk2) then store(b) <= not d; q <= store(b); end if;`);
  const [error] = await diagnose(text, ice40);
  assert.equal([error.severity, error.code], ['error', 'unsupported-memory']);
  assert.equal(await cells(text, { target: 'xc7' }, /^RAMB/), [1, 0]);
});

test('single-port RAM is used only on a device that has it', async () => {
  const text = ram(16384, 16, EITHER, 'huge');
  assert.is(count(await synthesize(text, { ...ice40, device: 'up5k' }), 'SB_SPRAM256KA'), 1);
  assert.is(count(await synthesize(text, ice40), 'SB_RAM40_4K'), 64);
});

test.run();
