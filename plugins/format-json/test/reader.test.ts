import { count, diagnose, hasTools, inFolder, proveWithYosys, runTool, synthesize } from '@gatewright/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const throughYosys = (verilog: string, script: string): Promise<string> =>
  inFolder({ 'top.v': verilog }, folder => {
    runTool(folder, 'yosys', '-p', `read_verilog top.v; ${script}; write_json top.json`);
    return readFileSync(join(folder, 'top.json'), 'utf8');
  });

const OPERATORS = `module scale #(parameter K = 1) (input signed [3:0] a, output signed [5:0] y); assign y = a * K; endmodule
module top(input [3:0] a, input signed [2:0] b, input [1:0] s, output [59:0] y, output reg [3:0] c);
  wire signed [3:0] n = a, d = b | 3'sd1;
  wire signed [3:0] quotient = n / d, remainder = n % d, halved = n >>> s;
  wire [4:0] sum = a + s - b, moved = a << s, ones = 2 ** s;
  wire [5:0] three, five, product = n * b;
  scale #(3) u (a, three);
  scale #(-5) v (a, five);
  assign y = {quotient, remainder, halved, sum, moved, ones, three, five, product, -a, a >> s, n < b, a >= s, a != s, ^a, a && !s, a[s], &b};
  always @* case (s) 0: c = a; 1: c = ~a; 2: c = a ~^ b; default: c = 9; endcase
endmodule`;

const STORAGE = `module top(input clk, rst, we, input [2:0] a, input [1:0] d, output reg [1:0] q, r, s, t, output [1:0] now);
  initial {q, r, s, t} = 8'b00_10_01_00;
  reg [1:0] ram [2:7];
  integer i;
  initial for (i = 2; i < 8; i = i + 1) ram[i] = i;
  wire [2:0] at = a < 2 ? 3'd2 : a;
  always @(posedge clk) begin
    if (we) ram[at] <= d;
    if (a[0]) ram[7][0] <= d[1];
    q <= ram[at];
    if (rst) s <= 2; else if (we) s <= s + d;
    if (we) t <= rst ? 1 : t ^ d;
  end
  always @(posedge clk or negedge rst) if (!rst) r <= 1; else r <= r - d;
  assign now = ram[7];
endmodule`;

const SCRIPTS = ['hierarchy -top top; proc', 'prep -top top', 'synth -top top -run :fine', 'synth -top top -noabc'];

for (const [name, verilog, cycles] of [
  ['operators', OPERATORS, 1],
  ['registers and a memory', STORAGE, 5],
] as const)
  for (const script of SCRIPTS)
    test(`${name} behave as their Verilog does after \`${script}\``, async () => {
      if (!hasTools('yosys')) return;
      const read = await synthesize(
        { 'top.json': await throughYosys(verilog, script) },
        { stopAfter: 'resolve-drivers' },
      );
      await proveWithYosys(verilog, read.write('.v'), 'top', { cycles });
    });

const RAM = `module top(input clk, we, oe, input [7:0] w, r, input [7:0] d, inout [7:0] pins);
  reg [7:0] ram [0:255], q;
  always @(posedge clk) begin if (we) ram[w] <= d ^ pins; q <= ram[r]; end
  assign pins = oe ? q : 8'bz;
endmodule`;

for (const script of SCRIPTS.slice(0, 2))
  test(`a memory becomes a block RAM, and a \`z\` a pad, after \`${script}\``, async () => {
    if (!hasTools('yosys')) return;
    const mapped = await synthesize({ 'top.json': await throughYosys(RAM, script) }, { target: 'ice40' });
    assert.equal([count(mapped, /^SB_RAM/), count(mapped, 'SB_IO')], [1, 8]);
  });

const withCell = (cell: string): string => `{"modules": {"top": {
  "ports": {"a": {"direction": "input", "bits": [2]}, "y": {"direction": "output", "bits": [3]}},
  "cells": {"g":
    ${cell}}}}}`;

const FAULTS = [
  ['{"type": "$not" "connections": {}}', 4, 'not valid JSON'],
  ['{"type": 7}', 4, 'expected a string'],
  ['{"type": "$_NOT_", "connections": {"A": [2, 2], "Y": [3]}}', 4, 'has 2 bits, and needs 1'],
  ['{"type": "$anyseq", "connections": {"Y": [3]}}', 3, 'cannot be read'],
  ['{"type": "$not", "connections": {"A": [2], "Y": [3]}}', 3, 'its parameter `A_SIGNED`'],
] as const;

for (const [cell, line, message] of FAULTS)
  test(`a damaged file is refused at its line: ${message}`, async () => {
    const [error] = await diagnose({ 'top.json': withCell(cell) });
    assert.equal([error.severity, error.span?.line], ['error', line]);
    assert.match(error.message, message);
  });

test.run();
