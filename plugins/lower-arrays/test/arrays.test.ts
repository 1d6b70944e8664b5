import { compareWithGhdl, count, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const withoutMemories = { disable: ['infer-memory'] };

const bank = (statements: string): string => `entity bank is
  port (clk, rst, we : in bit; i, j : in integer range 2 to 6; d : in bit_vector(1 downto 0); q : out bit_vector(1 downto 0));
end;
architecture rtl of bank is
  type words is array (2 to 6) of bit_vector(1 downto 0);
  signal stored : words := ("00", "01", "10", "11", "01");
begin
  ${statements}
end;`;

test('an array with an asynchronous reset becomes flip-flops', async () => {
  const text = bank(`process (clk, rst) begin
      if rst = '1' then stored <= (others => "10");
      elsif clk'event and clk = '1' then stored(i) <= d; stored(j)(0) <= we;
      end if;
    end process;
    q <= stored(j);`);
  assert.is(count(await compareWithGhdl(text, withoutMemories), 'flip-flop'), 10);
});

test('a variable shows each write to the reads after it', async () => {
  const text = bank(`process (clk)
      variable v : words := ("11", "01", "10", "00", "01");
      variable earlier : bit_vector(1 downto 0);
    begin
      if clk'event and clk = '1' then
        earlier := v(j);
        if we = '1' then v(i) := d; end if;
        q <= earlier xor v(j) xor v(3);
      end if;
    end process;`);
  assert.is(count(await compareWithGhdl(text, withoutMemories), 'flip-flop'), 12);
});

test('an array with a default and no clock is only logic', async () => {
  const text = bank(`process (i, d) begin stored <= (others => "00"); stored(i) <= d; end process; q <= stored(j);`);
  assert.is(count(await compareWithGhdl(text), /flip-flop|latch/), 0);
});

const clocked = (statements: string): string =>
  bank(`process (clk) begin if clk'event and clk = '1' then ${statements} end if; end process; q <= stored(j);`);

/** The multiplexer bits left by a write to each of five two-bit words. */
const ONE_WRITE = 10;

test('writes that share an address, or never happen together, reach the words through one multiplexer', async () => {
  const muxBits = async (statements: string): Promise<number> => {
    await compareWithGhdl(clocked(statements), withoutMemories);
    return count(await synthesize(clocked(statements), { ...withoutMemories, stopAfter: 'lower-arrays' }), 'mux');
  };
  const alone = await muxBits(`if we = '1' then stored(i) <= d; end if;`);
  for (const statements of [
    `if we = '1' then stored(i) <= d; end if; if rst = '1' then stored(i) <= not d; end if;`,
    `if we = '1' then stored(i) <= d; elsif rst = '1' then stored(j) <= not d; end if;`,
  ])
    assert.ok((await muxBits(statements)) < alone + ONE_WRITE, statements);
});

test('joined writes keep their order and their lanes', async () => {
  for (const statements of [
    `stored(i) <= d; if we = '1' then stored(j) <= not d; end if; if rst = '1' then stored(i)(1) <= we; end if;`,
    `if we = '1' then stored(i)(0) <= rst; else stored(j)(1) <= rst; end if; if d = "11" then stored(4) <= "00"; end if;`,
    `if we = '1' then stored(3) <= d; elsif rst = '1' then stored(i) <= not d; else stored(j) <= stored(i); end if;`,
  ])
    await compareWithGhdl(clocked(statements), withoutMemories);
});

test('a read between two writes to a variable sees only the first', async () => {
  const text = bank(`process (clk)
      variable v : words := ("11", "01", "10", "00", "01");
    begin
      if clk'event and clk = '1' then
        if we = '1' then v(i) := d; end if;
        q <= v(j);
        if rst = '1' then v(i) := not d; end if;
      end if;
    end process;`);
  assert.is(count(await compareWithGhdl(text, withoutMemories), 'flip-flop'), 12);
});

test.run();
