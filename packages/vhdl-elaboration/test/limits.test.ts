import { diagnose } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertReports, design } from './designs.ts';

const PORTS = 'clk, a : in std_logic; n : in natural; v : in unsigned(7 downto 0); y : out std_logic';
const source = (body: string): string => design(PORTS, body, 'k : natural := 0');
const computing = (declarations: string, statements: string): string =>
  `function f (x : natural) return natural is ${declarations} begin\n${statements}\nend; begin y <= v(f(0));`;
const inner = (label: string, output: string): string =>
  `${label} : entity work.top generic map (k + 1) port map (clk, a, n, v, ${output});`;
const ram = (
  words: string,
  width: number,
): string => `type t is array (0 to ${words} - 1) of unsigned(${width - 1} downto 0);
signal ram : t;
begin process (clk) begin if rising_edge(clk) then ram(n) <= resize(v, ${width}); y <= xor ram(n); end if; end process;`;
const tree = (depth: number): string => `signal p, q : std_logic; begin y <= p xor q;
g : if k < ${depth} generate ${inner('left', 'p')} ${inner('right', 'q')} else generate p <= a; q <= clk; end generate;`;

const limited = (limit: string, value: number) => ({
  flow: { options: { [limit === 'nesting' ? 'analyse' : 'elaborate']: { [limit]: value } } },
});

async function assertMeets(limit: string, body: string, line: string, value?: number): Promise<void> {
  const code = { nesting: 'nesting-limit' }[limit] ?? 'limit';
  const { message, help } = await assertReports(source(body), 'error', code, line, value ? limited(limit, value) : {});
  assert.match(help, `\`${limit}\``);
  assert.match(message, new RegExp(`limit (is|of) ${value ?? '\\d+'}$`));
}

const hostile = [
  ['nesting', `begin y <= ${'('.repeat(100_000)}a${')'.repeat(100_000)};`, '((a))'],
  ['instanceDepth', `begin\n${inner('u', 'y')}`, 'u : entity'],
  ['designSize', tree(40), 'left : entity'],
  ['designSize', 'signal s : unsigned(2 ** 12 downto 0); begin\ny <= xor (s * s);', 's * s'],
  ['arrayLength', 'signal s : unsigned(2 ** 30 downto 0);\nbegin', 'signal s'],
  ['arrayLength', "type t is array (natural) of bit;\nconstant c : t := (others => '0');\nbegin", 'constant c'],
  ['arrayLength', 'begin\ng : for i in natural generate end generate;', 'for i'],
  ['signalWidth', 'signal s : unsigned(2 ** 23 downto 0);\nbegin', 'signal s'],
  [
    'signalWidth',
    'begin process (a)\nvariable w : unsigned(2 ** 22 downto 0);\nbegin w(0) := a; end process;',
    'variable w',
  ],
  ['signalWidth', 'begin\ny <= xor resize(v, 2 ** 30);', 'resize'],
  ['signalWidth', 'begin\ny <= xor to_unsigned(n, 2 ** 30);', 'to_unsigned'],
  ['memoryBits', ram('2 ** 24', 1024), 'signal ram'],
] as const;

for (const [limit, body, line] of hostile)
  test(`\`${line}\` meets the default of ${limit}`, () => assertMeets(limit, body, line));

const endless = [
  ['loopSteps', computing('', 'while x = 0 loop null; end loop; return 0;'), 'while'],
  ['loopSteps', computing('', 'if x = 60 then return 0; end if; return f(x + 1) + f(x + 1);'), 'f(x + 1)'],
  ['loopSteps', computing('variable p : line;', 'loop p := new string(1 to 100000); end loop;'), 'loop'],
  [
    'loopSteps',
    'begin\ng : for i in 1 to 2 ** 20 generate h : for j in 1 to 2 ** 20 generate end generate; end generate;',
    'for j',
  ],
  ['loopSteps', computing('', 'loop null; end loop;').replace('y <= v(f(0))', 'assert f(0) = 0'), 'loop'],
  ['recursion', computing('', 'return f(x + 1);'), 'f(x + 1)', 50],
  [
    'designSize',
    'begin process (v) variable s : unsigned(7 downto 0); begin\nfor i in natural loop s := s + v; end loop;\nend process;',
    'for i',
  ],
  [
    'arrayLength',
    'function f (x : unsigned) return unsigned is begin\nreturn f(x & x);\nend; begin y <= xor f(v);',
    'x & x',
  ],
] as const;

for (const [limit, body, line, value = 10_000] of endless)
  test(`\`${line}\` without end meets ${limit}`, () => assertMeets(limit, body, line, value));

const finite = [
  ['nesting', `begin y <= ${'('.repeat(20)}a${')'.repeat(20)};`, '((a))', 10, 30],
  ['recursion', computing('', 'if x = 20 then return 0; end if; return f(x + 1);'), 'f(x + 1)', 20, 21],
  ['instanceDepth', tree(5), 'left : entity', 5, 6],
  ['memoryBits', ram('128', 8), 'signal ram', 1023, 1024],
  ['signalWidth', 'signal s : unsigned(99 downto 0);\nbegin y <= a;', 'signal s', 99, 100],
] as const;

for (const [limit, body, line, tooLow, enough] of finite)
  test(`${limit} can be lowered and raised`, async () => {
    await assertMeets(limit, body, line, tooLow);
    assert.equal(await diagnose(source(body), { stopAfter: 'elaborate', ...limited(limit, enough) }), []);
  });

test.run();
