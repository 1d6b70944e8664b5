import { scan } from '@gatewright/vhdl-syntax';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analysed } from './analysed.ts';

const source = `
  package g is generic (type t; n : natural); type pair is record p, q : t; end record; function swap (x : pair) return pair; end;
  package bits is new work.g generic map (bit, 2);
  entity leaf is generic (w : natural := 1); port (i : in bit_vector; o : out bit); end;
  architecture rtl of leaf is begin o <= i(i'left); end;
  use work.bits.all;
  entity top is port (clk : in bit; v : in bit_vector(3 downto 0); y : out bit); end;
  architecture rtl of top is
    type state is (idle, busy); type table is array (state, 0 to 1) of integer range 0 to 3;
    constant c : table := (idle => (0, 1), others => (others => 2));
    signal s : state; signal r : pair; alias low : bit_vector(0 to 1) is v(1 downto 0);
    attribute keep : boolean; attribute keep of s : signal is true;
    component leaf port (i : in bit_vector; o : out bit); end component;
    for u : leaf use entity work.leaf(rtl) generic map (w => 2);
  begin
    u : leaf port map (i(0) => low(0), i(1) => '1', o => y);
    each : for k in v'range generate r <= swap((p => v(k), q => '0')) when s = idle; end generate;
    process (clk) variable n : natural; begin
      if clk'event and clk = '1' then
        case s is when idle => n := c(s, 1) + 2 ** 2; when others => s <= state'pred(s); end case;
      end if;
    end process;
  end;`;

const words = scan('a.vhd', source).tokens.map(({ text }) => text);
const position = fc.nat(words.length - 2);
const names = words.filter(word => /^\w/.test(word));
const edit = fc.tuple(
  position,
  fc.constantFrom('', 'others', 'open', "x'range", '"1"', '(1)', ...names, ...new Set(words)),
);

test('the design that is mutated is legal', () =>
  assert.equal(analysed(words.join(' ').replaceAll(" ' ", "'")).messages, []));

test('a mutated design is analysed or gets located errors, and never a crash', () => {
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), edits => {
    const mutated = edits.reduce((list, [at, word]) => list.with(at, word), words);
    const { top, messages } = analysed(mutated.join(' ').replaceAll(" ' ", "'").replaceAll(';', ';\n'));
    assert.ok(top || messages.some(message => message.includes(' error[')));
    for (const message of messages) assert.match(message, /^\d+ |\[top\]/);
  });
  fc.assert(property, { numRuns: 300, seed: 1 });
});

test.run();
