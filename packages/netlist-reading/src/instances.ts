import {
  type Attributes,
  type Bus,
  type Callee,
  type Direction,
  type Net,
  type Pin,
  type Port,
  type Reference,
  Refusal,
  type Resolve,
  type Span,
  X,
  didYouMean,
  findNamed,
  pinOutputWidth,
  pinOutputs,
  repeat,
  resize,
} from '@gatewright/kernel';
import { portRange } from '@gatewright/netlist-writing';
import { MOST_BITS, splitBitName } from './ports.ts';
import type { Wiring } from './wiring.ts';
import { addYosysCell } from './yosys/cells.ts';

export interface Connection {
  /** A pin's name, the name of one of its bits such as `d[3]`, or its position. */
  readonly pin: string | number;
  /** Empty for an open pin. */
  readonly nets: Bus;
  readonly span?: Span | undefined;
  /** What the file says of the pin, if anything. */
  readonly direction?: Direction | undefined;
  /** A constant with no width of its own. */
  readonly unsized?: boolean;
}

export interface Instance extends Omit<Reference, 'name'> {
  /** Undefined where the file gives none. */
  readonly name: string | undefined;
  readonly type: string;
  readonly connections: readonly Connection[];
  readonly attributes?: Attributes | undefined;
  /** The power-up value that the file gives a wire. */
  readonly initOf?: (wire: Net) => string | undefined;
}

function mismatch(span: Span | undefined, message: string, port?: Port, help?: string): never {
  const related = port?.span && [{ span: port.span, message: 'the port is declared here' }];
  throw new Refusal({ code: 'netlist-port', message, span, related, help });
}

/** A cell that nothing defines is a black box, if the file gives the direction of each pin. */
function blackBox(wiring: Wiring, { type, connections, span, parameters, properties }: Instance): Callee {
  const ports = connections.flatMap(({ pin, direction, nets }): Port[] => {
    if (direction && pin !== '__proto__')
      return nets.length ? [{ name: String(pin), direction, width: nets.length }] : [];
    const message = `no source defines \`${type}\`, and it is not a cell of the target`;
    const help = 'add the file that defines it, or name the target that the netlist is for with --target';
    throw new Refusal({ code: 'netlist-cell', message, span, help });
  });
  wiring.run.warn({
    code: 'black-box',
    message: `no source defines \`${type}\`, and it is not a cell of the target, so it stays a black box`,
    span: wiring.module.span,
    help: 'add the file that defines it, unless a later tool supplies it',
  });
  const given = { ...properties, ...parameters };
  return { kind: 'primitive', name: type, ports, optionalInputs: true, parameters: given, attributes: undefined };
}

/** The port that a connection is for, and the bit of it if it names one. */
function portOf({ ports }: Callee, type: string, connection: Connection): { port: Port; bit?: number } {
  const { pin } = connection;
  if (typeof pin === 'number')
    return { port: ports[pin] ?? mismatch(connection.span, `\`${type}\` has only ${ports.length} ports`) };
  const whole = findNamed(ports, pin);
  if (whole) return { port: whole };
  const part = splitBitName(pin);
  const port = part && findNamed(ports, part.vector);
  if (!port) {
    const help = didYouMean(
      pin,
      ports.map(({ name }) => name),
    );
    return mismatch(connection.span, `\`${type}\` has no pin \`${pin}\``, undefined, help);
  }
  const { left, right } = portRange(port) ?? { left: 0, right: 0 };
  const bit = left < right ? right - part.index : part.index - right;
  if (bit < 0 || bit >= Math.min(port.width, MOST_BITS))
    mismatch(
      connection.span,
      `\`${port.name}\` of \`${type}\` has bits ${left} to ${right}, and no bit ${part.index}`,
      port,
    );
  return { port, bit };
}

/** The nets on each port that has any. A bit that has none is a hole. */
function netsByPort(wiring: Wiring, callee: Callee, { type, connections }: Instance): Map<Port, (Net | undefined)[]> {
  const connected = new Map<Port, (Net | undefined)[]>();
  for (const connection of connections) {
    const { port, bit } = portOf(callee, type, connection);
    const { direction = port.direction, unsized } = connection;
    const width = bit === undefined ? port.width : 1;
    const nets = unsized ? resize(connection.nets, width) : connection.nets;
    const refuse = (problem: string): never =>
      mismatch(connection.span, `the pin \`${port.name}\` of \`${type}\` ${problem}`, port);
    if (!nets.length) continue;
    // Vendors' netlists leave off the high bits of a cell's pin.
    if (nets.length > width || (nets.length < width && callee.kind === 'instance'))
      refuse(`has ${width} ${width === 1 ? 'bit' : 'bits'}, and is given ${nets.length}`);
    if (direction !== port.direction && direction !== 'inout' && port.direction !== 'inout')
      refuse(`is \`${port.direction}\`, and is declared here as \`${direction}\``);
    if (port.direction === 'out' && nets.some(net => net !== X && !wiring.isWire(net)))
      refuse('is an output, and must be connected to a wire');
    const bits = connected.get(port) ?? new Array<Net | undefined>(port.width).fill(undefined);
    connected.set(port, bits);
    for (const [i, net] of nets.entries()) {
      if (bits[(bit ?? 0) + i] !== undefined) refuse('is connected twice');
      bits[(bit ?? 0) + i] = net;
    }
    if (bit === undefined) bits.fill(port.direction === 'in' ? 0 : X, nets.length);
  }
  return connected;
}

function checkInputs(
  wiring: Wiring,
  callee: Callee,
  { type, span }: Instance,
  connected: Map<Port, (Net | undefined)[]>,
): void {
  const open = callee.ports.find(port => port.direction === 'in' && (connected.get(port)?.includes(undefined) ?? true));
  if (!open || callee.kind === 'primitive') return;
  const message = `nothing is connected to the input \`${open.name}\` of \`${type}\``;
  if (!callee.optionalInputs) mismatch(span, message, open);
  wiring.run.warn({ code: 'undriven', message: `${message}, so any value will do`, span });
}

/** Adds an instance of a module, an entity, a cell of the target or one of Yosys's own cells. */
export function addInstance(wiring: Wiring, resolve: Resolve, instance: Instance): void {
  const { module, builder } = wiring;
  const { type, span, parameters, properties, connections } = instance;
  builder.span = span;
  const found = resolve({ name: type, span, parameters, properties });
  if (!found && type.startsWith('$')) return addYosysCell(wiring, instance);
  const callee = found ?? blackBox(wiring, instance);
  if (callee.kind === 'primitive' && connections.some(({ pin }) => typeof pin === 'number') && !callee.ports[0]?.span)
    mismatch(span, `the pins of the target's cell \`${type}\` have no order`, undefined, 'connect them by name');
  const connected = netsByPort(wiring, callee, instance);
  checkInputs(wiring, callee, instance, connected);

  const ports = callee.ports.filter(port => callee.kind === 'instance' || connected.has(port));
  const pins = ports.map(({ name, direction, width }): Pin => ({ name, direction, width }));
  const nets = new Map(
    ports.map(port => {
      const bits = (connected.get(port) ?? repeat(X, port.width)).map(net => net ?? X);
      // An open bidirectional pin reads what it drives.
      return [port.name, port.direction === 'inout' ? bits.map(net => (net === X ? wiring.wires(1)[0] : net)) : bits];
    }),
  );
  const inputs = Object.fromEntries(
    pins.filter(pin => pin.direction !== 'out').map(({ name }) => [name, nets.get(name) ?? []]),
  );
  const width = pinOutputWidth(pins);
  wiring.checkSize(width, span);
  const name = instance.name ?? `${type}_${module.netCount}`;
  const cell =
    callee.kind === 'instance'
      ? module.add('instance', inputs, { name, module: callee.name, pins }, width, span)
      : module.add(
          'primitive',
          inputs,
          { type: callee.name, name: instance.name, pins, parameters: callee.parameters, removable: false },
          width,
          span,
        );
  const attributes = { ...callee.attributes, ...instance.attributes };
  if (Object.keys(attributes).length) cell.attributes = attributes;
  for (const [pin, driven] of pinOutputs(cell)) wiring.drive(nets.get(pin) ?? [], driven);
}
