import { count, diagnose, proveWithYosys, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const read = (verilog: string) => synthesize({ 'top.v': verilog }, { stopAfter: 'resolve-drivers' });

const DESIGNS = {
  'widths and signs': `module top(input [3:0] a, input signed [2:0] b, input [0:3] c, input [1:0] s, output [69:0] y);
    localparam W = 2 ** 2 + 1;
    wire signed [3:0] n = a;
    wire [W-1:0] sum = a + c, mixed = n + s, extended = n + b, halved = n >>> s, cut = (a + c) >> 1;
    wire [5:0] product = n * b, quotient = n / (b | 3'sd1), chosen = s ? -b : $signed(s);
    assign y = {sum, mixed, extended, halved, cut, product, quotient, chosen, {2{c[1:2], 1'b1}}, a[s], c[s], c[s[0] +: 2],
      a[s[0] + 1 -: 2], n < b, n < s, a == 5, ~^a, !s || a && c, 8'hA5 >> a[2:0] & 8'd3, a % 3'd5 != 0};
    endmodule`,
  'gates, implicit wires and an old-style header': `\`timescale 1ns / 1ps
    \`define TOP 1
    module half(s, c, \\a.0 , b); output s, c; input \\a.0 , b; xor #1 (s, \\a.0 , b); nand g (n, \\a.0 , b); not (c, n); endmodule
    module top(a, y); input [\`TOP:0] a; output [2:0] y; wire [2:0] y; supply1 high;
    \`ifdef TOP
      half h (y[0], y[1], a[0], a[1]); (* keep *) half open (.s(y[2]), .c(), .\\a.0 (high), .b(a[0]));
    \`else
      nonsense
    \`endif
    // synthesis translate_off
    initial $display("hello");
    // synthesis translate_on
    endmodule`,
  'registers and a memory': `module top(input clk, rst_n, we, input [1:0] a, d, output reg [1:0] q = 1, output reg p, output [1:0] w);
    reg [1:0] ram [1:3];
    initial begin p = 1; ram[1] = 1; ram[2] = 2; ram[3] = 3; end
    always @(posedge clk or negedge rst_n) if (!rst_n) q <= 2; else begin q[0] <= d[0]; if (we) q <= q + d; end
    always @(posedge clk) begin if (we) ram[a | 2'd1][1] <= d[0]; else p <= ~p; if (d[1]) ram[2] <= a; end
    assign w = ram[a == 0 ? 2'd2 : a];
    endmodule`,
};

for (const [name, verilog] of Object.entries(DESIGNS))
  test(`${name} are read as Yosys reads them`, async () => {
    await proveWithYosys(verilog, (await read(verilog)).write('.v'), 'top', {
      cycles: verilog.includes('clk') ? 5 : 1,
    });
  });

test('three-state gates share a wire, a complete `if` needs no latch, and `wand` is logic', async () => {
  const netlist = await read(`module top(input [1:0] a, input s, output y, output reg m, output w);
    wand both = a[0]; assign both = a[1], w = both;
    bufif1 (y, a[0], s); notif0 (y, a[1], s);
    always @* if (s) m = a[0]; else m = a[1];
    endmodule`);
  assert.equal(simulate(netlist, { a: [1, 3, 1, 2], s: [1, 0, 0, 1] }), {
    y: [1, 0, 1, 0],
    m: [1, 1, 0, 0],
    w: [0, 1, 0, 0],
  });
  assert.is(count(netlist, 'latch'), 0);
});

test('an empty module declares a black box', async () => {
  const netlist = await read(
    'module pll(input i, output o); endmodule module top(input a, output y); pll #(.N(3)) p (a, y); endmodule',
  );
  assert.equal(
    [netlist.diagnostics.map(({ code }) => code), netlist.design.top.cellsOf('primitive')[0].params.parameters],
    [['black-box'], { N: 3 }],
  );
});

test('a sum of thousands of products is read', async () => {
  const terms = Array.from({ length: 5000 }, (_, i) => `a[${i % 2}] & a[2]`);
  const netlist = await read(`module top(input [2:0] a, output y); assign y = ${terms.join(' | ')}; endmodule`);
  assert.equal(simulate(netlist, { a: [3, 4, 5] }).y, [0, 0, 1]);
});

const FAULTS = [
  ['assign y = a[0]', 3, 'expected `;`, found `endmodule`'],
  ['assign y = b;', 2, '`b` is not declared'],
  ['assign y = a[2];', 2, '[2] is not within [1:0]'],
  ['assign y = a[0:1];', 2, '[0:1] is not within'],
  ["assign y = 2'b12;", 2, 'not a number'],
  ['assign y = a[0]; assign y = a[1];', 2, '`y` has 2 drivers'],
  ['reg r; always @* case (a) 0: r = 1; endcase', 2, '`case` is not part of the structural Verilog'],
  ['reg r, s; always @(posedge a[0]) begin r = a[1]; s <= r; end', 2, 'reads what it has assigned'],
  ["reg r; always @(posedge a[0]) r <= 1'bz;", 2, 'stores a `z`'],
  ['reg r; always @(posedge a[0], posedge a[1]) r <= 1;', 2, 'asynchronous control'],
  ['wire [999999:0] w = 0;', 2, 'a vector has from 1 to'],
  ['/* open', 2, 'not closed'],
  ['`include "cells.v"', 2, 'not a macro'],
] as const;

for (const [body, line, message] of FAULTS)
  test(`\`${body}\` is refused at its line`, async () => {
    const found = await diagnose({ 'top.v': `module top(input [1:0] a, output y);\n${body}\nendmodule` });
    const error = found.find(({ severity }) => severity === 'error');
    assert.is(error?.span?.line, line);
    assert.match(error?.message ?? '', message);
  });

test.run();
