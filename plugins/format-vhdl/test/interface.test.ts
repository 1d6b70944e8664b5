import { compareWithGhdl, hasTools, runBench, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

async function assertFinishes(files: Record<string, string>, std: '93' | '08' = '93'): Promise<void> {
  const printed = await runBench(files, 'bench', std);
  if (printed !== undefined) assert.match(printed, 'finished');
}

test('ports of every kind of type are converted both ways', async () => {
  await compareWithGhdl(`
    package kinds is
      type colour is (red, green, blue, cyan, black);
      subtype cool is colour range green to cyan;
      type slot is range 3 to 4;
      type grid is array (slot, colour range red to green) of bit;
      type parcel is record shade : cool; cells : grid; level : integer range -5 to 2; full : boolean; end record;
      type parcels is array (1 downto 0) of parcel;
    end;
    use work.kinds.all;
    entity swap is
      port (a : in parcels; wide : in integer; c : in character; none : in bit_vector(0 to -1) := "";
            y : out parcels; same : buffer integer; next_c : out character; small : out integer range 5 to 9; one : out integer range 0 to 0);
    end;
    architecture rtl of swap is begin
      y <= (a(0), a(1)); same <= wide; next_c <= c; small <= 5 + (a(0).level + 5) mod 5; one <= 0;
    end;`);
});

test('port types may come from a package instance or a nested package', async () => {
  await compareWithGhdl(`
    package template is generic (top : natural); type phase is (idle, busy, done); end;
    package made is new work.template generic map (3);
    package outer is package inner is type side is (near, far); end package; end;
    use work.made.all, work.outer.inner.all;
    entity pass is port (a : in phase; b : in side; y : out phase; z : out side); end;
    architecture rtl of pass is begin y <= a; z <= b; end;`);
});

test("the user's names may hide anything that the netlist would like to use", async () => {
  const names = 'package names is type level is (low, high); type nets is (known, instant); end;';
  const source = `${names} use work.names.all;
    entity mux is
      port (clk : in bit; position, inputs : in nets; \\signal\\ : in level; high, core : out level; std_logic : out nets;
            work, ieee, std, index, integer : in bit_vector(1 to 2); bits, rising_edge : out bit_vector(1 to 2));
    end;
    architecture rtl of mux is begin
      high <= \\signal\\ when clk'event and clk = '1';
      core <= low; std_logic <= position when \\signal\\ = low else inputs;
      bits <= work xor ieee; rising_edge <= std and index and integer;
    end;`;
  const bench = `use work.names.all; entity bench is end; architecture a of bench is
      signal clk : bit; signal stored : level; signal chosen : nets; signal either, every : bit_vector(1 to 2);
    begin
      dut : entity work.mux port map (clk, known, instant, high, stored, open, chosen, "01", "11", "11", "10", "11", either, every);
      process begin
        wait for 1 ps; clk <= '1'; wait for 1 ps;
        assert stored = high and chosen = instant and either = "10" and every = "10"; report "finished"; wait;
      end process;
    end;`;
  const netlist = (await synthesize(source)).write('.vhd');
  await assertFinishes({ 'names.vhd': names, 'netlist.vhd': netlist, 'bench.vhd': bench });
});

test('the bench finds its architecture, and generics that were set from outside are the defaults', async () => {
  const source = `library ieee, synopsys; use ieee.std_logic_1164.all, synopsys.attributes.all;
    entity fill is
      generic (depth, Width : natural := 2; -- a comment; with := and ( in it
               mark : character := ';'; name : string := ");");
      port (y : out std_logic_vector(width - 1 downto 0));
    end;
    architecture plain of fill is begin y <= (others => '1'); end;`;
  const netlist = (await synthesize(source, { generics: { WIDTH: '3' } })).write('.vhd');
  const bench = (map: string, wanted: string): string => `library ieee; use ieee.std_logic_1164.all;
    entity bench is end; architecture a of bench is signal y : std_logic_vector(1 to ${wanted.length}); begin
      dut : entity work.fill(plain) ${map} port map (y);
      process begin wait for 1 ps; assert y = "${wanted}"; report "finished"; wait; end process; end;`;
  await assertFinishes({ 'netlist.vhd': netlist, 'bench.vhd': bench('', '111') });
  await assertFinishes({ 'netlist.vhd': netlist, 'bench.vhd': bench('generic map (width => 2)', '11') }).then(
    () => assert.ok(!hasTools('ghdl'), 'another width is refused'),
    (error: Error) => assert.match(error.message, 'another width of port y'),
  );
});

test('a black box binds to an entity that the user supplies, without a race on its clock', async () => {
  const source = `library ieee; use ieee.std_logic_1164.all;
    entity outer is port (clk, d : in std_logic; q : out std_logic); end;
    architecture rtl of outer is
      component stage generic (delay : integer); port (clk : in std_logic; d : in std_logic_vector(0 downto 0); q : out std_logic); end component;
      signal middle : std_logic := '0';
    begin
      first : stage generic map (1) port map (clk => clk, d(0) => d, q => middle);
      q <= middle when rising_edge(clk);
    end;`;
  await assertFinishes({
    'stage.vhd': `library ieee; use ieee.std_logic_1164.all;
      entity stage is generic (delay : integer); port (clk : in std_logic; d : in std_logic_vector(0 downto 0); q : out std_logic := '0'); end;
      architecture a of stage is begin q <= d(0) when rising_edge(clk) and delay = 1; end;`,
    'netlist.vhd': (await synthesize(source)).write('.vhd'),
    'bench.vhd': `library ieee; use ieee.std_logic_1164.all;
      entity bench is end; architecture a of bench is signal clk, q : std_logic := '0'; begin
        dut : entity work.outer port map (clk, '1', q);
        process begin
          for i in 0 to 1 loop
            wait for 1 ps; clk <= '1'; wait for 1 ps; clk <= '0'; assert (q = '1') = (i = 1);
          end loop; report "finished"; wait; end process; end;`,
  });
});

test("a bidirectional pin on a device goes through the IO cell's model", async () => {
  const source = `library ieee; use ieee.std_logic_1164.all;
    entity SB_IO is port (clk, drive : in std_logic; d : in std_logic_vector(1 downto 0);
      pad : inout std_logic_vector(1 downto 0); q : out std_logic_vector(1 downto 0)); end;
    architecture rtl of SB_IO is begin pad <= d when drive = '1' else "ZZ"; q <= to_x01(pad) when rising_edge(clk); end;`;
  await compareWithGhdl(source, { target: 'ice40' });
});

test.run();
