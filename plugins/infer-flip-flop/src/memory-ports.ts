import { type Builder, type Bus, type Cell, type Schemas, words } from '@gatewright/kernel';
import { Events, readAddressesOf, withReadPorts } from '@gatewright/storage-analysis';

/** How many reads in a row may each give the next its address within one run of a process. */
const MOST_INDIRECTIONS = 8;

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
 * Usually only one of them turns out to be used.
 */
export function splitReadPorts(builder: Builder, schemas: Schemas): void {
  const { module } = builder;
  for (let round = 0; round < MOST_INDIRECTIONS; round++) {
    const all = module.cellsOf('memory');
    if (!all.length) return;
    const events = new Events(builder, schemas);
    const memories = all.filter(({ inputs }) => inputs.readAddress.some(net => events.edgesOf(net).length));
    if (!memories.length) return;
    for (const memory of memories) split(builder, events, memory);
    module.sweep();
  }
}

function split(builder: Builder, events: Events, memory: Cell<'memory'>): void {
  const { name, wordWidth } = memory.params;
  builder.span = memory.span;
  const addresses: Bus[] = [];
  const reads = readAddressesOf(memory).map(address => {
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
