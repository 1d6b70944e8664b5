import { assertEquivalent, diagnose, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

// GHDL 2.0 cannot simulate external names, so each design is compared with the same logic written without them.
const units = `
  package shared_things is constant mask : bit_vector(3 downto 0) := "0110"; end;
  entity leaf is generic (k : natural := 1); port (i : in bit_vector(3 downto 0); o : out bit); end;
  architecture rtl of leaf is
    signal unread : bit_vector(3 downto 0);
    signal ones : natural range 0 to 3;
  begin
    unread <= i rol k;
    ones <= bit'pos(i(0)) + bit'pos(i(1));
    o <= i(0);
    each : for n in 0 to 1 generate signal t : bit; begin t <= i(n) and i(n + 2); end generate;
  end;
  entity middle is port (i : in bit_vector(3 downto 0)); end;
  architecture rtl of middle is begin inner : entity work.leaf generic map (2) port map (not i, open); end;
  entity spy is port (o : out bit_vector(3 downto 0)); end;
  architecture beside of spy is begin o <= << signal ^.u.unread : bit_vector(3 downto 0) >>; end;
  architecture clocked of spy is begin
    process (<< signal .top.clk : bit >>) begin
      if << signal .top.clk : bit >>'event and << signal .TOP.clk : bit >> = '1' then
        o <= << signal .top.a : bit_vector >>;
      end if;
    end process;
  end;`;

const top = body => `${units}
  entity top is port (clk : in bit; a, b : in bit_vector(3 downto 0); y, z : out bit_vector(3 downto 0)); end;
  architecture rtl of top is begin ${body} end;`;

const leaf = (label, input) => `${label} : entity work.leaf port map (${input}, open);`;

const readings = {
  'a signal of one of two equal instances, before the instance is written': [
    `y <= << signal v.unread : bit_vector(3 downto 0) >>; ${leaf('u', 'a')} ${leaf('v', 'b')} z <= a;`,
    'y <= b rol 1; z <= a;',
  ],
  'a signal two instances down, and a generic, through aliases': [
    `m : entity work.middle port map (a);
     inside : block
       alias far is << signal .top.m.inner.unread : bit_vector >>;
       alias k is << constant ^.m.inner.k : natural >>;
     begin y <= far; z(k downto 0) <= b(k downto 0); z(3) <= far(far'left); end block;`,
    'y <= (not a) rol 2; z <= not a(1) & b(2 downto 0);',
  ],
  'signals in a generate, an integer of a wider subtype, and a constant of a package': [
    `${leaf('u', 'a')}
     g : for n in 0 to 1 generate y(n) <= << signal ^.u.each(1 - n).t : bit >>; end generate;
     y(3 downto 2) <= "11" when << signal u.ones : integer >> = 2 else "00";
     z <= b and << constant @work.shared_things.mask : bit_vector >>;`,
    `y <= (a(0) and a(1)) & (a(0) and a(1)) & (a(0) and a(2)) & (a(1) and a(3)); z <= b and "0110";`,
  ],
  'the neighbour of each instance': [
    `one : block begin s : entity work.spy(beside) port map (y); ${leaf('u', 'a')} end block;
     two : block begin ${leaf('u', 'b')} s : entity work.spy(beside) port map (z); end block;`,
    'y <= a rol 1; z <= b rol 1;',
  ],
  'a clock from the top': [
    's : entity work.spy(clocked) port map (y); z <= b;',
    'y <= a when rising_edge(clk); z <= b;',
  ],
};

for (const [what, [body, plain]] of Object.entries(readings))
  test(`an external name reads ${what}`, async () => {
    const expected = await synthesize(top(plain), { top: 'top' });
    for (const hierarchy of ['keep', 'flatten']) {
      const actual = await synthesize(top(body), { top: 'top', hierarchy });
      assert.equal(actual.diagnostics, []);
      assertEquivalent(expected, actual);
    }
  });

const faults = {
  'y <= << signal w.unread : bit_vector(3 downto 0) >>;': /no block, generate or instance .* `w`/,
  'y <= << signal u.absent : bit_vector(3 downto 0) >>;': /nothing named `absent`/,
  'y(0) <= << signal u.unread : bit >>;': /of type `bit_vector`, not `bit`/,
  'y(1 downto 0) <= << signal u.unread : bit_vector(1 downto 0) >>;': /has 4 bits, not 2/,
  'y <= << signal .bench.u.unread : bit_vector(3 downto 0) >>;': /does not start at the top/,
  'y <= << signal ^.a : bit_vector(3 downto 0) >>;': /out of the design/,
  'y <= a; << signal u.unread : bit_vector(3 downto 0) >> <= b;': /not driven/,
};

for (const [body, message] of Object.entries(faults))
  test(`an external name is refused in ${body}`, async () => {
    const diagnostics = await diagnose(top(`${leaf('u', 'a')} z <= b; ${body}`), { top: 'top' });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    assert.is(error?.code, 'external-name');
    assert.match(error.message, message);
  });

test('an external name that leads nowhere does no harm in an assertion', async () => {
  const body = `y <= a; z <= b; assert << signal .bench.done : bit >> = '0';`;
  assert.equal(await diagnose(top(body), { top: 'top' }), []);
});

test.run();
