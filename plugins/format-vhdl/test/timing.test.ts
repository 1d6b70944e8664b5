import { runBench, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const IEEE = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';

/** Runs a bench on the source, which shows that the bench is right, and then on netlists. */
function behavesLikeSource(title: string, source: string, inputs: string, stimulus: string): void {
  const bench = `${IEEE} entity bench is end; architecture a of bench is
      signal clk : std_logic; signal d : unsigned(3 downto 0) ${inputs}; signal q : unsigned(3 downto 0);
    begin dut : entity work.dut port map (clk, d, q);
    process begin ${stimulus} report "finished"; wait; end process; end;`;
  const design = `${source.split('--').slice(0, -1).join('')} ${IEEE}
    entity dut is port (clk : in std_logic; d : in unsigned(3 downto 0); q : out unsigned(3 downto 0)); end;
    architecture rtl of dut is ${source.split('--').at(-1)} end;`;
  test(title, async () => {
    const netlists = [design];
    for (const target of ['generic', 'ice40']) netlists.push((await synthesize(design, { target })).write('.vhd'));
    for (const netlist of netlists) {
      const printed = await runBench({ 'dut.vhd': netlist, 'bench.vhd': bench }, 'bench', '93');
      if (printed !== undefined) assert.match(printed, 'finished');
    }
  });
}

const SQUARE = 'begin process (clk) begin if rising_edge(clk) then q <= resize(d * d, 4) + 1; end if; end process;';
const eachValue = (body: string): string =>
  `clk <= '0'; wait for 1 ps; for i in 1 to 15 loop ${body} clk <= '0'; wait for 1 ps; end loop;`;

behavesLikeSource(
  'data that changes in the same delta cycle as the clock gets through any depth of logic',
  SQUARE,
  ':= x"0"',
  eachValue(`d <= to_unsigned(i, 4); clk <= '1'; wait for 1 ps; assert q = (i * i + 1) mod 16;`),
);

behavesLikeSource(
  'data that changes one delta cycle after the clock waits for the next edge',
  SQUARE,
  ':= x"0"',
  eachValue(`clk <= '1'; wait for 0 ns; d <= to_unsigned(i, 4); wait for 1 ps; assert q = ((i - 1) ** 2 + 1) mod 16;`),
);

behavesLikeSource(
  'a gated clock in a kept module does not lose the race against a register on the plain clock',
  `${IEEE} entity stage is port (clk, run : in std_logic; d : in unsigned(3 downto 0); q : out unsigned(3 downto 0)); end;
   architecture rtl of stage is signal gated : std_logic; begin
     gated <= clk and run; q <= d when rising_edge(gated); end;
   -- signal first, late, later : unsigned(3 downto 0) := x"0"; signal run : std_logic;
   begin first <= d when rising_edge(clk); late <= first; later <= late; run <= d(0) or d(1) or d(2) or d(3);
     second : entity work.stage port map (clk, run, later, q);`,
  ':= x"1"',
  eachValue(`d <= to_unsigned(i, 4); wait for 1 ps; clk <= '1'; wait for 1 ps; assert q = i - 1;`),
);

behavesLikeSource(
  'a latch whose enable and data come from the same inputs neither races nor catches a glitch',
  'begin process (d) begin if d mod 3 = 1 then q <= d + 5; end if; end process;',
  ':= x"1"',
  eachValue(`d <= to_unsigned(i, 4); wait for 1 ps; assert q = (i - (i - 1) mod 3 + 5) mod 16;`),
);

behavesLikeSource(
  'an asynchronous reset from a decoder does not glitch',
  `signal count : unsigned(3 downto 0) := x"0"; begin q <= count;
   process (clk, d) begin if (d(0) xor d(1) xor d(2) xor d(3)) = '1' or d + 3 = 1 then count <= x"0";
     elsif rising_edge(clk) then count <= count + 1; end if; end process;`,
  ':= x"0"',
  eachValue(`d <= to_unsigned(i mod 2 * 15, 4); wait for 1 ps; clk <= '1'; wait for 1 ps; assert q = i;`),
);

behavesLikeSource(
  "a clock's first value is no edge, inverted or not",
  `signal up, down : unsigned(1 downto 0) := "01"; signal inverted : std_logic; begin q <= up & down; inverted <= not clk;
   up <= up + 1 when rising_edge(clk); down <= down + 1 when falling_edge(inverted);`,
  '',
  `clk <= '1'; wait for 1 ps; assert q = "0101"; clk <= '0'; wait for 1 ps; clk <= '1'; wait for 1 ps; assert q = "1010";`,
);

test.run();
