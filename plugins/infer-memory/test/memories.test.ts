import type { Cell } from '@gatewright/kernel';
import { compareWithGhdl, count, diagnose } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const design = (statements: string, storage = 'signal'): string => `library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all;
entity store is
  port (clk, clk_b, rst, we, re : in std_logic; a, b : in integer range 0 to 63;
        d : in unsigned(7 downto 0); q : out unsigned(7 downto 0));
end;
architecture rtl of store is
  type words is array (0 to 63) of unsigned(7 downto 0);
  function squares return words is
    variable table : words;
  begin
    for i in words'range loop table(i) := to_unsigned((i * i + i / 3) mod 256, 8); end loop;
    return table;
  end;
  ${storage} ram : words := squares;
  signal held : integer range 0 to 63 := 5;
begin
${statements}
end;`;

const clocked = (body: string): string => `process (clk) begin if rising_edge(clk) then\n${body}\nend if; end process;`;

const WRITE = "if we = '1' then ram(a) <= d; end if;";
const ASSIGN = "if we = '1' then ram(a) := d; end if;";

/** Few addresses, so that reads and writes often meet. */
const stimulus = { cycles: 100, where: ({ a, b }: Readonly<Record<string, number>>) => a % 21 === 0 && b % 21 === 0 };

/** Checks a design against GHDL, and gives its memory with the read registers folded in. */
async function memoryOf(text: string): Promise<Cell<'memory'> & { flipFlops: number }> {
  const folded = await compareWithGhdl(text, { target: 'ice40', stopAfter: 'fold-read-registers' }, stimulus);
  const memories = folded.design.top.cellsOf('memory');
  assert.is(memories.length, 1);
  return { ...memories[0], flipFlops: count(folded, 'flip-flop') };
}

const PORTS: Record<string, [text: string, duringWrite: string | undefined, flipFlops: number]> = {
  'an unclocked read': [design(`${clocked(WRITE)} q <= ram(b);`), undefined, 0],
  'read-first with an enable and a reset': [
    design(clocked(`${WRITE} if rst = '1' then q <= x"5A"; elsif re = '1' then q <= ram(b); end if;`)),
    'old',
    0,
  ],
  'write-first in a variable': [design(clocked(`${ASSIGN} q <= ram(b);`), 'shared variable'), 'new', 0],
  'write-first spelt out': [
    design(clocked("if we = '1' then ram(a) <= d; q <= d; else q <= ram(a); end if;")),
    'new',
    0,
  ],
  'no change while writing': [
    design(clocked("if we = '1' then ram(a) <= d; else q <= ram(a); end if;")),
    'undefined',
    0,
  ],
  'a registered address': [
    design(`${clocked(`${WRITE} if re = '1' then held <= b; end if;`)} q <= ram(held);`),
    'new',
    6,
  ],
  'a read-modify-write of one byte': [
    design(
      `process (clk)
        variable word : unsigned(7 downto 0);
      begin
        if rising_edge(clk) then
          word := ram(a);
          if we = '1' then word(3 downto 0) := d(3 downto 0); end if;
          if re = '1' then word(7 downto 4) := d(7 downto 4); end if;
          ram(a) <= word;
          q <= ram(b);
        end if;
      end process;`,
    ),
    'old',
    0,
  ],
  'a second clock': [design(`${clocked(WRITE)} q <= ram(b) when rising_edge(clk_b);`), 'undefined', 0],
  'an asynchronous reset on the output': [
    design(`${clocked(WRITE)} q <= x"0F" when rst = '1' else ram(b) when rising_edge(clk);`),
    'old',
    1,
  ],
  'other values in the output register': [
    design(clocked(`${WRITE} if re = '1' then q <= ram(b); else q <= d + 1; end if;`)),
    'old',
    9,
  ],
  'a registered address with an asynchronous reset': [
    design(`${clocked(WRITE)} held <= 21 when rst = '1' else b when rising_edge(clk); q <= ram(held);`),
    'new',
    9,
  ],
  'a comparison before the register': [
    design(`${clocked(WRITE)} q(0) <= '1' when rst = '1' else ram(b) ?< d when rising_edge(clk);`),
    'old',
    9,
  ],
  'an address in a variable, read after the clocked if': [
    design(
      `process (clk)
        variable at : integer range 0 to 63;
      begin
        if rising_edge(clk) then ${ASSIGN} at := b; end if;
        q <= ram(at);
      end process;`,
      'shared variable',
    ),
    'new',
    0,
  ],
};

for (const [title, [text, duringWrite, flipFlops]] of Object.entries(PORTS))
  test(title, async () => {
    const memory = await memoryOf(text);
    assert.equal(
      memory.params.reads.map(read => read.duringWrite?.[0]),
      [duringWrite],
    );
    assert.equal([memory.params.writes.length, memory.flipFlops], [1, flipFlops]);
  });

test('byte writes and writes that exclude each other share a port', async () => {
  const { params, inputs } = await memoryOf(
    design(
      clocked(`if rst = '1' then ram(b) <= x"00";
      else
        if we = '1' then ram(a)(3 downto 0) <= d(3 downto 0); end if;
        if re = '1' then ram(a)(7 downto 4) <= d(7 downto 4); end if;
      end if;
      q <= ram(b);`),
    ),
  );
  assert.equal([params.writes.length, new Set(inputs.writeEnable).size], [1, 2]);
});

test('a true dual-port RAM has a read and a write on each clock', async () => {
  const { params } = await memoryOf(
    design(
      `${clocked(`q(3 downto 0) <= ram(a)(3 downto 0); ${ASSIGN}`)}
      process (clk_b) begin
        if rising_edge(clk_b) then if re = '1' then ram(b) := not d; end if; q(7 downto 4) <= ram(b)(7 downto 4); end if;
      end process;`,
      'shared variable',
    ),
  );
  assert.equal(params.reads.flatMap(read => read.duringWrite).sort(), ['new', 'old', 'undefined', 'undefined']);
});

test('a constant and a wide case statement become ROMs', async () => {
  const choices = Array.from(
    { length: 62 },
    (_, i) => `when ${i} => q <= to_unsigned(${(i * 37 + 11) % 256}, 8);`,
  ).join(' ');
  for (const body of ['q <= ram(a);', `case a is ${choices} when 62 | 63 => q <= x"00"; end case;`]) {
    const { params, flipFlops } = await memoryOf(design(clocked(body), 'constant'));
    assert.equal([params.depth, params.writes.length, params.reads[0].clock, flipFlops], [64, 0, 'rising', 0]);
  }
});

test('the fields of a table of records share one ROM, which reaches block RAM', async () => {
  const netlist = await compareWithGhdl(
    `entity lookup is port (clk : in bit; a : in integer range 0 to 255; x, y : out integer range 0 to 255); end;
    architecture rtl of lookup is
      type point is record x, y : integer range 0 to 255; end record;
      type points is array (0 to 255) of point;
      function curve return points is
        variable table : points;
      begin
        for i in points'range loop table(i) := (i * i / 7 mod 256, i * 89 mod 251); end loop;
        return table;
      end;
      constant table : points := curve;
    begin
      process begin wait until clk = '1'; x <= table(a).x; y <= table(a).y; end process;
    end;`,
    { target: 'ice40' },
  );
  assert.is(count(netlist, /RAM/), 1);
});

for (const [cause, statement] of Object.entries({
  'without a clock edge': `if rst = '1' then\nram <= squares; elsif rising_edge(clk) then ${WRITE} end if;`,
  'written at once': `if rising_edge(clk) then ${WRITE} if rst = '1' then\nram <= squares; end if; end if;`,
  'a third port': `if rising_edge(clk) then ${WRITE} ram(b) <= not d;\nram(to_integer(d(5 downto 0))) <= d; end if;`,
}))
  test(`the note names the line with "${cause}"`, async () => {
    const [note] = await diagnose(design(`process (all) begin ${statement} end process; q <= ram(b);`), {
      stopAfter: 'infer-memory',
    });
    assert.equal([note.code, note.span?.line], ['array-in-flip-flops', 19]);
    assert.match(note.message, cause);
  });

test.run();
