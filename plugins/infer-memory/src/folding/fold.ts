import type { Builder, Cell, Schemas } from '@gatewright/kernel';
import { Conditions } from '@gatewright/storage-analysis';
import { styleOf } from '../memories.ts';
import { foldAddressRegister } from './address-register.ts';
import { consumersOf, readersOf, unmask } from './consumers.ts';
import { OutputRegister } from './output-register.ts';
import { ReadPort } from './read-port.ts';

/** A smaller memory never goes to block RAM, so extra flip-flops that would allow it are wasted. */
const LEAST_BITS = 256;

function isWorthFlipFlops({ params, attributes }: Cell<'memory'>): boolean {
  const style = styleOf(attributes);
  return style ? style === 'memory' : params.depth * params.wordWidth >= LEAST_BITS;
}

/**
 * Works in rounds, since folding one port changes the flip-flops around it. Address registers come last: they also
 * cost a bypass on most devices, and an output register may yet come free.
 */
export function foldReadRegisters(builder: Builder, schemas: Schemas): void {
  const { module } = builder;
  const openPorts = (conditions: Conditions): ReadPort[] =>
    module
      .cellsOf('memory')
      .flatMap(memory =>
        memory.params.reads.flatMap((read, i) => (read.clock ? [] : [new ReadPort(builder, conditions, memory, i)])),
      );
  while (foldOutputRegisters(builder, schemas, openPorts)) module.sweep();
  for (const port of openPorts(new Conditions(builder, schemas)))
    if (isWorthFlipFlops(port.memory)) foldAddressRegister(builder, port);
}

function foldOutputRegisters(
  builder: Builder,
  schemas: Schemas,
  openPorts: (conditions: Conditions) => ReadPort[],
): boolean {
  const conditions = new Conditions(builder, schemas);
  const ports = openPorts(conditions);
  if (!ports.length) return false;
  const readers = readersOf(builder.module);
  const found = ports.map(port => consumersOf(readers, port.memory, port.data));
  const taken = new Set<number>();
  for (const [i, port] of ports.entries()) {
    const consumers = found[i];
    if (!consumers) continue;
    const nets = [...consumers.registers].flatMap(([{ output }, bits]) => bits.map(bit => output[bit]));
    if (nets.some(net => taken.has(net))) continue;
    builder.span = port.memory.span;
    if (consumers.gates.size) {
      if (!isWorthFlipFlops(port.memory) || !unmask(builder, consumers.gates, consumers.carriers)) continue;
    } else {
      const register = new OutputRegister(builder, conditions, port, consumers);
      if (!register.hasOneClock) continue;
      if (!register.absorb()) {
        if (!isWorthFlipFlops(port.memory)) continue;
        register.bypass();
      }
    }
    for (const net of nets) taken.add(net);
  }
  return taken.size > 0;
}
