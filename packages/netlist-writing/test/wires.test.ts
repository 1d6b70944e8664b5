import { runBench, runPasses, runYosys } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

/** A pad that the top and a child both drive, and one buffer that feeds two separate buses. */
const FLOATING = `gwir 1
top board
module child
  port in enable
  port inout pad
  port out seen
  %enable = input
  %pad = input
  %1 = three-state(data=1, enable=%enable) name=pad
  output(value=%1) name=pad
  output(value=%pad) name=seen
end
module board
  port in enable:4
  port inout pad
  port inout idle
  port out seen
  port out left
  port out right
  %enable:4 = input
  %pad = input
  %idle = input
  %child:2 = instance(enable=%enable[0], pad=%pad) module=child pins=[in enable, inout pad, out seen]
  %low = three-state(data=0, enable=%enable[1])
  %joined = bus(drivers={%low %child[0]})
  %shared = three-state(data=1, enable=%enable[2])
  %other = three-state(data=0, enable=%enable[3])
  %l = bus(drivers={%shared %other})
  output(value=%joined) name=pad
  output(value=x) name=idle
  output(value=%child[1]) name=seen
  output(value=%l) name=left
  output(value=%shared) name=right
end`;

test('in VHDL a pad is driven from either side and floats between', async () => {
  const step = (enable: string, outside: string, wanted: string): string =>
    `enable <= "${enable}"; pad <= '${outside}'; wait for 1 ps;
     assert std_logic_vector'(pad, seen, left, right, idle) = "${wanted}" report "at ${enable}";`;
  const bench = `library ieee; use ieee.std_logic_1164.all; entity bench is end; architecture a of bench is
    signal enable : std_logic_vector(3 downto 0); signal pad, idle, seen, left, right : std_logic;
    begin dut : entity work.board port map (enable, pad, idle, seen, left, right);
    process begin
      ${step('0000', 'Z', 'ZZZZZ')} ${step('0001', 'Z', '11ZZZ')} ${step('0010', 'H', '00ZZZ')}
      ${step('0100', '0', '0011Z')} ${step('1000', '1', '110ZZ')} ${step('1111', 'Z', 'XXX1Z')}
      report "finished"; wait;
    end process; end;`;
  const netlist = (await runPasses(FLOATING, [])).write('.vhd');
  const printed = await runBench({ 'netlist.vhd': netlist, 'bench.vhd': bench }, 'bench', '93');
  if (printed !== undefined) assert.match(printed, 'finished');
});

test('in Verilog the drivers of a pad are on the pad itself, and a shared buffer drives one way', async () => {
  const verilog = (await runPasses(FLOATING, [])).write('.v');
  assert.match(verilog, "assign pad = enable[1] ? 1'b0 : 1'bz;");
  assert.match(verilog, '.pad(pad)');
  assert.match(verilog, 'assign left = right;');
  assert.not.match(verilog, 'assign idle');
  await runYosys(
    { 'board.v': verilog },
    'read_verilog board.v; hierarchy -check -top board; proc; tribuf; flatten; select -assert-count 4 t:$tribuf',
  );
});

test('in JSON the drivers of a pad share its number', async () => {
  const { ports, cells } = JSON.parse((await runPasses(FLOATING, [])).write('.json')).modules.board;
  assert.equal(cells.child.connections.pad, ports.pad.bits);
  assert.equal(cells.child.port_directions.pad, 'inout');
  const buffers = Object.values<{ connections: { Y?: number[] } }>(cells);
  assert.is(buffers.filter(({ connections }) => connections.Y?.[0] === ports.pad.bits[0]).length, 1);
});

test.run();
