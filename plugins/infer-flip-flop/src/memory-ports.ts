import {
  type Builder,
  type Bus,
  type Cell,
  type Module,
  ONE,
  type Schemas,
  ZERO,
  bitsFor,
  repeat,
  words,
} from '@gatewright/kernel';
import { Events } from '@gatewright/storage-analysis';

/** How many reads in a row may each give the next its address within one run of a process. */
const MOST_INDIRECTIONS = 8;

const addressesOf = ({ inputs, params }: Cell<'memory'>): Bus[] => words(inputs.readAddress, bitsFor(params.depth));

/** A write port takes its inputs as they are at its edge. */
export function sampleWritePorts(events: Events, { inputs, params }: Cell<'memory'>): void {
  for (const name of ['writeAddress', 'writeData', 'writeEnable'] as const) {
    if (!inputs[name].some(net => events.edgesOf(net).length)) continue;
    inputs[name] = words(inputs[name], inputs[name].length / params.writes.length).flatMap((bus, port) =>
      events.at(events.edge(inputs.writeClock[port], params.writes[port].clock)).of(bus),
    );
  }
}

/**
 * An address in a variable is one thing at an edge and another between edges, so its read gets a port for each.
 * Usually only one of them turns out to be used. Says whether there was such a read.
 */
export function splitReadPorts(builder: Builder, schemas: Schemas): boolean {
  const { module } = builder;
  for (let round = 0; round < MOST_INDIRECTIONS; round++) {
    const events = new Events(builder, schemas);
    const memories = module
      .cellsOf('memory')
      .filter(({ inputs }) => inputs.readAddress.some(net => events.edgesOf(net).length));
    if (!memories.length) return round > 0;
    for (const memory of memories) split(builder, events, memory);
    module.sweep();
  }
  return true;
}

function split(builder: Builder, events: Events, memory: Cell<'memory'>): void {
  const { name, wordWidth } = memory.params;
  builder.span = memory.span;
  const addresses: Bus[] = [];
  const reads = addressesOf(memory).map(address => {
    const edges = [...new Set(address.flatMap(net => events.edgesOf(net)))];
    const unknown = 'x'.repeat(address.length);
    const params = { name: `${name}_address`, variable: false, init: unknown, implicitInit: unknown, hints: [] };
    const between = edges.length
      ? builder.cell('driver', { value: address, hinted: [] }, params, address.length)
      : address;
    return {
      port: addresses.push(between) - 1,
      early: edges.map(event => ({ event, port: addresses.push(events.at(event).of(address)) - 1 })),
    };
  });
  const data = withReadPorts(builder.module, memory, addresses);
  for (const [i, old] of words(memory.output, wordWidth).entries())
    builder.module.replace(
      old,
      reads[i].early.reduce(
        (rest, { event, port }) => builder.mux(events.forwarding(event), data[port], rest),
        data[reads[i].port],
      ),
    );
}

export function dropUnreadPorts(module: Module): void {
  for (let dropped = true; dropped; module.sweep()) {
    dropped = false;
    const fanouts = module.fanouts();
    for (const memory of module.cellsOf('memory')) {
      const old = words(memory.output, memory.params.wordWidth);
      const read = [...old.keys()].filter(port => old[port].some(net => fanouts[net]));
      if (read.length === old.length) continue;
      const addresses = addressesOf(memory);
      const data = withReadPorts(
        module,
        memory,
        read.map(port => addresses[port]),
      );
      for (const [i, port] of read.entries()) module.replace(old[port], data[i]);
      dropped = true;
    }
  }
}

/** A copy of a memory whose reads all follow their addresses, with other read ports. Gives their data. */
function withReadPorts(module: Module, memory: Cell<'memory'>, addresses: readonly Bus[]): Bus[] {
  const { inputs, params } = memory;
  const [zeros, ones] = [repeat(ZERO, addresses.length), repeat(ONE, addresses.length)];
  const copy = module.add(
    'memory',
    { ...inputs, readAddress: addresses.flat(), readClock: zeros, readEnable: ones, readReset: zeros },
    { ...params, reads: addresses.map(() => ({})) },
    addresses.length * params.wordWidth,
    memory.span,
  );
  copy.attributes = memory.attributes;
  return words(copy.output, params.wordWidth);
}
