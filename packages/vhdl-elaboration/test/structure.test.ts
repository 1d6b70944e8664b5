import { compareWithGhdl, count, diagnose, inFolder, simulate, synthesize } from '@gatewright/testing';
import { synthesize as synthesizeFiles } from '@gatewright/gatewright';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertReports, design, withContext } from './designs.ts';

const parity =
  withContext(`entity parity is port (v : in std_logic_vector; odd : out std_logic; copy : out std_logic_vector); end;
  architecture tree of parity is
    alias w : std_logic_vector(v'length - 1 downto 0) is v;
    signal low, high : std_logic;
  begin
    copy <= v;
    g : if v'length = 1 generate odd <= w(0); else generate
      signal sink : std_logic_vector(w'range);
    begin
      l : entity work.parity(tree) port map (w(w'length / 2 - 1 downto 0), low, sink(w'length / 2 - 1 downto 0));
      h : entity work.parity(tree) port map (w(w'high downto w'length / 2), high, sink(w'high downto w'length / 2));
      odd <= low xor high;
    end generate;
  end;`);

for (const hierarchy of ['keep', 'flatten'])
  test(`ports take bounds, parts, conversions and expressions from their actuals (${hierarchy})`, () =>
    compareWithGhdl(
      parity +
        design(
          'a : in unsigned(4 downto 0); p, q : out std_logic; c : out signed(4 downto 0); h, l : out std_logic; n : out natural',
          `function number (v : std_logic_vector(2 downto 0)) return natural is begin return to_integer(unsigned(v)); end;
           signal plain, open_ended : std_logic_vector(2 to 6);
           component parity is port (v : in std_logic_vector(2 downto 0); odd : out std_logic; copy : out std_logic_vector(2 downto 0)); end component;
           begin
           u1 : entity work.parity port map (v => plain, odd => p, copy => open_ended);
 c <= signed(open_ended); plain <= std_logic_vector(a);
           u2 : entity work.parity port map (v(0) => a(3), v(1) => '1', odd => q, copy(1) => h, copy(0) => l);
           u3 : parity port map (v => std_logic_vector(a(2 downto 0) + 1), odd => open, number(copy) => n);`,
        ),
      { hierarchy, top: 'top' },
    ));

test('instances with the same generics share a module', async () => {
  const source =
    'entity add is generic (k : natural); port (a : in integer; y : out integer); end; architecture rtl of add is begin y <= a + k; end;' +
    design(
      'a : in integer; y : out integer_vector(0 to 5)',
      'begin g : for i in 0 to 5 generate u : entity work.add generic map (i mod 2) port map (a, y(i)); end generate;',
    );
  const { design: result } = await synthesize(source, { stopAfter: 'elaborate' });
  assert.equal([...result.modules.keys()], ['top', 'add', 'add_2']);
  assert.equal(result.top.cellsOf('instance')[3].params.name, 'g(3).u');
});

test('a configuration binds each generated instance, with its own maps', async () => {
  const source = `entity gate is generic (invert : boolean := false); port (x, z : in bit; o : out bit); end;
    architecture conj of gate is begin o <= x nand z when invert else x and z; end;
    architecture disj of gate is begin o <= x or z; end;
    ${design('a, b : in bit; y : out bit_vector(0 to 2)', 'component cell is port (p, q : in bit; r : out bit); end component; begin g : for i in 0 to 2 generate u : cell port map (a, b, y(i)); end generate;')}
    configuration chosen of top is for rtl
      for g(0) for u : cell use entity work.gate(conj) generic map (true) port map (p, q, r); end for; end for;
      for g(1 to 2) for all : cell use entity work.gate port map (x => p, z => '0', o => r); end for; end for;
    end for; end;`;
  assert.equal(
    simulate(await synthesize(source, { top: 'chosen' }), { a: [0, 1, 1], b: [1, 0, 1] }).y,
    [0b100, 0b111, 0b011],
  );
});

test("a resolution function with no directive is run on the signal's drivers", () =>
  compareWithGhdl(
    design(
      'a, b, c : in integer range 0 to 7; y : out integer',
      `function largest (v : integer_vector) return integer is begin return maximum(v); end;
       signal s : largest integer range 0 to 7;
       begin s <= a; s <= b; s <= c; y <= s;`,
    ),
  ));

test('arrays that are written at run-time indexes are read and written a word at a time', () =>
  compareWithGhdl(
    design(
      'clk, rst, we : in std_logic; i, j : in integer range 1 to 3; k : in integer range 0 to 1; d : in std_logic_vector(3 downto 0); p, q, r, s : out std_logic_vector(3 downto 0)',
      `type words is array (integer range <>) of std_logic_vector(3 downto 0);
       type banks is array (0 to 1) of words(3 downto 1);
       type grid is array (1 to 3, 0 to 1) of std_logic_vector(3 downto 0);
       signal line_of : words(1 to 3) := (x"1", x"2", x"3");
       signal bank : banks := (others => (x"4", x"5", x"6"));
       alias backwards : words(2 downto 0) is line_of;
       begin
       process (clk) variable cells : grid := (others => (x"7", x"8")); begin
         if rising_edge(clk) then
           if rst then line_of <= (others => x"0");
           elsif we then line_of(i)(2 * k + 1 downto 2 * k) <= d(1 downto 0); cells(i, k) := d;
           else line_of(2 to 3) <= line_of(1 to 2); end if;
           r <= cells(j, 1 - k);
         end if;
       end process;
       g : for b in 0 to 1 generate
         bank(b)(i) <= d when rising_edge(clk) and k = b;
       end generate;
       p <= line_of(j); q <= bank(k)(j); s <= backwards(j - 1);`,
    ),
  ));

test('a shared object of a protected type is storage like any other', () =>
  compareWithGhdl(
    design(
      'clk, we : in std_logic; i, j : in natural range 0 to 3; q : out natural',
      `type store is protected procedure put (at, x : natural); impure function get (at : natural) return natural; end protected;
       type store is protected body
         variable cells : integer_vector(0 to 3) := (others => 0);
         procedure put (at, x : natural) is begin cells(at) := x; end;
         impure function get (at : natural) return natural is begin return cells(at); end;
       end protected body;
       shared variable s : store;
       begin process (clk) begin if rising_edge(clk) then q <= s.get(j); if we then s.put(i, j); end if; end if; end process;`,
    ),
  ));

test('a memory is loaded from a text file beside the source', () =>
  inFolder(
    {
      'top.vhd': design(
        'i : in integer range 0 to 3; y : out std_logic_vector(7 downto 0); n : out integer',
        `type entry is record code : std_logic_vector(7 downto 0); weight : integer; end record;
         type table is array (0 to 3) of entry;
         impure function load (name : string) return table is
           file f : text open read_mode is name;
           variable l : line; variable t : table := (others => (x"00", 0)); variable at : natural := 0; variable good : boolean;
         begin
           while not endfile(f) loop
             readline(f, l);
             next when l'length = 0 or l(l'left) = '#';
             hread(l, t(at).code); read(l, t(at).weight, good);
             if not good then t(at).weight := -1; end if;
             at := at + 1;
           end loop;
           return t;
         end;
         constant rom : table := load("table.txt");
         begin y <= rom(i).code; n <= rom(i).weight + 1;`,
      ),
      'table.txt': '# code weight\r\nA5 12\r\n\r\n0f 1_000\r\n7E',
    },
    async folder => {
      const result = await synthesizeFiles({ sources: [`${folder}/top.vhd`], flowFile: false });
      assert.equal(simulate(result, { i: [0, 1, 2, 3] }), { y: [0xa5, 0x0f, 0x7e, 0], n: [13, 1001, 0, 1] });
    },
  ));

test('a process, a block and a subprogram can each be grouped into a module', async () => {
  const result = await compareWithGhdl(
    design(
      'clk, rst : in std_logic; a : in unsigned(2 downto 0); y, z : out unsigned(2 downto 0)',
      `function twice (x : unsigned) return unsigned is begin return x + x + 1; end;
       signal total : unsigned(2 downto 0);
       begin
       sum : process (clk, rst) begin if rst then total <= "000"; elsif rising_edge(clk) then total <= total + twice(a); end if; end process;
       mix : block signal t : unsigned(2 downto 0); begin t <= total xor a; y <= t - 1; end block;
       z <= twice(total);`,
    ),
    { flow: { options: { elaborate: { group: ['sum', 'Mix', 'twice'] } } } },
  );
  assert.equal(
    result.design
      .bottomUp()
      .map(module => module.name)
      .sort(),
    ['mix', 'sum', 'top', 'twice', 'twice_2'],
  );
});

test('a component with no entity is a black box that keeps its generics', async () => {
  const source = design(
    'a : in std_logic; y : out std_logic',
    `component core is generic (depth : natural := 4; mode : string := "fast"; mask : bit_vector := "10"); port (i : in std_logic; o : out std_logic); end component;
     begin
     u : core generic map (depth => 8) port map (a, y);`,
  );
  await assertReports(source, 'warning', 'black-box', 'u : core');
  const [box] = (await synthesize(source)).design.top.cellsOf('primitive');
  assert.equal(box.params.parameters, { depth: 8, mode: 'fast', mask: { bits: '10' } });
});

test('`keep` holds logic that nothing reads', async () => {
  const source = keep =>
    design(
      'clk, d : in std_logic',
      `signal s : std_logic; attribute keep : boolean; attribute keep of s : signal is ${keep}; begin s <= d when rising_edge(clk);`,
    );
  assert.equal(count(await synthesize(source(true)), 'flip-flop'), 1);
  assert.equal(count(await synthesize(source(false)), 'flip-flop'), 0);
});

test('generics of any type can be set from outside', async () => {
  const source = design(
    'a : in bit; y : out integer',
    "begin y <= integer(rate) + period / 1 ns + name'length + to_integer(mask);",
    'rate : real; period : time; name : string; mask : unsigned',
  );
  const generics = { rate: '1.0e3', period: '20 ns', name: 'abc', mask: 'x"4"' };
  assert.equal(simulate(await synthesize(source, { generics }), { a: [0] }).y, [1027]);
  assert.match((await diagnose(source, { generics: { ...generics, rat: '1.0' } }))[0].help, 'rate');
});

test('errors in separate statements are all reported', async () => {
  const source = design(
    'v : in bit_vector(3 downto 0); x, y : out bit',
    'begin\nx <= v(k);\ny <= v(k + 1);',
    'k : natural := 4',
  );
  assert.equal(
    (await diagnose(source)).map(each => each.span.line),
    [4, 5],
  );
});

test.run();
