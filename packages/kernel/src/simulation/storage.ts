import type { Cell } from '../ir/cells.ts';
import { type Bus, ONE, X, ZERO, bitAt, bitsFor, words } from '../ir/nets.ts';
import { type GateNetwork, either } from './gate-network.ts';

/** A stored node and the level that it is about to take. */
export type Update = readonly [node: number, level: number];

/** A part of the circuit that remembers. Its outputs are stored nodes of the network. */
export interface Storage {
  /** What follows from the inputs with no clock, before any edge is looked for. */
  follow?(): Update[];
  /** What changes now that the logic has settled. All parts sample before any changes. */
  sample(): Update[];
}

type Nodes = (bus: Bus) => number[];

/** Makes a test that gives ONE when the clock has had its edge since the last call, and X when it may have. */
function edgeDetector(network: GateNetwork, clock: number, edge: 'rising' | 'falling'): () => number {
  const after = edge === 'rising' ? ONE : ZERO;
  let last: number | undefined;
  return () => {
    const [before, now] = [last, network.read(clock)];
    last = now;
    if (before === undefined || before === now || before === after || now === (after ^ 1)) return ZERO;
    return before === X || now === X ? X : ONE;
  };
}

const select = (condition: number, whenTrue: number, whenFalse: number): number =>
  condition === X ? either(whenTrue, whenFalse) : condition === ONE ? whenTrue : whenFalse;

const both = (a: number, b: number): number => select(a, b, ZERO);

export function buildRegister(network: GateNetwork, cell: Cell<'flip-flop' | 'latch'>, nodes: Nodes): Storage {
  const [clear, set, data, [enable]] = [cell.inputs.clear, cell.inputs.set, cell.inputs.data, cell.inputs.enable].map(
    nodes,
  );
  const output = nodes(cell.output);
  const state = output.map((_, i) => network.stored(bitAt(cell.params.init, i)));
  const forced = (node: number, i: number): number => {
    const whenCleared = cell.params.exclusive ? network.and(set[i], network.unknown) : ZERO;
    return network.mux(clear[i], whenCleared, network.or(set[i], node));
  };
  if (cell.kind === 'latch') {
    output.forEach((node, i) => network.connect(node, forced(network.mux(enable, data[i], state[i]), i)));
    return { sample: () => state.map((node, i) => [node, network.read(output[i])]) };
  }
  const { inputs, params } = cell;
  const [[clock], [syncReset], [load], loadData] = [inputs.clock, inputs.syncReset, inputs.load, inputs.loadData].map(
    nodes,
  );
  const asynchronous = (node: number, i: number): number => forced(network.mux(load, loadData[i], node), i);
  output.forEach((node, i) => network.connect(node, asynchronous(state[i], i)));
  const next = state.map((node, i) =>
    asynchronous(network.mux(syncReset, bitAt(params.resetValue, i), network.mux(enable, data[i], node)), i),
  );
  const detect = edgeDetector(network, clock, params.edge);
  return {
    sample() {
      const edge = detect();
      return state.map((node, i) => [node, select(edge, network.read(next[i]), network.read(output[i]))]);
    },
  };
}

export function buildMemory(network: GateNetwork, cell: Cell<'memory'>, nodes: Nodes): Storage {
  const { inputs, params } = cell;
  const { depth, wordWidth } = params;
  const contents = Uint8Array.from({ length: depth * wordWidth }, (_, i) => bitAt(params.init, i));
  const levels = (bus: Bus): number[] => bus.map(node => network.read(node));
  const addressOf = (bus: Bus, port: number): (() => number | undefined) => {
    const address = nodes(bus.slice(port * bitsFor(depth), (port + 1) * bitsFor(depth)));
    return () => {
      const bits = levels(address);
      const word = bits.reduceRight((sum, bit) => 2 * sum + bit, 0);
      return bits.includes(X) || word >= depth ? undefined : word;
    };
  };
  const reads = params.reads.map((port, i) => ({
    ...port,
    address: addressOf(inputs.readAddress, i),
    detect: port.clock && edgeDetector(network, nodes(inputs.readClock)[i], port.clock),
    enable: nodes(inputs.readEnable)[i],
    reset: nodes(inputs.readReset)[i],
    data: words(nodes(cell.output), wordWidth)[i],
  }));
  const writes = params.writes.map((port, i) => ({
    address: addressOf(inputs.writeAddress, i),
    detect: edgeDetector(network, nodes(inputs.writeClock)[i], port.clock),
    enable: words(nodes(inputs.writeEnable), wordWidth)[i],
    data: words(nodes(inputs.writeData), wordWidth)[i],
  }));
  for (const { data, init = '' } of reads)
    data.forEach((node, i) => (network.levels[node] = network.define(bitAt(init, i))));
  const stored = (word: number | undefined, bit: number): number =>
    word === undefined ? X : contents[word * wordWidth + bit];

  return {
    follow: () =>
      reads.flatMap(({ clock, address, data }) => {
        const word = address();
        return clock ? [] : data.map((node, bit): Update => [node, stored(word, bit)]);
      }),
    sample() {
      const writing = writes.map(({ address, detect, enable, data }) => {
        const edge = detect();
        return { word: address(), enable: levels(enable).map(level => both(edge, level)), data: levels(data) };
      });
      const updates = reads.flatMap(port => {
        const [edge, word] = [port.detect?.() ?? ZERO, port.address()];
        if (edge === ZERO) return [];
        return port.data.map((node, bit): Update => {
          const read = writing.reduce(
            (level, write, i) => {
              const rule = port.duringWrite?.[i] ?? 'old';
              const hit = write.word === undefined ? X : Number(write.word === word);
              const written = rule === 'old' ? level : rule === 'new' ? write.data[bit] : X;
              return select(both(hit, write.enable[bit]), written, level);
            },
            stored(word, bit),
          );
          const enabled = select(network.read(port.enable), read, network.levels[node]);
          const next = select(network.read(port.reset), bitAt(port.resetValue ?? '', bit), enabled);
          return [node, select(edge, next, network.levels[node])];
        });
      });
      for (const { word, enable, data } of writing) {
        if (enable.every(level => level === ZERO)) continue;
        const [from, to, certain] = word === undefined ? [0, depth, X] : [word, word + 1, ONE];
        for (let i = from * wordWidth; i < to * wordWidth; i++)
          contents[i] = select(both(certain, enable[i % wordWidth]), data[i % wordWidth], contents[i]);
      }
      return updates;
    },
  };
}
