import type { Edition } from '@gatewright/vhdl-elaboration';
import { test } from 'uvu';
import { assertShowsAsGhdl, benchOf } from './probe.ts';

const arrayOf = (type: string, uses: string): string =>
  uses.includes('numeric_bit') && type !== 'std_ulogic' ? 'bit_array' : 'logic_array';

/** Reads each line into a variable, and writes back those that could be read. */
function roundTrips(
  uses: string,
  std: Edition,
  subtype: string,
  lines: Readonly<Record<string, readonly string[]>>,
): Promise<void> {
  const statements = Object.entries(lines).flatMap(([prefix, texts]) =>
    texts.map(
      text => `l := new string'("${text}"); ${prefix}read(l, v, good); show(string'("${prefix}read ${text}")); show(good);
      if good then
        show(${subtype === 'std_ulogic' ? 'v' : `${arrayOf(subtype, uses)}(v)`});
        ${prefix}write(l, v); ${prefix}write(l, v, left, 12); ${prefix}write(l, v, right, 11); show(l.all);
      end if;`,
    ),
  );
  const declarations = `variable l : line; variable v : ${subtype}; variable good : boolean;`;
  return assertShowsAsGhdl(benchOf(`std.textio.all, ${uses}`, declarations, statements.join('\n')), std);
}

const SIX_BITS = {
  '': ['010110', '  1100101 rest', '10_01_10', '10__0110', '_100110', '0101', '', '01a101', 'UXZWLH'],
  o: ['52', ' 7_1 3', '8', '7', 'XZ'],
  h: ['2a', '  3F0', '1_c', '7f', 'F0', 'g0', '0Z', '0X', '1'],
};

test('logic vectors are read and written in each radix', async () => {
  await roundTrips('ieee.std_logic_textio.all', '08', 'std_logic_vector(7 downto 2)', SIX_BITS);
  await roundTrips('ieee.std_logic_textio.all', '08', 'std_ulogic', { '': ['1', ' Z0', '-', 'z', ''] });
});

test('numbers are read and written with their signs', async () => {
  await roundTrips('ieee.numeric_std.all', '08', 'unsigned(0 to 5)', SIX_BITS);
  await roundTrips('ieee.numeric_std.all', '08', 'signed(5 downto 0)', {
    ...SIX_BITS,
    h: ['1a', 'F0', 'e1', '2a', '7f'],
  });
  await roundTrips('ieee.numeric_bit.all', '08', 'signed(5 downto 0)', {
    '': ['101100', '1X0000'],
    h: ['1a', 'F0', '7f'],
  });
});

test('std_logic_textio has its own procedures in VHDL-93', async () => {
  const lines = {
    '': ['010011001111', ' UXZWLH-01010 1', '01001100111a'],
    o: ['7012', '9012'],
    h: ['a5F', ' 0123', 'a5g'],
  };
  await roundTrips('ieee.std_logic_textio.all', '93', 'std_logic_vector(11 downto 0)', lines);
});

test('fixed-point text has its point between whole digits', async () => {
  const lines = {
    '': ['101.10', '01011', ' 0_01.01 x', '10.110', '10'],
    o: ['5.4', '2.6', '26'],
    h: ['3.C', 'F.4', '34', '9.0'],
  };
  for (const type of ['ufixed', 'sfixed']) await roundTrips('ieee.fixed_pkg.all', '08', `${type}(2 downto -2)`, lines);
});

test('a string gives a fixed-point number its range, or takes one', () => {
  const calls = [
    'from_string("01.101")',
    'from_bstring("0110")',
    'from_hstring("a5.8")',
    'from_ostring("17.24")',
    'from_string("01.10", 1, -2)',
    'from_hex_string("3.c", 2, -2)',
  ];
  const statements = ['ufixed', 'sfixed'].flatMap(type => calls.map(call => `show(logic_array(${type}'(${call})));`));
  return assertShowsAsGhdl(benchOf('ieee.fixed_pkg.all', '', statements.join('\n')), '08');
});

test('an instance of the generic package rounds and overflows as its generics say', async () => {
  const instance = `library ieee; use ieee.fixed_float_types.all;
    package wrapping is new ieee.fixed_generic_pkg generic map (fixed_truncate, fixed_wrap, 1, true);`;
  const statements = ['to_sfixed(5.9, 2, -1)', 'resize(a, 1, 0)', 'a / 1.3', 'a + 9', 'reciprocal(a)'].map(
    value => `show(logic_array(${value}));`,
  );
  await assertShowsAsGhdl(
    instance + benchOf('work.wrapping.all', 'constant a : sfixed(2 downto -2) := "01111";', statements.join('\n')),
    '08',
  );
});

test.run();
