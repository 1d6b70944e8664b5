import { hasTools, inFolder, parseDesign, printDesign, runBench, runTool, synthesize } from '@gatewright/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const TEXT = 'say "hi" \\n *) */ %10% # `x\n.end\r\t\\';

/** Names and strings that would end a statement, start a comment or fall together, if written as they are. */
const SOURCE = String.raw`library ieee; use ieee.std_logic_1164.all;
entity \leaf; endmodule\ is port (\a"b\ : in std_logic; \*) y\ : out std_logic); end;
architecture \rtl --\ of \leaf; endmodule\ is begin \*) y\ <= not \a"b\; end;

library ieee; use ieee.std_logic_1164.all;
entity top is
  generic (\note;\ : string := "a ""quote""; -- ) */ \");
  port (\a b\, \a_b\, a_b, \x\\\, \module\, \é\, \q=#1\, \v[0]\ : in std_logic; v : in std_logic_vector(1 downto 0);
    \y"); //\, \%34%\, \1\, \$z\, plain : out std_logic);
end;
architecture \a;b\ of top is
  constant hostile : string := "say ""hi"" \n *) */ %10% # ${'`'}x" & lf & ".end" & cr & ht & '\';
  component \box #(1)\ generic (\p q\, bits, padded : string); port (\i.j\ : in std_logic; \o)\ : out std_logic); end component;
  signal \s\\ /*\ : std_logic;
  attribute \odd *) name\ : string;
  attribute remark : string;
  attribute \odd *) name\ of \s\\ /*\ : signal is hostile;
  attribute remark of \u 2\ : label is hostile;
begin
  \s\\ /*\ <= (\x\\\ and \module\) or (\é\ and \q=#1\) or (\v[0]\ and v(0));
  \u 1\ : entity work.\leaf; endmodule\ port map (\a b\, \y"); //\);
  \u 2\ : \box #(1)\ generic map (hostile, "0101", "ab" & nul) port map (\s\\ /*\, \%34%\);
  \1\ <= \s\\ /*\; \$z\ <= \a_b\ and v(1); plain <= a_b;
end;`;

const synthesis = synthesize(SOURCE);

interface Read {
  ports: Record<string, { direction: string; bits: unknown[] }>;
  cells: Record<string, { type: string; parameters: Record<string, string>; attributes: Record<string, string> }>;
}

const readers = [
  ['.v', 'read_verilog', TEXT],
  ['.json', 'read_json', TEXT],
  // BLIF has no escapes.
  ['.blif', 'read_blif -wideports', TEXT.replace(/["#\s]/g, found => (found === ' ' ? found : '_'))],
];

for (const [extension, command, text] of readers)
  test(`Yosys finds each port, and the strings as they were, in ${extension}`, async () => {
    const files = { netlist: (await synthesis).write(extension) };
    if (!hasTools('yosys')) return;
    const modules: Record<string, Read> = await inFolder(files, folder => {
      runTool(folder, 'yosys', '-q', '-p', `${command} netlist; opt_clean; write_json read.json`);
      return JSON.parse(readFileSync(join(folder, 'read.json'), 'utf8')).modules;
    });
    const { ports, cells } = modules.top;
    const width = (direction: string): number =>
      Object.values(ports).flatMap(port => (port.direction === direction ? port.bits : [])).length;
    assert.equal([Object.keys(modules).length, width('input'), width('output')], [2, 10, 5]);
    assert.equal(ports.plain.bits, ports.a_b.bits);
    const { parameters, attributes } = cells.u_2;
    assert.equal([parameters.p_q, attributes.remark, parameters.bits.trim()], [text, text, '0101']);
  });

test('Icarus reads the Verilog', async () => {
  const files = { 'netlist.v': (await synthesis).write('.v') };
  if (hasTools('iverilog'))
    assert.is(await inFolder(files, folder => runTool(folder, 'iverilog', '-i', '-tnull', 'netlist.v')), '');
});

test('GHDL runs the VHDL, and the black box gets its string', async () => {
  const box = String.raw`library ieee; use ieee.std_logic_1164.all;
    entity \box #(1)\ is generic (\p q\, bits, padded : string); port (\i.j\ : in std_logic; \o)\ : out std_logic); end;
    architecture model of \box #(1)\ is begin
      process begin for i in \p q\'range loop report "code " & integer'image(character'pos(\p q\(i))); end loop; wait; end process;
    end;`;
  const printed = await runBench({ 'box.vhd': box, 'netlist.vhd': (await synthesis).write('.vhd') }, 'top');
  if (printed === undefined) return;
  assert.is(String.fromCharCode(...[...printed.matchAll(/code (\d+)/g)].map(([, code]) => Number(code))), TEXT);
});

test('outside its strings, the EDIF has only identifiers and balanced lists', async () => {
  const edif = (await synthesis).write('.edif');
  let rest = edif.replace(/"[ !#-~]*"/g, '');
  for (let before = ''; before !== rest;) [before, rest] = [rest, rest.replace(/\([\w\s]*\)/g, '')];
  assert.is(rest.trim(), '');
  const [, written] = /\(property p_q \(string "([^"]*)"/.exec(edif) ?? [];
  assert.is(
    written.replace(/%(\d+)%/g, (_, code: string) => String.fromCharCode(Number(code))),
    TEXT,
  );
});

test('the text IR keeps every name and string', async () => {
  const { design } = await synthesis;
  const { top } = parseDesign(printDesign(design));
  assert.equal(
    top.ports.map(port => port.name),
    design.top.ports.map(port => port.name),
  );
  assert.is(
    top.cellsOf('primitive').find(cell => cell.params.type === '\\box #(1)\\')?.params.parameters['\\p q\\'],
    TEXT,
  );
});

test.run();
