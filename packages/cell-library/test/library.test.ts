import { type Problem, isRefusal } from '@gatewright/kernel';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Library, functionValue, libraryOf } from '../src/index.ts';

const HEAD = 'version: 1\nlut: { size: 4 }\n';

function load(text: string, files: Record<string, string> = {}, device?: string): Library {
  const readFile = (path: string): string => files[path] ?? assert.unreachable(path);
  return libraryOf({ target: { name: 'acme', path: 'acme/library.yaml', text, device, readFile } });
}

function fault(action: () => unknown): string {
  try {
    action();
  } catch (thrown) {
    if (!isRefusal(thrown) || thrown.blame !== 'usage') throw thrown;
    const { span, message, help }: Problem = thrown.problem;
    return [span && `${span.file}:${span.line}`, message, help].filter(Boolean).join(' | ');
  }
  return 'no fault';
}

const RAM = `${HEAD}primitives:
  RAM: { inputs: { CK: 1, WE: 1, A: 4, D: 2 }, outputs: { Q: 2 }, parameters: { INIT: 32'h0 } }
devices:
  resources: { RAMs: { RAM: 1 } }
  parts: { small: {}, large: { RAMs: 8 } }
memories: rams.yaml
`;

const rams = (shape: string, address = 'A'): Record<string, string> => ({
  'rams.yaml': `- cell: RAM
  style: block
  cost: 4
  ports:
    - { clock: CK, address: ${address}, writeEnable: WE, writeData: D, readData: Q }
  init: [{ parameters: INIT }]
  shapes: [${shape}]
`,
});

const FAULTS: readonly (readonly [string, string, RegExp])[] = [
  [
    'a misspelt key',
    `${HEAD}flipFlops:\n  - cell: FF\n    pins: { clock: C, data: D, ouput: Q }`,
    /:5 \| `flipFlops\[0\].pins.ouput`: unknown key \| did you mean `output`/,
  ],
  ['a missing key', `${HEAD}carry:\n  cell: CY`, /:3 \| `carry.pins`: this key is missing/],
  ['a value of the wrong type', 'version: 1\nlut:\n  size: four', /:3 \| `lut.size`: expected number but found "four"/],
  ['a later version', 'version: 2\nlut: { size: 4 }', /:1 \| `version`: this Gatewright reads version 1/],
  ['broken YAML', `${HEAD}io: [`, /^acme\/library.yaml:3 /],
  ['an empty file', '', /^acme\/library.yaml:1 \| expected/],
  ['no way to make logic', 'version: 1', /either `lut` or `gates`/],
  [
    'a function of an unknown pin',
    'version: 1\ngates:\n  - inputs: [A]\n    function: A & B',
    /:4 \| `gates\[0\].function`: expected one of the inputs, found `B`/,
  ],
];

for (const [what, text, expected] of FAULTS)
  test(`${what} is reported with its file, line and key`, () =>
    assert.match(
      fault(() => load(text)),
      expected,
    ));

test('a section in its own file is read only when it is needed, and its faults name that file', () => {
  const library = load(RAM, rams('{ depth: 16, width: 2 }', 'ADDR'));
  assert.is(library.lut?.size, 4);
  assert.match(
    fault(() => library.memories()),
    'acme/rams.yaml:5 | `[0].ports[0].address`: RAM has no pin `ADDR`',
  );
  assert.match(
    fault(() => load(RAM).memories()),
    /library.yaml:8 \| `memories`: cannot read `rams.yaml`/,
  );
});

test('a RAM shape must fit the pins and the parameters of its cell', () => {
  const faultOf = (shape: string): string => fault(() => load(RAM, rams(shape)).memories());
  assert.match(faultOf('{ depth: 32, width: 1 }'), 'too few address pins');
  assert.match(faultOf('{ depth: 8, width: 4 }'), 'too few `writeData` pins');
  assert.match(faultOf('{ depth: 16, width: 2, initStrides: 4 }'), 'contents do not fit');
  assert.is(faultOf('{ depth: 16, width: 2 }'), 'no fault');
});

test('a device offers only the cells that it has room for', () => {
  const on = (device: string): Library => load(RAM, rams('{ depth: 16, width: 2 }'), device);
  assert.equal([on('small').memories().length, on('LARGE').memories().length], [0, 1]);
  assert.match(
    fault(() => on('larg').device()),
    'did you mean `large`',
  );
});

test('names take ranges, and parameters take sized literals', () => {
  const text = `${HEAD}primitives:\n  Pll: { inputs: { D<8..10>: 1 }, parameters: { K_<09..0A>: 6'h2A, MODE: "4'q" } }`;
  const cell = load(text).cell('PLL');
  assert.equal([cell?.name, cell?.pins.map(pin => pin.name)], ['Pll', ['D8', 'D9', 'D10']]);
  assert.equal(cell?.parameters, { K_09: { bits: '101010' }, K_0A: { bits: '101010' }, MODE: "4'q" });
});

test('operators bind as in C', () => {
  const table = (text: string): string =>
    Array.from({ length: 8 }, (_, row) => functionValue(text, ['A', 'B', 'C'], row)).join('');
  assert.is(table('A | B & !C'), '01110101');
  assert.is(table('A ^ B | C'), '01101111');
  assert.is(table('C ? A : !(A | B)'), '10000101');
});

test.run();
