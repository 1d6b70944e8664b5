import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseExpression, scan, type Standard } from '../src/index.ts';

const tokens = (text: string, standard?: Standard) => scan('a.vhd', text, standard).tokens.slice(0, -1);
const kinds = (text: string, standard?: Standard) =>
  tokens(text, standard)
    .map(({ kind }) => kind)
    .join(' ');

function literal(text: string, standard?: Standard) {
  const read = parseExpression(scan('a.vhd', text, standard));
  return read && 'value' in read ? read.value : undefined;
}

test('a tick after a name is an attribute or a qualification, and elsewhere starts a character', () => {
  assert.is(kinds("bit'('1')"), "identifier ' ( character )");
  assert.is(kinds("a(1)'length & ''' & ' '"), "identifier ( number ) ' identifier & character & character");
  assert.is(kinds("f('a','b')"), 'identifier ( character , character )');
});

test('the longest delimiter wins', () => {
  assert.is(
    kinds('a?/=b**c<=d<>e=>f'),
    'identifier ?/= identifier ** identifier <= identifier <> identifier => identifier',
  );
});

test('a word is reserved only from the edition that reserved it', () => {
  assert.is(kinds('xnor Context END', '87'), 'identifier identifier end');
  assert.is(kinds('xnor Context END', '93'), 'xnor identifier end');
  assert.is(kinds('xnor Context END', '08'), 'xnor context end');
});

test('the older editions have replacement characters', () => {
  assert.is(kinds('16:FF: ! %a%%b% x%F%', '93'), 'number | string bit-string');
  assert.equal(
    ['16:FF:', '%a%%b%', 'x%F%'].map(text => literal(text, '93')),
    [255, 'a%b', '1111'],
  );
});

test('only extended identifiers are case-sensitive', () => {
  assert.equal(
    tokens('Clk \\Clk\\ \\a\\\\b\\').map(({ key }) => key),
    ['clk', '\\Clk\\', '\\a\\\\b\\'],
  );
});

test('lines are counted for each kind of line ending, and inside delimited comments', () => {
  const places = tokens('\ufeffa\r\nb\rc /* x\n y */ d\n\te').map(({ line, column }) => `${line}:${column}`);
  assert.equal(places, ['1:1', '2:1', '3:1', '4:7', '5:2']);
});

test('comments know the token that follows them', () => {
  const { comments } = scan('a.vhd', 'a -- one\n"--" --two\n/* three */ b');
  assert.equal(
    comments.map(({ text, before }) => [text, before]),
    [
      [' one', 1],
      ['two', 2],
      [' three ', 2],
    ],
  );
});

test('junk becomes error tokens, and scanning goes on', () => {
  assert.is(kinds('a $ "open\nb “x” c__d'), 'identifier error error identifier error error');
});

for (const [text, value] of [
  ['1_000', 1000],
  ['2e3', 2000],
  ['16#fF#', 255],
  ['16#E#E1', 224],
  ['2#1.01#e1', 2.5],
  ['1.5E-1', 0.15],
  ['"a""b"', 'a"b'],
  ['x"A_5"', '10100101'],
  ['O"17"', '001111'],
  ['x"Z-"', 'ZZZZ----'],
  ['6x"F"', '001111'],
  ['6sx"A"', '111010'],
  ['3sx"F"', '111'],
  ['d"18446744073709551616"', `1${'0'.repeat(64)}`],
  ['8d"5"', '00000101'],
  ['b""', ''],
] as const) {
  test(`the literal ${text}`, () => assert.is(literal(text), value));
}

for (const text of ['3x"F"', '3sx"7"', 'b"2"', 'o"8"', 'd"A"', '2#2#', '17#1#', '1e-1', '1__0', '1e999']) {
  test(`${text} is no literal`, () => assert.is(literal(text), undefined));
}

test.run();
