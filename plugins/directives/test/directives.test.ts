import { compareWithGhdl, count, diagnose, simulate, synthesize } from '@gatewright/testing';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const design = (ports, body) => `entity top is port (${ports}); end; architecture rtl of top is\n${body}\nend;\n`;
const codes = async (text, options) =>
  (await diagnose(text, options)).map(each => `${each.severity} ${each.code} ${each.span?.line}`);

const hiding = (off, on) => design('a, b : in bit; y : out bit', `begin y <= a --${off}\n and b -- ${on}\n;`);

test('hidden text is dropped token by token, in every spelling', async () => {
  const spellings = [
    ['pragma translate_off', 'pragma translate_on'],
    [' SYNOPSYS Synthesis_Off', 'synopsys synthesis_on'],
    [' synthesis translate off', 'synthesis translate on'],
    [' rtl_synthesis off', 'rtl_synthesis on'],
    [' pragma synthesis_off', 'synthesis translate_on'],
  ];
  for (const [off, on] of spellings)
    assert.equal(simulate(await synthesize(hiding(off, on)), { a: [1], b: [0] }).y, [1], off);
});

test('without the plugin, directives are comments', async () => {
  const result = await synthesize(hiding('pragma translate_off', 'pragma translate_on'), { disable: ['directives'] });
  assert.equal(simulate(result, { a: [1], b: [0] }).y, [0]);
});

test('hidden text is checked for syntax, unless the option says otherwise', async () => {
  const source = kind =>
    design('y : out bit', `begin y <= '1';\n-- pragma ${kind}_off\nnot VHDL at all\n-- pragma ${kind}_on`);
  const unchecked = { flow: { options: { directives: { checkHiddenText: false } } } };
  assert.match((await codes(source('translate')))[0], /^error \S+ 4$/);
  assert.equal(await codes(source('translate'), unchecked), []);
  assert.match((await codes(source('synthesis'), unchecked))[0], /^error \S+ 4$/);
});

test('an unknown directive, and one that is never closed, are warnings', async () => {
  const source = `${design('y : out bit', "begin -- pragma translate_of\ny <= '1'; -- synthesis is fun")}-- pragma translate_off\n`;
  assert.equal(await codes(source), ['warning unknown-directive 2', 'warning directive 5']);
});

test("each SYN_ function replaces the body, on the user's own types", async () => {
  const gates = ['and', 'or', 'xor', 'nand', 'nor', 'xnor'];
  const declare = (name, parameters, result) =>
    `function f_${name} (${parameters}) return ${result} is\n-- pragma built_in SYN_${name}\n-- pragma translate_off\nvariable never : missing;\n-- pragma translate_on\nbegin end;`;
  const source = design(
    `a, b : in bit_vector(1 downto 0); ${[...gates, 'not', 'buf'].map(name => `y_${name}`).join(', ')} : out bit_vector(1 downto 0)`,
    `type level is (low, high); type levels is array (natural range <>) of level;
     ${gates.map(name => declare(name, 'l, r : levels', 'levels')).join('\n')}
     ${declare('not', 'l : levels', 'levels')} ${declare('buf', 'l : levels', 'levels')}
     ${declare('feed_thru', 'l : levels', 'bit_vector')} ${declare('feed_thru', 'l : bit_vector', 'levels')}
     signal p : levels(0 to 1); signal q : levels(5 downto 4);
     begin p <= f_feed_thru(a); q <= f_feed_thru(b);
     ${gates.map(name => `y_${name} <= f_feed_thru(f_${name}(p, q));`).join('\n')}
     y_not <= f_feed_thru(f_not(p)); y_buf <= f_feed_thru(f_buf(q));`,
  );
  assert.equal(simulate(await synthesize(source), { a: [1, 2], b: [3, 0] }), {
    y_and: [1, 0],
    y_or: [3, 2],
    y_xor: [2, 2],
    y_nand: [2, 3],
    y_nor: [0, 1],
    y_xnor: [1, 1],
    y_not: [2, 1],
    y_buf: [3, 0],
  });
});

test('each call of a mapped subprogram is an instance, also inside a generate', async () => {
  const source =
    `entity half is port (a, b : in bit; s, c : out bit); end; architecture rtl of half is begin s <= a xor b; c <= a and b; end;
     entity pick is port (a, b : in bit; spare, z : out bit); end; architecture rtl of pick is begin z <= a or b; spare <= a; end;` +
    design(
      'u, v : in bit_vector(1 downto 0); x, y, z : out bit_vector(1 downto 0)',
      `procedure add (signal a, b : in bit; signal s, c : out bit) is
         -- pragma map_to_entity half
       begin s <= a xor b; c <= a and b; end;
       begin g : for i in 0 to 1 generate
         function any (a, b : bit) return bit is
           -- pragma map_to_entity pick
           -- pragma return_port_name z
         begin return a or b; end;
       begin add(u(i), v(i), x(i), y(i)); z(i) <= any(u(i), v(i)); end generate;`,
    );
  const { design: result } = await compareWithGhdl(source, { top: 'top' });
  assert.equal(
    result.top
      .cellsOf('instance')
      .map(cell => cell.params.module)
      .sort(),
    ['half', 'half', 'pick', 'pick'],
  );
});

test('resolution_method chooses the wiring whatever the body says', async () => {
  const source = method =>
    design(
      'a, b : in bit; y : out bit',
      `function f (v : bit_vector) return bit is\n-- pragma resolution_method ${method}\nbegin return '0'; end;\nsignal s : f bit; begin s <= a; s <= b; y <= s;`,
    );
  const inputs = { a: [0, 1, 1], b: [0, 0, 1] };
  assert.equal(simulate(await synthesize(source('wired_or')), inputs).y, [0, 1, 1]);
  assert.equal(simulate(await synthesize(source('WIRED_AND')), inputs).y, [0, 0, 1]);
  assert.equal(await codes(source('wired_xor')), ['error directive 3']);
});

test('a plugin can add a directive and a built-in', async () => {
  const owners = [];
  const plugin = {
    name: 'extras',
    apply: api =>
      vhdlHooks(api).register.tap('extras', registry => {
        registry.addDirective({ name: 'owner', inText: (argument, span) => owners.push(`${argument} ${span.line}`) });
        registry.addBuiltIn('PARITY', (_, call) => call.result([call.builder.reduce('xor', call.argumentBits(0))]));
      }),
  };
  const source = design(
    'a : in bit_vector(2 downto 0); y : out bit',
    'function f (v : bit_vector) return bit is\n-- pragma built_in parity\nbegin end;\nbegin y <= f(a); -- pragma owner team b',
  );
  const result = await synthesize(source, { plugins: [plugin] });
  assert.equal(result.diagnostics, []);
  assert.equal(owners, ['team b 5']);
  assert.equal(simulate(result, { a: [1, 3, 7] }).y, [1, 0, 1]);
  assert.equal(count(result, 'instance'), 0);
});

test.run();
