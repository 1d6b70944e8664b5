import { type Net, ONE, ZERO, isConstant } from '@gatewright/kernel';
import { type FlipFlop, type Memory, type StoredBit, initialWord, writeLanes } from '@gatewright/netlist-writing';
import type { Signals } from './signals.ts';
import { bitString, indented } from './spelling.ts';

const WORDS_ON_A_LINE = 8;

const active = (signals: Signals, control: Net): string => `known(${signals.settled(control)}) = '1'`;

function storageStatement(signals: Signals, { clear, set, output }: StoredBit, last: string): string {
  const branches = [
    ...(clear === ZERO ? [] : [`'0' when ${active(signals, clear)}`]),
    ...(set === ZERO ? [] : [`'1' when ${active(signals, set)}`]),
  ];
  return `${signals.signal(output)} <= ${[...branches, last].join(' else ')};`;
}

export function flipFlopStatement(signals: Signals, bit: FlipFlop): string {
  const { known, raw } = signals;
  let next = known(bit.data);
  if (bit.enable !== ONE) next = `mux(${known(bit.enable)}, ${next}, ${known(bit.output)})`;
  if (bit.syncReset !== ZERO) next = `mux(${known(bit.syncReset)}, ${raw(bit.resetValue)}, ${next})`;
  return storageStatement(signals, bit, `${next} when ${bit.edge}_edge(${signals.settled(bit.clock)})`);
}

export const latchStatement = (signals: Signals, bit: StoredBit): string =>
  storageStatement(signals, bit, `known(${signals.settled(bit.data)}) when ${active(signals, bit.enable)}`);

function initialContents(memory: Memory): string {
  const zero = '0'.repeat(memory.wordWidth);
  const firstOne = memory.init.indexOf('1');
  const count =
    firstOne < 0 ? 0 : Math.min(memory.depth, Math.ceil((memory.init.length - firstOne) / memory.wordWidth));
  let words = '';
  for (let address = 0; address < count; address++)
    words += `${address % WORDS_ON_A_LINE ? ' ' : '\n  '}${bitString(initialWord(memory, address) ?? zero)},`;
  return `(${words}${words && ' '}others => (others => '0'))`;
}

/** The words are in a variable, which costs a simulator far less than a signal. */
export function memoryProcess(signals: Signals, memory: Memory, label: string): string {
  const [type, words, word] = ['type', 'words', 'word'].map(part => signals.names.claim(`${label}_${part}`));
  const wordAt = (address: readonly Net[]): string =>
    `${words}(address_of(${signals.aggregate(address)}, ${memory.depth}))`;
  const writes = memory.writes.map(write => {
    const lanes = writeLanes(write).map(({ enable, low, high }) => {
      const data = signals.aggregate(write.data.slice(low, high + 1));
      const assignment = `${wordAt(write.address)}(${high} downto ${low}) := bits_of(${data});`;
      return `if ${signals.known(enable)} = '1' then\n  ${assignment}\nend if;`;
    });
    return `if ${write.edge}_edge(${signals.settled(write.clock)}) then\n${indented(lanes)}end if;`;
  });
  const reads = memory.reads.flatMap(({ address, data }) => [
    `${word} := ${wordAt(address)};`,
    ...data.map((net, bit) => `${signals.signal(net)} <= to_x01(${word}(${bit}));`),
  ]);
  const wakers = new Set([
    ...memory.writes.map(write => signals.settled(write.clock)),
    ...memory.reads.flatMap(read => read.address.filter(net => !isConstant(net)).map(signals.raw)),
  ]);
  const subtype = `bit_vector(${memory.wordWidth - 1} downto 0)`;
  const declarations = [
    `type ${type} is array (0 to ${memory.depth - 1}) of ${subtype};`,
    `variable ${words} : ${type} := ${initialContents(memory)};`,
    `variable ${word} : ${subtype};`,
  ];
  const heading = `${label} : process${wakers.size ? ` (${[...wakers].join(', ')})` : ''}`;
  const statements = [...writes, ...reads, ...(wakers.size ? [] : ['wait;'])];
  return `${heading}\n${indented(declarations)}begin\n${indented(statements)}end process;`;
}
