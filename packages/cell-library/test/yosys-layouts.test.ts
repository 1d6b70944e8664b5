// Yosys cannot simulate these block RAMs, but it knows how to wire and fill them. So Yosys maps a memory, and its
// netlist runs on the models that follow from our libraries: they agree only if pins and contents are laid out alike.
import {
  Builder,
  type Constant,
  Design,
  Module,
  type Net,
  type Pin,
  type Plugin,
  pinOutputWidth,
} from '@gatewright/kernel';
import { hasTools, inFolder, printDesign, runBench, runPasses, runTool } from '@gatewright/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Library, libraryOf } from '../src/index.ts';

/** What each of the memory's two ports does. Each has its own clock. */
type Ports = readonly ['write', 'read'] | readonly ['both', 'both'] | readonly ['both'];

interface Ram {
  readonly depth: number;
  readonly width: number;
  readonly lanes: number;
  readonly ports: Ports;
}

const MAPPERS: Record<string, string> = {
  ecp5: 'memory_libmap -lib +/ecp5/brams.txt; techmap -map +/ecp5/brams_map.v',
  xc7: 'memory_libmap -lib +/xilinx/brams_xc4v.txt -D HAS_SIZE_36 -D HAS_MIXWIDTH_SDP; techmap -map +/xilinx/brams_xc6v_map.v',
};

let seed = 1;
const random = (limit: number): number => ((seed = (seed * 48271) % 0x7fffffff) >> 4) % limit;
const randomBits = (width: number): string => Array.from({ length: width }, () => random(2)).join('');

/** A port that does both reads while it does not write. */
function verilogOf({ depth, width, lanes, ports }: Ram): string {
  const lane = width / lanes;
  const processes = ports.map((use, p) => {
    const writes = Array.from(
      { length: use === 'read' ? 0 : lanes },
      (_, i) => `if (we[${i}]) m[a${p}][${i * lane} +: ${lane}] <= d[${i * lane} +: ${lane}];`,
    );
    const read = use === 'write' ? '' : `if (!we) q[${p * width} +: ${width}] <= m[a${p}];`;
    return `always @(posedge clk[${p}]) begin ${writes.join(' ')} ${read} end`;
  });
  return `module ram (input [1:0] clk, input [${Math.log2(depth) - 1}:0] a0, a1, input [${lanes}:0] mask,
      input [${width}:0] data, output reg [${2 * width - 1}:0] q);
    wire [${lanes - 1}:0] we = mask; wire [${width - 1}:0] d = data;
    reg [${width - 1}:0] m [0:${depth - 1}]; ${processes.join('\n')} endmodule`;
}

type JsonBits = (number | string)[];

interface JsonModule {
  ports: Record<string, { direction: string; bits: JsonBits }>;
  cells: Record<string, { type: string; parameters: Record<string, string>; connections: Record<string, JsonBits> }>;
}

function typedLike(example: Constant, text: string): Constant {
  if (typeof example === 'number') return parseInt(text, 2);
  if (typeof example === 'object' && 'bits' in example)
    return { bits: text.padStart(example.bits.length, '0').slice(-example.bits.length) };
  // Yosys gives a string that it has computed as bits.
  const decoded = /^([01]{8})+$/.test(text)
    ? text.replace(/.{8}/g, byte => String.fromCharCode(parseInt(byte, 2)))
    : text;
  return decoded.replaceAll('\0', '').trim();
}

function designFrom({ ports, cells }: JsonModule, library: Library): Design {
  const design = new Design();
  const module = design.add(new Module((design.topName = 'ram')));
  const builder = new Builder(module);
  const wires = new Map<number, Net>();
  const nets = (bits: JsonBits = []): Net[] =>
    bits.map(bit => {
      if (typeof bit === 'string') return Number(bit === '1');
      if (!wires.has(bit)) wires.set(bit, builder.cell('wire', { value: [0] }, {}, 1)[0]);
      return wires.get(bit) ?? 0;
    });
  for (const [name, { direction, bits }] of Object.entries(ports)) {
    module.ports.push({ name, direction: direction === 'input' ? 'in' : 'out', width: bits.length });
    if (direction === 'input') module.replace(nets(bits), builder.cell('input', {}, { name }, bits.length));
    else module.add('output', { value: nets(bits) }, { name }, 0);
  }
  for (const { type, parameters, connections } of Object.values(cells)) {
    const [a, b] = [nets(connections.A), nets(connections.B)];
    if (type === '$_NOT_' || type === '$_AND_') {
      module.replace(nets(connections.Y), type === '$_NOT_' ? builder.not(a) : builder.and(a, b));
      continue;
    }
    const definition = library.cell(type);
    assert.ok(definition, `Yosys used a ${type}`);
    const pins: Pin[] = definition.pins.filter(pin => pin.name in connections);
    const [inputs, outputs] = ['in', 'out'].map(direction => pins.filter(pin => pin.direction === direction));
    const padded = ({ name, width }: Pin): Net[] =>
      Array.from({ length: width }, (_, i) => nets(connections[name])[i] ?? 0);
    // Yosys settles the global reset in a later pass.
    const values = Object.entries(parameters)
      .filter(([name]) => name !== 'GSR')
      .map(([name, text]) => [name, typedLike(definition.parameters[name], text)]);
    const params = { type, pins, parameters: Object.fromEntries(values), removable: false };
    const connected = Object.fromEntries(inputs.map(pin => [pin.name, padded(pin)]));
    module.replace(outputs.flatMap(padded), builder.cell('primitive', connected, params, pinOutputWidth(pins)));
  }
  module.sweep();
  return design;
}

/** Reads the first word and those at each address bit, then writes and reads the same words at random. */
function benchOf({ depth, width, lanes, ports }: Ram, words: string[]): string {
  const addressBits = Math.log2(depth);
  const addresses = [0, depth - 1, ...Array.from({ length: addressBits }, (_, bit) => 2 ** bit)];
  const steps = Array.from({ length: 8 * addresses.length }, (_, step) => {
    const writing = step >= 2 * addresses.length && random(2) === 1;
    const address = addresses[step < 2 * addresses.length ? step >> 1 : random(addresses.length)];
    const p = ports[0] === 'write' ? Number(!writing) : step % ports.length;
    const [mask, data] = [writing ? randomBits(lanes) : '0'.repeat(lanes), randomBits(width)];
    words[address] = [...words[address]]
      .map((old, i) => (mask[Math.floor((i * lanes) / width)] === '1' ? data[i] : old))
      .join('');
    const check = `assert q(${p * width + width - 1} downto ${p * width}) = "${words[address]}" report "step ${step}";`;
    return `address <= "${address.toString(2).padStart(addressBits, '0')}"; mask <= "0${mask}"; data <= "0${data}";
      wait for 1 ns; clk(${p}) <= '1'; wait for 1 ns; clk <= "00"; ${writing ? '' : check}`;
  });
  const widths = { clk: 2, address: addressBits, mask: lanes + 1, data: width + 1, q: 2 * width };
  const signals = Object.entries(widths).map(
    ([name, size]) => `signal ${name} : std_logic_vector(${size - 1} downto 0) := (others => '0');`,
  );
  return `library ieee; use ieee.std_logic_1164.all; entity bench is end; architecture a of bench is ${signals.join(' ')}
    begin dut : entity work.ram port map (clk => clk, a0 => address, a1 => address, mask => mask, data => data, q => q);
    process begin ${steps.join('\n')} report "finished"; wait; end process; end;`;
}

function libraryNamed(target: string): Promise<Library> {
  return new Promise((found, failed) => {
    const observer: Plugin = {
      name: 'observer',
      apply: ({ hooks }) => hooks.done.tap('observer', run => found(libraryOf(run))),
    };
    runPasses('gwir 1\nmodule m\nend', [], { target, plugins: [observer] }).catch(failed);
  });
}

async function check(target: string, ram: Ram): Promise<void> {
  if (!hasTools('yosys', 'ghdl')) return;
  const words = Array.from({ length: ram.depth }, () => randomBits(ram.width));
  const script = `read_verilog ram.v; proc; opt; memory -nomap; opt -full
    setparam -set INIT ${ram.depth * ram.width}'b${words.toReversed().join('')} t:$mem_v2
    ${MAPPERS[target]}; techmap; opt; aigmap; opt_clean; write_json ram.json`;
  const json = await inFolder({ 'ram.v': verilogOf(ram), 'map.ys': script }, folder => {
    runTool(folder, 'yosys', '-q', 'map.ys');
    return readFileSync(join(folder, 'ram.json'), 'utf8');
  });
  const design = printDesign(designFrom(JSON.parse(json).modules.ram, await libraryNamed(target)));
  const netlist = (await runPasses(design, [], { target })).write('.vhd');
  assert.match(await runBench({ 'ram.vhd': netlist, 'bench.vhd': benchOf(ram, words) }, 'bench'), 'finished');
}

const CASES: [target: string, depth: number, width: number, lanes: number, ports: Ports][] = [
  ['ecp5', 8192, 2, 1, ['both', 'both']],
  ['xc7', 1024, 18, 2, ['both', 'both']],
];

for (const [target, depth, width, lanes, ports] of CASES)
  test(`a ${depth} by ${width} RAM as Yosys maps it for ${target} works on our model`, () =>
    check(target, { depth, width, lanes, ports }));

test.run();
