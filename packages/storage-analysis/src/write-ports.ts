import { type Builder, type Bus, type Cell, type Net, ONE, type Span, X, ZERO, sameBus } from '@gatewright/kernel';
import type { Conditions } from './conditions.ts';
import type { ClockEdge, Events } from './events.ts';
import { groupBy } from './grouping.ts';
import { addressIn } from './lower-array.ts';

export interface WritePort {
  readonly event: ClockEdge;
  readonly address: Bus;
  readonly data: Bus;
  /** A net for each bit. */
  readonly enable: Bus;
  readonly span: Span | undefined;
}

/** What a write does at each clock edge; undefined when it can also happen between edges. */
export function clockedWrites(
  events: Events,
  conditions: Conditions,
  array: Cell<'array'>,
  { inputs, span }: Cell<'array-write'>,
): WritePort[] | undefined {
  const lanes = [...new Set(inputs.enable)];
  if (
    events
      .between()
      .of(lanes)
      .some(net => conditions.possible(net))
  )
    return undefined;
  return [...new Set(lanes.flatMap(net => events.edgesOf(net)))].flatMap(event => {
    const at = events.at(event);
    const enable = at.of(inputs.enable);
    if (enable.every(net => net === ZERO)) return [];
    return [{ event, address: at.of(addressIn(array, inputs.address)), data: at.of(inputs.data), enable, span }];
  });
}

/** `fresh` where `enable` is 1 and `old` elsewhere, with a multiplexer for each lane. */
export function overlay(builder: Builder, enable: Bus, fresh: Bus, old: Bus): Bus {
  const result = [...old];
  for (const bits of groupBy(enable.keys(), bit => enable[bit])) {
    const merged = builder.mux(
      enable[bits[0]],
      bits.map(bit => fresh[bit]),
      bits.map(bit => old[bit]),
    );
    for (const [i, bit] of bits.entries()) result[bit] = merged[i];
  }
  return result;
}

/** Packs writes, given in order of rising priority, into fewer ports. */
export class PortPacker {
  readonly ports: WritePort[] = [];

  constructor(
    private readonly builder: Builder,
    private readonly conditions: Conditions,
    private readonly sharing: 'same-address' | 'never-together',
  ) {}

  add(write: WritePort): void {
    const { ports, builder } = this;
    builder.span = write.span;
    // A write may move ahead of the ports that it can never collide with.
    for (let i = ports.length - 1; i >= 0; i--) {
      const port = ports[i];
      if (port.event !== write.event) continue;
      let address: Bus | undefined;
      if (this.sharing === 'same-address') address = this.sameAddress(port, write) ? port.address : undefined;
      else if (!this.conditions.possible(this.writing(port), this.writing(write)))
        address = builder.mux(this.writing(write), write.address, port.address);
      if (address) {
        ports[i] = this.joined(port, write, address);
        return;
      }
      if (this.canCollide(port, write)) break;
    }
    ports.push(write);
  }

  private writing({ enable }: WritePort): Net {
    return this.conditions.any(enable);
  }

  private sameAddress(a: WritePort, b: WritePort): boolean {
    if (sameBus(a.address, b.address)) return true;
    const same = this.builder.equal(a.address, b.address);
    return same !== ZERO && !this.conditions.possible(this.conditions.not(same), this.writing(b));
  }

  private canCollide(a: WritePort, b: WritePort): boolean {
    const { conditions } = this;
    const same = this.builder.equal(a.address, b.address);
    return (
      same !== ZERO &&
      conditions.possible(same, conditions.any(a.enable.map((net, i) => conditions.and(net, b.enable[i]))))
    );
  }

  private joined(port: WritePort, write: WritePort, address: Bus): WritePort {
    const takes = write.enable.map((net, i) =>
      net !== ZERO && (port.enable[i] === ZERO || port.data[i] === X) ? ONE : net,
    );
    return {
      ...port,
      address,
      data: overlay(this.builder, takes, write.data, port.data),
      enable: port.enable.map((net, i) => this.conditions.or(net, write.enable[i])),
    };
  }
}
