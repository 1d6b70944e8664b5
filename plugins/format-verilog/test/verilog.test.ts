import { proveWithYosys, runYosys, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

test('ports keep their spelling and indexes, escaped where Verilog needs it', async () => {
  const source = `entity Logic is port (reg : in bit_vector(0 to 1); \\a+b\\ : in integer range -2 to 1;
      none : in bit_vector(0 downto 1); Output : out bit_vector(7 downto 6)); end;
    architecture a of Logic is begin Output <= reg when \\a+b\\ < 0 else reg(0) & '1'; end;`;
  const verilog = (await synthesize(source)).write('.v');
  assert.match(verilog, 'module Logic (\\reg , \\a+b , Output);');
  assert.match(verilog, 'input [0:1] \\reg ;');
  assert.match(verilog, 'output [7:6] Output;');
  const gold = `module Logic (input [1:0] \\reg , input [1:0] \\a+b , output [1:0] Output);
    assign Output = \\a+b [1] ? \\reg : {\\reg [1], 1'b1}; endmodule`;
  await proveWithYosys(gold, verilog, 'Logic');
});

test('Yosys finds each flip-flop, latch and three-state buffer, and the attributes', async () => {
  const source = `library ieee; use ieee.std_logic_1164.all;
    entity parts is port (clk, rst, set, load, d, e : in std_logic; q : out std_logic_vector(0 to 3));
      attribute loc : string; attribute loc of clk : signal is "P1";
    end;
    architecture a of parts is
      signal probe : std_logic;
      attribute keep : boolean;
      attribute keep of probe : signal is true;
    begin
      probe <= d xor e;
      q(0) <= '0' when rst = '1' else '1' when set = '1' else e when load = '1' else d when rising_edge(clk);
      q(1) <= d when falling_edge(clk) and e = '1';
      q(2) <= d when e = '1';
      q(3) <= d when e = '1' else 'Z';
    end;`;
  const verilog = (await synthesize(source)).write('.v');
  assert.match(verilog, /\(\* keep = 1 \*\) wire probe;/);
  assert.equal(verilog.match(/.*loc =.*/g), ['  (* loc = "P1" *) input clk;']);
  const counts = { 't:$_*DFF*': 2, 't:$_DLATCH*': 1, 't:$_TBUF_': 1 };
  const checks = Object.entries(counts).map(([type, count]) => `select -assert-count ${count} ${type}`);
  await runYosys(
    { 'parts.v': verilog },
    `read_verilog parts.v; proc; tribuf; techmap; opt_clean; ${checks.join('; ')}`,
  );
});

test.run();
