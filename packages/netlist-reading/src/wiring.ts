import {
  type Attributes,
  Builder,
  type Bus,
  type Module,
  type Net,
  type Run,
  type Span,
  X,
  ZERO,
  forEachInputNet,
  isConstant,
  repeat,
} from '@gatewright/kernel';
import { type WirePort, shapeOf } from './ports.ts';
import { damaged, unsupported } from './source-text.ts';

interface Wire {
  name: string;
  span: Span | undefined;
  method: 'three-state' | 'wired-and' | 'wired-or';
  readonly drivers: { net: Net; span: Span | undefined }[];
  /** What an `inout` port on it receives, which is what its readers see. */
  pad?: Net;
}

const MOST_NETS = 2 ** 23;

const isOn = (value: Attributes[string] | undefined): boolean =>
  typeof value === 'object' ? 'bits' in value && value.bits.includes('1') : /^(1|true|yes)$/i.test(String(value));

/** Builds a module from a file's wires. A wire may have any number of drivers, where a net of the IR has one. */
export class Wiring {
  readonly builder: Builder;
  private readonly all = new Map<Net, Wire>();
  private readonly named = new Map<string, Net>();
  private readonly ports = new Map<string, WirePort>();

  /** With `inferred`, the module gets no marker, since no inference will follow. */
  constructor(
    readonly module: Module,
    readonly run: Pick<Run, 'warn'>,
    private readonly inferred = false,
  ) {
    this.builder = new Builder(module);
  }

  /** New wires, to be read like any net and given their values by `drive`. */
  wires(
    width: number,
    name = '',
    span: Span | undefined = this.builder.span,
    method: Wire['method'] = 'three-state',
  ): Bus {
    this.checkSize(width, span);
    const nets = this.builder.cell('wire', { value: repeat(X, width) }, {}, width);
    for (const net of nets) this.all.set(net, { name, span, method, drivers: [] });
    return nets;
  }

  /** The one-bit wire of a name, made when it is first mentioned. */
  wire(name: string, span: Span | undefined): Net {
    const net = this.named.get(name) ?? this.wires(1, name, span)[0];
    this.named.set(name, net);
    return net;
  }

  isWire(net: Net): boolean {
    return this.all.has(net);
  }

  nameOf(wire: Net): string {
    return this.all.get(wire)?.name ?? '';
  }

  isDriven(wire: Net): boolean {
    return Boolean(this.all.get(wire)?.drivers.length);
  }

  /** A driver of a constant drives nothing. */
  drive(wires: Bus, nets: Bus, span: Span | undefined = this.builder.span): void {
    for (const [i, wire] of wires.entries()) this.all.get(wire)?.drivers.push({ net: nets[i], span });
  }

  /** A `z`. */
  floating(): Net {
    return this.inferred ? this.released() : this.builder.cell('high-impedance', {}, {}, 1)[0];
  }

  label(name: string, nets: Bus, attributes?: Attributes): void {
    this.module.labels.push({ name, nets, attributes });
    for (const net of nets) {
      const wire = this.all.get(net);
      if (wire) wire.name ||= name;
    }
    if (isOn(attributes?.keep)) this.module.add('keep', { value: nets }, { name }, 0, this.builder.span);
  }

  setAttributes(attributes: Attributes | undefined): void {
    this.module.attributes = attributes;
    if (isOn(attributes?.keep_hierarchy)) this.module.hierarchy = 'keep';
  }

  addPort(port: WirePort): void {
    const { name, direction, wires, span, attributes } = port;
    if (this.ports.has(name)) damaged(span, `two ports are called \`${name}\``);
    if (name === '__proto__' || !name) unsupported(span, `a port cannot be called \`${name}\``);
    if (!wires.length) return;
    this.ports.set(name, port);
    this.module.ports.push({ name, direction, width: wires.length, shape: shapeOf(port), span, attributes });
    const nets = direction === 'out' ? [] : this.module.add('input', {}, { name }, wires.length, span).output;
    if (direction === 'in') this.drive(wires, nets, span);
    this.label(name, wires, attributes);
    for (const [i, net] of direction === 'inout' ? nets.entries() : []) {
      const wire = this.all.get(wires[i]);
      if (wire?.pad) unsupported(span, `\`${name}\` is wired to another bidirectional port`);
      if (wire) wire.pad = net;
    }
  }

  checkSize(more: number, span: Span | undefined): void {
    if (this.module.netCount + more > MOST_NETS)
      unsupported(span, `\`${this.module.name}\` has more than ${MOST_NETS} nets, which is the limit for a module`);
  }

  /** The wires that a cell or a port reads and nothing drives. */
  undriven(): { name: string; span: Span | undefined }[] {
    const found = new Set<Wire>();
    const visit = (net: Net): void => {
      const wire = this.all.get(net);
      if (wire && !wire.drivers.length && !wire.pad) found.add(wire);
    };
    for (const cell of this.module.cells) forEachInputNet(cell, visit);
    for (const { drivers } of this.all.values()) for (const { net } of drivers) visit(net);
    for (const { wires } of this.ports.values()) wires.forEach(visit);
    return [...found];
  }

  /** Joins each wire to its drivers. */
  finish(): void {
    const { module } = this;
    const [first, ...others] = this.undriven();
    if (first) {
      const subject = `${first.name ? `\`${first.name}\`` : 'a wire'}${others.length ? ` and ${others.length} more bits` : ''}`;
      const message = `nothing drives ${subject} in \`${module.name}\`, so any value will do`;
      this.run.warn({ code: 'undriven', message, span: first.span ?? module.span });
    }
    this.builder.span = undefined;
    for (const { name, direction, wires, span } of this.ports.values()) {
      const value = direction === 'out' ? wires : wires.map(net => (direction === 'in' ? net : this.driveOf(net)));
      if (direction !== 'in') module.add('output', { value }, { name }, 0, span);
    }
    const portWires = new Set([...this.ports.values()].flatMap(port => port.wires));
    for (const [name, net] of this.named)
      if (!portWires.has(net) && !name.startsWith('$')) module.labels.push({ name, nets: [net] });
    for (const [net, wire] of this.all) module.replace([net], [wire.pad ?? this.joined(wire) ?? X]);
    module.sweep();
  }

  private released(): Net {
    return this.builder.cell('three-state', { data: [X], enable: [ZERO] }, { name: '' }, 1)[0];
  }

  private driveOf(net: Net): Net {
    const wire = this.all.get(net);
    return wire ? (this.joined(wire) ?? this.floating()) : net;
  }

  private joined({ name, method, drivers, span }: Wire): Net | undefined {
    const nets = drivers.map(driver => driver.net);
    if (nets.length <= 1 || (isConstant(nets[0]) && nets.every(net => net === nets[0]))) return nets.at(0);
    if (this.inferred) return this.module.add('bus', { drivers: nets }, { name }, 1, span).output[0];
    const places = drivers.map(driver => driver.span ?? null);
    return this.module.add('resolve', { drivers: nets }, { name: name || 'a wire', method, places }, 1, span).output[0];
  }
}
