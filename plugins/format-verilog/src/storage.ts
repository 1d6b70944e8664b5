import { type Bus, type Net, ONE, ZERO } from '@gatewright/kernel';
import {
  type FlipFlop,
  type Memory,
  type StoredBit,
  initialWord,
  sizedBits,
  writeLanes,
} from '@gatewright/netlist-writing';

export interface Operands {
  net(net: Net): string;
  bus(bus: Bus): string;
}

/** Yosys takes time quadratic in the length of an `initial` block. */
const WORDS_IN_A_BLOCK = 16;

const EDGES = { rising: 'posedge', falling: 'negedge' };

/** An `if` chain that gives the bit the value of the first branch whose condition holds. */
function priorityChain({ net }: Operands, output: Net, branches: [condition: Net, value: Net][]): string {
  const statements: string[] = [];
  for (const [condition, value] of branches) {
    const assignment = `${net(output)} <= ${net(value)};`;
    if (condition !== ZERO) statements.push(condition === ONE ? assignment : `if (${net(condition)}) ${assignment}`);
    if (condition === ONE) break;
  }
  return statements.join(' else ') || `${net(output)} <= ${net(output)};`;
}

export function flipFlopStatement(operands: Operands, bit: FlipFlop): string {
  const { net } = operands;
  const asynchronous = [bit.clear, bit.set].filter(control => control !== ZERO);
  const events = [`${EDGES[bit.edge]} ${net(bit.clock)}`, ...asynchronous.map(control => `posedge ${net(control)}`)];
  return `always @(${events.join(', ')}) ${priorityChain(operands, bit.output, [
    [bit.clear, ZERO],
    [bit.set, ONE],
    [bit.syncReset, bit.resetValue],
    [bit.enable, bit.data],
  ])}`;
}

export function latchStatement(operands: Operands, bit: StoredBit): string {
  return `always @* ${priorityChain(operands, bit.output, [
    [bit.clear, ZERO],
    [bit.set, ONE],
    [bit.enable, bit.data],
  ])}`;
}

export function* memoryStatements({ net, bus }: Operands, memory: Memory, name: string): Generator<string> {
  for (
    let start = 0;
    start < memory.depth && start * memory.wordWidth < memory.init.length;
    start += WORDS_IN_A_BLOCK
  ) {
    let block = '';
    for (let address = start; address < Math.min(memory.depth, start + WORDS_IN_A_BLOCK); address++) {
      const word = initialWord(memory, address);
      if (word) block += `    ${name}[${address}] = ${sizedBits(word)};\n`;
    }
    if (block) yield `initial begin\n${block}  end`;
  }
  // Ports on one edge share a block, so that the later one wins.
  const blocks = new Map<string, string>();
  for (const write of memory.writes) {
    const event = `${EDGES[write.edge]} ${net(write.clock)}`;
    for (const { enable, low, high } of writeLanes(write)) {
      if (enable === ZERO) continue;
      const part = high - low + 1 === memory.wordWidth ? '' : `[${high}:${low}]`;
      const assignment = `${name}[${bus(write.address)}]${part} <= ${bus(write.data.slice(low, high + 1))};`;
      blocks.set(event, `${blocks.get(event) ?? ''}    ${enable === ONE ? '' : `if (${net(enable)}) `}${assignment}\n`);
    }
  }
  for (const [event, block] of blocks) yield `always @(${event}) begin\n${block}  end`;
  for (const { address, data } of memory.reads) yield `assign ${bus(data)} = ${name}[${bus(address)}];`;
}
