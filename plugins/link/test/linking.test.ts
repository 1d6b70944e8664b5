import type { Plugin } from '@gatewright/kernel';
import { synthesize as synthesizeFiles } from '@gatewright/gatewright';
import { type Files, count, diagnose, inFolder, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { IEEE, around, assertRefuses } from './designs.ts';

const VECTOR = 'a : in std_logic_vector(1 downto 0); y : out std_logic';
const top = around(VECTOR, 'a, y');

/** Each is `y = a[1] and not a[0]`. */
const PARTS = {
  'part.v': 'module part(input [1:0] a, output y); assign y = a[1] & ~a[0]; endmodule',
  'part.blif': '.model PART\n.inputs A[0] A[1]\n.outputs Y\n.names A[1] A[0] Y\n10 1\n.end\n',
  'part.pla': '.i 2\n.o 1\n.ilb a[1] a[0]\n.ob y\n10 1\n.e\n',
  'part.eqn': 'y = a[1] * !a[0];',
  'part.gwir': 'gwir 1\nmodule part\n%a:2 = input\n%y = equal(a=%a, b=10)\noutput(value=%y) name=y\nend\n',
};
const truthOf = (netlist: Parameters<typeof simulate>[0]): unknown => simulate(netlist, { a: [0, 1, 2, 3] }).y;

for (const [path, text] of Object.entries(PARTS))
  test(`a component binds to ${path}`, async () => {
    const linked = await synthesize({ 'top.vhd': top, [path]: text });
    assert.equal([linked.diagnostics, truthOf(linked)], [[], [0, 0, 1, 0]]);
  });

test('vectors meet left to left, and numbered bits meet by number', async () => {
  const ascending = around('a : in std_logic_vector(0 to 1); y : out std_logic', 'a, y');
  assert.equal(truthOf(await synthesize({ 'top.vhd': ascending, 'part.v': PARTS['part.v'] })), [0, 0, 1, 0]);
  assert.equal(truthOf(await synthesize({ 'top.vhd': ascending, 'part.eqn': PARTS['part.eqn'] })), [0, 1, 0, 0]);
});

test('a netlist can be instantiated as an entity', async () => {
  const direct = `${IEEE} entity top is port (${VECTOR}); end;
    architecture rtl of top is begin u : entity work.part port map (a => a, y => y); end;`;
  assert.equal(truthOf(await synthesize({ 'top.vhd': direct, 'part.v': PARTS['part.v'] })), [0, 0, 1, 0]);
});

const mapping = (subprogram: string, call: string): string => `${IEEE} entity top is port (${VECTOR}); end;
  architecture rtl of top is ${subprogram} begin
  ${call}; end;`;

test('map_to_entity binds functions and procedures to netlists', async () => {
  const directive = 'is\n-- pragma map_to_entity part\nbegin';
  for (const text of [
    mapping(`function f (a : std_logic_vector) return std_logic ${directive} return '0'; end;`, 'y <= f(a)'),
    mapping(`procedure p (a : std_logic_vector; signal y : out std_logic) ${directive} end;`, 'p(a, y)'),
  ])
    assert.equal(truthOf(await synthesize({ 'top.vhd': text, 'part.pla': PARTS['part.pla'] })), [0, 0, 1, 0]);
  const narrow = mapping(`function f (a : std_logic) return std_logic ${directive} return '0'; end;`, 'y <= f(a(0))');
  await assertRefuses(
    { 'top.vhd': narrow, 'part.pla': PARTS['part.pla'] },
    'netlist-port',
    'top.vhd:5',
    'has 1 bit here, but 2',
  );
});

const MISMATCHES = [
  ['b : in std_logic_vector(1 downto 0); y : out std_logic', 'a, y', 'has no port `b`'],
  ['a : in std_logic; y : out std_logic', 'a(0), y', 'has 1 bit here, but 2 in part.v'],
  ['a : in std_logic_vector(1 downto 0); y : in std_logic', "a, '0'", 'is `in` here, but `out`'],
  ['y : out std_logic', 'y', 'nothing is connected to the input `a`'],
];
for (const [ports, map, message] of MISMATCHES)
  test(`a component is refused when it ${message}`, async () => {
    await assertRefuses(
      { 'top.vhd': around(ports, map), 'part.v': PARTS['part.v'] },
      'netlist-port',
      'top.vhd:6',
      message,
    );
  });

const GATES = `${IEEE} entity gate is generic (invert : boolean := false; width : positive := 1);
  port (i : in std_logic_vector(width - 1 downto 0); o : out std_logic); end;
  architecture rtl of gate is begin o <= nand i when invert else and i; end;
  entity spare is port (i : in bit; o : out bit); end; architecture rtl of spare is begin o <= i; end;`;
const using = (instance: string): Record<string, string> => ({
  'gates.vhd': GATES,
  'top.v': `module top(input [1:0] a, output y);\n${instance}\nendmodule`,
});

test('a netlist is the top, and instantiates entities with generics', async () => {
  const linked = await synthesize(using('gate #(.INVERT(1), .width(2)) g (a, y);'));
  assert.equal([linked.design.topName, truthOf(linked)], ['top', [1, 1, 1, 0]]);
});

const FAULTS = [
  ['gate g (.i(a), .o(y));', 'netlist-port', 'has 1 bit, and is given 2'],
  ['gate g (.in(a[0]), .o(y));', 'netlist-port', 'has no pin `in`'],
  ['gate g (.o(y));', 'netlist-port', 'nothing is connected to the input `i`'],
  ['gate g (a[0], !y);', 'netlist-port', 'must be connected to a wire'],
  ['gate #(.wide(2)) g (a, y);', 'netlist-generic', 'has no generic `wide`'],
  ['gate #(.width("two")) g (a, y);', 'generic-value', 'not a value for the generic'],
  ['gait g (a, y);', 'netlist-cell', 'no source defines `gait`'],
  ['top g (a, y);', 'netlist-cell', 'instantiates itself'],
];
for (const [instance, code, message] of FAULTS)
  test(`\`${instance}\` is refused at its line`, async () => {
    await assertRefuses(using(instance), code, 'top.v:2', message, { top: 'top' });
  });

test('a ring through VHDL and a netlist is refused', async () => {
  const ring = { 'top.vhd': top, 'part.v': 'module part(input [1:0] a, output y);\ntop again (a, y); endmodule' };
  await assertRefuses(ring, 'netlist-cell', 'top.vhd:6', 'instantiates itself', { top: 'top' });
});

test("a netlist instantiates the target's cells, and their parameters get the library's types", async () => {
  const netlist = `module top(input [1:0] a, output y); sb_lut4 l (.I0(a[0]), .I1(a[1]), .O(y)); defparam l.LUT_INIT = 4; endmodule`;
  const { design } = await synthesize({ 'top.v': netlist }, { target: 'ice40' });
  const [{ params }] = design.top.cellsOf('primitive');
  assert.equal([params.type, params.parameters], ['SB_LUT4', { LUT_INIT: { bits: '0000000000000100' } }]);
  await assertRefuses(
    { 'top.v': netlist.replace('= 4', "= 17'h10000") },
    'netlist-generic',
    'top.v:1',
    'does not fit',
    { target: 'ice40' },
  );
});

test("a generic must be what the netlist's parameter was", async () => {
  const part = 'module part #(parameter N = 2) (input [N-1:0] a, output y); assign y = ^a; endmodule';
  const given = (generic: string) => ({ 'top.vhd': around(VECTOR, 'a, y', `generic (${generic});`), 'part.v': part });
  assert.equal(await diagnose(given('n : integer := 2')), []);
  await assertRefuses(given('n : integer := 3'), 'netlist-generic', 'top.vhd:6', '`n` is 3 here');
  assert.match((await diagnose(given('m : integer := 3')))[0].message, 'has no effect');
});

test('two netlists of one name, and two possible tops, are refused', async () => {
  await assertRefuses({ 'top.vhd': top, ...PARTS }, 'netlist-cell', 'part.v:1', '5 netlist modules are called `part`');
  await assertRefuses({ 'top.vhd': top, 'other.eqn': 'y = a;' }, 'top', '', '`other`, `top`');
});

test('a netlist needs its plugin and the link pass', async () => {
  const files = { 'top.vhd': top, 'part.pla': PARTS['part.pla'] };
  await assertRefuses(files, 'pass-needed', '', '`format-pla`, which is disabled', { disable: ['format-pla'] });
  await assertRefuses(files, 'pass-needed', '', 'needs the pass `link`', { disable: ['link'] });
});

const fromFolder = (files: Files) => inFolder(files, cwd => synthesizeFiles({ cwd, sources: ['.'], flowFile: false }));

test('a folder supplies a missing component, and its other files do no harm', async () => {
  const ours = await synthesize({ 'part.eqn': 'y = a[0] + a[1];' });
  const litter = {
    'package.json': '{"name": "part"}',
    'bench.v': 'module bench; initial $finish; endmodule',
    'top.blif': '.model top\n.outputs other\n.names other\n.end',
    ...Object.fromEntries(
      ['.v', '.json', '.edif', '.blif', '.gwir'].map(format => [`build/part${format}`, ours.write(format)]),
    ),
  };
  const linked = await fromFolder({ 'top.vhd': top, 'part.pla': PARTS['part.pla'], ...litter });
  assert.equal([linked.diagnostics.map(({ code }) => code), truthOf(linked)], [['netlist-chosen'], [0, 0, 1, 0]]);
  const boxed = await fromFolder({ 'top.vhd': top, 'model.v': 'module part;\ninitial $finish; endmodule', ...litter });
  assert.equal([boxed.diagnostics.map(({ code }) => code), count(boxed, 'part')], [['black-box', 'skipped-file'], 1]);
});

test('a plugin can add a reader, and is blamed for a broken module', async () => {
  const parity = (width: number): Plugin => ({
    name: 'parity',
    apply({ hooks, builder }) {
      hooks.readers.tap('parity', readers =>
        readers.add({
          name: 'parity',
          extensions: ['.parity'],
          read: ({ text }) => [
            {
              name: text,
              build(module) {
                module.ports.push({ name: 'a', direction: 'in', width: 2 }, { name: 'y', direction: 'out', width: 1 });
                const a = builder(module).cell('input', {}, { name: 'a' }, width);
                module.add('output', { value: [builder(module).reduce('xor', a)] }, { name: 'y' }, 0);
              },
            },
          ],
        }),
      );
    },
  });
  const files = { 'top.vhd': top, 'p.parity': 'part' };
  assert.equal(truthOf(await synthesize(files, { plugins: [parity(2)] })), [0, 1, 1, 0]);
  await assertRefuses(files, 'plugin-failed', '', '`parity` failed in the reader', { plugins: [parity(3)] });
});

test.run();
