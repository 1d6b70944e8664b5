import { compareWithGhdl, count, diagnose, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertReports, design } from './designs.ts';

test('next, exit and return leave nested loops and calls on run-time conditions', () =>
  compareWithGhdl(
    design(
      'a : in std_logic_vector(7 downto 0); n : in integer range 0 to 3; y : out std_logic_vector(7 downto 0); c, f, p, w : out integer',
      `impure function first (v : std_logic_vector) return integer is begin
         for i in v'range loop exit when i = n; if v(i) = '1' then return i; end if; end loop;
         return -1;
       end;
       procedure tally (v : std_logic_vector; total : inout integer) is begin
         for i in v'range loop total := total + 1; if v(i) = '0' then return; end if; total := total * 2; end loop;
       end;
       impure function here return integer is begin return n; end;
       begin
       process (all) variable k, t : integer; begin
         k := 0; y <= (others => '0');
         outer : for i in 0 to 1 loop
           for j in 0 to 3 loop
             next outer when a(4 * i + j) = '1' and j = n;
             exit outer when a(j) = '0' and i = 1;
             next when a(7 - j) = '1';
             k := k + i + j; y(4 * i + j) <= '1';
           end loop;
           k := k + 100;
         end loop;
         c <= k; f <= first(a);
         t := n; tally(a(2 downto 0), t); p <= t;
         t := to_integer(unsigned(a(3 downto 0))); k := 0;
         while t > 0 loop t := t / 2; k := k + 1; end loop;
         for i in n to here + 2 loop k := k + 10 * i; end loop;
         w <= k;
       end process;`,
    ),
  ));

test('a while loop ends where no values of the signals can keep it going', () =>
  compareWithGhdl(
    design(
      'd : in unsigned(3 downto 0); thirds : out unsigned(3 downto 0); steps : out integer',
      `signal stride : natural := 3;
       begin process (all) variable rest, count : unsigned(3 downto 0); variable i, k : integer; begin
         rest := d; count := "0000"; i := to_integer(d); k := 0;
         while rest >= stride loop rest := rest - stride; count := count + 1; end loop;
         while i /= 0 loop i := i - 1; k := k + 2; end loop;
         thirds <= count; steps <= k;
       end process;`,
    ),
  ));

test('the logic of a loop with an exit grows with its length, not with the square of it', async () => {
  const muxes = async length => {
    const vector = `std_logic_vector(${length - 1} downto 0)`;
    const body = `begin process (all) begin y <= b; for i in a'range loop exit when a(i) = '1'; y(i) <= c(i); end loop; end process;`;
    return count(
      await synthesize(design(`a, b, c : in ${vector}; y : out ${vector}`, body), { stopAfter: 'elaborate' }),
      'mux',
    );
  };
  assert.ok((await muxes(128)) <= 2 * (await muxes(64)));
});

test('a case takes ranges and lists, and needs no latch for choices that wires cannot spell', async () => {
  const result = await compareWithGhdl(
    design(
      'n : in integer range -4 to 11; v : in std_logic_vector(2 downto 0); x, y : out integer',
      `begin process (all) begin
         case n is when -4 to -2 | 7 => x <= 1; when 0 | 1 => x <= n; when 11 downto 9 => x <= 3; when others => x <= 4; end case;
         case v(1 downto 0) is when "00" | "LL" => y <= 5; when "01" | "10" => y <= 6; when "11" => y <= 7; when "ZZ" => y <= 8; when others => null; end case;
       end process;`,
    ),
    {},
    { steps: Array.from({ length: 128 }, (_, i) => ({ n: (i % 16) - 4, v: i >> 4 })) },
  );
  assert.equal(count(result, 'latch'), 0);
});

test('a case whose branches return is one selection', async () => {
  const source = design(
    'a : in unsigned(2 downto 0); b : in std_logic; y : out integer',
    `function f (x : unsigned(2 downto 0); c : std_logic) return integer is variable k : integer := 1; begin
       for i in 0 to 1 loop
         case to_integer(x) + i is
           when 0 => return 5; when 1 => k := 7; exit; when 2 => return k + 8; when 3 => k := k + 2; next;
           when 4 => if c then return 9; end if; when 5 => exit when c; return 3; when others => k := 4; exit;
         end case;
         k := 2 * k;
       end loop;
       return k;
     end; begin y <= f(a, b);`,
  );
  await compareWithGhdl(source);
  const table = design(
    'a : in integer range 0 to 3; y : out integer',
    'function f (x : integer) return integer is begin case x is when 0 => return 6; when 1 => return 3; when 2 => return 5; when others => return 0; end case; end; begin y <= f(a);',
  );
  const { top } = (await synthesize(table, { stopAfter: 'elaborate' })).design;
  assert.equal([top.cellsOf('choose').length, top.cellsOf('mux').length], [1, 0]);
});

test('every spelling of an edge gives the same flip-flop', async () => {
  const result = await compareWithGhdl(
    design(
      'clk, en, d : in std_logic; q : out std_logic_vector(6 downto 0)',
      `function rises (signal s : std_logic) return boolean is begin return s'event and to_x01(s) = '1' and s'last_value = '0'; end;
       constant active : std_logic := '1';
       begin
       process (clk) begin if en = '1' and clk = active and clk'event then q(0) <= d; end if; end process;
       process (clk) begin if not clk'stable and clk /= '0' then q(1) <= d; end if; end process;
       process (clk) begin if clk'event then if clk = '1' then q(2) <= d; end if; end if; end process;
       process (clk) begin if rises(clk) then q(3) <= d; end if; end process;
       process begin wait until clk = '1'; q(4) <= d; end process;
       process begin wait on clk until clk = '0' and en = '1'; q(5) <= d; end process;
       b : block (rising_edge(clk)) begin q(6) <= guarded d; end block;`,
    ),
  );
  assert.equal(count(result, 'latch'), 0);
});

test('waits resume within branches, loops and procedures', () =>
  compareWithGhdl(
    design(
      'clk, go : in std_logic; d : in unsigned(2 downto 0); q : out unsigned(2 downto 0); phase : out integer range 0 to 9',
      `procedure pause (constant cycles : in natural) is begin
         for i in 1 to cycles loop wait until rising_edge(clk); end loop;
       end;
       procedure send (constant word : in unsigned; signal wire : out unsigned; variable ones : out natural) is
         variable seen : natural := 0;
       begin
         for i in word'range loop
           wire <= (wire'range => word(i));
           if word(i) = '1' then seen := seen + 1; wait until rising_edge(clk); end if;
         end loop;
         ones := seen;
       end;
       begin
       process variable ones : natural range 0 to 3; begin
         q <= "101"; phase <= 7;
         wait until rising_edge(clk) and go = '1';
         send(d, q, ones); phase <= ones;
         pause(to_integer(d)); phase <= 8;
         case ones is when 0 => pause(20); when 1 => pause(2); when others => null; end case;
         while go = '1' loop phase <= 9; wait until rising_edge(clk); exit when d = 0; end loop;
       end process;`,
    ),
    {},
    { cycles: 400 },
  ));

test('a wait may hide behind conditions that together always hold', () =>
  compareWithGhdl(
    design(
      'clk, a : in std_logic; q : out std_logic',
      `begin process begin
         wait until rising_edge(clk);
         loop
           while a = '1' loop q <= '0'; wait until rising_edge(clk); end loop;
           while a = '0' loop q <= '1'; wait until rising_edge(clk); end loop;
         end loop;
       end process;`,
    ),
  ));

test('waits with no hardware are refused where they stand', async () => {
  const ports = 'clk, a : in std_logic; q : out std_logic';
  const refused = (body, text) =>
    assertReports(design(ports, `begin process begin\n${body}\nq <= a; end process;`), 'error', 'wait', text);
  await refused('wait for 1 ns;', 'for 1 ns');
  await refused("wait until clk = '1' and a = '1';", "a = '1'");
  await refused('wait until rising_edge(clk);\nwait until falling_edge(clk);', 'falling');
  await refused(
    "wait until rising_edge(clk);\nloop if a = '1' then wait until rising_edge(clk); end if; end loop;",
    'loop',
  );
});

test('logging and assertions on signals leave no trace', async () => {
  const source = design(
    'clk : in std_logic; d : in unsigned(3 downto 0); q : out unsigned(3 downto 0)',
    `signal level : real;
     begin
     level <= real(to_integer(d)) / 16.0;
     assert d /= "ZZZZ" and level < 2.0 report "floating" severity failure;
     process (clk) variable l : line; variable last : time; variable hits : natural := 0; begin
       if rising_edge(clk) then
         q <= d;
         write(l, "at " & time'image(now - last) & ": " & to_hstring(d)); writeline(output, l);
         if now > 1 us and level > 0.5 then hits := hits + 1; report integer'image(hits); end if;
         for i in 1 to l'length loop null; end loop;
         last := now;
         assert false report "clocked" severity failure;
       end if;
     end process;`,
  );
  const result = await synthesize(source);
  assert.equal(result.diagnostics, []);
  assert.equal(count(result, 'flip-flop'), 4);
});

test('a static assertion stops the run with its message, or warns', async () => {
  const source = level =>
    design(
      'y : out bit',
      `begin y <= '0';\nassert k > 4 report "k is " & to_string(k) severity ${level};`,
      'k : natural := 3',
    );
  assert.equal((await assertReports(source('error'), 'error', 'assertion', 'assert')).message, 'k is 3');
  await assertReports(source('warning'), 'warning', 'assertion', 'assert');
  assert.equal(await diagnose(source('failure'), { generics: { K: '5' } }), []);
});

test('a value that is out of range only on a path that may never be taken is a warning', async () => {
  const source = design(
    'a : in std_logic_vector(3 downto 0); y : out integer range 0 to 3',
    `begin process (all) variable k : integer range 0 to 3; begin k := 0;
       for i in 0 to 3 loop exit when a(i) = '1';
         k := k + 1;
       end loop; y <= k; end process;`,
  );
  await assertReports(source, 'warning', 'out-of-range', 'k + 1');
  assert.equal(simulate(await synthesize(source), { a: [1, 6, 12, 8] }).y, [0, 1, 2, 3]);
});

test('a sensitivity list need not name what only an edge reads', async () => {
  const source = list =>
    design(
      'clk, rst, en, d : in std_logic; q : out std_logic',
      `begin process (${list}) begin\nif rst then q <= '0';\nelsif rising_edge(clk) and en = '1' then q <= d; end if; end process;`,
    );
  assert.equal(await diagnose(source('clk, rst')), []);
  await assertReports(source('clk'), 'warning', 'sensitivity', 'if rst');
  await assertReports(source('rst, d'), 'warning', 'sensitivity', 'rising_edge');
});

test.run();
